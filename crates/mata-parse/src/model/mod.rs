//! Automata with the meaning of their symbols. Nothing here knows a file format.

pub(crate) mod align;
pub(crate) mod automaton;
pub(crate) mod bits;
pub mod chars;
pub(crate) mod legend;
pub(crate) mod options;
pub(crate) mod state_names;
