//! Finite automata to and from text: the .mata format, regexes and DOT.

pub mod chars;
pub mod regex;
