//! The successors of a set of states under all symbols at once.
//!
//! One state's row is read as it is. Several go through a bit matrix where that fits, and through a
//! sweep over their runs where it does not.

use mata_core::{ExistentialSync, LimitError, Meter, Nfa, Symbol};

use super::matrix::Matrix;
use super::store::only_member;
use super::{Chunk, SetId, SetStore, members};

/// The symbols `first..=last` lead to the nonempty set `target`.
#[derive(Clone, Copy)]
pub(crate) struct Move {
    pub(crate) first: Symbol,
    pub(crate) last: Symbol,
    pub(crate) target: SetId,
}

/// Scratch space for the sets of one automaton.
#[derive(Default)]
pub(crate) struct Successors {
    set: Vec<Chunk>,
    sync: ExistentialSync,
    /// Tried when the first set of several states comes.
    matrix: Option<Option<Box<Matrix>>>,
}

impl Successors {
    /// Emits the moves of the set `id` of the epsilon-free `nfa`, by ascending symbol, and returns
    /// the work done. `meter` is consulted inside only when the set is very costly.
    #[inline]
    pub(crate) fn for_each(
        &mut self,
        nfa: &Nfa,
        store: &mut SetStore,
        id: SetId,
        meter: &mut Meter<'_>,
        mut emit: impl FnMut(Move),
    ) -> Result<usize, LimitError> {
        if let Some(state) = only_member(store.get(id)) {
            let mut work = 1;
            for run in nfa.post(state).runs() {
                let target = if let &[only] = run.targets {
                    store.intern_singleton(only)
                } else {
                    Chunk::pack(run.targets, &mut self.set);
                    store.intern(&self.set)
                };
                emit(Move {
                    first: run.first,
                    last: run.last,
                    target,
                });
                work += run.targets.len();
            }
            return Ok(work);
        }
        if store.get(id).is_empty() {
            return Ok(1);
        }
        if let Some(matrix) = self
            .matrix
            .get_or_insert_with(|| Matrix::new(nfa).map(Box::new))
        {
            let mut work = 1 + matrix.fill(nfa, store.get(id));
            matrix.drain(|first, last, set| {
                emit(Move {
                    first,
                    last,
                    target: store.intern(set),
                });
                work += 2 + set.len();
            });
            return Ok(work);
        }
        self.sync.clear();
        members(store.get(id)).for_each(|state| self.sync.push_post(nfa.post(state)));
        let mut work = Chunk::WIDTH * store.get(id).len();
        while let Some(run) = self.sync.next_run() {
            Chunk::pack(run.targets, &mut self.set);
            emit(Move {
                first: run.first,
                last: run.last,
                target: store.intern(&self.set),
            });
            work += 4 * run.targets.len();
            meter.step(run.targets.len(), store.len(), || store.memory_usage())?;
        }
        Ok(work)
    }

    pub(crate) fn memory_usage(&self) -> usize {
        let matrix = self.matrix.iter().flatten().next();
        self.sync.memory_usage() + matrix.map_or(0, |matrix| matrix.memory_usage())
    }
}
