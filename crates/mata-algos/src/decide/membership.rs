//! Membership: the set of current states follows the word, in O(|word| · m) time.

use mata_core::{Nfa, StateSet, Symbol};

use crate::support::closure::{close, step};

/// Whether the automaton accepts `word`. No word that contains an epsilon symbol is accepted.
pub fn accepts(nfa: &Nfa, word: &[Symbol]) -> bool {
    let (mut current, mut next) = (nfa.initial().clone(), StateSet::new());
    close(nfa, &mut current);
    for &symbol in word {
        step(nfa, &current, symbol, &mut next);
        if next.is_empty() {
            return false;
        }
        std::mem::swap(&mut current, &mut next);
    }
    current.iter().any(|state| nfa.is_final(state))
}
