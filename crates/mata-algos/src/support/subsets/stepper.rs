//! What the ways to find the successors of a set have in common.

use mata_core::{Nfa, Symbol};

use super::{Chunk, SetId, SetStore};

/// The symbols `first..=last` lead to the set `target`.
#[derive(Clone, Copy)]
pub(crate) struct Move {
    pub(crate) first: Symbol,
    pub(crate) last: Symbol,
    pub(crate) target: SetId,
}

/// A way to combine rows, made for one automaton.
pub(super) trait Stepper: Send {
    /// Appends the moves of the set `id`, and returns the work done.
    fn step(&mut self, nfa: &Nfa, store: &mut SetStore, id: SetId, moves: &mut Vec<Move>) -> usize;

    /// Gets ready for the sets `ids`, and returns the work done.
    fn expect(&mut self, nfa: &Nfa, store: &SetStore, ids: &[SetId]) -> usize;

    /// The number of `set`, by the stepper's own index if it has one.
    fn intern(&mut self, store: &mut SetStore, set: &[Chunk]) -> SetId {
        store.intern(set)
    }

    fn memory_usage(&self) -> usize;
}
