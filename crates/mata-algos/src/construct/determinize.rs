//! The subset construction (Rabin and Scott, 1959) on reachable sets, of which there can be 2ⁿ.

use mata_core::{Budget, DeltaBuilder, LimitError, Nfa, OrdVec, State, StateSet};

use crate::construct::epsilon::epsilon_free;
use crate::support::subsets::{SetId, SetStore, Successors, members};
use crate::support::unlimited::unlimited;

/// The result of [`subset_construction`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Determinized {
    /// The deterministic automaton.
    pub nfa: Nfa,
    /// The states of the input behind each of its states, before any epsilon is followed.
    pub subsets: Vec<OrdVec<State>>,
}

/// A deterministic automaton of the same language. Its initial state is 0, and it has no sink.
pub fn determinize(nfa: &Nfa) -> Nfa {
    unlimited(|budget| try_determinize(nfa, budget))
}

/// [`determinize`] within a budget.
pub fn try_determinize(nfa: &Nfa, budget: &Budget) -> Result<Nfa, LimitError> {
    Ok(explore(nfa, budget)?.0)
}

/// Like [`determinize`], with the set behind each state.
pub fn subset_construction(nfa: &Nfa, budget: &Budget) -> Result<Determinized, LimitError> {
    let (nfa, sets) = explore(nfa, budget)?;
    let mut meter = budget.meter("determinization");
    let mut memory = nfa.memory_usage() + sets.memory_usage();
    let mut subsets = Vec::with_capacity(sets.len());
    for id in nfa.states() {
        let subset: OrdVec<_> = members(sets.get(id)).collect();
        memory += size_of_val(&subset) + size_of_val(&*subset) + 16;
        meter.step(subset.len(), sets.len(), || memory)?;
        subsets.push(subset);
    }
    Ok(Determinized { nfa, subsets })
}

/// The deterministic automaton, whose states are the numbers of the sets.
pub(crate) fn explore(nfa: &Nfa, budget: &Budget) -> Result<(Nfa, SetStore), LimitError> {
    let nfa = &*epsilon_free(nfa, budget)?;
    let mut meter = budget.meter("determinization");
    let (mut sets, mut successors) = (SetStore::new(nfa), Successors::default());
    let initial = sets.intern_states(nfa.initial().as_slice());
    let mut rows = DeltaBuilder::with_capacity(nfa.num_states(), nfa.delta().num_runs());
    while rows.num_rows() < sets.len() {
        let id = SetId::from_index(rows.num_rows());
        let (moves, work) = successors.of(nfa, &mut sets, id, &mut meter)?;
        for step in moves {
            rows.push(step.first..=step.last, &[step.target]);
        }
        rows.end_row();
        // The last term is for the set of final states, which is still to come.
        let memory = || {
            rows.memory_usage() + sets.memory_usage() + successors.memory_usage() + 8 * sets.len()
        };
        meter.step(work, sets.len(), memory)?;
    }
    let delta = rows.finish()?;
    let finals = delta.states().filter(|&id| sets.is_accepting(id)).collect();
    let dfa = Nfa::from_parts(delta, StateSet::from(vec![initial]), finals);
    Ok((dfa.with_first_epsilon(nfa.first_epsilon()), sets))
}
