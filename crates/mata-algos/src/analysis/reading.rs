//! Following a word with a set of states, in O(|word| · m) time.

use mata_core::{Budget, LimitError, Nfa, State, StateSet, Symbol};

use crate::support::closure::{close, step};
use crate::support::unlimited::unlimited;

/// `states`, and every state that epsilons lead to from them. States that the automaton does not
/// have are left out.
///
/// ```
/// use mata_algos::epsilon_closure;
/// use mata_core::{Nfa, State, Symbol};
///
/// let mut nfa = Nfa::new();
/// nfa.add_transition(0, Symbol::EPSILON, 1);
/// nfa.add_transition(1, 'a', 2);
/// assert_eq!(epsilon_closure(&nfa, [State::new(0)]).as_slice(), [0, 1].map(State::new));
/// ```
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
    unlimited(|budget| try_states_after(nfa, states, word, budget))
}

/// [`states_after`] within a budget.
///
/// ```
/// use mata_algos::{single_word, try_states_after, union};
/// use mata_core::{Budget, State, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// // Two separate paths, for ab and for ac.
/// let nfa = union(&single_word(&word("ab")), &single_word(&word("ac")));
/// let states = try_states_after(&nfa, nfa.initial(), &word("a"), &Budget::new())?;
/// assert_eq!(states.as_slice(), [1, 4].map(State::new));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
pub fn try_states_after(
    nfa: &Nfa,
    states: impl IntoIterator<Item = State>,
    word: &[Symbol],
    budget: &Budget,
) -> Result<StateSet, LimitError> {
    read_until(nfa, epsilon_closure(nfa, states), word, |_| false, budget)
}

/// Whether some prefix of `word` is accepted, the empty one and `word` itself included.
///
/// Whether `word` is itself the prefix of an accepted word is a question for the
/// [`prefix_closure`](crate::prefix_closure).
///
/// ```
/// use mata_algos::{accepts_prefix, single_word};
/// use mata_core::Symbol;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let nfa = single_word(&word("ab"));
/// assert!(accepts_prefix(&nfa, &word("abc")) && !accepts_prefix(&nfa, &word("a")));
/// ```
pub fn accepts_prefix(nfa: &Nfa, word: &[Symbol]) -> bool {
    unlimited(|budget| try_accepts_prefix(nfa, word, budget))
}

/// [`accepts_prefix`] within a budget.
///
/// ```
/// use mata_algos::{single_word, try_accepts_prefix};
/// use mata_core::{Budget, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let nfa = single_word(&word("ab"));
/// assert!(try_accepts_prefix(&nfa, &word("abc"), &Budget::new())?);
/// # Ok::<(), mata_core::LimitError>(())
/// ```
pub fn try_accepts_prefix(nfa: &Nfa, word: &[Symbol], budget: &Budget) -> Result<bool, LimitError> {
    let is_enough = |states: &StateSet| is_accepting(nfa, states);
    Ok(is_enough(&read_until(
        nfa,
        start(nfa),
        word,
        is_enough,
        budget,
    )?))
}

/// The states that the empty word leads to.
pub(crate) fn start(nfa: &Nfa) -> StateSet {
    let mut states = nfa.initial().clone();
    close(nfa, &mut states);
    states
}

pub(crate) fn is_accepting(nfa: &Nfa, states: &StateSet) -> bool {
    states.iter().any(|state| nfa.is_final(state))
}

pub(crate) fn read_until(
    nfa: &Nfa,
    mut current: StateSet,
    word: &[Symbol],
    is_enough: impl Fn(&StateSet) -> bool,
    budget: &Budget,
) -> Result<StateSet, LimitError> {
    let (mut next, mut meter) = (StateSet::new(), budget.meter("reading a word"));
    for &symbol in word {
        if current.is_empty() || is_enough(&current) {
            break;
        }
        step(nfa, &current, symbol, &mut next);
        meter.step(current.len() + next.len(), 0, || 0)?;
        std::mem::swap(&mut current, &mut next);
    }
    Ok(current)
}
