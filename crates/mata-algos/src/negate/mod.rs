//! Complement and difference. They determinize an operand, and turn to its minimal automaton where
//! that blows up.

pub(crate) mod complement;
pub(crate) mod difference;
pub(crate) mod small_complement;
#[cfg(test)]
mod tests;
