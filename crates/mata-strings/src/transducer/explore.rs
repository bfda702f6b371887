//! Building a transducer by a breadth-first search, in which any value can stand for a state.

use std::collections::VecDeque;
use std::hash::Hash;

use hashbrown::HashMap;
use hashbrown::hash_map::Entry;
use mata_core::{Budget, LimitError, Meter, State, Symbol};

use super::draft::{Draft, OPERATION};
use super::steps::{Letters, Step, Tapes};

/// The draft whose states are the nodes reachable from `initial`, numbered in the order in which
/// `expand` gets them. For each, `expand` adds its steps and says whether it is final.
pub(crate) fn explore<Node: Clone + Eq + Hash>(
    initial: impl IntoIterator<Item = Node>,
    budget: &Budget,
    mut expand: impl FnMut(Node, &mut Explorer<'_, Node>) -> Result<bool, LimitError>,
) -> Result<Draft, LimitError> {
    const USUAL_STATES: usize = 24;
    let mut out = Explorer {
        meter: budget.meter(OPERATION),
        draft: Draft::with_capacity(USUAL_STATES),
        states: HashMap::with_capacity(USUAL_STATES),
        pending: VecDeque::with_capacity(USUAL_STATES),
        held: 0,
    };
    for node in initial {
        let state = out.state_of(node);
        out.draft.initial.push(state);
        out.charge(1, 0)?;
    }
    while let Some(node) = out.pending.pop_front() {
        let is_final = expand(node, &mut out)?;
        out.draft.end_row(is_final);
    }
    Ok(out.draft)
}

/// Takes the steps of one node after another.
pub(crate) struct Explorer<'a, Node> {
    meter: Meter<'a>,
    draft: Draft,
    states: HashMap<Node, State>,
    pending: VecDeque<Node>,
    held: usize,
}

impl<Node: Clone + Eq + Hash> Explorer<'_, Node> {
    /// Adds a step from the current node.
    pub(crate) fn step(
        &mut self,
        tapes: Tapes,
        letters: Letters,
        target: Node,
    ) -> Result<(), LimitError> {
        let target = self.state_of(target);
        self.draft.push(Step::new(tapes, letters, target));
        self.charge(1, 0)
    }

    /// Adds a silent step from the current node, under an `epsilon` of the caller's choice.
    pub(crate) fn epsilon(&mut self, epsilon: Symbol, target: Node) -> Result<(), LimitError> {
        let (first, last, target) = (epsilon, epsilon, self.state_of(target));
        self.draft.push(Step {
            tapes: 0,
            first,
            last,
            target,
        });
        self.charge(1, 0)
    }

    /// Counts work, and memory that the caller holds from now on, against the budget.
    pub(crate) fn charge(&mut self, work: usize, bytes: usize) -> Result<(), LimitError> {
        self.held += bytes;
        self.meter.step(work, self.states.len(), || {
            let nodes = self.states.allocation_size() + self.pending.len() * size_of::<Node>();
            self.held + nodes + self.draft.memory_usage()
        })
    }

    /// Fails at once if this many more states would pass a limit.
    pub(crate) fn expect_states(&mut self, count: usize) -> Result<(), LimitError> {
        let states = self.states.len().saturating_add(count);
        self.meter.step(0, states, || self.held)
    }

    fn state_of(&mut self, node: Node) -> State {
        let next = State::from_index(self.states.len());
        match self.states.entry(node) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(new) => {
                self.pending.push_back(new.key().clone());
                *new.insert(next)
            }
        }
    }
}
