//! Finding the useful states of an automaton: those on a path from an initial state to a final one.
//!
//! This is not part of the public API. It is here because `mata-algos` and `mata-parse` both trim
//! automata, and neither depends on the other. Users call `mata_algos::trim`.

mod look_ahead;
mod predecessors;
mod reach;

pub use look_ahead::LookAhead;
pub use predecessors::Predecessors;
pub use reach::{Reach, reachable, useful, useful_while};
