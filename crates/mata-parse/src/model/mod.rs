//! Automata with the meaning of their symbols. Nothing here knows a file format.

pub(crate) mod align;
mod alphabet;
pub(crate) mod automaton;
pub(crate) mod bits;
pub(crate) mod builder;
pub mod chars;
pub(crate) mod code_points;
pub(crate) mod edges;
pub(crate) mod legend;
pub(crate) mod options;
pub mod sketch;
pub(crate) mod state_names;
