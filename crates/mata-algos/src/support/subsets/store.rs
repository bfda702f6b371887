//! Interned sets of states, in one arena.

use std::sync::Arc;

use hashbrown::HashTable;
use mata_core::{Nfa, State};

use super::{Chunk, Dominance};
use crate::support::hashing::{peak_size, widen};

/// The number of a set. Sets are numbered as they are first seen, so in a subset construction this
/// is the state of the result.
pub(crate) type SetId = State;

pub(crate) struct SetStore {
    chunks: Vec<Chunk>,
    starts: Vec<usize>,
    is_accepting: Vec<bool>,
    /// Each set with half of its hash, which spares a look at the arena when the table grows.
    table: HashTable<(SetId, u32)>,
    /// The sets from here on are not in the table yet.
    num_indexed: usize,
    /// One more than the number of each one-state set, or 0. These skip the table.
    singletons: Vec<u32>,
    final_bits: Vec<u32>,
    pruning: Option<Box<Pruning>>,
    work: usize,
}

/// A dominance, and the scratch space to apply it.
struct Pruning {
    dominance: Arc<Dominance>,
    needless: Vec<u64>,
    kept: Vec<Chunk>,
}

impl SetStore {
    pub(crate) fn new(nfa: &Nfa) -> Self {
        let mut final_bits = vec![0; nfa.num_states().div_ceil(Chunk::WIDTH)];
        for chunk in nfa.finals().iter().map(Chunk::of) {
            final_bits[chunk.index()] |= chunk.bits();
        }
        let likely = nfa.num_states().min(1 << 10) + 2;
        let mut starts = Vec::with_capacity(likely + 1);
        starts.push(0);
        Self {
            chunks: Vec::with_capacity(likely),
            starts,
            is_accepting: Vec::with_capacity(likely),
            table: HashTable::new(),
            num_indexed: 0,
            singletons: vec![0; nfa.num_states()],
            final_bits,
            pruning: None,
            work: 0,
        }
    }

    /// Keeps of each set only the members that are below no other, so that more sets are equal.
    pub(crate) fn pruned_by(mut self, dominance: Option<Arc<Dominance>>) -> Self {
        self.pruning = dominance.map(|dominance| {
            Box::new(Pruning {
                dominance,
                needless: vec![0; self.singletons.len().div_ceil(64)],
                kept: Vec::new(),
            })
        });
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
        if let &[only] = states {
            return self.intern_singleton(only);
        }
        let (mut sorted, mut chunks) = (states.to_vec(), Vec::new());
        sorted.sort_unstable();
        Chunk::pack(&sorted, &mut chunks);
        self.intern(&chunks)
    }

    #[inline]
    pub(crate) fn intern_singleton(&mut self, state: State) -> SetId {
        if self.singletons[state.index()] == 0 {
            self.singletons[state.index()] = self.add(&[Chunk::of(state)]).get() + 1;
        }
        SetId::new(self.singletons[state.index()] - 1)
    }

    #[inline]
    pub(crate) fn intern(&mut self, set: &[Chunk]) -> SetId {
        if self.pruning.is_some() {
            return self.intern_pruned(set);
        }
        if let Some(only) = only_member(set) {
            return self.intern_singleton(only);
        }
        while self.num_indexed < self.len() {
            let id = SetId::from_index(self.num_indexed);
            match only_member(self.get(id)) {
                Some(_) => self.num_indexed += 1,
                None => self.index(id, Chunk::hash(self.get(id)) as u32),
            }
        }
        let hash = Chunk::hash(set) as u32;
        let is_same = |&(id, other): &(SetId, u32)| other == hash && self.get(id) == set;
        if let Some(&(id, _)) = self.table.find(widen(hash), is_same) {
            return id;
        }
        let id = self.add(set);
        self.index(id, hash);
        id
    }

    /// Like [`intern`](Self::intern), for a caller with an index of its own, which lacks `set`.
    #[inline]
    pub(super) fn intern_new(&mut self, set: &[Chunk]) -> SetId {
        match self.prunes() || only_member(set).is_some() {
            true => self.intern(set),
            false => self.add(set),
        }
    }

    #[inline]
    pub(super) fn prunes(&self) -> bool {
        self.pruning.is_some()
    }

    #[inline]
    fn index(&mut self, id: SetId, hash: u32) {
        self.table
            .insert_unique(widen(hash), (id, hash), |&(_, hash)| widen(hash));
        self.num_indexed += 1;
    }

    #[inline(never)]
    fn intern_pruned(&mut self, set: &[Chunk]) -> SetId {
        let mut pruning = self.pruning.take().expect("the store prunes");
        self.work += pruning.dominance.below_any(set, &mut pruning.needless);
        let kept = set.iter().map(|chunk| chunk.outside(&pruning.needless));
        pruning.kept.clear();
        pruning.kept.extend(kept.filter(|chunk| chunk.bits() != 0));
        let id = self.intern(&pruning.kept);
        self.pruning = Some(pruning);
        id
    }

    /// The work of pruning since the last call.
    #[inline]
    pub(super) fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    #[inline]
    fn add(&mut self, set: &[Chunk]) -> SetId {
        let id = SetId::from_index(self.len());
        self.chunks.extend_from_slice(set);
        self.starts.push(self.chunks.len());
        let accepts = set
            .iter()
            .any(|chunk| chunk.bits() & self.final_bits[chunk.index()] != 0);
        self.is_accepting.push(accepts);
        id
    }

    pub(crate) fn memory_usage(&self) -> usize {
        size_of_val(&*self.chunks)
            + size_of_val(&*self.starts)
            + size_of_val(&*self.singletons)
            + self.is_accepting.len()
            + peak_size(&self.table)
            + (self.pruning.as_ref()).map_or(0, |it| it.dominance.memory_usage())
    }
}

#[inline]
pub(super) fn only_member(set: &[Chunk]) -> Option<State> {
    match set {
        [chunk] if chunk.bits().is_power_of_two() => chunk.states().next(),
        _ => None,
    }
}
