//! Stepping the sets of a small automaton, which are bit sets of a fixed size.
//!
//! A table has the successors of each state under each segment, and a set's successors are the
//! union of its members' rows. With k segments that takes O(k) operations on bit sets for each
//! member.

use std::ops::{Range, RangeInclusive};

use mata_core::{LimitError, Meter, Nfa, Symbol};

use super::batch::Batch;
use super::bit_sets::BitSets;
use super::columns::{Columns, NO_SEGMENT};
use super::dense::{Dense, Row};
use super::set_rows::SetRows;
use super::table::{MAX_WORDS_PER_STATE, are_equal};
use super::{BATCH_SIZE, Dominance, Segments, SetFamily};
use crate::support::chunk::chunks_of_row;
use crate::support::explore::{DIRECT_WORK, Draft};
use crate::support::rows;
use crate::support::simd::vectorized;

/// With more segments than this, one state's runs are quicker to read than its row of the table.
const FEW_SEGMENTS: usize = 16;

/// From so many sets on they go in batches, in which dense ones are faster.
const DIRECT_SETS: usize = if cfg!(test) { 8 } else { 1 << 10 };

pub(crate) struct InBits<const WORDS: usize> {
    finals: [u64; WORDS],
    dense: Dense<WORDS>,
    columns: Option<Columns>,
    /// With a dominance, the states below each state. A set is stored with all that are below its
    /// members, which costs nothing, and stepped without them.
    below: Vec<[u64; WORDS]>,
}

/// The states that are `below` a member of `set`.
#[inline(always)]
fn below_any<const WORDS: usize>(set: &[u64; WORDS], below: &[[u64; WORDS]]) -> [u64; WORDS] {
    let mut all = [0; WORDS];
    for index in 0..WORDS {
        // A member that is below another adds nothing.
        let mut left = set[index] & !all[index];
        while left != 0 {
            rows::unite(
                &mut all,
                &below[64 * index + left.trailing_zeros() as usize],
            );
            left &= (left - 1) & !all[index];
        }
    }
    all
}

impl<const WORDS: usize> InBits<WORDS> {
    /// The family, and a table that has only the initial set of `nfa`. A complement has its `letters`.
    #[inline(always)]
    pub(crate) fn new(
        nfa: &Nfa,
        segments: Segments,
        dominance: Option<&Dominance>,
        letters: Option<&[RangeInclusive<Symbol>]>,
    ) -> (Self, BitSets<WORDS>) {
        let mut family = Self {
            finals: rows::fixed(nfa.finals().as_slice()),
            columns: Columns::new(&segments, letters),
            dense: Dense::new(nfa, segments),
            below: Vec::new(),
        };
        let mut initial = rows::fixed(nfa.initial().as_slice());
        if let Some(dominance) = dominance {
            family.below = vec![[0; WORDS]; nfa.num_states()];
            for (state, row) in nfa.states().zip(&mut family.below) {
                rows::unite(row, dominance.below(state));
            }
            for set in family.dense.targets.sets.iter_mut().chain([&mut initial]) {
                let added = below_any(set, &family.below);
                rows::unite(set, &added);
            }
        }
        let mut sets = BitSets::new(nfa.num_states());
        sets.intern_set(&initial);
        (family, sets)
    }

    /// The members of `set` that have to be stepped.
    #[inline(always)]
    fn pruned(&self, set: &[u64; WORDS]) -> [u64; WORDS] {
        if self.below.is_empty() {
            return *set;
        }
        let needless = below_any(set, &self.below);
        std::array::from_fn(|at| set[at] & !needless[at])
    }

    #[inline(always)]
    fn is_accepting(&self, set: &[u64; WORDS]) -> bool {
        (0..WORDS).fold(0, |any, at| any | set[at] & self.finals[at]) != 0
    }

    /// Drafts the rows of a batch of `sets`, and returns the work done.
    #[inline(always)]
    fn draft_by_moves(
        &self,
        nfa: &Nfa,
        sets: &[[u64; WORDS]],
        batch: &Batch,
        row: &mut Row,
        rows: &mut SetRows<'_>,
    ) -> usize {
        let (Dense { segments, targets }, mut work) = (&self.dense, 0);
        for (place, set) in sets.iter().enumerate() {
            let members = self.pruned(set);
            if segments.len() > FEW_SEGMENTS && rows::size(&members) == 1 {
                let state = rows::members(&members).next().expect("it has a member");
                for run in nfa.post(state).runs() {
                    rows.push(
                        run.first,
                        run.last,
                        targets.row(state)[segments.of(&run).start],
                    );
                }
                work += 2 * nfa.post(state).runs().len();
            } else {
                work += self.dense.fill(&members, (batch, place), row);
                self.dense.for_each_move(
                    row,
                    #[inline(always)]
                    |first, last, successor| rows.push(first, last, *successor),
                );
            }
            rows.end_row::<WORDS>(self.is_accepting(set));
        }
        work
    }

