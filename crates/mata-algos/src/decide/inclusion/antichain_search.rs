//! The antichain search for a counterexample to inclusion (De Wulf, Doyen, Henzinger and Raskin,
//! "Antichains: A New Algorithm for Checking Universality of Finite Automata", CAV 2006).
//!
//! The search visits pairs of a state of the smaller automaton and the set of states that the
//! larger one is in after the same word. A pair is a counterexample if the state is final and the
//! set has no final state. If (q, {1, 2}) leads to one, so does (q, {1}), by the same word. So the
//! pair with the smaller set *subsumes* the other, and only minimal sets are kept. There can still
//! be n₁ · 2^n₂ pairs.

use std::cell::Cell;
use std::ops::ControlFlow;

use mata_core::{LimitError, Meter, Nfa, State, Word};

use super::seen::Seen;
use super::size_queue::SizeQueue;
use crate::analysis::shape::is_deterministic;
use crate::support::antichain::Antichain;
use crate::support::graph::{Trail, UNREACHABLE, distances_to_final};
use crate::support::simd::{prefetch, vectorized};
use crate::support::subsets;
use crate::support::subsets::{BATCH_SIZE, Chunk, LazyDfa, SetId, SetStore};

/// A search with more nodes has outgrown the caches. It takes several from its queue at once, so that
/// their trips to memory overlap.
const CACHED_NODES: usize = if cfg!(test) { 4 } else { 1 << 16 };
/// It takes at most one in this many of the pending nodes, since visiting one can subsume those
/// behind it.
const PENDING_PER_TAKEN: usize = if cfg!(test) { 1 } else { 16 };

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
    seen: Seen,
    nodes: Vec<Node>,
    /// For each state, unless the sets have one member each and so never subsume each other.
    minimal_sets: Vec<MinimalSets>,
    /// Small sets first: they subsume the most.
    pending: SizeQueue,
    /// The signature and the size of each set.
    summaries: Vec<([u64; SIGNATURE_WORDS], u32)>,
    /// A word for each chunk of the larger automaton. They are zero between calls.
    row: Vec<u32>,
    work: usize,
}

impl Frontier {
    #[inline(always)]
    fn add(&mut self, state: State, set: SetId, trail: Trail, sets: &SetStore) {
        self.work += 1;
        if self.seen.insert(state, set) {
            self.add_unseen(state, set, trail, sets);
        }
    }

    #[inline(always)]
    fn add_unseen(&mut self, state: State, set: SetId, trail: Trail, sets: &SetStore) {
        let node = Node {
            state,
            set,
            trail,
            is_subsumed: Cell::new(false),
        };
        if self.minimal_sets.is_empty() {
            self.nodes.push(node);
            return self.pending.push(0);
        }
        while self.summaries.len() <= set.index() {
            let chunks = sets.get(SetId::from_index(self.summaries.len()));
            self.summaries
                .push((subsets::signature(chunks), subsets::size(chunks)));
        }
        let (signature, size) = self.summaries[set.index()];
        let (nodes, id) = (&self.nodes, self.nodes.len() as u32);
        let antichain = &mut self.minimal_sets[state.index()];
        self.work += antichain.len() / 4;
        // The set is spread out as a bit set for the first comparison that its signature lets through.
        let (row, is_spread) = (
            Cell::from_mut(&mut self.row[..]).as_slice_of_cells(),
            Cell::new(false),
        );
        let members_in_set = |other: u32| {
            if !is_spread.replace(true) {
                sets.get(set)
                    .iter()
                    .for_each(|chunk| row[chunk.index()].set(chunk.bits()));
            }
            let chunks = sets.get(nodes[other as usize].set).iter();
            chunks.map(|chunk| (chunk.bits(), chunk.bits() & row[chunk.index()].get()))
        };
        let is_below = |other: u32| members_in_set(other).all(|(own, shared)| own == shared);
        let evict_if_above = |other: u32| {
            let is_above = members_in_set(other)
                .map(|(_, shared)| shared.count_ones())
                .sum::<u32>()
                == size;
            nodes[other as usize].is_subsumed.set(is_above);
            is_above
        };
        let is_minimal = antichain.insert(id, signature, is_below, evict_if_above);
        if is_spread.get() {
            sets.get(set)
                .iter()
                .for_each(|chunk| row[chunk.index()].set(0));
        }
        if is_minimal {
            self.nodes.push(node);
            self.pending.push(size);
        }
    }

