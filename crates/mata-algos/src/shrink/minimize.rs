//! Minimal deterministic automata: by partition refinement, in O(m log n) time once the input is
//! deterministic, or by determinizing backward and then forward (Brzozowski, 1962).

use std::borrow::Cow;

use mata_core::{Budget, DeltaBuilder, LimitError, Nfa, State, StateSet};

use crate::analysis::shape::is_deterministic;
use crate::construct::determinize::try_determinize;
use crate::construct::reverse::try_reverse;
use crate::construct::trim::{trim, trimmed};
use crate::support::partition::bisimulation;
use crate::support::unlimited::unlimited;

/// The minimal deterministic automaton of the language, with no sink; that of the empty language
/// has no state. States are numbered breadth first, so equal languages give equal automata.
pub fn minimize(nfa: &Nfa) -> Nfa {
    unlimited(|budget| try_minimize(nfa, budget))
}

/// [`minimize`] within a budget.
pub fn try_minimize(nfa: &Nfa, budget: &Budget) -> Result<Nfa, LimitError> {
    let mut dfa = trimmed(nfa).map_or(Cow::Borrowed(nfa), Cow::Owned);
    if !is_deterministic(&dfa) {
        dfa = Cow::Owned(try_determinize(&dfa, budget)?);
    }
    let Some(start) = dfa.initial().iter().next() else {
        return Ok(dfa.into_owned());
    };
    let mut meter = budget.meter("minimization");
    let classes = bisimulation(&dfa, true, &mut meter)?;

    let mut names = vec![None; classes.len()];
    names[classes.block_of(start)] = Some(State::new(0));
    let mut representatives = Vec::with_capacity(classes.len());
    representatives.push(start);
    let mut rows = DeltaBuilder::with_capacity(classes.len(), dfa.delta().num_runs());
    let mut finals = Vec::new();
    while let Some(&state) = representatives.get(rows.num_rows()) {
        if dfa.is_final(state) {
            finals.push(State::from_index(rows.num_rows()));
        }
        for run in dfa.post(state).runs() {
            let name = names[classes.block_of(run.targets[0])].get_or_insert_with(|| {
                representatives.push(run.targets[0]);
                State::from_index(representatives.len() - 1)
            });
            rows.push(run.range(), &[*name]);
        }
        rows.end_row();
        meter.step(1 + dfa.post(state).runs().len(), classes.len(), || {
            rows.memory_usage()
        })?;
    }
    let initial = StateSet::from(vec![State::new(0)]);
    Ok(Nfa::from_parts(rows.finish()?, initial, finals.into())
        .with_first_epsilon(nfa.first_epsilon()))
}

/// The same automaton as [`minimize`] gives, by Brzozowski's method. It wins when determinizing
/// the input blows up and determinizing its reversal does not.
pub fn minimize_brzozowski(nfa: &Nfa, budget: &Budget) -> Result<Nfa, LimitError> {
    let backward = try_determinize(&try_reverse(nfa, budget)?, budget)?;
    let mut minimal = try_determinize(&try_reverse(&backward, budget)?, budget)?;
    trim(&mut minimal);
    Ok(minimal)
}
