//! The pairs of a state and a set that a search has met.

use mata_core::State;

use crate::support::id_table::{IdTable, exact_hash};
use crate::support::subsets::SetId;

const NO_SET: SetId = SetId::new(u32::MAX);

pub(super) struct Seen {
    /// Each state's first set. Many states get no other.
    first: Vec<SetId>,
    /// The other pairs. A slot has the state, and a hash that with it tells the set.
    others: IdTable,
}

#[inline(always)]
fn hash(state: State, set: SetId) -> u32 {
    exact_hash(
        set.get()
            .wrapping_add(state.get().wrapping_mul(0x2545_f491)),
    )
}

impl Seen {
    pub(super) fn new(num_states: usize) -> Self {
        Self {
            first: vec![NO_SET; num_states],
            others: IdTable::default(),
        }
    }

    /// Adds the pair, and says whether it was new.
    #[inline(always)]
    pub(super) fn insert(&mut self, state: State, set: SetId) -> bool {
        let first = &mut self.first[state.index()];
        if *first == set || *first == NO_SET {
            return std::mem::replace(first, set) == NO_SET;
        }
        let hash = hash(state, set);
        let found = self.others.find(hash, |other| other == state);
        found
            .inspect_err(|&vacant| self.others.insert(vacant, hash, state))
            .is_err()
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, state: State, set: SetId) {
        self.others.prefetch(hash(state, set));
    }

    pub(super) fn memory_usage(&self) -> usize {
        size_of_val(&*self.first) + self.others.memory_usage()
    }
}