    fn word(&self, trail: Trail) -> Word {
        trail.word(|node| self.nodes[node].trail)
    }

    fn memory_usage(&self) -> usize {
        let in_antichain = if self.minimal_sets.is_empty() {
            0
        } else {
            MinimalSets::BYTES_PER_NODE
        };
        self.nodes.len() * (size_of::<Node>() + in_antichain + 4)
            + size_of_val(&*self.minimal_sets)
            + size_of_val(&*self.summaries)
            + self.seen.memory_usage()
    }
}

/// A search that can pause.
pub(super) struct AntichainSearch<'a> {
    smaller: &'a Nfa,
    larger: &'a Nfa,
    dfa: LazyDfa<&'a Nfa>,
    frontier: Frontier,
    /// Whether the empty word is a counterexample.
    fails_at_once: bool,
    /// For the states of both automata, how far a final one is.
    distances: Option<[Vec<u32>; 2]>,
    work: usize,
    /// Room for the nodes that are taken together: they, their sets, and the pairs they lead to.
    taken: Vec<u32>,
    sets: Vec<SetId>,
    offers: Vec<(State, SetId, Trail)>,
}

/// A counterexample, or `None` if there is none.
pub(super) type Answer = Option<Word>;

impl<'a> AntichainSearch<'a> {
    /// Neither automaton has epsilons.
    pub(super) fn new(smaller: &'a Nfa, larger: &'a Nfa) -> Self {
        let (dfa, start) = LazyDfa::new(larger);
        let num_antichains = if is_deterministic(larger) {
            0
        } else {
            smaller.num_states()
        };
        let mut frontier = Frontier {
            seen: Seen::new(smaller.num_states()),
            nodes: Vec::with_capacity(32),
            minimal_sets: vec![MinimalSets::default(); num_antichains],
            pending: SizeQueue::default(),
            summaries: Vec::new(),
            row: vec![0; larger.num_states().div_ceil(Chunk::WIDTH)],
            work: 0,
        };
        for state in smaller.initial() {
            frontier.add(state, start, Trail::START, dfa.sets());
        }
        Self {
            fails_at_once: !dfa.sets().is_accepting(start)
                && smaller.initial().iter().any(|it| smaller.is_final(it)),
            smaller,
            larger,
            dfa,
            frontier,
            distances: None,
            work: 0,
            taken: Vec::new(),
            sets: Vec::new(),
            offers: Vec::new(),
        }
    }

