//! Reversal: every transition is turned around, and the initial and final states swap. It takes
//! linear time, but ranges of symbols that overlap at one target are split.

use mata_core::{Budget, EdgeList, LimitError, Nfa};

use crate::support::unlimited::unlimited;

/// The automaton of the reversed words, on the same states.
pub fn reverse(nfa: &Nfa) -> Nfa {
    unlimited(|budget| try_reverse(nfa, budget))
}

/// [`reverse`] within a budget.
pub fn try_reverse(nfa: &Nfa, budget: &Budget) -> Result<Nfa, LimitError> {
    let mut meter = budget.meter("reversal");
    let mut edges = EdgeList::with_capacity(nfa.delta().num_runs());
    for source in nfa.states() {
        for run in nfa.post(source).runs() {
            for &target in run.targets {
                edges.push(target, run.range(), source);
            }
            meter.step(run.targets.len(), nfa.num_states(), || edges.memory_usage())?;
        }
    }
    let mut delta = edges.finish(budget)?;
    delta.grow(nfa.num_states());
    Ok(
        Nfa::from_parts(delta, nfa.finals().clone(), nfa.initial().clone())
            .with_first_epsilon(nfa.first_epsilon()),
    )
}
