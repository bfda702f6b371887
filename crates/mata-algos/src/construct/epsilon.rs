//! Epsilon removal: each state gets the letter transitions of all the states that its epsilons
//! reach.
//!
//! The states on a cycle of epsilons reach the same states, so they share one row. Rows are made
//! successors first, each from the finished rows one epsilon away, so a long chain of epsilons is
//! walked once. The result can still have O(n · m) transitions, and each epsilon costs a pass over
//! one row of it.

use std::borrow::Cow;

use mata_core::{Budget, DeltaBuilder, ExistentialSync, LimitError, Nfa, State, StateSet};

use crate::support::closure::epsilon_successors;
use crate::support::graph::Condensation;
use crate::support::unlimited::unlimited;

/// An automaton with the same states and language, and no epsilon transition.
///
/// ```
/// use mata_algos::remove_epsilon;
/// use mata_core::{Nfa, State, Symbol};
///
/// let mut nfa = Nfa::new();
/// nfa.add_initial(0);
/// nfa.add_transition(0, Symbol::EPSILON, 1);
/// nfa.add_transition(1, 'a', 2);
/// nfa.add_final(2);
/// let free = remove_epsilon(&nfa);
/// assert!(free.post(State::new(0)).moves().eq([('a'.into(), State::new(2))]));
/// ```
pub fn remove_epsilon(nfa: &Nfa) -> Nfa {
    unlimited(|budget| try_remove_epsilon(nfa, budget))
}

/// [`remove_epsilon`] within a budget.
///
/// ```
/// use mata_algos::try_remove_epsilon;
/// use mata_core::{Budget, Limit, Nfa, Symbol};
///
/// let mut nfa = Nfa::new();
/// nfa.add_initial(0);
/// nfa.add_transition(0, Symbol::EPSILON, 1);
/// nfa.add_transition(1, 'a', 2);
/// nfa.add_final(2);
/// let small = Budget::new().with_max_states(2);
/// let error = try_remove_epsilon(&nfa, &small).unwrap_err();
/// assert_eq!(error.limit(), Limit::States(2));
/// ```
pub fn try_remove_epsilon(nfa: &Nfa, budget: &Budget) -> Result<Nfa, LimitError> {
    epsilon_free(nfa, budget).map(Cow::into_owned)
}

/// The automaton itself if it has no epsilons, else one without them.
#[inline]
pub(crate) fn epsilon_free<'a>(nfa: &'a Nfa, budget: &Budget) -> Result<Cow<'a, Nfa>, LimitError> {
    if nfa.has_epsilon() {
        closed_rows(nfa, budget).map(Cow::Owned)
    } else {
        Ok(Cow::Borrowed(nfa))
    }
}

fn closed_rows(nfa: &Nfa, budget: &Budget) -> Result<Nfa, LimitError> {
    let mut meter = budget.meter("epsilon removal");
    let num_states = nfa.num_states();
    let components = Condensation::new(num_states, |state| epsilon_successors(nfa, state));
    let mut shared = DeltaBuilder::new();
    let mut accepts = Vec::with_capacity(components.len());
    let (mut sync, mut below) = (ExistentialSync::new(), StateSet::new());
    for component in 0..components.len() {
        let members = components.members(component);
        sync.clear();
        below.clear();
        for &member in members {
            nfa.letter_runs(member).for_each(|run| sync.push_run(run));
            let reached = epsilon_successors(nfa, member).map(|state| components.of(state));
            below.extend(
                reached
                    .filter(|&other| other != component)
                    .map(State::from_index),
            );
        }
        for other in &below {
            sync.push_post(shared.post(other));
            let work = shared.post(other).runs().map(|run| run.targets.len()).sum();
            meter.step(work, num_states, || {
                shared.memory_usage() + sync.memory_usage()
            })?;
        }
        while let Some(run) = sync.next_run() {
            shared.push(run.range(), run.targets);
            meter.step(run.targets.len(), num_states, || shared.memory_usage())?;
        }
        shared.end_row();
        accepts.push(
            members.iter().any(|&member| nfa.is_final(member))
                || below.iter().any(|other| accepts[other.index()]),
        );
    }

    let mut rows = DeltaBuilder::new();
    for state in nfa.states() {
        for run in shared.post(State::from_index(components.of(state))).runs() {
            rows.push(run.range(), run.targets);
            let memory = || shared.memory_usage() + rows.memory_usage();
            meter.step(run.targets.len(), num_states, memory)?;
        }
        rows.end_row();
    }
    let finals = nfa
        .states()
        .filter(|&state| accepts[components.of(state)])
        .collect();
    Ok(
        Nfa::from_parts(rows.finish()?, nfa.initial().clone(), finals)
            .with_first_epsilon(nfa.first_epsilon()),
    )
}
