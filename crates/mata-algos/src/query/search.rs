//! One resumable search for a word of a goal.
//!
//! A node is a tuple with a value for each automaton: first single states, for the automata that
//! must accept and whose choices are followed one by one; then sets that must match exactly; then
//! the sets of automata that occur only negated, where a smaller set subsumes a larger one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::{AddAssign, SubAssign};

use mata_core::{Alphabet, LimitError, Meter, State, Symbol, UniversalSync, Word};

use super::goal::{Costs, Goal, NEVER};
use super::lane::{Lane, Outlook, SetLane};
use super::operand::Lengths;
use super::tuples::Tuples;
use crate::antichain::Antichain;
use crate::graph::Trail;
use crate::subsets::{is_subset, members};

/// Which node is expanded next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    /// Small negated sets, which subsume the most; among equals the nearest to acceptance.
    SmallSets,
    /// The nearest to acceptance.
    Nearest,
    /// The shortest word, so that the first word found is a shortest one.
    Breadth,
}

pub(super) enum Outcome {
    Found(Word),
    Empty,
    OutOfCredit,
}

/// What searches hold, for the budget.
#[derive(Clone, Copy, Default)]
pub(super) struct Usage {
    pub(super) nodes: usize,
    pub(super) bytes: usize,
}

impl AddAssign for Usage {
    fn add_assign(&mut self, other: Self) {
        (self.nodes, self.bytes) = (self.nodes + other.nodes, self.bytes + other.bytes);
    }
}

impl SubAssign for Usage {
    fn sub_assign(&mut self, other: Self) {
        (self.nodes, self.bytes) = (self.nodes - other.nodes, self.bytes - other.bytes);
    }
}

#[derive(Clone, Copy)]
struct Node {
    trail: Trail,
    depth: u32,
    is_subsumed: bool,
}

pub(super) struct Search<'a> {
    goal: &'a Goal,
    order: Order,
    /// The symbols that can be read.
    letters: &'a Alphabet,
    states: Vec<Lane<'a>>,
    sets: Vec<SetLane<'a>>,
    /// How many of `sets` must match exactly.
    num_exact: usize,
    tuples: Tuples,
    nodes: Vec<Node>,
    /// Numbers the exact parts of the tuples, each of which has an antichain.
    groups: Tuples,
    antichains: Vec<Antichain>,
    pending: BinaryHeap<(Reverse<u64>, u32)>,
    is_started: bool,
    is_stalled: bool,
    /// The tuple being built.
    tuple: Vec<State>,
    wires: Vec<Costs>,
    choices: Vec<usize>,
    /// The work done so far.
    work: usize,
}

