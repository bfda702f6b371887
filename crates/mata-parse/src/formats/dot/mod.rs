//! Graphviz's DOT language, as AALpy, AutomataLib and we write automata in it.
//!
//! A final state is a double circle, and an arrow from a node that is not drawn marks an initial
//! state. In others' files a label is one letter. Ours say in the attribute `letters` how their
//! labels read, and have the whole text in a `tooltip` where a label is wrapped or shortened.

mod each_letter;
mod graph;
mod labels;
mod machines;
mod picture;
mod read;
mod strings;
mod tokens;

pub(super) use each_letter::{is_small_dfa, write_each_letter};
pub(super) use picture::{draw, edge, heading};
pub(super) use read::read;
pub(super) use tokens::opens;
