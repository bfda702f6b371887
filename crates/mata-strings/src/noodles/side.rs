//! The variables of one side of an equation, as one automaton.

use std::borrow::Cow;

use mata_algos::{empty_word, try_remove_epsilon, try_union_in_place};
use mata_core::{Budget, DeltaBuilder, LimitError, Nfa, State, Symbol};

/// One side of an equation: its variables in a row, with an epsilon at each boundary and no other.
pub(super) struct Side<'a> {
    pub(super) nfa: Cow<'a, Nfa>,
    pub(super) variable_of: Vec<u32>,
}

impl<'a> Side<'a> {
    pub(super) fn new(variables: &[&'a Nfa], budget: &Budget) -> Result<Self, LimitError> {
        let epsilon_free = |nfa: &'a Nfa| match nfa.has_epsilon() {
            true => try_remove_epsilon(nfa, budget).map(Cow::Owned),
            false => Ok(Cow::Borrowed(nfa)),
        };
        let mut nfa = match variables.first() {
            Some(first) => epsilon_free(first)?,
            None => Cow::Owned(empty_word()),
        };
        let mut variable_of = vec![0; nfa.num_states()];
        for (variable, next) in (0..).zip(variables).skip(1) {
            append_after_epsilon(nfa.to_mut(), &*epsilon_free(next)?, budget)?;
            variable_of.resize(nfa.num_states(), variable);
        }
        Ok(Self { nfa, variable_of })
    }
}

/// `concat_with_epsilon`, in place and within a budget.
fn append_after_epsilon(nfa: &mut Nfa, next: &Nfa, budget: &Budget) -> Result<(), LimitError> {
    let offset = nfa.num_states();
    let shift = |state: State| State::from_index(state.index() + offset);
    let (initial, ends) = (Vec::from_iter(nfa.initial()), Vec::from_iter(nfa.finals()));
    try_union_in_place(nfa, next, budget)?;
    nfa.set_initial(initial);
    nfa.set_finals(next.finals().iter().map(shift));

    let mut starts = Vec::from_iter(next.initial().iter().map(shift));
    starts.sort_unstable();
    let mut bridge = DeltaBuilder::new();
    bridge.push(Symbol::EPSILON..=Symbol::EPSILON, &starts);
    bridge.end_row();
    let mut meter = budget.meter("noodlification");
    for end in ends {
        nfa.delta_mut().add_post(end, bridge.post(State::new(0)));
        meter.step(1 + starts.len(), nfa.num_states(), || nfa.memory_usage())?;
    }
    Ok(())
}
