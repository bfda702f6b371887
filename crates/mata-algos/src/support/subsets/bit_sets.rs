//! The sets of a small automaton as bit sets of a fixed size. Each is its own key.

use std::ops::Range;

use super::SetId;
use super::table::{self, are_equal};
use crate::support::crew::Crew;
use crate::support::explore::{Keys, Numbering, WINDOW};
use crate::support::id_table::{IdTable, exact_hash};
use crate::support::simd::prefetch;

pub(crate) struct BitSets<const WORDS: usize> {
    pub(super) sets: Vec<[u64; WORDS]>,
    table: IdTable,
    /// Whether a set fits in a hash, so that the table alone can tell if it has it.
    is_exact: bool,
}

impl<const WORDS: usize> BitSets<WORDS> {
    /// No sets yet, of an automaton with so many states.
    #[inline]
    pub(super) fn new(num_states: usize) -> Self {
        let (likely, mut table) = (2 * num_states + 16, IdTable::default());
        table.reserve(likely + num_states, &Crew::ALONE);
        Self {
            sets: Vec::with_capacity(likely),
            table,
            is_exact: num_states <= u32::BITS as usize,
        }
    }

    #[inline(always)]
    fn hash(&self, set: &[u64; WORDS]) -> u32 {
        match WORDS == 1 && self.is_exact {
            true => exact_hash(set[0] as u32),
            false => table::hash(set) as u32,
        }
    }

    #[inline(always)]
    fn find_set(&self, hash: u32, set: &[u64; WORDS]) -> Result<SetId, usize> {
        let is_exact = WORDS == 1 && self.is_exact;
        self.table.find(hash, |id| {
            is_exact || are_equal(&self.sets[id.index()], set)
        })
    }

    #[inline(always)]
    pub(super) fn intern_set(&mut self, set: &[u64; WORDS]) -> SetId {
        let hash = self.hash(set);
        match self.find_set(hash, set) {
            Ok(id) => id,
            Err(vacant) => {
                let id = SetId::new(self.sets.len() as u32);
                self.sets.push(*set);
                self.table.insert(vacant, hash, id);
                id
            }
        }
    }
}

impl<const WORDS: usize> Numbering for BitSets<WORDS> {
    const WORDS: usize = WORDS;
    type Sources = Vec<[u64; WORDS]>;

    #[inline]
    fn len(&self) -> usize {
        self.sets.len()
    }

    #[inline(always)]
    fn prefetch(&self, keys: &Keys, places: Range<usize>) {
        if self.table.is_cached() {
            return;
        }
        let (mut hashes, mut count) = ([0; WINDOW], 0);
        for (hash, place) in hashes.iter_mut().zip(places) {
            (*hash, count) = (self.hash(keys.get(place)), count + 1);
            self.table.prefetch(*hash);
        }
        if !self.is_exact {
            for &hash in &hashes[..count] {
                let set = &self.sets[self.table.guess(hash).min(self.sets.len() - 1)];
                prefetch(&set[0]);
                if WORDS > 2 {
                    prefetch(&set[WORDS - 1]);
                }
            }
        }
    }

    #[inline]
    fn copy_keys(&self, states: Range<usize>, sources: &mut Self::Sources) {
        sources.clear();
        sources.extend_from_slice(&self.sets[states]);
    }

    #[inline(always)]
    fn intern(&mut self, keys: &Keys, place: usize) -> SetId {
        self.intern_set(keys.get(place))
    }

    fn reserve(&mut self, more: usize, crew: &Crew) {
        self.table.reserve(more.min(self.table.len()), crew);
    }

    fn memory_usage(&self) -> usize {
        size_of_val(&*self.sets) + self.table.memory_usage()
    }
}
