//! The antichain search for a counterexample to inclusion (De Wulf, Doyen, Henzinger and Raskin,
//! "Antichains: A New Algorithm for Checking Universality of Finite Automata", CAV 2006).
//!
//! The search visits pairs of a state of the smaller automaton and the set of states that the
//! larger one is in after the same word. A smaller set fails sooner, so only minimal sets are kept.
//! The problem is PSPACE-complete, and the search exponential at worst.

use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use mata_core::{Budget, LimitError, Nfa, State, Word};

use crate::support::antichain::Antichain;
use crate::support::graph::{Trail, UNREACHABLE, distances_to_final};
use crate::support::pair_table::PairTable;
use crate::support::simd::vectorized;
use crate::support::subsets;
use crate::support::subsets::{LazyDfa, SetId, SetStore};

/// One vector of AVX2.
const SIGNATURE_WORDS: usize = 4;
type MinimalSets = Antichain<SIGNATURE_WORDS>;

struct Node {
    state: State,
    set: SetId,
    trail: Trail,
    is_subsumed: Cell<bool>,
}

/// The pairs found so far.
struct Frontier {
    /// Every pair that was offered, kept or not.
    seen: PairTable,
    nodes: Vec<Node>,
    minimal_sets: Vec<MinimalSets>,
    /// Small sets first: they subsume the most. The size is in the high half, and the node in the low.
    pending: BinaryHeap<Reverse<u64>>,
    /// The signature and the size of each set.
    summaries: Vec<([u64; SIGNATURE_WORDS], u32)>,
    work: usize,
}

impl Frontier {
    #[inline(always)]
    fn add(&mut self, state: State, set: SetId, trail: Trail, sets: &SetStore) {
        self.work += 1;
        let num_seen = self.seen.pairs().len();
        if self.seen.intern(state, set).index() == num_seen {
            vectorized(
                #[inline(always)]
                || self.add_unseen(state, set, trail, sets),
            );
        }
    }

    #[inline(always)]
    fn add_unseen(&mut self, state: State, set: SetId, trail: Trail, sets: &SetStore) {
        while self.summaries.len() <= set.index() {
            let chunks = sets.get(SetId::from_index(self.summaries.len()));
            self.summaries
                .push((subsets::signature(chunks), subsets::size(chunks)));
        }
        let (signature, size) = self.summaries[set.index()];
        let (nodes, id) = (&self.nodes, self.nodes.len() as u32);
        let antichain = &mut self.minimal_sets[state.index()];
        self.work += antichain.len() / 4;
        let is_below = |other: u32| {
            let other = nodes[other as usize].set;
            subsets::is_subset(sets.get(other), sets.get(set))
        };
        let evict_if_above = |other: u32| {
            let other = &nodes[other as usize];
            other
                .is_subsumed
                .set(subsets::is_subset(sets.get(set), sets.get(other.set)));
            other.is_subsumed.get()
        };
        if antichain.insert(id, signature, is_below, evict_if_above) {
            self.nodes.push(Node {
                state,
                set,
                trail,
                is_subsumed: Cell::new(false),
            });
            self.pending
                .push(Reverse(u64::from(size) << 32 | u64::from(id)));
        }
    }

    fn word(&self, trail: Trail) -> Word {
        trail.word(|node| self.nodes[node].trail)
    }

    fn memory_usage(&self) -> usize {
        self.nodes.len() * (size_of::<Node>() + MinimalSets::BYTES_PER_NODE + 8)
            + size_of_val(&*self.minimal_sets)
            + size_of_val(&*self.summaries)
            + self.seen.memory_usage()
    }
}

/// Neither automaton has epsilons.
pub(super) fn search(
    smaller: &Nfa,
    larger: &Nfa,
    budget: &Budget,
) -> Result<Option<Word>, LimitError> {
    let mut meter = budget.meter("inclusion check");
    let (mut dfa, start) = LazyDfa::new(larger);
    let mut frontier = Frontier {
        seen: PairTable::new(smaller.num_states(), usize::MAX),
        nodes: Vec::new(),
        minimal_sets: vec![MinimalSets::default(); smaller.num_states()],
        pending: BinaryHeap::new(),
        summaries: Vec::new(),
        work: 0,
    };
    for state in smaller.initial() {
        if smaller.is_final(state) && !dfa.sets().is_accepting(start) {
            return Ok(Some(Word::new()));
        }
        frontier.add(state, start, Trail::START, dfa.sets());
    }
    // Distances cost about this much, so an easy instance ends without them.
    let mut work_before_distances = smaller.delta().num_runs() + larger.delta().num_runs();
    let mut distances = None;
    while let Some(id) = frontier.pending.pop().map(|Reverse(key)| key as u32) {
        let Node {
            state,
            set,
            trail,
            ref is_subsumed,
        } = frontier.nodes[id as usize];
        if is_subsumed.get() {
            continue;
        }
        if work_before_distances == 0 {
            let (own, theirs) = distances
                .get_or_insert_with(|| (distances_to_final(smaller), distances_to_final(larger)));
            let distance = own[state.index()];
            if distance == UNREACHABLE {
                continue;
            }
            if subsets::members(dfa.sets().get(set)).all(|other| theirs[other.index()] > distance) {
                let mut word = frontier.word(trail);
                descend(smaller, own, state, &mut word);
                return Ok(Some(word));
            }
        }
        dfa.expand(set, &mut meter)?;
        for run in smaller.post(state).runs() {
            for step in dfa.moves_in(set, run.first, run.last) {
                let trail = Trail::new(id, step.first);
                for &next in run.targets {
                    if !dfa.sets().is_accepting(step.target) && smaller.is_final(next) {
                        return Ok(Some(frontier.word(trail)));
                    }
                    frontier.add(next, step.target, trail, dfa.sets());
                }
            }
        }
        let work = 1 + std::mem::take(&mut frontier.work) + dfa.take_work();
        work_before_distances = work_before_distances.saturating_sub(work);
        meter.step(work, frontier.nodes.len(), || {
            frontier.memory_usage() + dfa.memory_usage()
        })?;
    }
    Ok(None)
}

/// Appends a shortest word that `state` accepts.
fn descend(nfa: &Nfa, distance: &[u32], mut state: State, word: &mut Word) {
    let closer = |state: State| {
        let is_closer = |next: &&State| distance[next.index()] < distance[state.index()];
        let mut runs = nfa.post(state).runs();
        runs.find_map(|run| {
            run.targets
                .iter()
                .find(is_closer)
                .map(|&next| (run.first, next))
        })
    };
    while let Some((symbol, next)) = closer(state) {
        word.push(symbol);
        state = next;
    }
}
