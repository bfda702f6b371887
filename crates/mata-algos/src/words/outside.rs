//! A word outside the language, by the antichain search for a counterexample to universality.

use mata_core::{Alphabet, Budget, LimitError, Nfa, Word};

use crate::{InclusionMethod, universal_counterexample, unlimited};

/// Some word over `alphabet` that the automaton does not accept, or `None` if it accepts them all.
pub fn word_outside(nfa: &Nfa, alphabet: &Alphabet) -> Option<Word> {
    unlimited(|budget| try_word_outside(nfa, alphabet, budget))
}

/// [`word_outside`] within a budget.
pub fn try_word_outside(
    nfa: &Nfa,
    alphabet: &Alphabet,
    budget: &Budget,
) -> Result<Option<Word>, LimitError> {
    universal_counterexample(nfa, alphabet, InclusionMethod::default(), budget)
}
