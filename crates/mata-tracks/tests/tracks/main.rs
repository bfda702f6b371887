//! Every operation, against automata that have a table with a column for each letter.

mod formats;
mod large;
mod operations;
mod table;
