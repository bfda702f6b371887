//! Composition and what follows from it: restriction, images and membership.
//!
//! Two transducers run side by side. They take together the steps that read the tape they share,
//! and alone the others. That is O(m₁ · m₂) steps.

use mata_algos::{single_word, try_trim};
use mata_core::{Budget, LimitError, Nfa, Symbol};

use super::steps::Tapes;
use super::{Transducer, TransducerError, all_tapes, check_count, one_tape};

/// One of two transducers that run side by side.
struct Operand<'a, F> {
    transducer: &'a Transducer,
    shared: Tapes,
    /// Where its tapes are in the result.
    renamed: F,
}

impl Transducer {
    /// This transducer and then `other`: its last tape is the first of `other`.
    pub fn compose(&self, other: &Self, budget: &Budget) -> Result<Self, TransducerError> {
        self.compose_on(self.num_tapes - 1, other, 0, budget)
    }

    /// The tuples of both transducers that agree on `tape` of this one and `other_tape` of `other`,
    /// without that word: first the remaining tapes of this one, then those of `other`.
    ///
    /// To keep the shared word, duplicate its tape with [`project`](Self::project) first. Only one
    /// pair of tapes can be shared, since with two even emptiness is undecidable.
    pub fn compose_on(
        &self,
        tape: usize,
        other: &Self,
        other_tape: usize,
        budget: &Budget,
    ) -> Result<Self, TransducerError> {
        let mine = one_tape(tape, self.num_tapes)?;
        let theirs = one_tape(other_tape, other.num_tapes)?;
        let num_tapes = self.num_tapes + other.num_tapes - 2;
        all_tapes(num_tapes)?;
        let without = |set: Tapes, tape: Tapes| set & (tape - 1) | set >> 1 & !(tape - 1);
        let left = Operand {
            transducer: self,
            shared: mine,
            renamed: |set| without(set, mine),
        };
        let right = Operand {
            transducer: other,
            shared: theirs,
            renamed: |set| without(set, theirs) << (self.num_tapes - 1),
        };
        Ok(join(num_tapes, &left, &right, budget)?)
    }

    /// The tuples that have a word of `language` on `tape`.
    pub fn restrict(
        &self,
        tape: usize,
        language: &Nfa,
        budget: &Budget,
    ) -> Result<Self, TransducerError> {
        let left = Operand {
            transducer: self,
            shared: one_tape(tape, self.num_tapes)?,
            renamed: |set| set,
        };
        let right = Operand {
            transducer: &Self::identity(language, 1, budget)?,
            shared: 1,
            renamed: |_| 0,
        };
        Ok(join(self.num_tapes, &left, &right, budget)?)
    }

    /// The outputs of a two-tape transducer for the inputs in `language`. For one input, pass its
    /// [`single_word`].
    pub fn image(&self, language: &Nfa, budget: &Budget) -> Result<Nfa, TransducerError> {
        check_count("tapes", self.num_tapes, 2)?;
        self.restrict(0, language, budget)?.language(1, budget)
    }

    /// The inputs for which a two-tape transducer has some output in `language`.
    pub fn preimage(&self, language: &Nfa, budget: &Budget) -> Result<Nfa, TransducerError> {
        check_count("tapes", self.num_tapes, 2)?;
        self.restrict(1, language, budget)?.language(0, budget)
    }

    /// Whether `tuple`, which has one word for each tape, is accepted. No word that contains
    /// [`ANY`](Self::ANY) or an epsilon is.
    pub fn accepts(
        &self,
        tuple: &[impl AsRef<[Symbol]>],
        budget: &Budget,
    ) -> Result<bool, TransducerError> {
        check_count("words", tuple.len(), self.num_tapes)?;
        let mut rest = None;
        for (tape, word) in tuple.iter().map(AsRef::as_ref).enumerate() {
            if word.iter().any(|&symbol| symbol >= Self::ANY) {
                return Ok(false);
            }
            let so_far = rest.as_ref().unwrap_or(self);
            rest = Some(so_far.restrict(tape, &single_word(word), budget)?);
        }
        Ok(rest.is_some_and(|rest| !rest.is_empty()))
    }
}

fn join(
    num_tapes: usize,
    left: &Operand<'_, impl Fn(Tapes) -> Tapes>,
    right: &Operand<'_, impl Fn(Tapes) -> Tapes>,
    budget: &Budget,
) -> Result<Transducer, LimitError> {
    let (first, second) = (&left.transducer.nfa, &right.transducer.nfa);
    let initial = first.initial().iter();
    let initial = initial.flat_map(|p| second.initial().iter().map(move |q| (p, q)));
    let mut waiting = Vec::new();
    let mut joined = Transducer::explore(num_tapes, initial, budget, |(p, q), out| {
        waiting.clear();
        for step in right.transducer.steps(q) {
            match step.tapes & right.shared {
                0 => out.step((right.renamed)(step.tapes), step.letters, (p, step.target))?,
                _ => waiting.push(step),
            }
        }
        out.charge(waiting.len(), 0)?;
        for step in left.transducer.steps(p) {
            let tapes = (left.renamed)(step.tapes);
            if step.tapes & left.shared == 0 {
                out.step(tapes, step.letters, (step.target, q))?;
                continue;
            }
            out.charge(1 + waiting.len(), 0)?;
            for partner in &waiting {
                let low = *step.letters.start().max(partner.letters.start());
                let high = *step.letters.end().min(partner.letters.end());
                if low <= high {
                    let tapes = tapes | (right.renamed)(partner.tapes);
                    out.step(tapes, low..=high, (step.target, partner.target))?;
                }
            }
        }
        Ok(first.is_final(p) && second.is_final(q))
    })?;
    try_trim(&mut joined.nfa, budget)?;
    Ok(joined)
}
