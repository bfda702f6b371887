//! Graphviz's DOT language, as we and other tools write automata in it.
//!
//! A final state is a double circle, and an arrow from a node that is not drawn marks an initial
//! state. DOT does not say how a label reads. Our files say it in the attribute `letters`, and have
//! the whole text in a `tooltip` where a label is wrapped or shortened. For others' files, `writers`
//! tells it from their habits.
//!
//! All of the project's DOT is written here, with the escapes of `strings`. `picture` and
//! `each_letter` write files that can be read back. `styled` and `libmata` write pictures for the
//! Python and C++ layers.

mod each_letter;
mod graph;
mod guards;
mod labels;
mod letters;
mod libmata;
mod lists;
mod machines;
mod picture;
mod ranges;
mod read;
mod statements;
mod strings;
mod styled;
mod tokens;
mod writers;

pub(super) use each_letter::{is_small_dfa, write_each_letter};
pub use libmata::LibmataLayout;
pub(super) use picture::{draw, edge, heading};
pub(super) use read::read;
pub use styled::StyledPicture;
pub(super) use tokens::opens;
