//! What the ways to find the successors of a stored set have in common.

use mata_core::{Nfa, Symbol};

use super::dominance::Pruner;
use super::set_rows::SetRows;
use super::store::key_of;
use super::{Chunk, Dominance};

/// A way to combine rows, made for one automaton.
pub(super) trait Stepper: Send + Sync {
    /// Writes the moves of `set`, and returns the work done. It is at this `place` of the sets that
    /// were expected.
    fn step(&mut self, nfa: &Nfa, set: &[Chunk], place: usize, moves: &mut MoveWriter<'_>)
    -> usize;

    /// Gets ready for up to [`BATCH_SIZE`](super::BATCH_SIZE) `sets`, and returns the work done.
    fn expect(&mut self, nfa: &Nfa, sets: &[&[Chunk]]) -> usize;

    fn memory_usage(&self) -> usize;
}

/// Turns successor sets into the keys of a store.
pub(super) struct MoveWriter<'a> {
    pub(super) rows: SetRows<'a>,
    pub(super) dominance: Option<&'a Dominance>,
    pub(super) pruner: &'a mut Pruner,
}

impl MoveWriter<'_> {
    /// The symbols `first..=last` lead to `set`.
    #[inline(always)]
    pub(super) fn push(&mut self, first: Symbol, last: Symbol, set: &[Chunk]) {
        let key = self.key(set);
        self.rows.push(first, last, key);
    }

    #[inline(always)]
    pub(super) fn key(&mut self, set: &[Chunk]) -> [u64; 2] {
        let set = match self.dominance {
            Some(dominance) => self.pruner.prune(dominance, set),
            None => set,
        };
        key_of(set, &mut self.rows.draft.keys)
    }
}
