//! Character classes, regexes and rule lists.

mod cases;
mod chars;
mod dialect;
mod limits;
mod oracle;
mod random;
mod rules;
mod to_pattern;
mod warnings;
