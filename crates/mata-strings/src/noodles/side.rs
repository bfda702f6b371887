//! The variables of each side of an equation, as one automaton.

use std::borrow::Cow;

use mata_algos::{empty_word, try_union_in_place, unify_finals};
use mata_core::{Budget, LimitError, Nfa, State, Symbol};

use super::cuts::Part;
use crate::epsilon_free;

/// The epsilon at the boundaries of the left side.
pub(super) const LEFT_BOUNDARY: Symbol = Symbol::EPSILON;
/// The epsilon at the boundaries of the right side. It differs, so that a reduction tells them apart.
pub(super) const RIGHT_BOUNDARY: Symbol = Symbol::new(Symbol::EPSILON.get() - 1);

/// The two sides of an equation.
pub(super) struct Sides<'a> {
    pub(super) left: Side<'a>,
    pub(super) right: Side<'a>,
}

impl<'a> Sides<'a> {
    pub(super) fn new(
        left: &[&'a Nfa],
        right: &[&'a Nfa],
        right_boundary: Symbol,
        budget: &Budget,
    ) -> Result<Self, LimitError> {
        Ok(Self {
            left: Side::new(left, LEFT_BOUNDARY, budget)?,
            right: Side::new(right, right_boundary, budget)?,
        })
    }

    /// The variables that a state of each side lies within.
    pub(super) fn part(&self, left: State, right: State) -> Part {
        Part {
            left: self.left.variable_of[left.index()],
            right: self.right.variable_of[right.index()],
        }
    }
}

/// One side of an equation: its variables in a row, with an epsilon at each boundary and no other.
pub(super) struct Side<'a> {
    pub(super) nfa: Cow<'a, Nfa>,
    variable_of: Vec<u32>,
}

impl<'a> Side<'a> {
    fn new(variables: &[&'a Nfa], boundary: Symbol, budget: &Budget) -> Result<Self, LimitError> {
        let mut nfa = match variables.first() {
            Some(first) => with_one_end(first, budget)?,
            None => Cow::Owned(empty_word()),
        };
        let mut variable_of = vec![0; nfa.num_states()];
        for (variable, next) in (0..).zip(variables).skip(1) {
            append(
                nfa.to_mut(),
                boundary,
                &*with_one_end(next, budget)?,
                budget,
            )?;
            variable_of.resize(nfa.num_states(), variable);
        }
        // The operands' own kinds of epsilon are gone, and must not turn letters into boundaries.
        let first_epsilon = if variables.len() > 1 {
            boundary
        } else {
            Symbol::EPSILON
        };
        if nfa.first_epsilon() != first_epsilon {
            nfa.to_mut().set_first_epsilon(first_epsilon);
        }
        Ok(Self { nfa, variable_of })
    }
}

/// The automaton without epsilons, and with at most one final state.
///
/// Ending is then a move to that state. So a reduction can merge states that differ only in being
/// final, and compare ending and going on separately. Both give fewer noodles.
fn with_one_end<'a>(nfa: &'a Nfa, budget: &Budget) -> Result<Cow<'a, Nfa>, LimitError> {
    let mut nfa = epsilon_free(nfa, budget)?;
    if nfa.finals().len() > 1 {
        unify_finals(nfa.to_mut());
    }
    Ok(nfa)
}

/// Appends `next` to `nfa` after a `boundary`. It is `concat_with_epsilon`, in place.
fn append(nfa: &mut Nfa, boundary: Symbol, next: &Nfa, budget: &Budget) -> Result<(), LimitError> {
    debug_assert!(nfa.finals().len() <= 1);
    let offset = nfa.num_states();
    let shift = |state: State| State::from_index(state.index() + offset);
    let (initial, end) = (Vec::from_iter(nfa.initial()), nfa.finals().iter().next());
    try_union_in_place(nfa, next, budget)?;
    nfa.set_initial(initial);
    nfa.set_finals(next.finals().iter().map(shift));
    if let Some(end) = end {
        let mut entries = Vec::from_iter(next.initial().iter().map(shift));
        entries.sort_unstable();
        for entry in entries {
            nfa.add_transition(end, boundary, entry);
        }
    }
    Ok(())
}
