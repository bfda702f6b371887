//! A column: one automaton's place in the tuples of a search, which holds a state or a set.

use std::rc::Rc;

use mata_core::{Alphabet, Nfa, OrdVec, State};

use super::goal::{Costs, Leaf, NEVER};
use super::operand::Lengths;
use crate::shrink::simulation::Simulation;
use crate::support::subsets::{DEAD, LazyDfa, SetId, members, signature, size};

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

pub(super) struct Column<'a> {
    pub(super) leaf: Leaf,
    /// The position of `leaf` in the goal.
    pub(super) wire: usize,
    pub(super) nfa: &'a Nfa,
    /// They stay unknown until the search has done about as much work as computing them takes.
    pub(super) lengths: Lengths<'a>,
    pub(super) simulation: Option<SharedSimulation>,
}

/// What a state, or a set of states, tells about the rest of a word: how far it is from accepting
/// and from rejecting, and how long the word can be.
#[derive(Clone, Copy)]
pub(super) struct Outlook {
    pub(super) costs: Costs,
    /// None of its words is longer.
    pub(super) longest: u32,
}

impl Column<'_> {
    #[inline]
    pub(super) fn outlook(&self, state: State) -> Outlook {
        let to_accept = match self.lengths.shortest {
            Some(shortest) => shortest[state.index()],
            None => u32::from(!self.nfa.is_final(state)),
        };
        let longest = self
            .lengths
            .longest
            .map_or(u32::MAX, |longest| longest[state.index()]);
        Outlook {
            costs: [to_accept, u32::from(to_accept == 0)],
            longest,
        }
    }

    /// Whether `state` stays put under every symbol.
    fn loops_on(&self, state: State, alphabet: &Alphabet) -> bool {
        alphabet.ranges().all(|symbols| {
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

/// A column that holds sets of states.
pub(super) struct SetColumn<'a> {
    pub(super) column: Column<'a>,
    pub(super) dfa: LazyDfa<&'a Nfa>,
    pub(super) start: SetId,
    summaries: Vec<Option<SetSummary>>,
    /// The final states that loop on every symbol, and so accept every word.
    absorbing: Vec<State>,
    kept: Vec<State>,
    work: usize,
}

impl<'a> SetColumn<'a> {
    pub(super) fn new(column: Column<'a>, alphabet: &Alphabet) -> Self {
        let (dfa, start) = LazyDfa::new(column.nfa);
        let finals = column.nfa.finals().iter();
        let absorbing = Vec::from(OrdVec::from_iter(
            finals.filter(|&q| column.loops_on(q, alphabet)),
        ));
        let (summaries, kept) = (Vec::new(), Vec::new());
        Self {
            column,
            dfa,
            start,
            summaries,
            absorbing,
            kept,
            work: 0,
        }
    }

    pub(super) fn set_lengths(&mut self, lengths: Lengths<'a>) {
        self.column.lengths = lengths;
        self.summaries.clear();
    }

    #[inline]
    pub(super) fn summary(&mut self, set: SetId) -> SetSummary {
        match self.summaries.get(set.index()) {
            Some(&Some(summary)) => summary,
            _ => self.summarize(set),
        }
    }

    #[inline(never)]
    fn summarize(&mut self, set: SetId) -> SetSummary {
        let (sets, column) = (self.dfa.sets(), &self.column);
        let is_accepting = sets.is_accepting(set);
        let to_accept = if set == DEAD {
            NEVER
        } else {
            u32::from(!is_accepting)
        };
        let mut outlook = Outlook {
            costs: [to_accept, u32::from(is_accepting)],
            longest: u32::MAX,
        };
        self.work += sets.get(set).len();
        let is_absorbing = |state| self.absorbing.binary_search(&state).is_ok();
        let mut simplest = set;
        if is_accepting && !self.absorbing.is_empty() && members(sets.get(set)).any(is_absorbing) {
            outlook.costs[1] = NEVER;
            simplest = self.dfa.intern(&self.absorbing[..1]);
        } else if column.lengths.shortest.is_some() || column.simulation.is_some() {
            self.kept.clear();
            members(sets.get(set)).for_each(|state| self.kept.push(state));
            let before = self.kept.len();
            self.work += before;
            if let Some(simulation) = &column.simulation {
                self.work += before * keep_maximal(&mut self.kept, simulation);
            }
            (outlook.costs[0], outlook.longest) = (NEVER, 0);
            self.kept.retain(|&state| {
                let own = column.outlook(state);
                if own.costs[0] != NEVER {
                    outlook.costs[0] = outlook.costs[0].min(own.costs[0]);
                    outlook.longest = outlook.longest.max(own.longest);
                }
                own.costs[0] != NEVER
            });
            if self.kept.len() < before {
                simplest = self.dfa.intern(&self.kept);
            }
        }
        let chunks = self.dfa.sets().get(simplest);
        let summary = SetSummary {
            simplest,
            size: size(chunks),
            signature: signature::<1>(chunks)[0],
            outlook,
        };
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