/// What [`Search::assess`] makes of a tuple that is not a dead end.
struct Assessment {
    cost: u32,
    negated_size: u32,
    signature: u64,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        goal: &'a Goal,
        order: Order,
        letters: &'a Alphabet,
        states: Vec<Lane<'a>>,
        mut sets: Vec<SetLane<'a>>,
    ) -> Self {
        sets.sort_by_key(|set| !set.lane.leaf.is_positive);
        let num_exact = sets.iter().filter(|set| set.lane.leaf.is_positive).count();
        let width = goal.leaves.len();
        let mut wires = Vec::with_capacity(goal.num_wires());
        wires.resize(width, [0, 0]);
        Self {
            goal,
            order,
            letters,
            num_exact,
            tuples: Tuples::new(width),
            nodes: Vec::with_capacity(64),
            groups: Tuples::new(states.len() + num_exact),
            antichains: Vec::new(),
            pending: BinaryHeap::with_capacity(32),
            is_started: false,
            is_stalled: false,
            tuple: vec![State::default(); width],
            wires,
            choices: Vec::new(),
            work: 0,
            states,
            sets,
        }
    }

    /// Guides the search from now on by the lengths that `lengths_of` gives for each lane.
    pub(super) fn guide(&mut self, lengths_of: impl Fn(&Lane<'a>) -> Lengths<'a>) {
        for lane in &mut self.states {
            lane.lengths = lengths_of(lane);
        }
        // How near a negated automaton is to accepting says nothing about a witness.
        for set in &mut self.sets[..self.num_exact] {
            set.set_lengths(lengths_of(&set.lane));
        }
        for (_, id) in std::mem::take(&mut self.pending) {
            self.tuple.copy_from_slice(self.tuples.get(id));
            if let Some(assessment) = self.assess() {
                self.enqueue(id, &assessment);
            }
        }
    }

    /// Goes on until `self.work` reaches `credit`, looking only for words shorter than `bound`.
    /// `others` is the nodes and bytes that the other searches hold.
    pub(super) fn resume(
        &mut self,
        credit: usize,
        bound: usize,
        others: Usage,
        meter: &mut Meter<'_>,
    ) -> Result<Outcome, LimitError> {
        let mut turn = Turn {
            credit,
            others,
            meter,
            metered: self.work,
        };
        if !self.is_started {
            for (set, value) in self
                .sets
                .iter_mut()
                .zip(&mut self.tuple[self.states.len()..])
            {
                *value = set.summary(set.start).simplest;
            }
            let initial: Vec<_> = self
                .states
                .iter()
                .map(|it| it.nfa.initial().as_slice())
                .collect();
            if let Some(outcome) = self.add_all(&initial, Trail::START, 0, &mut turn)? {
                return Ok(outcome);
            }
            self.is_started = true;
        }
        let (mut sync, mut cursors) = (UniversalSync::new(), vec![0; self.sets.len()]);
        while self.work < credit {
            let Some(entry @ (_, id)) = self.pending.pop() else {
                return Ok(Outcome::Empty);
            };
            let node = self.nodes[id as usize];
            if node.is_subsumed || node.depth as usize + 1 >= bound {
                continue;
            }
            if let Some(outcome) = self.expand(id, &mut sync, &mut cursors, &mut turn)? {
                // Out of credit halfway: what was added will be skipped the next time.
                self.pending.push(entry);
                return Ok(outcome);
            }
        }
        Ok(Outcome::OutOfCredit)
    }

    fn expand(
        &mut self,
        id: u32,
        sync: &mut UniversalSync<'a>,
        cursors: &mut [usize],
        turn: &mut Turn<'_, '_>,
    ) -> Result<Option<Outcome>, LimitError> {
        let (states, sets) = self.tuples.get(id).split_at(self.states.len());
        self.work += 1 + states.len() + sets.len();
        sync.clear();
        for (lane, &state) in self.states.iter().zip(states) {
            sync.push_post(lane.nfa.post(state));
        }
        for (lane, &set) in self.sets.iter_mut().zip(sets) {
            lane.dfa.expand(set, turn.meter)?;
            self.work += lane.take_work();
        }
        cursors.fill(0);
        if self.states.is_empty() {
            return self.follow(id, Symbol::MIN, Symbol::EPSILON, &[], cursors, turn);
        }
        while let Some((symbols, targets)) = sync.next_run() {
            let (first, last) = symbols.into_inner();
            if let Some(outcome) = self.follow(id, first, last, targets, cursors, turn)? {
                return Ok(Some(outcome));
            }
        }
        Ok(None)
    }

    /// Adds the successors of node `id` under `first..=last`, where its states go to `targets`.
    /// `cursors` is how far each set's moves have been passed.
    #[inline]
    fn follow(
        &mut self,
        id: u32,
        first: Symbol,
        last: Symbol,
        targets: &[&[State]],
        cursors: &mut [usize],
        turn: &mut Turn<'_, '_>,
    ) -> Result<Option<Outcome>, LimitError> {
        let (num_states, depth) = (self.states.len(), self.nodes[id as usize].depth + 1);
        for symbols in self.letters.ranges_in(first..=last) {
            let mut next = Some(*symbols.start());
            while let Some(symbol) = next.filter(|symbol| symbol <= symbols.end()) {
                let mut alike_until = *symbols.end();
                let sets = &self.tuples.get(id)[num_states..];
                for (index, lane) in self.sets.iter_mut().enumerate() {
                    let moves = lane.dfa.moves(sets[index]);
                    while moves[cursors[index]].last < symbol {
                        cursors[index] += 1;
                    }
                    let step = moves[cursors[index]];
                    alike_until = alike_until.min(step.last);
                    self.tuple[num_states + index] = lane.summary(step.target).simplest;
                }
                if let Some(outcome) = self.add_all(targets, Trail::new(id, symbol), depth, turn)? {
                    return Ok(Some(outcome));
                }
                next = alike_until.next();
            }
        }
        Ok(None)
    }

    /// Adds the tuple with every choice of one state from each of `options`.
    #[inline]
    fn add_all(
        &mut self,
        options: &[&[State]],
        trail: Trail,
        depth: u32,
        turn: &mut Turn<'_, '_>,
    ) -> Result<Option<Outcome>, LimitError> {
        let count = options
            .iter()
            .fold(1_usize, |count, it| count.saturating_mul(it.len()));
        self.is_stalled = count > 1 && count.saturating_mul(self.tuple.len()) > turn.credit;
        if self.is_stalled {
            return Ok(Some(Outcome::OutOfCredit));
        }
        self.choices.clear();
        self.choices.resize(options.len(), 0);
        for _ in 0..count {
            let mut carry = true;
            for (index, (choice, states)) in self.choices.iter_mut().zip(options).enumerate() {
                self.tuple[index] = states[*choice];
                *choice += usize::from(carry);
                carry = *choice == states.len();
                *choice = if carry { 0 } else { *choice };
            }
            if self.add(trail, depth) {
                return Ok(Some(Outcome::Found(
                    trail.word(|node| self.nodes[node].trail),
                )));
            }
            let work = self.work - std::mem::replace(&mut turn.metered, self.work);
            let Usage { nodes, bytes } = turn.others;
            turn.meter.step(work, nodes + self.nodes.len(), || {
                bytes + self.memory_usage()
            })?;
        }
        Ok(None)
    }

    /// Adds `self.tuple`, and says whether it satisfies the goal.
    #[inline]
    fn add(&mut self, trail: Trail, depth: u32) -> bool {
        self.work += 2 + self.tuple.len();
        let (id, is_new) = self.tuples.intern(&self.tuple);
        if !is_new {
            return false;
        }
        self.work += 4 + self.goal.num_wires();
        self.nodes.push(Node {
            trail,
            depth,
            is_subsumed: false,
        });
        let Some(assessment) = self.assess() else {
            return false;
        };
        if assessment.cost > 0 && self.is_minimal(id, assessment.signature) {
            self.enqueue(id, &assessment);
        }
        assessment.cost == 0
    }

    #[inline]
    fn assess(&mut self) -> Option<Assessment> {
        let (states, sets) = self.tuple.split_at(self.states.len());
        let (mut at_least, mut at_most) = (0, u32::MAX);
        let mut record = |lane: &Lane<'_>, outlook: Outlook| {
            self.wires[lane.wire] = outlook.costs;
            if lane.leaf.is_required {
                (at_least, at_most) =
                    (at_least.max(outlook.costs[0]), at_most.min(outlook.longest));
            }
        };
        for (lane, &state) in self.states.iter().zip(states) {
            record(lane, lane.outlook(state));
        }
        let (mut negated_size, mut signature) = (0_u32, 0_u64);
        for (lane, &set) in self.sets.iter_mut().zip(sets) {
            let summary = lane.summary(set);
            record(&lane.lane, summary.outlook);
            if !lane.lane.leaf.is_positive {
                negated_size = negated_size.saturating_add(summary.size);
                signature = signature.rotate_left(11) | summary.signature;
            }
        }
        let cost = self.goal.cost(&mut self.wires);
        let is_alive = cost != NEVER && at_least <= at_most && !self.is_simulated();
        is_alive.then_some(Assessment {
            cost,
            negated_size,
            signature,
        })
    }

    /// Whether a state that must accept is simulated by one that must not.
    #[inline]
    fn is_simulated(&self) -> bool {
        let (states, sets) = self.tuple.split_at(self.states.len());
        self.sets.iter().zip(sets).any(|(excluded, &set)| {
            let Some(theirs) = &excluded.lane.simulation else {
                return false;
            };
            let required = self.states.iter().zip(states);
            let mut required =
                required.filter_map(|(it, &q)| Some(it.simulation.as_ref()?.global(q)));
            excluded.lane.leaf.is_excluded
                && required.any(|state| {
                    let mut rivals = members(excluded.dfa.sets().get(set));
                    rivals.any(|rival| theirs.relation.simulates(theirs.global(rival), state))
                })
        })
    }

    /// Whether no earlier node subsumes the new node `id`.
    #[inline]
    fn is_minimal(&mut self, id: u32, signature: u64) -> bool {
        let negated = &self.sets[self.num_exact..];
        if negated.is_empty() {
            return true;
        }
        let start = self.tuple.len() - negated.len();
        let (group, is_new) = self.groups.intern(&self.tuple[..start]);
        self.antichains.extend(is_new.then(Antichain::default));
        let antichain = &mut self.antichains[group as usize];
        self.work += antichain.len() / 4;
        let is_below = |small: u32, large: u32| {
            let pairs = self.tuples.get(small)[start..]
                .iter()
                .zip(&self.tuples.get(large)[start..]);
            negated.iter().zip(pairs).all(|(lane, (&small, &large))| {
                small == large || is_subset(lane.dfa.sets().get(small), lane.dfa.sets().get(large))
            })
        };
        let evict_if_above = |other: u32| {
            let is_above = is_below(id, other);
            // The older node may have the shorter word.
            self.nodes[other as usize].is_subsumed = is_above && self.order != Order::Breadth;
            is_above
        };
        antichain.insert(id, signature, |other| is_below(other, id), evict_if_above)
    }

    /// Among equals the newest node comes first, which makes an unguided search depth first.
    #[inline]
    fn enqueue(&mut self, id: u32, assessment: &Assessment) {
        let (major, minor) = match self.order {
            Order::SmallSets => (assessment.negated_size, assessment.cost),
            Order::Nearest => (assessment.cost, assessment.negated_size),
            Order::Breadth => (0, id),
        };
        self.pending
            .push((Reverse(u64::from(major) << 32 | u64::from(minor)), id));
    }

    /// The nodes that wait to be expanded, unless one has more successors than the credit allows.
    pub(super) fn num_pending(&self) -> Option<usize> {
        (!self.is_stalled).then_some(self.pending.len())
    }

    pub(super) fn usage(&self) -> Usage {
        Usage {
            nodes: self.nodes.len(),
            bytes: self.memory_usage(),
        }
    }

    fn memory_usage(&self) -> usize {
        let shared = self
            .sets
            .first()
            .and_then(|set| set.lane.simulation.as_ref());
        self.sets.iter().map(SetLane::memory_usage).sum::<usize>()
            + shared.map_or(0, |shared| shared.relation.memory_usage())
            + self.tuples.memory_usage()
            + self.groups.memory_usage()
            + size_of_val(&*self.nodes)
            + self.antichains.len() * (size_of::<Antichain>() + 2 * Antichain::BYTES_PER_NODE)
            + self.pending.len() * (16 + Antichain::BYTES_PER_NODE / 2)
    }
}

/// One call of [`Search::resume`].
struct Turn<'m, 'b> {
    credit: usize,
    others: Usage,
    meter: &'m mut Meter<'b>,
    /// The work that `meter` has been told of.
    metered: usize,
}
