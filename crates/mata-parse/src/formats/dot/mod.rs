//! Graphviz's DOT language, as we and other tools write automata in it.
//!
//! A final state is a double circle, and an arrow from a node that is not drawn marks an initial
//! state. DOT does not say how a label reads. Our files say it in the attribute `letters`, and have
//! the whole text in a `tooltip` where a label is wrapped or shortened. For others' files, `writers`
//! tells it from their habits.

mod each_letter;
mod graph;
mod guards;
mod labels;
mod letters;
mod lists;
mod machines;
mod picture;
mod ranges;
mod read;
mod statements;
mod strings;
mod tokens;
mod writers;

pub(super) use each_letter::{is_small_dfa, write_each_letter};
pub(super) use picture::{draw, edge, heading};
pub(super) use read::read;
pub(super) use tokens::opens;
