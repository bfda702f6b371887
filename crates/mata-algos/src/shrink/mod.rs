//! Smaller automata of the same language, and the simulation that some of them rest on.

pub(crate) mod minimize;
pub(crate) mod reduce;
mod residual;
pub(crate) mod simulation;
