//! Writing a transducer down transition by transition.

use std::ops::RangeInclusive;

use hashbrown::{HashMap, HashSet};
use mata_core::{Budget, State, Symbol};

use super::steps::{LETTERS, Step};
use super::{Cause, Transducer, TransducerError, all_tapes, check_count, one_tape};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Node {
    Given(State),
    /// Between two tapes of one transition.
    Inner(usize),
}

/// Builds a [`Transducer`] from transitions in any order; its page has an example.
/// The numbers of the states only name them here, and may be sparse.
#[derive(Clone, Debug)]
pub struct TransducerBuilder {
    num_tapes: usize,
    initial: Vec<Node>,
    finals: HashSet<Node>,
    steps: HashMap<Node, Vec<Step<Node>>>,
    num_inner: usize,
}

impl TransducerBuilder {
    /// No states yet, and from 1 to [`Transducer::MAX_TAPES`] tapes.
    pub fn new(num_tapes: usize) -> Result<Self, TransducerError> {
        all_tapes(num_tapes)?;
        Ok(Self {
            num_tapes,
            initial: Vec::new(),
            finals: HashSet::new(),
            steps: HashMap::new(),
            num_inner: 0,
        })
    }

    /// Makes `state` initial.
    pub fn add_initial(&mut self, state: impl Into<State>) {
        self.initial.push(Node::Given(state.into()));
    }

    /// Makes `state` final.
    pub fn add_final(&mut self, state: impl Into<State>) {
        self.finals.insert(Node::Given(state.into()));
    }

    /// Adds a transition with one label for each tape: a letter, [`Symbol::EPSILON`] for none, or
    /// [`Transducer::ANY`]. Several any-symbol labels stand for unrelated letters.
    pub fn add_transition(
        &mut self,
        source: impl Into<State>,
        labels: &[Symbol],
        target: impl Into<State>,
    ) -> Result<(), TransducerError> {
        check_count("labels", labels.len(), self.num_tapes)?;
        let mut source = Node::Given(source.into());
        let (mut tapes, mut letters) = (0, LETTERS);
        for (tape, &label) in labels.iter().enumerate() {
            if label == Symbol::EPSILON {
                continue;
            }
            if tapes != 0 && letters != (label..=label) {
                let inner = Node::Inner(self.num_inner);
                self.num_inner += 1;
                self.add_step(source, tapes, letters, inner);
                (source, tapes) = (inner, 0);
            }
            tapes |= 1 << tape;
            letters = if label == Transducer::ANY {
                LETTERS
            } else {
                label..=label
            };
        }
        self.add_step(source, tapes, letters, Node::Given(target.into()));
        Ok(())
    }

    /// Adds a transition that reads one of `letters`, the same one on each of `tapes`, and nothing
    /// on the others. Its cost does not depend on the number of letters.
    pub fn add_copy(
        &mut self,
        source: impl Into<State>,
        letters: RangeInclusive<Symbol>,
        tapes: &[usize],
        target: impl Into<State>,
    ) -> Result<(), TransducerError> {
        let mut set = 0;
        for &tape in tapes {
            set |= one_tape(tape, self.num_tapes)?;
        }
        if letters.is_empty() {
            return Ok(());
        }
        if letters.end() > LETTERS.end() {
            return Err(Cause::ReservedSymbol.into());
        }
        let (source, target) = (Node::Given(source.into()), Node::Given(target.into()));
        self.add_step(source, set, letters, target);
        Ok(())
    }

    /// The transducer, with the states that are reachable.
    pub fn finish(self, budget: &Budget) -> Result<Transducer, TransducerError> {
        let initial = self.initial.iter().copied();
        let built = Transducer::explore(self.num_tapes, initial, budget, |node, out| {
            for step in self.steps.get(&node).into_iter().flatten() {
                out.step(step.tapes, step.letters.clone(), step.target)?;
            }
            Ok(self.finals.contains(&node))
        });
        Ok(built?)
    }

    fn add_step(
        &mut self,
        source: Node,
        tapes: u32,
        letters: RangeInclusive<Symbol>,
        target: Node,
    ) {
        self.steps.entry(source).or_default().push(Step {
            tapes,
            letters,
            target,
        });
    }
}
