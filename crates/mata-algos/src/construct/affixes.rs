//! Prefix and suffix closure, in linear time: every state that reaches a final one becomes final,
//! or every reachable state becomes initial.

use mata_core::Nfa;

use crate::analysis::states::{reachable_states, terminating_states};

/// The automaton of all prefixes of accepted words. It has the same states and transitions.
///
/// ```
/// use mata_algos::{accepts, prefix_closure, single_word};
///
/// let word = ['a', 'b', 'c'].map(Into::into);
/// assert!(accepts(&prefix_closure(&single_word(&word)), &word[..2]));
/// ```
pub fn prefix_closure(nfa: &Nfa) -> Nfa {
    let mut closed = nfa.clone();
    closed.set_finals(&terminating_states(nfa));
    closed
}

/// The automaton of all suffixes of accepted words. It has the same states and transitions.
///
/// ```
/// use mata_algos::{single_word, suffix_closure, words};
/// use mata_core::Symbol;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let nfa = single_word(&word("abc"));
/// assert!(words(&suffix_closure(&nfa)).eq(["", "c", "bc", "abc"].map(word)));
/// ```
pub fn suffix_closure(nfa: &Nfa) -> Nfa {
    let mut closed = nfa.clone();
    closed.set_initial(&reachable_states(nfa));
    closed
}
