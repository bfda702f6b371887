//! The successors of a set in a small automaton: the union of its members' rows in a `SetTable`.
//!
//! With k segments that takes O(k) operations on bit sets for each member.

use mata_core::{Nfa, Symbol};

use super::batch::{Batch, Block, LANES};
use super::segments::Segments;
use super::stepper::MoveWriter;
use super::table::{self, MAX_WORDS_PER_STATE, SetTable, are_equal};
use super::{Chunk, Stepper, add_to_row};
use crate::support::chunk::chunks_of_row;
use crate::support::rows;
use crate::support::simd::vectorized;

/// Room for the successors of one set, by segment. The sets past the last segment stay empty.
pub(super) type Row = [u64; MAX_WORDS_PER_STATE];

pub(super) struct Dense<const WORDS: usize> {
    pub(super) segments: Segments,
    pub(super) targets: SetTable<WORDS>,
}

impl<const WORDS: usize> Dense<WORDS> {
    #[inline]
    pub(super) fn new(nfa: &Nfa, segments: Segments) -> Self {
        let mut targets = SetTable::new(nfa, segments.len());
        for (state, row) in nfa
            .states()
            .zip(targets.sets.chunks_exact_mut(targets.width))
        {
            for run in nfa.post(state).runs() {
                let covered = segments.of(&run);
                let set = &mut row[covered.start];
                match *run.targets {
                    [only] => rows::insert_fixed(set, only),
                    _ => run
                        .targets
                        .iter()
                        .for_each(|&it| rows::insert_fixed(set, it)),
                }
                if covered.end > covered.start + 1 {
                    let set = *set;
                    row[covered].fill(set);
                }
            }
        }
        Self { segments, targets }
    }

    /// The work that each member of a set adds to a step.
    pub(super) fn work_per_member(&self) -> usize {
        1 + self.targets.width * WORDS / 24
    }

    /// Puts the successors of `members` into `row`, and returns the work done. The set is at this
    /// `place` of the batch, if that has any.
    #[inline(always)]
    pub(super) fn fill(
        &self,
        members: &[u64; WORDS],
        (batch, place): (&Batch, usize),
        row: &mut Row,
    ) -> usize {
        let Some(stepped) = batch.successors(place) else {
            return self.fill_by_members(members, row);
        };
        let (row, width) = (
            &mut row.as_chunks_mut::<WORDS>().0[..self.targets.width],
            self.segments.len(),
        );
        for (block, sets) in row
            .chunks_mut(LANES)
            .enumerate()
            .take(width.div_ceil(LANES))
        {
            for word in 0..WORDS {
                let half = |chunk| {
                    if chunk < stepped.num_chunks {
                        stepped.get(chunk, block)
                    } else {
                        Block::default()
                    }
                };
                let (Block(low), Block(high)) = (half(2 * word), half(2 * word + 1));
                for (set, (low, high)) in sets.iter_mut().zip(low.into_iter().zip(high)) {
                    set[word] = u64::from(high) << Chunk::WIDTH | u64::from(low);
                }
            }
        }
        width * (2 + WORDS)
    }

    #[inline(always)]
    pub(super) fn fill_by_members(&self, members: &[u64; WORDS], row: &mut Row) -> usize {
        self.targets
            .unite(members, &mut row.as_chunks_mut().0[..self.targets.width]);
        self.segments.len() * (2 + rows::size(members) * WORDS / 16)
    }

    /// Calls `emit` for each stretch of symbols that has one nonempty set in `row`.
    #[inline(always)]
    pub(super) fn for_each_move(
        &self,
        row: &Row,
        mut emit: impl FnMut(Symbol, Symbol, &[u64; WORDS]),
    ) {
        let (row, mut start) = (&row.as_chunks().0[..self.segments.len()], 0);
        for (segment, set) in row.iter().enumerate() {
            if row
                .get(segment + 1)
                .is_some_and(|next| are_equal(next, set))
            {
                continue;
            }
            if !are_equal(set, &[0; WORDS]) {
                let (first, last) = self.segments.symbols(start..segment + 1);
                emit(first, last, set);
            }
            start = segment + 1;
        }
    }
}

/// Steps the sets of a store, which are in chunks.
struct DenseStepper<const WORDS: usize> {
    dense: Dense<WORDS>,
    row: Row,
    batch: Batch,
}

/// A stepper for `nfa`, or the segments back if it is too large for one.
pub(super) fn stepper(nfa: &Nfa, segments: Segments) -> Result<Box<dyn Stepper>, Segments> {
    fn boxed<const WORDS: usize>(nfa: &Nfa, segments: Segments) -> Box<dyn Stepper> {
        Box::new(DenseStepper::<WORDS> {
            dense: Dense::new(nfa, segments),
            row: [0; MAX_WORDS_PER_STATE],
            batch: Batch::default(),
        })
    }
    match table::words_per_set(nfa, segments.len()) {
        Some(1) => Ok(boxed::<1>(nfa, segments)),
        Some(2) => Ok(boxed::<2>(nfa, segments)),
        Some(4) => Ok(boxed::<4>(nfa, segments)),
        Some(_) => Ok(boxed::<8>(nfa, segments)),
        None => Err(segments),
    }
}

impl<const WORDS: usize> Stepper for DenseStepper<WORDS> {
    fn expect(&mut self, nfa: &Nfa, sets: &[&[Chunk]]) -> usize {
        (self.batch).expect_chunks(
            nfa,
            &self.dense.segments,
            sets,
            self.dense.work_per_member(),
        )
    }

    fn step(&mut self, _: &Nfa, set: &[Chunk], place: usize, moves: &mut MoveWriter<'_>) -> usize {
        vectorized(
            #[inline(always)]
            || {
                let (mut members, mut chunks) = ([0; WORDS], [[Chunk::default(); 2]; WORDS]);
                add_to_row(set, &mut members);
                let work = self
                    .dense
                    .fill(&members, (&self.batch, place), &mut self.row);
                self.dense.for_each_move(
                    &self.row,
                    #[inline(always)]
                    |first, last, successor| {
                        let (chunks, mut len) = (chunks.as_flattened_mut(), 0);
                        for chunk in chunks_of_row(successor) {
                            chunks[len] = chunk;
                            len += usize::from(chunk.bits() != 0);
                        }
                        moves.push(first, last, &chunks[..len]);
                    },
                );
                work
            },
        )
    }

    fn memory_usage(&self) -> usize {
        size_of_val(&*self.dense.targets.sets) + self.batch.memory_usage()
    }
}
