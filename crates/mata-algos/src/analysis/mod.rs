//! Questions about the states, the shape and the runs of one automaton.

pub(crate) mod components;
pub(crate) mod path;
pub(crate) mod reading;
pub(crate) mod shape;
pub(crate) mod states;
