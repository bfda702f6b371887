//! The minimal automaton of a deterministic one, by partition refinement in O(m log n) time.

use mata_core::{Budget, DeltaBuilder, LimitError, Meter, Nfa, State, StateSet};

use super::rounds::leaders_by_rounds;
use super::tuning::Tuning;
use crate::support::graph::LookAhead;
use crate::support::partition::bisimulation;
use crate::support::unlimited::is_of_size;

/// Merges the states of the trimmed `dfa` that have one language, and numbers them breadth first.
pub(super) fn minimize_dfa(dfa: &Nfa, tuning: &Tuning, budget: &Budget) -> Result<Nfa, LimitError> {
    if dfa.num_states() == 0 {
        return Ok(dfa.clone());
    }
    let mut meter = budget.meter("minimization");
    if tuning.takes_rounds(dfa) {
        match leaders_by_rounds(dfa, &mut meter) {
            Ok(Some(leaders)) => {
                let leader_of = |state: State| leaders[state.index()] as usize;
                return merged(dfa, leaders.len(), leader_of, &mut meter);
            }
            Err(error) if !is_of_size(error.limit()) => return Err(error),
            _ => {}
        }
    }
    let classes = bisimulation(dfa, true, &mut meter)?;
    merged(
        dfa,
        classes.len(),
        |state| classes.block_of(state),
        &mut meter,
    )
}

/// The automaton of the classes, whose numbers are below `bound`.
fn merged(
    dfa: &Nfa,
    bound: usize,
    class_of: impl Fn(State) -> usize,
    meter: &mut Meter<'_>,
) -> Result<Nfa, LimitError> {
    let start = dfa.initial().as_slice()[0];
    let mut names = vec![None::<State>; bound];
    names[class_of(start)] = Some(State::new(0));
    let mut representatives = Vec::with_capacity(bound);
    representatives.push(start);
    let mut rows = DeltaBuilder::with_capacity(bound, dfa.delta().num_runs());
    let (mut finals, mut look_ahead) = (Vec::new(), LookAhead::new(dfa));
    while let Some(&state) = representatives.get(rows.num_rows()) {
        let is_named = |target| names[class_of(target)].is_some();
        look_ahead.fetch(dfa, &representatives, rows.num_rows(), is_named);
        if dfa.is_final(state) {
            finals.push(State::from_index(rows.num_rows()));
        }
        for run in dfa.post(state).runs() {
            let name = names[class_of(run.targets[0])].get_or_insert_with(|| {
                representatives.push(run.targets[0]);
                State::from_index(representatives.len() - 1)
            });
            rows.push(run.range(), &[*name]);
        }
        rows.end_row();
        meter.step(
            1 + dfa.post(state).runs().len(),
            representatives.len(),
            || rows.memory_usage(),
        )?;
    }
    let initial = StateSet::from(vec![State::new(0)]);
    Ok(Nfa::from_parts(rows.finish()?, initial, finals.into())
        .with_first_epsilon(dfa.first_epsilon()))
}
