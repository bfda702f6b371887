//! Following a word with a set of states, in O(|word| · m) time.

use mata_core::{Nfa, State, StateSet, Symbol};

use crate::support::closure::{close, step};

/// `states`, and every state that epsilons lead to from them. States that the automaton does not
/// have are left out.
pub fn epsilon_closure(nfa: &Nfa, states: impl IntoIterator<Item = State>) -> StateSet {
    let states = states.into_iter();
    let mut closure = states.filter(|q| q.index() < nfa.num_states()).collect();
    close(nfa, &mut closure);
    closure
}

/// The states that reading `word` leads to from `states`, with any epsilons before, between and
/// after its symbols. For a word of one symbol, this is the post of the set.
///
/// ```
/// use mata_algos::{single_word, states_after};
/// use mata_core::State;
///
/// let word = ['a', 'b', 'c'].map(Into::into);
/// let nfa = single_word(&word);
/// assert_eq!(states_after(&nfa, nfa.initial(), &word[..2]).as_slice(), [State::new(2)]);
/// ```
#[doc(alias = "post")]
pub fn states_after(
    nfa: &Nfa,
    states: impl IntoIterator<Item = State>,
    word: &[Symbol],
) -> StateSet {
    read_until(nfa, epsilon_closure(nfa, states), word, |_| false)
}

/// Whether some prefix of `word` is accepted, the empty one and `word` itself included.
///
/// Whether `word` is itself the prefix of an accepted word is a question for the
/// [`prefix_closure`](crate::prefix_closure).
pub fn accepts_prefix(nfa: &Nfa, word: &[Symbol]) -> bool {
    let is_accepting = |states: &StateSet| states.iter().any(|state| nfa.is_final(state));
    let start = epsilon_closure(nfa, nfa.initial());
    is_accepting(&read_until(nfa, start, word, is_accepting))
}

fn read_until(
    nfa: &Nfa,
    mut current: StateSet,
    word: &[Symbol],
    is_enough: impl Fn(&StateSet) -> bool,
) -> StateSet {
    let mut next = StateSet::new();
    for &symbol in word {
        if current.is_empty() || is_enough(&current) {
            break;
        }
        step(nfa, &current, symbol, &mut next);
        std::mem::swap(&mut current, &mut next);
    }
    current
}
