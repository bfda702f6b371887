//! The minimal automaton of a deterministic one, by partition refinement (Hopcroft, 1971) in
//! O(m log n) time. A large one is first tried in the rounds of `rounds.rs`.

use mata_core::{Budget, LimitError, Nfa, State};

use super::merge::merged;
use super::rounds::representatives_by_rounds;
use super::tuning::Tuning;
use crate::support::partition::bisimulation;

/// Merges the states of the trimmed `dfa` that have one language, and numbers them breadth first.
pub(super) fn minimize_dfa(dfa: &Nfa, tuning: &Tuning, budget: &Budget) -> Result<Nfa, LimitError> {
    if tuning.takes_rounds(dfa)
        && let Some(minimal) = by_rounds(dfa, budget)?
    {
        return Ok(minimal);
    }
    by_refinement(dfa, budget)
}

/// The minimal automaton, or `None` if the rounds give up. Here `dfa` need not be trimmed, which
/// spares a search and a copy.
pub(super) fn by_rounds(dfa: &Nfa, budget: &Budget) -> Result<Option<Nfa>, LimitError> {
    let mut meter = budget.meter("minimization");
    match representatives_by_rounds(dfa, &meter) {
        Ok(Some(representatives)) => {
            let representative_of = |state: State| representatives[state.index()] as usize;
            let dead = representatives[dfa.num_states()] as usize;
            merged(
                dfa,
                dead,
                representatives.len(),
                representative_of,
                &mut meter,
            )
            .map(Some)
        }
        Err(error) if !error.limit().is_on_size() => Err(error),
        _ => Ok(None),
    }
}

pub(super) fn by_refinement(dfa: &Nfa, budget: &Budget) -> Result<Nfa, LimitError> {
    if dfa.num_states() == 0 {
        return Ok(dfa.clone());
    }
    let mut meter = budget.meter("minimization");
    let classes = bisimulation(dfa, true, &mut meter)?;
    let class_of = |state| classes.block_of(state);
    merged(dfa, classes.len(), classes.len(), class_of, &mut meter)
}
