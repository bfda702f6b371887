//! Timbuk, the format of VATA, for the tree automata that are word automata.
//!
//! ```text
//! Ops a:1 x:0
//! Automaton A
//! States p q
//! Final States q
//! Transitions
//! x -> p         a symbol without arguments marks an initial state
//! a(p) -> q
//! ```
//!
//! The sections come in any order, and only `Transitions` is needed.

mod heading;
mod read;
mod tokens;
mod write;

pub(super) use heading::{opens, opens_in_another_order};
pub(super) use read::read;
pub(super) use write::write;
