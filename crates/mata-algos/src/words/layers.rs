//! Which states reach a final state in exactly k letters, worked out on demand by a backward
//! search.
//!
//! A state at distance d from the initial states that can finish in k letters lies on an accepted
//! word of d + k letters, and the pair is filed in the *layer* of that length. So a layer exists
//! only for a length that has a word, and each takes O(m log n) time.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use mata_core::{Nfa, State, StateSet};

use crate::analysis::states::distances_from_initial;
use crate::support::graph::Predecessors;

#[derive(Clone)]
pub(super) struct Layers {
    /// The source of each incoming run, and the least and most letters it reads: 0 or 1.
    incoming: Arc<Predecessors<(State, u8, u8)>>,
    depths: Vec<Option<u32>>,
    /// The finished layers, by ascending length, and where their ascending states are.
    finished: Vec<(usize, Range<usize>)>,
    states: Vec<State>,
    /// States that are known to be in later layers.
    pending: BTreeMap<usize, Vec<State>>,
    num_pending: usize,
    layer: StateSet,
}

impl Layers {
    pub(super) fn new(nfa: &Nfa) -> Self {
        let mut layers = Self {
            incoming: Arc::new(Predecessors::new(nfa, nfa.states(), |source, run| {
                let reads = |symbol| u8::from(symbol < nfa.first_epsilon());
                (source, reads(run.last), reads(run.first))
            })),
            depths: distances_from_initial(nfa),
            finished: Vec::new(),
            states: Vec::new(),
            pending: BTreeMap::new(),
            num_pending: 0,
            layer: StateSet::with_capacity(nfa.num_states()),
        };
        for state in nfa.finals() {
            if let Some(depth) = layers.depths[state.index()] {
                let seeds = layers.pending.entry(depth as usize).or_default();
                seeds.push(state);
                layers.num_pending += 1;
            }
        }
        layers
    }

    /// The least length that has a word and is not finished.
    pub(super) fn next_length(&self) -> Option<usize> {
        self.pending.first_key_value().map(|(&length, _)| length)
    }

    /// The least finished length from `min` up.
    pub(super) fn finished_from(&self, min: usize) -> Option<usize> {
        let index = self.finished.partition_point(|layer| layer.0 < min);
        self.finished.get(index).map(|layer| layer.0)
    }

    /// Finishes the layer of [`next_length`](Self::next_length), and returns the work it took.
    pub(super) fn finish_next(&mut self) -> usize {
        let Some((length, mut stack)) = self.pending.pop_first() else {
            return 0;
        };
        self.num_pending -= stack.len();
        self.layer.clear();
        stack.retain(|&state| self.layer.insert(state));
        let mut work = stack.len();
        while let Some(state) = stack.pop() {
            let left = length - self.depths[state.index()].unwrap_or(0) as usize;
            for &(source, least, most) in self.incoming.of(state) {
                work += 1;
                let Some(depth) = self.depths[source.index()] else {
                    continue;
                };
                for left in (least..=most).map(|read| left + usize::from(read)) {
                    if depth as usize + left > length {
                        let seeds = self.pending.entry(depth as usize + left).or_default();
                        seeds.push(source);
                        self.num_pending += 1;
                    } else if self.layer.insert(source) {
                        stack.push(source);
                    }
                }
            }
        }
        let start = self.states.len();
        self.states.extend(&self.layer);
        self.states[start..].sort_unstable();
        self.finished.push((length, start..self.states.len()));
        work
    }

    /// Whether `state` accepts a word of `left` letters. The answer is right on the way to any word
    /// whose length is finished.
    pub(super) fn can_finish(&self, state: State, left: usize) -> bool {
        let Some(depth) = self.depths[state.index()] else {
            return false;
        };
        let length = depth as usize + left;
        let found = self.finished.binary_search_by_key(&length, |layer| layer.0);
        found.is_ok_and(|index| {
            let layer = &self.states[self.finished[index].1.clone()];
            layer.binary_search(&state).is_ok()
        })
    }

    /// The number of finished pairs.
    pub(super) fn len(&self) -> usize {
        self.states.len()
    }

    /// The bytes that grow with the layers.
    pub(super) fn memory_usage(&self) -> usize {
        const BYTES_PER_PENDING_LAYER: usize = 80;
        size_of_val(&*self.finished)
            + size_of::<State>() * (self.states.len() + self.num_pending)
            + BYTES_PER_PENDING_LAYER * self.pending.len()
    }
}
