//! Dropping, reordering and inserting tapes, in linear time, and the language of one tape.

use mata_algos::{try_remove_epsilon, try_trim};
use mata_core::{Budget, EdgeList, LimitError, Nfa, Symbol};

use super::steps::{LETTERS, Tapes};
use super::{Transducer, TransducerError, all_tapes, one_tape};

/// What [`Transducer::insert_tape`] puts on the new tape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NewTape {
    /// Any word, unrelated to the others.
    Any,
    /// The empty word.
    Empty,
}

impl Transducer {
    /// The transducer whose tape `i` is tape `tapes[i]` of this one. Tapes that are not listed are
    /// dropped, and one that is listed twice is duplicated.
    pub fn project(&self, tapes: &[usize], budget: &Budget) -> Result<Self, TransducerError> {
        all_tapes(tapes.len())?;
        let old = tapes.iter().map(|&tape| one_tape(tape, self.num_tapes));
        let old = old.collect::<Result<Vec<_>, _>>()?;
        let renamed = |set: Tapes| {
            let from_last = old.iter().rev();
            from_last.fold(0, |new, tape| new << 1 | Tapes::from(set & tape != 0))
        };
        self.with_tapes(tapes.len(), renamed, 0, budget)
    }

    /// The transducer with its tapes in reverse order: for two, the inverse relation.
    pub fn invert(&self, budget: &Budget) -> Result<Self, TransducerError> {
        self.project(&Vec::from_iter((0..self.num_tapes).rev()), budget)
    }

    /// The transducer with a new tape at `position`. The tapes from there on move up by one.
    pub fn insert_tape(
        &self,
        position: usize,
        content: NewTape,
        budget: &Budget,
    ) -> Result<Self, TransducerError> {
        let num_tapes = self.num_tapes + 1;
        all_tapes(num_tapes)?;
        let new = one_tape(position, num_tapes)?;
        let renamed = |set: Tapes| set & (new - 1) | (set & !(new - 1)) << 1;
        let free = if content == NewTape::Any { new } else { 0 };
        self.with_tapes(num_tapes, renamed, free, budget)
    }

    /// The words that accepted tuples have on `tape`, as a trimmed automaton without epsilons.
    pub fn language(&self, tape: usize, budget: &Budget) -> Result<Nfa, TransducerError> {
        Ok(self.words_on(one_tape(tape, self.num_tapes)?, budget)?)
    }

    /// [`language`](Self::language), for a set of one tape.
    pub(crate) fn words_on(&self, tape: Tapes, budget: &Budget) -> Result<Nfa, LimitError> {
        let mut meter = budget.meter("projection");
        let (mut edges, mut seen) = (EdgeList::new(), self.nfa.initial().clone());
        let mut visited = 0;
        while let Some(&state) = seen.as_slice().get(visited) {
            visited += 1;
            for step in self.steps(state) {
                let letters = match step.tapes & tape {
                    0 => Symbol::EPSILON..=Symbol::EPSILON,
                    _ => step.letters,
                };
                edges.push(state, letters, step.target);
                seen.insert(step.target);
                meter.step(1, seen.len(), || edges.memory_usage())?;
            }
        }
        let (initial, finals) = (self.nfa.initial().clone(), self.nfa.finals());
        let mut nfa = Nfa::from_parts(edges.finish(budget)?, initial, finals.clone());
        try_trim(&mut nfa, budget)?;
        nfa = try_remove_epsilon(&nfa, budget)?;
        try_trim(&mut nfa, budget)?;
        Ok(nfa)
    }

    /// Renames the tapes of each step, and lets final states read anything on the `free` tape.
    fn with_tapes(
        &self,
        num_tapes: usize,
        renamed: impl Fn(Tapes) -> Tapes,
        free: Tapes,
        budget: &Budget,
    ) -> Result<Self, TransducerError> {
        let result = Self::explore(num_tapes, self.nfa.initial(), budget, |state, out| {
            for step in self.steps(state) {
                out.step(renamed(step.tapes), step.letters, step.target)?;
            }
            if free != 0 && self.nfa.is_final(state) {
                out.step(free, LETTERS, state)?;
            }
            Ok(self.nfa.is_final(state))
        });
        Ok(result?)
    }
}
