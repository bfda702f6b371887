//! Dropping, reordering and inserting tapes, in linear time, and the language of one tape.

use mata_core::{Budget, LimitError, Nfa};

use super::draft::Draft;
use super::explore::explore;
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
        Ok(self
            .with_tapes(renamed, 0, budget)?
            .finish(tapes.len(), budget)?)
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
        Ok(self
            .with_tapes(renamed, free, budget)?
            .finish(num_tapes, budget)?)
    }

    /// The words that accepted tuples have on `tape`, as a trimmed automaton without epsilons.
    pub fn language(&self, tape: usize, budget: &Budget) -> Result<Nfa, TransducerError> {
        Ok(self.words_on(one_tape(tape, self.num_tapes)?, budget)?)
    }

    /// [`language`](Self::language), for a set of one tape.
    pub(crate) fn words_on(&self, tape: Tapes, budget: &Budget) -> Result<Nfa, LimitError> {
        let kept = self.with_tapes(|set| set & tape, 0, budget)?;
        kept.into_language(budget)
    }

    /// Renames the tapes of each step, and lets final states read anything on the `free` tape.
    fn with_tapes(
        &self,
        renamed: impl Fn(Tapes) -> Tapes,
        free: Tapes,
        budget: &Budget,
    ) -> Result<Draft, LimitError> {
        explore(self.nfa.initial(), budget, |state, out| {
            self.try_for_each_step(state, |step| {
                out.step(renamed(step.tapes), step.letters(), step.target)
            })?;
            if free != 0 && self.nfa.is_final(state) {
                out.step(free, LETTERS, state)?;
            }
            Ok(self.nfa.is_final(state))
        })
    }
}
