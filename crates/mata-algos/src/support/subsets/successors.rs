//! The successors of a stored set under all symbols at once.
//!
//! One state's row is read as it is. Several are combined as bit sets where those fit (`dense`,
//! `matrix`), and by a sweep over their runs where they do not.
//!
//! Each way takes O(m) time for a set, times the number of segments at worst.

use std::ops::Range;
use std::sync::Arc;

use hashbrown::HashMap;
use mata_core::{ExistentialSync, LimitError, Meter, Nfa};

use super::dominance::Pruner;
use super::segments::Segments;
use super::set_rows::SetRows;
use super::stepper::MoveWriter;
use super::store::{CopiedSets, Key, key_of_state};
use super::{BATCH_SIZE, Chunk, Dominance, SetFamily, SetStore, Stepper, dense, matrix, members};
use crate::support::chunk::only_member;

/// A sweep that has written so many chunks for one set looks for repeats among its successors.
const LONG_ROW: usize = if cfg!(test) { 4 } else { 1 << 12 };

/// Scratch space for the sets of one automaton.
#[derive(Default)]
pub(crate) struct Successors {
    set: Vec<Chunk>,
    sync: Option<Box<ExistentialSync>>,
    pruner: Pruner,
    /// Chosen when the first set of several states comes.
    stepper: Option<Option<Box<dyn Stepper>>>,
}

impl Successors {
    /// Drafts a row for each of some `sets` of the epsilon-free `nfa`, and returns the work done. Each
    /// comes with whether it has a final state.
    #[inline(always)]
    pub(super) fn draft<'a>(
        &mut self,
        nfa: &Nfa,
        dominance: Option<&Dominance>,
        mut sets: impl ExactSizeIterator<Item = (&'a [Chunk], bool)> + Clone,
        rows: SetRows<'_>,
        meter: &mut Meter<'_>,
    ) -> Result<usize, LimitError> {
        let pruner = &mut self.pruner;
        let (mut moves, mut total) = (
            MoveWriter {
                rows,
                dominance,
                pruner,
            },
            0,
        );
        while sets.len() > 0 {
            let batch = sets.clone().take(BATCH_SIZE);
            sets.nth(BATCH_SIZE - 1);
            if let Some(Some(stepper)) = &mut self.stepper {
                total += if batch.len() > BATCH_SIZE / 2 {
                    let mut sets = [&[][..]; BATCH_SIZE];
                    sets.iter_mut()
                        .zip(batch.clone())
                        .for_each(|(place, (set, _))| *place = set);
                    stepper.expect(nfa, &sets[..batch.len()])
                } else {
                    stepper.expect(nfa, &[])
                };
            }
            for (place, (set, is_accepting)) in batch.enumerate() {
                let mut work = 1;
                if let Some(state) = only_member(set) {
                    for run in nfa.post(state).runs() {
                        if let &[only] = run.targets {
                            moves.rows.push(run.first, run.last, key_of_state(only));
                        } else {
                            Chunk::pack(run.targets, &mut self.set);
                            moves.push(run.first, run.last, &self.set);
                        }
                        work += run.targets.len();
                    }
                } else if !set.is_empty() {
                    work += match self.stepper.get_or_insert_with(|| choose_stepper(nfa)) {
                        Some(stepper) => stepper.step(nfa, set, place, &mut moves),
                        None => {
                            let sync = self.sync.get_or_insert_default();
                            sync.clear();
                            members(set).for_each(|state| sync.push_post(nfa.post(state)));
                            Chunk::WIDTH * set.len()
                                + sweep(sync, &mut self.set, &mut moves, meter)?
                        }
                    };
                }
                moves.rows.end_row::<2>(is_accepting);
                work += std::mem::take(&mut moves.pruner.work);
                meter.step(work, 0, || moves.rows.draft.memory_usage())?;
                total += work;
            }
        }
        Ok(total)
    }

    pub(super) fn memory_usage(&self) -> usize {
        let stepper = self.stepper.iter().flatten().next();
        (self.sync.as_ref()).map_or(0, |sync| sync.memory_usage())
            + stepper.map_or(0, |stepper| stepper.memory_usage())
    }
}

/// Writes the runs of `sync` as moves, and returns the work done.
#[inline(never)]
fn sweep(
    sync: &mut ExistentialSync,
    set: &mut Vec<Chunk>,
    moves: &mut MoveWriter<'_>,
    meter: &mut Meter<'_>,
) -> Result<usize, LimitError> {
    // One set can have many moves to a few large sets, which must not take memory for each.
    let (mut written, mut work) = (HashMap::new(), 0);
    let start = moves.rows.draft.keys.chunks.len();
    while let Some(run) = sync.next_run() {
        Chunk::pack(run.targets, set);
        let mut key = moves.key(set);
        let keys = &mut moves.rows.draft.keys;
        if keys.chunks.len() - start > LONG_ROW {
            let earlier = *written.entry(key[1]).or_insert(key);
            if let (Key::Hashed(_, old), Key::Hashed(_, new)) =
                (Key::new(&earlier, keys), Key::new(&key, keys))
                && earlier != key
                && old == new
            {
                keys.chunks.truncate(keys.chunks.len() - new.len());
                key = earlier;
            }
        }
        moves.rows.push(run.first, run.last, key);
        work += 4 * run.targets.len();
        let memory = || moves.rows.draft.memory_usage();
        meter.step(run.targets.len(), written.len(), memory)?;
    }
    Ok(work)
}

fn choose_stepper(nfa: &Nfa) -> Option<Box<dyn Stepper>> {
    dense::stepper(nfa, Segments::new(nfa)?)
        .map_or_else(|segments| matrix::stepper(nfa, segments), Some)
}

/// Sets of any size, in a [`SetStore`].
pub(crate) struct InChunks {
    dominance: Option<Arc<Dominance>>,
}

impl InChunks {
    /// The family, and a store that has only the initial set of `nfa`.
    pub(crate) fn new(nfa: &Nfa, dominance: Option<&Arc<Dominance>>) -> (Self, SetStore) {
        let mut sets = SetStore::new(nfa).pruned_by(dominance.cloned());
        sets.intern_states(nfa.initial().as_slice());
        let dominance = dominance.cloned();
        (Self { dominance }, sets)
    }
}

impl SetFamily for InChunks {
    type Sets = SetStore;
    type Scratch = Successors;

    fn step(
        &self,
        nfa: &Nfa,
        (sources, places): (&CopiedSets, Range<usize>),
        successors: &mut Successors,
        rows: SetRows<'_>,
        meter: &mut Meter<'_>,
    ) -> Result<usize, LimitError> {
        let sets = sources.sets[places]
            .iter()
            .map(|(chunks, accepts)| (&sources.chunks[chunks.clone()], *accepts));
        successors.draft(nfa, self.dominance.as_deref(), sets, rows, meter)
    }

    fn num_words(sets: &SetStore) -> usize {
        sets.num_chunks()
    }

    fn memory_usage(&self, successors: &Successors) -> usize {
        successors.memory_usage()
    }
}
