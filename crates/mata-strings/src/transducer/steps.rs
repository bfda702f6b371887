//! How a transducer is stored in an [`Nfa`].
//!
//! A step reads one letter, the same one, on some of the tapes. It is stored as two transitions:
//! the first reads the set of tapes as a bit mask, and the second the letters. A step on no tape is
//! an epsilon. So the automaton's words spell the tuples, and whatever keeps its language keeps the
//! relation. Copying a range of letters from one tape to another is one step, however wide it is.

use std::hash::Hash;
use std::ops::RangeInclusive;

use hashbrown::HashMap;
use mata_core::{Budget, EdgeList, LimitError, Meter, Nfa, State, Symbol};

use super::Transducer;

/// A set of tapes: bit `i` is tape `i`.
pub(crate) type Tapes = u32;

/// Every letter that a tape can hold.
pub(crate) const LETTERS: RangeInclusive<Symbol> =
    Symbol::MIN..=Symbol::new(Transducer::ANY.get() - 1);

#[derive(Clone, Debug)]
pub(crate) struct Step<Node = State> {
    pub(crate) tapes: Tapes,
    /// Meaningless on no tape.
    pub(crate) letters: RangeInclusive<Symbol>,
    pub(crate) target: Node,
}

impl Transducer {
    /// The transducer that is stored as `nfa`.
    pub(crate) fn from_nfa(nfa: Nfa, num_tapes: usize) -> Self {
        Self { nfa, num_tapes }
    }

    pub(crate) fn nfa(&self) -> &Nfa {
        &self.nfa
    }

    pub(crate) fn into_nfa(self) -> Nfa {
        self.nfa
    }

    /// The steps from `state`, which is one between steps.
    pub(crate) fn steps(&self, state: State) -> impl Iterator<Item = Step> {
        let nfa = &self.nfa;
        let step = |tapes, letters: RangeInclusive<Symbol>| {
            move |&target| Step {
                tapes,
                letters: letters.clone(),
                target,
            }
        };
        let halves = nfa.letter_runs(state).flat_map(|run| {
            let masks = run.symbols().map(Symbol::get);
            masks.flat_map(|tapes| run.targets.iter().map(move |&middle| (tapes, middle)))
        });
        let reading = halves.flat_map(move |(tapes, middle)| {
            let runs = nfa.post(middle).runs();
            runs.flat_map(move |run| run.targets.iter().map(step(tapes, run.range())))
        });
        let silent = nfa.epsilon_runs(state).flat_map(|run| run.targets);
        reading.chain(silent.map(step(0, LETTERS)))
    }

    /// The transducer whose states are the nodes reachable from `initial`. For each, `expand` adds
    /// its steps and says whether it is final.
    pub(crate) fn explore<Node: Copy + Eq + Hash>(
        num_tapes: usize,
        initial: impl IntoIterator<Item = Node>,
        budget: &Budget,
        mut expand: impl FnMut(Node, &mut Explorer<'_, Node>) -> Result<bool, LimitError>,
    ) -> Result<Self, LimitError> {
        let mut out = Explorer {
            meter: budget.meter("transducer construction"),
            edges: EdgeList::new(),
            states: HashMap::new(),
            pending: Vec::new(),
            num_states: 0,
            source: State::new(0),
            middle: None,
            held: 0,
        };
        let mut starts = Vec::new();
        for node in initial {
            starts.push(out.state_of(node));
            out.charge(1, 0)?;
        }
        let mut finals = Vec::new();
        while let Some((node, state)) = out.pending.pop() {
            (out.source, out.middle) = (state, None);
            if expand(node, &mut out)? {
                finals.push(state);
            }
        }
        drop(out.states);
        let nfa = Nfa::from_parts(out.edges.finish(budget)?, starts.into(), finals.into());
        Ok(Self { nfa, num_tapes })
    }
}

/// Takes the steps of one node after another.
pub(crate) struct Explorer<'a, Node> {
    meter: Meter<'a>,
    edges: EdgeList,
    states: HashMap<Node, State>,
    pending: Vec<(Node, State)>,
    num_states: usize,
    source: State,
    /// The middle of the last step, which the next shares if it has the same tapes.
    middle: Option<(Tapes, State)>,
    held: usize,
}

impl<Node: Copy + Eq + Hash> Explorer<'_, Node> {
    /// The state of the current node.
    pub(crate) fn source(&self) -> State {
        self.source
    }

    /// Adds a step from the current node.
    pub(crate) fn step(
        &mut self,
        tapes: Tapes,
        letters: RangeInclusive<Symbol>,
        target: Node,
    ) -> Result<(), LimitError> {
        let target = self.state_of(target);
        if tapes == 0 {
            let epsilon = Symbol::EPSILON;
            self.edges.push(self.source, epsilon..=epsilon, target);
            return self.charge(1, 0);
        }
        let middle = match self.middle {
            Some((same, middle)) if same == tapes => middle,
            _ => {
                let (middle, mask) = (State::from_index(self.num_states), Symbol::new(tapes));
                self.num_states += 1;
                self.edges.push(self.source, mask..=mask, middle);
                self.middle = Some((tapes, middle));
                middle
            }
        };
        self.edges.push(middle, letters, target);
        self.charge(1, 0)
    }

    /// Counts work, and memory that the caller holds from now on, against the budget.
    pub(crate) fn charge(&mut self, work: usize, bytes: usize) -> Result<(), LimitError> {
        self.held += bytes;
        self.meter.step(work, self.num_states, || {
            let nodes = self.states.allocation_size() + size_of_val(&*self.pending);
            self.held + nodes + self.edges.memory_usage()
        })
    }

    fn state_of(&mut self, node: Node) -> State {
        *self.states.entry(node).or_insert_with(|| {
            let state = State::from_index(self.num_states);
            self.num_states += 1;
            self.pending.push((node, state));
            state
        })
    }
}
