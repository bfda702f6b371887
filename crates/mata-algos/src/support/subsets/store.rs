//! Interned sets of states, in one arena. Looking a set up takes expected time linear in its
//! chunks.

use std::ops::Range;
use std::sync::Arc;

use mata_core::{Nfa, State};

use super::dominance::Pruner;
use super::{Chunk, Dominance};
use crate::support::chunk::only_member;
use crate::support::crew::Crew;
use crate::support::explore::{Keys, Numbering, WINDOW};
use crate::support::id_table::IdTable;
use crate::support::simd::prefetch;

/// The number of a set. Sets are numbered as they are first seen, so in a subset construction this
/// is the state of the result.
pub(crate) type SetId = State;

/// So many chunks stay in a core's own cache.
const CACHED_CHUNKS: usize = 1 << 15;

/// Numbers sets of states in the order they are first seen.
///
/// Set `i` is `chunks[starts[i]..starts[i + 1]]`. Its chunks are nonempty and ascend by index, so equal
/// sets have equal chunks, and no set is stored twice. A set of at most one state is found through
/// `direct`, and any other through `table`.
pub(crate) struct SetStore {
    chunks: Vec<Chunk>,
    starts: Vec<usize>,
    is_accepting: Vec<bool>,
    table: IdTable,
    /// One more than the number of the empty set and of each one-state set, or 0. These skip the table.
    direct: Vec<u32>,
    final_bits: Vec<u32>,
    pub(super) dominance: Option<Arc<Dominance>>,
}

/// The key of a one-state set: its place in `direct`.
#[inline(always)]
pub(super) fn key_of_state(state: State) -> [u64; 2] {
    [u64::from(state.get()) + 1, 0]
}

/// The key of a nonempty set. A set of several states is copied into `keys`. The first word of its key
/// is where the copy starts, and the second has its hash and its length.
#[inline(always)]
pub(super) fn key_of(set: &[Chunk], keys: &mut Keys) -> [u64; 2] {
    if let Some(only) = only_member(set) {
        return key_of_state(only);
    }
    let start = keys.chunks.len() as u64;
    keys.chunks.extend_from_slice(set);
    [start, u64::from(Chunk::hash(set)) << 32 | set.len() as u64]
}

pub(super) enum Key<'a> {
    Direct(usize),
    Hashed(u32, &'a [Chunk]),
}

impl<'a> Key<'a> {
    #[inline(always)]
    pub(super) fn new(words: &[u64; 2], keys: &'a Keys) -> Self {
        match *words {
            [place, 0] => Self::Direct(place as usize),
            [start, rest] => Self::Hashed(
                (rest >> 32) as u32,
                &keys.chunks[start as usize..][..rest as u32 as usize],
            ),
        }
    }
}

impl SetStore {
    pub(crate) fn new(nfa: &Nfa) -> Self {
        let mut final_bits = vec![0; nfa.num_states().div_ceil(Chunk::WIDTH)];
        for chunk in nfa.finals().iter().map(Chunk::of) {
            final_bits[chunk.index()] |= chunk.bits();
        }
        let likely = nfa.num_states().clamp(32, 1 << 10) + 2;
        let mut starts = Vec::with_capacity(likely + 1);
        starts.push(0);
        Self {
            chunks: Vec::with_capacity(likely),
            starts,
            is_accepting: Vec::with_capacity(likely),
            table: IdTable::default(),
            direct: vec![0; nfa.num_states() + 1],
            final_bits,
            dominance: None,
        }
    }

    /// Keeps of each set only the members that are below no other, so that more sets are equal.
    pub(crate) fn pruned_by(mut self, dominance: Option<Arc<Dominance>>) -> Self {
        self.dominance = dominance;
        self
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.is_accepting.len()
    }

    #[inline]
    pub(crate) fn get(&self, id: SetId) -> &[Chunk] {
        &self.chunks[self.starts[id.index()]..self.starts[id.index() + 1]]
    }

    /// Whether the set has a final state.
    #[inline]
    pub(crate) fn is_accepting(&self, id: SetId) -> bool {
        self.is_accepting[id.index()]
    }

    /// The set of `states`, given in any order.
    pub(crate) fn intern_states(&mut self, states: &[State]) -> SetId {
        match *states {
            [] => return self.intern_direct(0),
            [only] => return self.intern_direct(only.index() + 1),
            _ => {}
        }
        let (mut sorted, mut chunks, mut pruner) = (states.to_vec(), Vec::new(), Pruner::default());
        sorted.sort_unstable();
        Chunk::pack(&sorted, &mut chunks);
        let set = match &self.dominance {
            Some(dominance) => pruner.prune(dominance, &chunks),
            None => &chunks,
        };
        match only_member(set) {
            Some(only) => self.intern_direct(only.index() + 1),
            None => self.intern_hashed(Chunk::hash(set), set),
        }
    }

