//! Membership: the set of current states follows the word, in O(|word| · m) time.

use mata_core::{Budget, LimitError, Nfa, Symbol};

use crate::analysis::reading::{is_accepting, read_until, start};
use crate::support::unlimited::unlimited;

/// Whether the automaton accepts `word`. No word that contains an epsilon symbol is accepted.
pub fn accepts(nfa: &Nfa, word: &[Symbol]) -> bool {
    unlimited(|budget| try_accepts(nfa, word, budget))
}

/// [`accepts`] within a budget.
pub fn try_accepts(nfa: &Nfa, word: &[Symbol], budget: &Budget) -> Result<bool, LimitError> {
    let reached = read_until(nfa, start(nfa), word, |_| false, budget)?;
    Ok(is_accepting(nfa, &reached))
}
