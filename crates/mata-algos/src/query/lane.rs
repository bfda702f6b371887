//! One automaton's place in the tuples of a search.

use std::rc::Rc;

use mata_core::{Alphabet, Nfa, State};

use super::goal::{Costs, Leaf, NEVER};
use super::operand::Lengths;
use crate::Simulation;
use crate::subsets::{LazyDfa, SetId, members, signature};

/// A simulation over all automata of a goal side by side, and where this one's states start in it.
#[derive(Clone)]
pub(super) struct SharedSimulation {
    pub(super) relation: Rc<Simulation>,
    pub(super) offset: usize,
}

impl SharedSimulation {
    pub(super) fn global(&self, state: State) -> State {
        State::from_index(state.index() + self.offset)
    }
}

pub(super) struct Lane<'a> {
    pub(super) leaf: Leaf,
    /// The position of `leaf` in the goal.
    pub(super) wire: usize,
    pub(super) nfa: &'a Nfa,
    /// Unset while the search is too young to pay for them.
    pub(super) lengths: Option<&'a Lengths>,
    pub(super) simulation: Option<SharedSimulation>,
}

/// What a state, or a set of them, means for the search.
#[derive(Clone, Copy)]
pub(super) struct Outlook {
    pub(super) costs: Costs,
    /// None of its words is longer.
    pub(super) longest: u32,
}

impl Lane<'_> {
    #[inline]
    pub(super) fn outlook(&self, state: State) -> Outlook {
        let (to_accept, longest) = match self.lengths {
            Some(lengths) => (
                lengths.shortest[state.index()],
                lengths.longest[state.index()],
            ),
            None => (u32::from(!self.nfa.is_final(state)), u32::MAX),
        };
        Outlook {
            costs: [to_accept, u32::from(to_accept == 0)],
            longest,
        }
    }

    /// Whether `state` is final and stays put under every symbol, so that it accepts every word.
    fn absorbs(&self, state: State, alphabet: &Alphabet) -> bool {
        self.nfa.is_final(state)
            && alphabet.ranges().all(|symbols| {
                let mut missing = Some(*symbols.start());
                for run in self.nfa.post(state).runs_in(symbols.clone()) {
                    if missing != Some(run.first) || run.targets.binary_search(&state).is_err() {
                        return false;
                    }
                    missing = run.last.next();
                }
                missing == symbols.end().next()
            })
    }
}

#[derive(Clone, Copy)]
pub(super) struct SetSummary {
    /// A set of the same language, with needless members left out. The rest describes that one.
    pub(super) simplest: SetId,
    pub(super) size: u32,
    pub(super) signature: u64,
    pub(super) outlook: Outlook,
}

/// A lane that holds sets of states.
pub(super) struct SetLane<'a> {
    pub(super) lane: Lane<'a>,
    pub(super) dfa: LazyDfa<'a>,
    pub(super) start: SetId,
    alphabet: &'a Alphabet,
    summaries: Vec<Option<SetSummary>>,
    /// Stands for every set that accepts all words.
    universal: Option<SetId>,
    kept: Vec<State>,
    work: usize,
}

impl<'a> SetLane<'a> {
    pub(super) fn new(lane: Lane<'a>, alphabet: &'a Alphabet) -> Self {
        let (dfa, start) = LazyDfa::new(lane.nfa);
        let (summaries, kept) = (Vec::new(), Vec::new());
        Self {
            lane,
            dfa,
            start,
            alphabet,
            summaries,
            universal: None,
            kept,
            work: 0,
        }
    }

    pub(super) fn set_lengths(&mut self, lengths: &'a Lengths) {
        self.lane.lengths = Some(lengths);
        self.summaries.clear();
    }

    #[inline]
    pub(super) fn summary(&mut self, set: SetId) -> SetSummary {
        match self.summaries.get(set.index()) {
            Some(&Some(summary)) => summary,
            _ => self.summarize(set),
        }
    }

    fn summarize(&mut self, set: SetId) -> SetSummary {
        let lane = &self.lane;
        let mut kept = std::mem::take(&mut self.kept);
        kept.clear();
        members(self.dfa.sets().get(set)).for_each(|state| kept.push(state));
        let size = kept.len();
        self.work += size;
        let mut outlook = Outlook {
            costs: [NEVER, 0],
            longest: 0,
        };
        let is_accepting = self.dfa.sets().is_accepting(set);
        let absorbing = kept
            .iter()
            .find(|&&q| is_accepting && lane.absorbs(q, self.alphabet));
        let simplest = if let Some(&state) = absorbing {
            outlook = Outlook {
                costs: [0, NEVER],
                longest: u32::MAX,
            };
            *self
                .universal
                .get_or_insert_with(|| self.dfa.intern(&[state]))
        } else {
            if let Some(simulation) = &lane.simulation {
                self.work += size * keep_maximal(&mut kept, simulation);
            }
            kept.retain(|&state| {
                let own = lane.outlook(state);
                if own.costs[0] != NEVER {
                    outlook.costs = [outlook.costs[0].min(own.costs[0]), u32::from(is_accepting)];
                    outlook.longest = outlook.longest.max(own.longest);
                }
                own.costs[0] != NEVER
            });
            if kept.len() < size {
                self.dfa.intern(&kept)
            } else {
                set
            }
        };
        let signature = signature(self.dfa.sets().get(simplest));
        let summary = SetSummary {
            simplest,
            size: kept.len() as u32,
            signature,
            outlook,
        };
        self.kept = kept;
        self.summaries.resize(self.dfa.sets().len(), None);
        self.summaries[set.index()] = Some(summary);
        summary
    }

    /// The work done since the last call.
    pub(super) fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work) + self.dfa.take_work()
    }

    pub(super) fn memory_usage(&self) -> usize {
        self.dfa.memory_usage() + size_of_val(&*self.summaries)
    }
}

/// Drops the states that another of them simulates, and returns how many are left.
fn keep_maximal(states: &mut Vec<State>, shared: &SharedSimulation) -> usize {
    let simulates = |p, q| {
        shared
            .relation
            .simulates(shared.global(p), shared.global(q))
    };
    let mut maximal: Vec<State> = Vec::new();
    for &state in states.iter() {
        if !maximal.iter().any(|&other| simulates(other, state)) {
            maximal.retain(|&other| !simulates(state, other));
            maximal.push(state);
        }
    }
    *states = maximal;
    states.len()
}