    #[inline(always)]
    fn intern_direct(&mut self, place: usize) -> SetId {
        if self.direct[place] == 0 {
            let only = place
                .checked_sub(1)
                .map(|state| Chunk::of(State::from_index(state)));
            self.direct[place] = self.add(only.as_slice()).get() + 1;
        }
        SetId::new(self.direct[place] - 1)
    }

    #[inline(always)]
    fn find_hashed(&self, hash: u32, set: &[Chunk]) -> Result<SetId, usize> {
        // Most sets are too short to be worth a call of `memcmp`.
        self.table.find(hash, |id| match (self.get(id), set) {
            ([one], [other]) => one == other,
            (stored, _) => stored == set,
        })
    }

    #[inline(always)]
    fn intern_hashed(&mut self, hash: u32, set: &[Chunk]) -> SetId {
        debug_assert!(!set.is_empty() && only_member(set).is_none());
        self.find_hashed(hash, set).unwrap_or_else(|vacant| {
            let id = self.add(set);
            self.table.insert(vacant, hash, id);
            id
        })
    }

    #[inline]
    fn add(&mut self, set: &[Chunk]) -> SetId {
        debug_assert!(set.iter().all(|chunk| chunk.bits() != 0));
        debug_assert!(set.is_sorted_by(|a, b| a.index() < b.index()));
        debug_assert_eq!(self.starts[self.len()..], [self.chunks.len()]);
        let id = SetId::from_index(self.len());
        match *set {
            [only] => self.chunks.push(only),
            _ => self.chunks.extend_from_slice(set),
        }
        self.starts.push(self.chunks.len());
        let accepts = set
            .iter()
            .any(|chunk| chunk.bits() & self.final_bits[chunk.index()] != 0);
        self.is_accepting.push(accepts);
        id
    }

    pub(crate) fn num_chunks(&self) -> usize {
        self.chunks.len()
    }

    /// Starts to fetch the sets with these numbers, which need not exist.
    #[inline(always)]
    pub(super) fn prefetch_sets(&self, numbers: impl Iterator<Item = usize> + Clone) {
        numbers
            .clone()
            .filter_map(|number| self.starts.get(number))
            .for_each(prefetch);
        for extent in numbers.filter_map(|number| self.starts.get(number..)?.first_chunk()) {
            let [start, end] = *extent;
            let set = &self.chunks[start..end];
            set.first().into_iter().chain(set.last()).for_each(prefetch);
        }
    }

    #[inline(always)]
    pub(super) fn is_cached(&self) -> bool {
        self.chunks.len() <= CACHED_CHUNKS && self.table.is_cached()
    }

    pub(crate) fn memory_usage(&self) -> usize {
        size_of_val(&*self.chunks)
            + size_of_val(&*self.starts)
            + size_of_val(&*self.direct)
            + self.is_accepting.len()
            + self.table.memory_usage()
            + (self.dominance.as_ref()).map_or(0, |it| it.memory_usage())
    }
}

/// Some sets of a store.
#[derive(Default)]
pub(crate) struct CopiedSets {
    pub(super) chunks: Vec<Chunk>,
    /// Where each is, and whether it has a final state.
    pub(super) sets: Vec<(Range<usize>, bool)>,
}

impl Numbering for SetStore {
    const WORDS: usize = 2;
    type Sources = CopiedSets;

    #[inline]
    fn len(&self) -> usize {
        self.len()
    }

    #[inline]
    fn prefetch(&self, keys: &Keys, places: Range<usize>) {
        if self.is_cached() {
            return;
        }
        let (mut hashes, mut count) = ([0; WINDOW], 0);
        for place in places {
            match Key::new(keys.get(place), keys) {
                Key::Direct(place) => prefetch(&self.direct[place]),
                Key::Hashed(hash, _) => {
                    self.table.prefetch(hash);
                    (hashes[count], count) = (hash, count + 1);
                }
            }
        }
        let guesses = &mut hashes[..count];
        guesses
            .iter_mut()
            .for_each(|it| *it = self.table.guess(*it) as u32);
        self.prefetch_sets(guesses.iter().map(|&number| number as usize));
    }

    #[inline]
    fn copy_keys(&self, states: Range<usize>, sources: &mut Self::Sources) {
        let (start, end) = (self.starts[states.start], self.starts[states.end]);
        sources.chunks.clear();
        sources.chunks.extend_from_slice(&self.chunks[start..end]);
        sources.sets.clear();
        for id in states {
            sources.sets.push((
                self.starts[id] - start..self.starts[id + 1] - start,
                self.is_accepting[id],
            ));
        }
    }

    #[inline(always)]
    fn intern(&mut self, keys: &Keys, place: usize) -> SetId {
        match Key::new(keys.get(place), keys) {
            Key::Direct(place) => self.intern_direct(place),
            Key::Hashed(hash, set) => self.intern_hashed(hash, set),
        }
    }

    fn reserve(&mut self, more: usize, crew: &Crew) {
        self.table.reserve(more.min(self.table.len()), crew);
    }

    fn memory_usage(&self) -> usize {
        self.memory_usage()
    }
}
