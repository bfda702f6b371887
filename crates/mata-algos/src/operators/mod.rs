//! Operators that make one automaton out of another.

mod affixes;
mod relabel;
mod repeat;
mod unify;

pub use affixes::{prefix_closure, suffix_closure};
pub use relabel::{one_letter_abstraction, project, rename_symbols, try_rename_symbols};
pub use repeat::{optional, plus, repeat, star, try_repeat};
pub use unify::{unify_finals, unify_initial};
