//! Emptiness: a depth-first search for a final state. Linear time.

use mata_core::{Nfa, State, Word};

use crate::support::graph::Trail;

/// Whether the automaton accepts no word.
///
/// ```
/// use mata_algos::{intersect, is_empty, single_word};
/// use mata_core::Symbol;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let (left, right) = (single_word(&word("a")), single_word(&word("b")));
/// assert!(!is_empty(&left) && is_empty(&intersect(&left, &right)));
/// ```
pub fn is_empty(nfa: &Nfa) -> bool {
    find_final(nfa, |_, _| {}).is_none()
}

/// Some word that the automaton accepts.
///
/// ```
/// use mata_algos::{find_word, single_word};
/// use mata_core::{Nfa, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// assert_eq!(find_word(&single_word(&word("abc"))), Some(word("abc")));
/// assert_eq!(find_word(&Nfa::new()), None);
/// ```
pub fn find_word(nfa: &Nfa) -> Option<Word> {
    let mut trails = Vec::new();
    let found = find_final(nfa, |state, trail| {
        if trails.len() <= state.index() {
            // A small automaton gets all at once.
            trails.resize(nfa.num_states().min(state.index() + 64), Trail::START);
        }
        trails[state.index()] = trail;
    })?;
    let trail_of = |state| trails.get(state).copied().unwrap_or(Trail::START);
    let mut word = trail_of(found.index()).word(trail_of);
    word.retain(|&symbol| symbol < nfa.first_epsilon());
    Some(word)
}

fn find_final(nfa: &Nfa, mut on_visit: impl FnMut(State, Trail)) -> Option<State> {
    if nfa.finals().is_empty() {
        return None;
    }
    if let Some(state) = nfa.initial().iter().find(|&state| nfa.is_final(state)) {
        return Some(state);
    }
    let mut is_seen = vec![false; nfa.num_states()];
    let mut pending = Vec::with_capacity(nfa.initial().len() + 32);
    for state in nfa.initial() {
        is_seen[state.index()] = true;
        pending.push(state);
    }
    while let Some(state) = pending.pop() {
        for run in nfa.post(state).runs() {
            for &target in run.targets {
                if !std::mem::replace(&mut is_seen[target.index()], true) {
                    on_visit(target, Trail::new(state.get(), run.first));
                    if nfa.is_final(target) {
                        return Some(target);
                    }
                    pending.push(target);
                }
            }
        }
    }
    None
}
