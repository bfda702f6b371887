//! The successors of a set in a small automaton: the union of its members' rows in a `SetTable`.

use std::hint::black_box;

use hashbrown::HashTable;
use mata_core::Nfa;

use super::batch::{Batch, Block, LANES};
use super::segments::Segments;
use super::table::{self, SetTable, are_equal, hash};
use super::{Chunk, Move, SetId, SetStore, Stepper, add_to_row};
use crate::support::hashing::peak_size;
use crate::support::rows;
use crate::support::simd::vectorized;

/// A table of more sets than this outgrows the processor's own caches.
const CACHED_SETS: usize = 1 << 16;

struct Dense<const WORDS: usize> {
    segments: Segments,
    targets: SetTable<WORDS>,
    row: Vec<[u64; WORDS]>,
    known: Known<WORDS>,
    batch: Batch,
}

/// The sets of a store as bit sets, so that only new ones are translated for it.
struct Known<const WORDS: usize> {
    ids: HashTable<([u64; WORDS], SetId)>,
    /// So many sets of the store are here.
    num_copied: usize,
}

/// A stepper for `nfa`, or the segments back if it is too large for one.
pub(super) fn stepper(nfa: &Nfa, segments: Segments) -> Result<Box<dyn Stepper>, Segments> {
    match table::words_per_set(nfa, segments.len()) {
        Some(1) => Ok(Box::new(Dense::<1>::new(nfa, segments))),
        Some(2) => Ok(Box::new(Dense::<2>::new(nfa, segments))),
        Some(4) => Ok(Box::new(Dense::<4>::new(nfa, segments))),
        Some(_) => Ok(Box::new(Dense::<8>::new(nfa, segments))),
        None => Err(segments),
    }
}

#[inline(always)]
fn bits_of<const WORDS: usize>(set: &[Chunk]) -> [u64; WORDS] {
    let mut bits = [0; WORDS];
    add_to_row(set, &mut bits);
    bits
}

impl<const WORDS: usize> Known<WORDS> {
    /// Copies the sets that others have added. Those of a store that prunes would be of no use.
    #[inline(always)]
    fn catch_up(&mut self, store: &SetStore) {
        while self.num_copied < store.len() && !store.prunes() {
            let id = SetId::from_index(self.num_copied);
            self.insert(&bits_of(store.get(id)), id);
            self.num_copied += 1;
        }
    }

    /// The number of `set`, once this has caught up with the store.
    #[inline(always)]
    fn intern(&mut self, set: &[u64; WORDS], store: &mut SetStore) -> SetId {
        match self.ids.find(hash(set), |(other, _)| are_equal(other, set)) {
            Some(&(_, id)) => id,
            None => self.add(set, store),
        }
    }

    fn add(&mut self, set: &[u64; WORDS], store: &mut SetStore) -> SetId {
        let (mut chunks, mut len) = ([[Chunk::default(); 2]; WORDS], 0);
        for (index, &word) in set.iter().enumerate() {
            for (half, bits) in [word as u32, (word >> 32) as u32].into_iter().enumerate() {
                chunks.as_flattened_mut()[len] = Chunk::new(2 * index + half, bits);
                len += usize::from(bits != 0);
            }
        }
        let id = store.intern_new(&chunks.as_flattened()[..len]);
        self.insert(set, id);
        self.num_copied = store.len();
        id
    }

    #[inline]
    fn insert(&mut self, set: &[u64; WORDS], id: SetId) {
        (self.ids).insert_unique(hash(set), (*set, id), |(set, _)| hash(set));
    }

    /// Brings what there is for `sets` into the cache. Lookups that nothing waits for run side by
    /// side, so their trips to memory overlap.
    fn warm_up(&self, sets: &[[u64; WORDS]]) {
        let entries = sets
            .iter()
            .filter_map(|set| self.ids.iter_hash(hash(set)).next());
        black_box(entries.fold(0, |all, (set, id)| all ^ set[0] ^ u64::from(id.get())));
    }
}

impl<const WORDS: usize> Dense<WORDS> {
    fn new(nfa: &Nfa, segments: Segments) -> Self {
        let mut targets = SetTable::new(nfa, segments.len());
        for state in nfa.states() {
            let row = targets.row_mut(state);
            for run in nfa.post(state).runs() {
                let covered = segments.of(&run);
                let set = &mut row[covered.start];
                match *run.targets {
                    [only] => table::insert(set, only),
                    _ => run.targets.iter().for_each(|&it| table::insert(set, it)),
                }
                if covered.len() > 1 {
                    let set = *set;
                    row[covered].fill(set);
                }
            }
        }
        Self {
            row: vec![[0; WORDS]; targets.width],
            segments,
            targets,
            known: Known {
                ids: HashTable::with_capacity(2 * nfa.num_states()),
                num_copied: 0,
            },
            batch: Batch::default(),
        }
    }

    /// Puts the successors of the set `id` into `row`, and returns the work done.
    #[inline(always)]
    fn fill(&mut self, store: &SetStore, id: SetId) -> usize {
        let width = self.segments.len();
        if let Some(chunks) = self.batch.successors(id) {
            self.row.fill([0; WORDS]);
            for (index, blocks) in chunks.enumerate() {
                for (sets, Block(lanes)) in self.row.chunks_mut(LANES).zip(blocks) {
                    for (set, &bits) in sets.iter_mut().zip(lanes) {
                        set[index / 2 % WORDS] |= u64::from(bits) << (index % 2 * Chunk::WIDTH);
                    }
                }
            }
            return width * WORDS;
        }
        let members = bits_of(store.get(id));
        self.targets.unite(&members, &mut self.row);
        width * (rows::size(&members) * WORDS / 16)
    }
}

impl<const WORDS: usize> Stepper for Dense<WORDS> {
    fn expect(&mut self, nfa: &Nfa, store: &SetStore, ids: &[SetId]) -> usize {
        let work_per_member = 1 + self.row.len() * WORDS / 24;
        (self.batch).compute(nfa, &self.segments, store, ids, work_per_member)
    }

    fn step(&mut self, _: &Nfa, store: &mut SetStore, id: SetId, moves: &mut Vec<Move>) -> usize {
        vectorized(
            #[inline(always)]
            || {
                self.known.catch_up(store);
                let work = self.fill(store, id);
                let sets = &self.row[..self.segments.len()];
                if self.known.ids.len() > CACHED_SETS {
                    self.known.warm_up(sets);
                }
                for (set, (first, last)) in sets.iter().zip(self.segments.each()) {
                    if !are_equal(set, &[0; WORDS]) {
                        let target = self.known.intern(set, store);
                        moves.push(Move {
                            first,
                            last,
                            target,
                        });
                    }
                }
                work + 2 * sets.len()
            },
        )
    }

    fn intern(&mut self, store: &mut SetStore, set: &[Chunk]) -> SetId {
        self.known.catch_up(store);
        self.known.intern(&bits_of(set), store)
    }

    fn memory_usage(&self) -> usize {
        size_of_val(&*self.targets.sets) + peak_size(&self.known.ids) + self.batch.memory_usage()
    }
}