    /// Goes on until it has the answer, or has done so much `work` in all.
    pub(super) fn run_until(
        &mut self,
        work: usize,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Answer>, LimitError> {
        vectorized(
            #[inline(always)]
            || self.search(work, meter),
        )
    }

    #[inline(always)]
    fn search(&mut self, work: usize, meter: &mut Meter<'_>) -> Result<Option<Answer>, LimitError> {
        if self.fails_at_once {
            return Ok(Some(Some(Word::new())));
        }
        // Distances cost about this much, so an easy instance ends without them.
        let work_of_distances = self.smaller.delta().num_runs() + self.larger.delta().num_runs();
        while self.frontier.pending.len() > 0 {
            if self.work >= work {
                return Ok(None);
            }
            if self.distances.is_none() && self.work >= work_of_distances {
                self.distances = Some([self.smaller, self.larger].map(distances_to_final));
            }
            let count = self.frontier.pending.len() / PENDING_PER_TAKEN;
            let step = match self.num_nodes() > CACHED_NODES && count > 1 {
                true => self.visit_several(count.min(BATCH_SIZE), meter)?,
                false => self.visit_one(meter)?,
            };
            if let ControlFlow::Break(word) = step {
                return Ok(Some(Some(word)));
            }
            let work = 1 + std::mem::take(&mut self.frontier.work) + self.dfa.take_work();
            self.work = self.work.saturating_add(work);
            meter.step(work, self.num_nodes(), || self.memory_usage())?;
        }
        Ok(Some(None))
    }

    /// Whether the node has to be visited. If its state accepts a shorter word than any member of
    /// its set does, that word ends a counterexample, and this breaks with it.
    #[inline(always)]
    fn assess(&self, id: u32) -> ControlFlow<Word, bool> {
        let node = &self.frontier.nodes[id as usize];
        let (Some([own, theirs]), false) = (&self.distances, node.is_subsumed.get()) else {
            return ControlFlow::Continue(!node.is_subsumed.get());
        };
        let distance = own[node.state.index()];
        let mut others = subsets::members(self.dfa.sets().get(node.set));
        if distance != UNREACHABLE && others.all(|other| theirs[other.index()] > distance) {
            let mut word = self.frontier.word(node.trail);
            append_shortest_word(self.smaller, own, node.state, &mut word);
            return ControlFlow::Break(word);
        }
        ControlFlow::Continue(distance != UNREACHABLE)
    }

    #[inline(always)]
    fn visit_one(&mut self, meter: &mut Meter<'_>) -> Result<ControlFlow<Word>, LimitError> {
        let id = self.frontier.pending.pop().expect("a node is pending");
        match self.assess(id) {
            ControlFlow::Continue(true) => {}
            other => return Ok(other.map_continue(drop)),
        }
        let Node { state, set, .. } = self.frontier.nodes[id as usize];
        self.dfa.expand(set, meter)?;
        for run in self.smaller.post(state).runs() {
            for step in self.dfa.moves_in(set, run.first, run.last) {
                for &next in run.targets {
                    let trail = Trail::new(id, step.first);
                    if self.is_counterexample(next, step.target) {
                        return Ok(ControlFlow::Break(self.frontier.word(trail)));
                    }
                    self.frontier.add(next, step.target, trail, self.dfa.sets());
                }
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    #[inline(always)]
    fn is_counterexample(&self, state: State, set: SetId) -> bool {
        self.smaller.is_final(state) && !self.dfa.sets().is_accepting(set)
    }

    /// Like so many calls of [`visit_one`](Self::visit_one), in loops that each do one thing.
    #[inline(always)]
    fn visit_several(
        &mut self,
        count: usize,
        meter: &mut Meter<'_>,
    ) -> Result<ControlFlow<Word>, LimitError> {
        self.taken.clear();
        for _ in 0..count {
            let id = self
                .frontier
                .pending
                .pop()
                .expect("so many nodes are pending");
            match self.assess(id) {
                ControlFlow::Break(word) => return Ok(ControlFlow::Break(word)),
                ControlFlow::Continue(is_needed) => self.taken.extend(is_needed.then_some(id)),
            }
        }
        (self.sets).extend(
            self.taken
                .iter()
                .map(|&id| self.frontier.nodes[id as usize].set),
        );
        self.dfa.expand_all(&mut self.sets, meter)?;
        self.offers.clear();
        for &id in &self.taken {
            let Node { state, set, .. } = self.frontier.nodes[id as usize];
            for run in self.smaller.post(state).runs() {
                for step in self.dfa.moves_in(set, run.first, run.last) {
                    self.frontier
                        .summaries
                        .get(step.target.index())
                        .into_iter()
                        .for_each(prefetch);
                    for &next in run.targets {
                        self.frontier.seen.prefetch(next, step.target);
                        self.offers
                            .push((next, step.target, Trail::new(id, step.first)));
                    }
                }
            }
        }
        for &(state, set, trail) in &self.offers {
            if self.is_counterexample(state, set) {
                return Ok(ControlFlow::Break(self.frontier.word(trail)));
            }
            self.frontier.add(state, set, trail, self.dfa.sets());
        }
        Ok(ControlFlow::Continue(()))
    }

    pub(super) fn num_nodes(&self) -> usize {
        self.frontier.nodes.len()
    }

    pub(super) fn memory_usage(&self) -> usize {
        self.frontier.memory_usage() + self.dfa.memory_usage() + size_of_val(&*self.offers)
    }
}

/// Appends a shortest word that `state` accepts.
fn append_shortest_word(nfa: &Nfa, distance: &[u32], mut state: State, word: &mut Word) {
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
