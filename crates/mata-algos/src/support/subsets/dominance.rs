//! Which states make others needless in a set. A state *dominates* those whose words it is known to
//! accept too, and they add nothing to a set that has it.
//!
//! The order takes n² bits, and pruning a set takes a union of n bits for each member.

use mata_core::State;

use super::{Chunk, members};
use crate::support::rows::{self, Rows};
use crate::support::simd::vectorized;

/// A strict order on states, in which a state accepts all the words of those below it.
pub(crate) struct Dominance {
    below: Rows,
    has_below: Vec<bool>,
}

impl Dominance {
    /// The order in which no state is below another.
    pub(crate) fn new(num_states: usize) -> Self {
        Self {
            below: Rows::empty(num_states, num_states.div_ceil(64)),
            has_below: vec![false; num_states],
        }
    }

    /// Adds a pair. The pairs must come to be transitive, and have no cycle.
    #[inline]
    pub(crate) fn add(&mut self, smaller: State, larger: State) {
        rows::insert(self.below.get_mut(larger.index()), smaller);
        self.has_below[larger.index()] = true;
    }

    /// The states below `state`, as a bit set.
    pub(crate) fn below(&self, state: State) -> &[u64] {
        self.below.get(state.index())
    }

    /// Sets `row` to the states that are below a member of `set`, and returns the work done.
    pub(crate) fn below_any(&self, set: &[Chunk], row: &mut [u64]) -> usize {
        row.fill(0);
        vectorized(
            #[inline(always)]
            || {
                let mut work = set.len();
                for state in members(set) {
                    if self.has_below[state.index()] && !rows::contains(row, state) {
                        rows::unite(row, self.below(state));
                        work += 1 + row.len() / 16;
                    }
                }
                work
            },
        )
    }

    pub(crate) fn memory_usage(&self) -> usize {
        self.below.memory_usage() + self.has_below.len()
    }
}

/// The scratch space to apply a dominance.
#[derive(Default)]
pub(super) struct Pruner {
    needless: Vec<u64>,
    kept: Vec<Chunk>,
    /// The work done since someone took it.
    pub(super) work: usize,
}

impl Pruner {
    /// The members of `set` that are below no other.
    #[inline(never)]
    pub(super) fn prune(&mut self, dominance: &Dominance, set: &[Chunk]) -> &[Chunk] {
        self.needless
            .resize(dominance.has_below.len().div_ceil(64), 0);
        self.work += dominance.below_any(set, &mut self.needless);
        let kept = set.iter().map(|chunk| chunk.outside(&self.needless));
        self.kept.clear();
        self.kept.extend(kept.filter(|chunk| chunk.bits() != 0));
        &self.kept
    }
}
