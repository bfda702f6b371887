//! Sets of characters, and automata whose symbols stand for such sets.
//!
//! A byte is the character with its number, as in Latin-1, so both [`Universe`]s use `char`.

mod classes;
pub(crate) mod named;
mod nfa;
pub(crate) mod notation;
mod set;

pub use classes::CharClasses;
pub use nfa::CharNfa;
pub use set::{CharSet, PRINTABLE, Universe};
