//! The variables of each side of an equation, as one automaton.

use std::borrow::Cow;

use mata_algos::{empty_word, is_deterministic, try_union_in_place, unify_finals, unify_initial};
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
    /// A transducer between them guesses, so with one the product counts as nondeterministic.
    pub(super) fn new(
        [left, right]: [&[&'a Nfa]; 2],
        right_boundary: Symbol,
        has_transducer: bool,
        budget: &Budget,
    ) -> Result<Self, LimitError> {
        // With a state of its own for "the variable ends here", a simulation can compare ending and
        // going on separately, and prunes more. A deterministic product has nothing to prune.
        let splits_ends =
            has_transducer || !left.iter().chain(right).all(|it| is_deterministic(it));
        Ok(Self {
            left: Side::new(left, LEFT_BOUNDARY, splits_ends, budget)?,
            right: Side::new(right, right_boundary, splits_ends, budget)?,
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
    fn new(
        variables: &[&'a Nfa],
        boundary: Symbol,
        splits_ends: bool,
        budget: &Budget,
    ) -> Result<Self, LimitError> {
        let prepared = |nfa: &'a Nfa, is_first: bool| {
            let mut nfa = epsilon_free(nfa, budget)?;
            // After a boundary, the empty word would then need an entry of its own, and so more cuts.
            let has_empty_word = nfa.initial().iter().any(|state| nfa.is_final(state));
            if splits_ends && nfa.finals().len() > 1 && (is_first || !has_empty_word) {
                unify_finals(nfa.to_mut());
            }
            Ok::<_, LimitError>(nfa)
        };
        let mut nfa = match variables.first() {
            Some(first) => prepared(first, true)?,
            None => Cow::Owned(empty_word()),
        };
        let mut variable_of = vec![0; nfa.num_states()];
        for (variable, next) in (0..).zip(variables).skip(1) {
            append(nfa.to_mut(), boundary, &*prepared(next, false)?, budget)?;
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

/// Appends `next` to `nfa` after a `boundary`. That leads to one state, so that it makes one cut.
fn append(nfa: &mut Nfa, boundary: Symbol, next: &Nfa, budget: &Budget) -> Result<(), LimitError> {
    let offset = nfa.num_states();
    let shift = |state: State| State::from_index(state.index() + offset);
    let (initial, ends) = (Vec::from_iter(nfa.initial()), Vec::from_iter(nfa.finals()));
    try_union_in_place(nfa, next, budget)?;
    nfa.set_initial(next.initial().iter().map(shift));
    nfa.set_finals(next.finals().iter().map(shift));
    let entry = match nfa.initial().as_slice() {
        &[only] => only,
        _ => unify_initial(nfa),
    };
    nfa.set_initial(initial);
    for end in ends {
        nfa.add_transition(end, boundary, entry);
    }
    Ok(())
}
