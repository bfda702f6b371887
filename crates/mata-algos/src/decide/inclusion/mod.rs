//! Inclusion, universality and equivalence, each with a counterexample.
//!
//! Universality is the inclusion of all words, and equivalence is inclusion both ways. Inclusion is
//! PSPACE-complete, and both methods take exponential time at worst: the antichain search, and
//! building the difference.

mod antichain_search;
mod race;
mod seen;
mod size_queue;
mod tiny;

use mata_core::{Alphabet, Budget, LimitError, Nfa, Word};

use crate::construct::builders::all_words;
use crate::construct::complete::letters;
use crate::construct::epsilon::epsilon_free;
use crate::decide::emptiness::find_word;
use crate::negate::difference::try_difference;
use crate::support::unlimited::unlimited;

/// How to look for a word that one automaton accepts and another does not.
///
/// ```
/// use mata_algos::{InclusionMethod, single_word, subset_counterexample_with, word_set};
/// use mata_core::{Budget, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let (few, more) = (single_word(&word("a")), word_set(["a", "bc"].map(word)));
/// for method in [InclusionMethod::Antichain, InclusionMethod::Naive] {
///     let found = subset_counterexample_with(&more, &few, method, &Budget::new())?;
///     assert_eq!(found, Some(word("bc")));
/// }
/// # Ok::<(), mata_core::LimitError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum InclusionMethod {
    /// A forward search that keeps minimal sets only, and stops at the first counterexample. If it
    /// drags on, the searches of a [`Query`](crate::Query) take turns with it.
    #[default]
    Antichain,
    /// Builds the whole difference, and tests it for emptiness.
    Naive,
}

/// Whether every word of `smaller` is a word of `larger`.
///
/// ```
/// use mata_algos::{is_subset, single_word, word_set};
/// use mata_core::Symbol;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let (few, more) = (single_word(&word("a")), word_set(["a", "bc"].map(word)));
/// assert!(is_subset(&few, &more) && !is_subset(&more, &few));
/// ```
#[doc(alias = "is_included")]
pub fn is_subset(smaller: &Nfa, larger: &Nfa) -> bool {
    subset_counterexample(smaller, larger).is_none()
}

/// A word of `smaller` that is not a word of `larger`, if there is one.
///
/// ```
/// use mata_algos::{single_word, subset_counterexample, word_set};
/// use mata_core::Symbol;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let (few, more) = (single_word(&word("a")), word_set(["a", "bc"].map(word)));
/// assert_eq!(subset_counterexample(&more, &few), Some(word("bc")));
/// assert_eq!(subset_counterexample(&few, &more), None);
/// ```
pub fn subset_counterexample(smaller: &Nfa, larger: &Nfa) -> Option<Word> {
    unlimited(|budget| try_subset_counterexample(smaller, larger, budget))
}

/// [`subset_counterexample`] within a budget.
///
/// ```
/// use mata_algos::{single_word, try_subset_counterexample, word_set};
/// use mata_core::{Budget, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let (few, more) = (single_word(&word("a")), word_set(["a", "bc"].map(word)));
/// let budget = Budget::new().with_max_states(1000);
/// assert_eq!(try_subset_counterexample(&more, &few, &budget)?, Some(word("bc")));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
pub fn try_subset_counterexample(
    smaller: &Nfa,
    larger: &Nfa,
    budget: &Budget,
) -> Result<Option<Word>, LimitError> {
    subset_counterexample_with(smaller, larger, InclusionMethod::default(), budget)
}

/// Like [`subset_counterexample`], by any method.
///
/// ```
/// use mata_algos::{InclusionMethod, single_word, subset_counterexample_with, word_set};
/// use mata_core::{Budget, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let (few, more) = (single_word(&word("a")), word_set(["a", "bc"].map(word)));
/// let found = subset_counterexample_with(&few, &more, InclusionMethod::Naive, &Budget::new())?;
/// assert_eq!(found, None);
/// # Ok::<(), mata_core::LimitError>(())
/// ```
pub fn subset_counterexample_with(
    smaller: &Nfa,
    larger: &Nfa,
    method: InclusionMethod,
    budget: &Budget,
) -> Result<Option<Word>, LimitError> {
    match method {
        InclusionMethod::Naive => Ok(find_word(&try_difference(smaller, larger, budget)?)),
        InclusionMethod::Antichain => {
            let pair = [
                &*epsilon_free(smaller, budget)?,
                &*epsilon_free(larger, budget)?,
            ];
            race::counterexample([pair], budget)
        }
    }
}

/// Whether the automaton accepts every word over `alphabet`.
///
/// ```
/// use mata_algos::{is_universal, optional, plus, word_set};
/// use mata_core::{Alphabet, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let alphabet = Alphabet::from_iter(['a', 'b']);
/// let nonempty = plus(&word_set(["a", "b"].map(word)));
/// assert!(!is_universal(&nonempty, &alphabet) && is_universal(&optional(&nonempty), &alphabet));
/// ```
pub fn is_universal(nfa: &Nfa, alphabet: &Alphabet) -> bool {
    universal_counterexample(nfa, alphabet).is_none()
}

/// A word over `alphabet` that is outside the language, if there is one.
///
/// ```
/// use mata_algos::{plus, universal_counterexample, word_set};
/// use mata_core::{Alphabet, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let alphabet = Alphabet::from_iter(['a', 'b']);
/// let nonempty = plus(&word_set(["a", "b"].map(word)));
/// assert_eq!(universal_counterexample(&nonempty, &alphabet), Some(word("")));
/// ```
#[doc(alias = "word_outside")]
pub fn universal_counterexample(nfa: &Nfa, alphabet: &Alphabet) -> Option<Word> {
    unlimited(|budget| try_universal_counterexample(nfa, alphabet, budget))
}

