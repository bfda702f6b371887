//! Union: the two automata side by side, in time linear in what is copied.

use mata_core::{Budget, LimitError, Nfa, State};

use crate::support::unlimited::unlimited;

/// The words of either automaton. The states of `right` follow those of `left`.
///
/// ```
/// use mata_algos::{single_word, union, word_set, words};
/// use mata_core::Symbol;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let (left, right) = (word_set(["a", "b"].map(word)), single_word(&word("c")));
/// assert!(words(&union(&left, &right)).eq(["a", "b", "c"].map(word)));
/// ```
pub fn union(left: &Nfa, right: &Nfa) -> Nfa {
    unlimited(|budget| try_union(left, right, budget))
}

/// [`union`] within a budget.
///
/// ```
/// use mata_algos::{single_word, try_union, word_set};
/// use mata_core::{Budget, Limit, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let (left, right) = (word_set(["a", "b"].map(word)), single_word(&word("c")));
/// let small = Budget::new().with_max_states(4);
/// let error = try_union(&left, &right, &small).unwrap_err();
/// assert_eq!(error.limit(), Limit::States(4));
/// ```
pub fn try_union(left: &Nfa, right: &Nfa, budget: &Budget) -> Result<Nfa, LimitError> {
    check_size(left, right, budget)?;
    let mut result = with_room_for(left, right);
    try_union_in_place(&mut result, right, budget)?;
    Ok(result)
}

/// Like [`union`], into `left`, in time that depends on `right` alone.
///
/// ```
/// use mata_algos::{single_word, union_in_place, word_set, words};
/// use mata_core::Symbol;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let (mut left, right) = (word_set(["a", "b"].map(word)), single_word(&word("c")));
/// union_in_place(&mut left, &right);
/// assert!(words(&left).eq(["a", "b", "c"].map(word)));
/// ```
pub fn union_in_place(left: &mut Nfa, right: &Nfa) {
    unlimited(|budget| try_union_in_place(left, right, budget));
}

/// [`union_in_place`] within a budget.
///
/// ```
/// use mata_algos::{single_word, try_union_in_place, word_set, words};
/// use mata_core::{Budget, Limit, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let (mut left, right) = (word_set(["a", "b"].map(word)), single_word(&word("c")));
/// let small = Budget::new().with_max_states(4);
/// let error = try_union_in_place(&mut left, &right, &small).unwrap_err();
/// assert_eq!(error.limit(), Limit::States(4));
/// // The operand is as it was.
/// assert!(words(&left).eq(["a", "b"].map(word)));
/// ```
pub fn try_union_in_place(left: &mut Nfa, right: &Nfa, budget: &Budget) -> Result<(), LimitError> {
    check_size(left, right, budget)?;
    let shift = append(left, right)?;
    // The highest states first, so that each set grows once.
    for state in right.initial().iter().rev() {
        left.add_initial(shift(state));
    }
    for state in right.finals().iter().rev() {
        left.add_final(shift(state));
    }
    Ok(())
}

fn check_size(left: &Nfa, right: &Nfa, budget: &Budget) -> Result<(), LimitError> {
    let states = left.num_states() + right.num_states();
    budget
        .meter("union")
        .check(states, left.memory_usage() + right.memory_usage())
}

/// A copy of `left` that takes the transitions of `right` without growing again.
pub(crate) fn with_room_for(left: &Nfa, right: &Nfa) -> Nfa {
    let delta = left.delta().with_room_for(right.delta());
    Nfa::from_parts(delta, left.initial().clone(), left.finals().clone())
        .with_first_epsilon(left.first_epsilon())
}

/// Copies the transitions of `right` into `left`, and returns what becomes of its states.
pub(crate) fn append(
    left: &mut Nfa,
    right: &Nfa,
) -> Result<impl Fn(State) -> State + Copy + use<>, LimitError> {
    let offset = left.num_states();
    left.delta_mut().append(right.delta())?;
    left.set_first_epsilon(left.first_epsilon().min(right.first_epsilon()));
    Ok(move |state: State| State::from_index(state.index() + offset))
}
