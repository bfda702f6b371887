//! Difference: a product with the subset construction of the right operand, which is carried out
//! only where the left one leads.

use mata_core::{Budget, DeltaBuilder, LimitError, Nfa, State};

use crate::construct::epsilon::epsilon_free;
use crate::construct::union::try_union_in_place;
use crate::support::pair_table::PairTable;
use crate::support::subsets::LazyDfa;
use crate::support::unlimited::unlimited;

/// The words of `left` that are not words of `right`. The result is not trimmed.
pub fn difference(left: &Nfa, right: &Nfa) -> Nfa {
    unlimited(|budget| try_difference(left, right, budget))
}

/// [`difference`] within a budget.
pub fn try_difference(left: &Nfa, right: &Nfa, budget: &Budget) -> Result<Nfa, LimitError> {
    let (left, right) = (
        &*epsilon_free(left, budget)?,
        &*epsilon_free(right, budget)?,
    );
    let mut meter = budget.meter("difference");
    let (mut dfa, start) = LazyDfa::new(right);
    // The number of sets is not known beforehand.
    let mut table = PairTable::new(left.num_states(), usize::MAX);
    let initial = left
        .initial()
        .iter()
        .map(|state| table.intern(state, start))
        .collect();
    let (mut rows, mut finals, mut targets) = (DeltaBuilder::new(), Vec::new(), Vec::new());
    while let Some(&(state, set)) = table.pairs().get(rows.num_rows()) {
        if left.is_final(state) && !dfa.sets().is_accepting(set) {
            finals.push(State::from_index(rows.num_rows()));
        }
        dfa.expand(set, &mut meter)?;
        let mut work = 1 + dfa.take_work();
        for run in left.post(state).runs() {
            for step in dfa.moves_in(set, run.first, run.last) {
                targets.clear();
                targets.extend(
                    run.targets
                        .iter()
                        .map(|&next| table.intern(next, step.target)),
                );
                targets.sort_unstable();
                rows.push(step.first..=step.last, &targets);
                work += targets.len();
            }
        }
        rows.end_row();
        let memory = || table.memory_usage() + rows.memory_usage() + dfa.memory_usage();
        meter.step(work, table.pairs().len(), memory)?;
    }
    Ok(Nfa::from_parts(rows.finish()?, initial, finals.into())
        .with_first_epsilon(left.first_epsilon()))
}

/// The words of exactly one of the automata. The result is not trimmed.
pub fn symmetric_difference(left: &Nfa, right: &Nfa) -> Nfa {
    unlimited(|budget| try_symmetric_difference(left, right, budget))
}

/// [`symmetric_difference`] within a budget.
pub fn try_symmetric_difference(
    left: &Nfa,
    right: &Nfa,
    budget: &Budget,
) -> Result<Nfa, LimitError> {
    let mut result = try_difference(left, right, budget)?;
    try_union_in_place(&mut result, &try_difference(right, left, budget)?, budget)?;
    Ok(result)
}
