//! Quotients by a language (Brzozowski, "Derivatives of Regular Expressions", 1964): a product
//! finds the new initial or final states, in O(m₁ · m₂) time.

use mata_core::{Budget, LimitError, Nfa, StateSet};

use crate::construct::product::{ProductOptions, product};
use crate::construct::reverse::try_reverse;

/// What is left of the words of `nfa` when a word of `prefixes` is taken from their start. It has
/// the same states and transitions.
///
/// ```
/// use mata_algos::{left_quotient, shortest_word, single_word};
/// use mata_core::Budget;
///
/// let word = ['a', 'b', 'c'].map(Into::into);
/// let rest = left_quotient(&single_word(&word), &single_word(&word[..1]), &Budget::new())?;
/// assert_eq!(shortest_word(&rest).unwrap(), word[1..]);
/// # Ok::<(), mata_core::LimitError>(())
/// ```
#[doc(alias = "derivative")]
pub fn left_quotient(nfa: &Nfa, prefixes: &Nfa, budget: &Budget) -> Result<Nfa, LimitError> {
    let starts = reached_by(nfa, prefixes, budget)?;
    let mut quotient = nfa.clone();
    quotient.set_initial(&starts);
    Ok(quotient)
}

/// Like [`left_quotient`], when a word of `suffixes` is taken from their end.
///
/// ```
/// use mata_algos::{right_quotient, single_word, word_set, words};
/// use mata_core::{Budget, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let (nfa, suffix) = (word_set(["cats", "dogs", "fish"].map(word)), single_word(&word("s")));
/// assert!(words(&right_quotient(&nfa, &suffix, &Budget::new())?).eq(["cat", "dog"].map(word)));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
pub fn right_quotient(nfa: &Nfa, suffixes: &Nfa, budget: &Budget) -> Result<Nfa, LimitError> {
    let (backward, suffixes) = (try_reverse(nfa, budget)?, try_reverse(suffixes, budget)?);
    let ends = reached_by(&backward, &suffixes, budget)?;
    let mut quotient = nfa.clone();
    quotient.set_finals(&ends);
    Ok(quotient)
}

/// The states of `nfa` that some word of `words` leads to.
fn reached_by(nfa: &Nfa, words: &Nfa, budget: &Budget) -> Result<StateSet, LimitError> {
    let pairs = product(nfa, words, &ProductOptions::new(), budget)?.pairs;
    let ended = pairs.into_iter().filter(|pair| words.is_final(pair.1));
    Ok(ended.map(|pair| pair.0).collect())
}
