//! The successors of a set of states under all symbols at once.
//!
//! One state's row is read as it is. Several are combined as bit sets where those fit (`dense`,
//! `matrix`), and by a sweep over their runs where they do not.

use mata_core::{ExistentialSync, LimitError, Meter, Nfa};

use super::segments::Segments;
use super::store::only_member;
use super::{Chunk, Move, SetId, SetStore, Stepper, dense, matrix, members};

/// Scratch space for the sets of one automaton.
#[derive(Default)]
pub(crate) struct Successors {
    moves: Vec<Move>,
    set: Vec<Chunk>,
    sync: ExistentialSync,
    /// Chosen when the first set of several states comes.
    stepper: Option<Option<Box<dyn Stepper>>>,
}

impl Successors {
    /// The moves of the set `id` of the epsilon-free `nfa` into nonempty sets, by ascending symbol,
    /// and the work done. `meter` is consulted only where one set can be very costly.
    #[inline(always)]
    pub(crate) fn of(
        &mut self,
        nfa: &Nfa,
        store: &mut SetStore,
        id: SetId,
        meter: &mut Meter<'_>,
    ) -> Result<(&[Move], usize), LimitError> {
        self.moves.clear();
        self.moves.reserve(16);
        let mut work = 1;
        if let Some(state) = only_member(store.get(id)) {
            for run in nfa.post(state).runs() {
                let target = if let &[only] = run.targets {
                    store.intern_singleton(only)
                } else {
                    Chunk::pack(run.targets, &mut self.set);
                    match &mut self.stepper {
                        Some(Some(stepper)) => stepper.intern(store, &self.set),
                        _ => store.intern(&self.set),
                    }
                };
                self.moves.push(Move {
                    first: run.first,
                    last: run.last,
                    target,
                });
                work += run.targets.len();
            }
        } else if !store.get(id).is_empty() {
            work += match self.stepper.get_or_insert_with(|| choose_stepper(nfa)) {
                Some(stepper) => stepper.step(nfa, store, id, &mut self.moves),
                None => self.sweep(nfa, store, id, meter)?,
            };
            work += store.take_work();
        }
        Ok((&self.moves, work))
    }

    /// Says that the sets `ids`, at most [`BATCH_SIZE`](super::BATCH_SIZE), come next, since large
    /// ones are faster together. Returns the work done.
    pub(crate) fn expect(&mut self, nfa: &Nfa, store: &SetStore, ids: &[SetId]) -> usize {
        let stepper = self.stepper.iter_mut().flatten().next();
        stepper.map_or(0, |stepper| stepper.expect(nfa, store, ids))
    }

    fn sweep(
        &mut self,
        nfa: &Nfa,
        store: &mut SetStore,
        id: SetId,
        meter: &mut Meter<'_>,
    ) -> Result<usize, LimitError> {
        self.sync.clear();
        members(store.get(id)).for_each(|state| self.sync.push_post(nfa.post(state)));
        let mut work = Chunk::WIDTH * store.get(id).len();
        while let Some(run) = self.sync.next_run() {
            Chunk::pack(run.targets, &mut self.set);
            self.moves.push(Move {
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
        let stepper = self.stepper.iter().flatten().next();
        self.sync.memory_usage() + stepper.map_or(0, |stepper| stepper.memory_usage())
    }
}

fn choose_stepper(nfa: &Nfa) -> Option<Box<dyn Stepper>> {
    dense::stepper(nfa, Segments::new(nfa)?)
        .map_or_else(|segments| matrix::stepper(nfa, segments), Some)
}