    /// The same where the `columns` are few. Each gets a run, which stays unless its set is empty.
    #[inline(always)]
    fn draft_by_columns(
        &self,
        columns: &Columns,
        sets: &[[u64; WORDS]],
        batch: &Batch,
        row: &mut Row,
        rows: &mut SetRows<'_>,
    ) -> usize {
        let (draft, is_complement) = (&mut *rows.draft, rows.letters.is_some());
        (draft.is_final).extend(
            sets.iter()
                .map(|set| self.is_accepting(set) != is_complement),
        );
        // Each run has one target, so a run and its target have the same index.
        let (start, first_word) = (draft.runs.len(), draft.keys.words.len());
        let most = sets.len() * columns.as_slice().len();
        draft.runs.resize(start + most, Default::default());
        draft.keys.words.resize(first_word + most * WORDS, 0);
        let runs = &mut draft.runs[start..][..most];
        let keys = &mut draft.keys.words[first_word..].as_chunks_mut::<WORDS>().0[..most];
        let (mut count, mut work) = (0, 0);
        for (place, set) in sets.iter().enumerate() {
            work += self.dense.fill(&self.pruned(set), (batch, place), row);
            let successors = &row.as_chunks::<WORDS>().0[..2 * NO_SEGMENT];
            for column in columns.as_slice() {
                keys[count] = successors[column.segment % (2 * NO_SEGMENT)];
                runs[count] = (column.first, column.last, (start + count + 1) as u32);
                count += usize::from(is_complement || !are_equal(&keys[count], &[0; WORDS]));
            }
            draft.row_ends.push((start + count) as u32);
        }
        draft.runs.truncate(start + count);
        draft.keys.words.truncate(first_word + count * WORDS);
        work
    }
}

impl<const WORDS: usize> SetFamily for InBits<WORDS> {
    type Sets = BitSets<WORDS>;
    type Scratch = Batch;

    fn step(
        &self,
        nfa: &Nfa,
        (sources, places): (&Vec<[u64; WORDS]>, Range<usize>),
        batch: &mut Batch,
        rows: SetRows<'_>,
        _: &mut Meter<'_>,
    ) -> Result<usize, LimitError> {
        Ok(vectorized(
            #[inline(always)]
            || {
                let (mut rows, mut row, mut work) = (rows, [0; MAX_WORDS_PER_STATE], places.len());
                for sets in sources[places].chunks(BATCH_SIZE) {
                    batch.clear();
                    if sets.len() == BATCH_SIZE && self.below.is_empty() {
                        let members = rows::size(sets.as_flattened());
                        let by_members = self.dense.work_per_member() * members;
                        if batch.pays(nfa, &self.dense.segments, by_members) {
                            let sets = sets.iter().map(|set| chunks_of_row(set));
                            work += batch.compute(nfa, &self.dense.segments, sets);
                        }
                    }
                    work += match &self.columns {
                        Some(columns) => {
                            self.draft_by_columns(columns, sets, batch, &mut row, &mut rows)
                        }
                        None => self.draft_by_moves(nfa, sets, batch, &mut row, &mut rows),
                    };
                }
                work
            },
        ))
    }

    fn step_directly(
        &self,
        table: &mut BitSets<WORDS>,
        first: usize,
        is_complement: bool,
        draft: &mut Draft,
    ) -> (usize, usize) {
        let Some(columns) = self.columns.filter(|_| table.sets.len() < DIRECT_SETS) else {
            return (0, 0);
        };
        vectorized(
            #[inline(always)]
            || {
                let (mut row, mut next, mut work) = ([0; MAX_WORDS_PER_STATE], first, 0);
                while let Some(&set) = table.sets.get(next).filter(|_| work < DIRECT_WORK) {
                    work += 1 + self.dense.fill_by_members(&self.pruned(&set), &mut row);
                    let successors = &row.as_chunks::<WORDS>().0[..2 * NO_SEGMENT];
                    for column in columns.as_slice() {
                        let successor = &successors[column.segment % (2 * NO_SEGMENT)];
                        if is_complement || !are_equal(successor, &[0; WORDS]) {
                            draft.targets.push(table.intern_set(successor));
                            draft.runs.push((
                                column.first,
                                column.last,
                                draft.targets.len() as u32,
                            ));
                        }
                    }
                    draft.end_row();
                    draft
                        .is_final
                        .push(self.is_accepting(&set) != is_complement);
                    next += 1;
                }
                (next - first, work)
            },
        )
    }

    fn num_words(table: &BitSets<WORDS>) -> usize {
        WORDS * table.sets.len()
    }

    fn memory_usage(&self, batch: &Batch) -> usize {
        size_of_val(&*self.dense.targets.sets) + batch.memory_usage()
    }
}
