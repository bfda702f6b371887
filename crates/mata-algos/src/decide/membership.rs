//! Membership: the set of current states follows the word, in O(|word| · m) time.

use mata_core::{Budget, LimitError, Nfa, Symbol};

use crate::analysis::reading::{is_accepting, read_until, start};
use crate::support::unlimited::unlimited;

/// Whether the automaton accepts `word`. No word that contains an epsilon symbol is accepted.
///
/// ```
/// use mata_algos::{accepts, single_word, star};
/// use mata_core::Symbol;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let nfa = star(&single_word(&word("ab")));
/// assert!(accepts(&nfa, &word("abab")) && !accepts(&nfa, &word("aba")));
/// ```
pub fn accepts(nfa: &Nfa, word: &[Symbol]) -> bool {
    unlimited(|budget| try_accepts(nfa, word, budget))
}

/// [`accepts`] within a budget.
///
/// ```
/// use std::time::Duration;
/// use mata_algos::{single_word, star, try_accepts};
/// use mata_core::{Budget, Limit, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let nfa = star(&single_word(&word("a")));
/// assert!(try_accepts(&nfa, &word("aa"), &Budget::new())?);
/// let expired = Budget::new().with_timeout(Duration::ZERO);
/// let error = try_accepts(&nfa, &word("a").repeat(100_000), &expired).unwrap_err();
/// assert_eq!(error.limit(), Limit::Time(Duration::ZERO));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
pub fn try_accepts(nfa: &Nfa, word: &[Symbol], budget: &Budget) -> Result<bool, LimitError> {
    let reached = read_until(nfa, start(nfa), word, |_| false, budget)?;
    Ok(is_accepting(nfa, &reached))
}