/// [`universal_counterexample`] within a budget.
///
/// ```
/// use mata_algos::{plus, try_universal_counterexample, word_set};
/// use mata_core::{Alphabet, Budget, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let alphabet = Alphabet::from_iter(['a', 'b']);
/// let nonempty = plus(&word_set(["a", "b"].map(word)));
/// let budget = Budget::new().with_max_states(1000);
/// assert_eq!(try_universal_counterexample(&nonempty, &alphabet, &budget)?, Some(word("")));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
pub fn try_universal_counterexample(
    nfa: &Nfa,
    alphabet: &Alphabet,
    budget: &Budget,
) -> Result<Option<Word>, LimitError> {
    universal_counterexample_with(nfa, alphabet, InclusionMethod::default(), budget)
}

/// Like [`universal_counterexample`], by any method.
///
/// ```
/// use mata_algos::{InclusionMethod, plus, universal_counterexample_with, word_set};
/// use mata_core::{Alphabet, Budget, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let alphabet = Alphabet::from_iter(['a', 'b']);
/// let nonempty = plus(&word_set(["a", "b"].map(word)));
/// let naive = InclusionMethod::Naive;
/// let found = universal_counterexample_with(&nonempty, &alphabet, naive, &Budget::new())?;
/// assert_eq!(found, Some(word("")));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
pub fn universal_counterexample_with(
    nfa: &Nfa,
    alphabet: &Alphabet,
    method: InclusionMethod,
    budget: &Budget,
) -> Result<Option<Word>, LimitError> {
    let everything = all_words(&Alphabet::from_ranges(letters(alphabet, nfa)));
    subset_counterexample_with(&everything, nfa, method, budget)
}

/// Whether the automata accept the same words.
///
/// ```
/// use mata_algos::{concat, is_equivalent, plus, single_word, star};
///
/// let a = single_word(&['a'.into()]);
/// assert!(is_equivalent(&plus(&a), &concat(&a, &star(&a))));
/// assert!(!is_equivalent(&plus(&a), &star(&a)));
/// ```
pub fn is_equivalent(left: &Nfa, right: &Nfa) -> bool {
    equivalence_counterexample(left, right).is_none()
}

/// A word that exactly one of the automata accepts, if there is one.
///
/// ```
/// use mata_algos::{equivalence_counterexample, single_word, word_set};
/// use mata_core::Symbol;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let (few, more) = (single_word(&word("a")), word_set(["a", "bc"].map(word)));
/// assert_eq!(equivalence_counterexample(&few, &more), Some(word("bc")));
/// ```
pub fn equivalence_counterexample(left: &Nfa, right: &Nfa) -> Option<Word> {
    unlimited(|budget| try_equivalence_counterexample(left, right, budget))
}

/// [`equivalence_counterexample`] within a budget.
///
/// ```
/// use mata_algos::{single_word, try_equivalence_counterexample, word_set};
/// use mata_core::{Budget, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let (few, more) = (single_word(&word("a")), word_set(["a", "bc"].map(word)));
/// let budget = Budget::new().with_max_states(1000);
/// assert_eq!(try_equivalence_counterexample(&few, &more, &budget)?, Some(word("bc")));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
pub fn try_equivalence_counterexample(
    left: &Nfa,
    right: &Nfa,
    budget: &Budget,
) -> Result<Option<Word>, LimitError> {
    equivalence_counterexample_with(left, right, InclusionMethod::default(), budget)
}

/// Like [`equivalence_counterexample`], by any method.
///
/// ```
/// use mata_algos::{InclusionMethod, equivalence_counterexample_with, single_word, word_set};
/// use mata_core::{Budget, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let (few, more) = (single_word(&word("a")), word_set(["a", "bc"].map(word)));
/// let naive = InclusionMethod::Naive;
/// let found = equivalence_counterexample_with(&few, &more, naive, &Budget::new())?;
/// assert_eq!(found, Some(word("bc")));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
pub fn equivalence_counterexample_with(
    left: &Nfa,
    right: &Nfa,
    method: InclusionMethod,
    budget: &Budget,
) -> Result<Option<Word>, LimitError> {
    if method == InclusionMethod::Antichain {
        let (left, right) = (
            &*epsilon_free(left, budget)?,
            &*epsilon_free(right, budget)?,
        );
        return race::counterexample([[left, right], [right, left]], budget);
    }
    match subset_counterexample_with(left, right, method, budget)? {
        None => subset_counterexample_with(right, left, method, budget),
        found => Ok(found),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::construct::union::union;
    use crate::decide::membership::accepts;
    use crate::support::testing::{for_both_twins, random_language};

    #[test]
    fn antichains_agree_with_the_difference_on_both_twins() {
        for_both_twins(60, |rng| {
            let smaller = random_language(rng, 9, 2, 2);
            let mut larger = random_language(rng, 9, 2, 2);
            // Far apart, so that sets spread over the words of a signature.
            larger.delta_mut().grow(rng.usize(9..900));
            let mut edited = smaller.clone();
            edited.delta_mut().clear_post(rng.u32(..9).into());
            let larger = union(&larger, if rng.bool() { &smaller } else { &edited });
            let by = |method| subset_counterexample_with(&smaller, &larger, method, &Budget::new());
            let found = by(InclusionMethod::Antichain).unwrap();
            assert_eq!(
                found.is_some(),
                by(InclusionMethod::Naive).unwrap().is_some()
            );
            assert!(found.is_none_or(|it| accepts(&smaller, &it) && !accepts(&larger, &it)));
        });
    }
}
