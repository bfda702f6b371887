//! Smaller automata of the same language, and the relations on states that merging rests on.

pub(crate) mod depth;
pub(crate) mod minimize;
mod quotient;
pub(crate) mod reduce;
mod residual;
pub(crate) mod simulation;
