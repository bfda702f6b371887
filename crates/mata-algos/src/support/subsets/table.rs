//! A set of states for each state and segment of symbols, in an automaton so small that any set fits
//! in a few machine words. The sets of several states are united in vector registers.

use mata_core::{Nfa, State};

use crate::support::hashing::{mix, mix_two};
use crate::support::rows;

pub(crate) const MAX_STATES: usize = 512;
pub(super) const MAX_WORDS_PER_STATE: usize = 128;

/// The words of each set, if the states and segments are few enough for a table: 1, 2, 4 or 8.
pub(crate) fn words_per_set(nfa: &Nfa, num_segments: usize) -> Option<usize> {
    let words = nfa.num_states().div_ceil(64).next_power_of_two();
    (64 * words <= MAX_STATES && words * num_segments <= MAX_WORDS_PER_STATE).then_some(words)
}

/// The words that are united at once: two, four or eight vectors of AVX2.
const SHORT_BLOCK: usize = 8;
const MIDDLE_BLOCK: usize = 16;
const LONG_BLOCK: usize = 32;

pub(crate) struct SetTable<const WORDS: usize> {
    /// By state, then by segment.
    pub(crate) sets: Vec<[u64; WORDS]>,
    /// The sets of a state: one for each segment, and empty ones up to a whole block.
    pub(crate) width: usize,
}

impl<const WORDS: usize> SetTable<WORDS> {
    /// A table of empty sets.
    pub(crate) fn new(nfa: &Nfa, num_segments: usize) -> Self {
        let words = num_segments * WORDS;
        let block = if words <= MIDDLE_BLOCK {
            SHORT_BLOCK
        } else {
            LONG_BLOCK
        };
        let width = words.next_multiple_of(block) / WORDS;
        Self {
            sets: vec![[0; WORDS]; nfa.num_states() * width],
            width,
        }
    }

    #[inline(always)]
    pub(crate) fn row(&self, state: State) -> &[[u64; WORDS]] {
        &self.sets[state.index() * self.width..][..self.width]
    }

    #[inline(always)]
    pub(crate) fn row_mut(&mut self, state: State) -> &mut [[u64; WORDS]] {
        &mut self.sets[state.index() * self.width..][..self.width]
    }

    /// Sets `row` to the union of the rows of `states`.
    #[inline(always)]
    pub(crate) fn unite(&self, states: &[u64; WORDS], row: &mut [[u64; WORDS]]) {
        // Saying how long the row is spares a short one the loop over its blocks.
        match self.width * WORDS {
            SHORT_BLOCK => self.unite_by::<SHORT_BLOCK>(states, &mut row[..SHORT_BLOCK / WORDS]),
            MIDDLE_BLOCK => self.unite_by::<MIDDLE_BLOCK>(states, &mut row[..MIDDLE_BLOCK / WORDS]),
            LONG_BLOCK => self.unite_by::<LONG_BLOCK>(states, &mut row[..LONG_BLOCK / WORDS]),
            _ => self.unite_by::<LONG_BLOCK>(states, row),
        }
    }

    #[inline(always)]
    fn unite_by<const BLOCK: usize>(&self, states: &[u64; WORDS], row: &mut [[u64; WORDS]]) {
        let (blocks, _) = self.sets.as_flattened().as_chunks::<BLOCK>();
        let (row, _) = row.as_flattened_mut().as_chunks_mut::<BLOCK>();
        let blocks_per_row = row.len();
        for (at, result) in row.iter_mut().enumerate() {
            let mut union = [0; BLOCK];
            for (index, &word) in states.iter().enumerate() {
                for state in rows::members_of_word(index, word) {
                    rows::unite(&mut union, &blocks[state.index() * blocks_per_row + at]);
                }
            }
            *result = union;
        }
    }
}

/// `==`, which would call a function for long sets.
#[inline(always)]
pub(crate) fn are_equal<const WORDS: usize>(one: &[u64; WORDS], other: &[u64; WORDS]) -> bool {
    (0..WORDS).fold(0, |any, at| any | one[at] ^ other[at]) == 0
}

#[inline(always)]
pub(crate) fn hash<const WORDS: usize>(set: &[u64; WORDS]) -> u64 {
    match set.as_chunks() {
        (pairs, []) => pairs
            .iter()
            .fold(0, |hash, &[one, other]| mix_two(hash, one, other)),
        _ => set.iter().fold(0, |hash, &word| mix(hash, word)),
    }
}
