//! The minimal automaton of a deterministic one, by partition refinement in O(m log n) time.

use mata_core::{Budget, DeltaBuilder, LimitError, Meter, Nfa, State, StateSet};

use super::rounds::leaders_by_rounds;
use super::tuning::Tuning;
use crate::support::graph::LookAhead;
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

/// Unless the rounds give up. Here `dfa` need not be trimmed, which spares a search and a copy.
pub(super) fn by_rounds(dfa: &Nfa, budget: &Budget) -> Result<Option<Nfa>, LimitError> {
    let mut meter = budget.meter("minimization");
    match leaders_by_rounds(dfa, &mut meter) {
        Ok(Some(leaders)) => {
            let leader_of = |state: State| leaders[state.index()] as usize;
            let dead = leaders[dfa.num_states()] as usize;
            merged(dfa, dead, leaders.len(), leader_of, &mut meter).map(Some)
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

/// The automaton of the classes, whose numbers are below `bound`, without the `dead` one.
fn merged(
    dfa: &Nfa,
    dead: usize,
    bound: usize,
    class_of: impl Fn(State) -> usize,
    meter: &mut Meter<'_>,
) -> Result<Nfa, LimitError> {
    // An `Option` would double a table that is read at random.
    const UNNAMED: State = State::new(u32::MAX);
    let Some(start) = dfa.initial().iter().find(|&it| class_of(it) != dead) else {
        return Ok(Nfa::new().with_first_epsilon(dfa.first_epsilon()));
    };
    let mut names = vec![UNNAMED; bound];
    names[class_of(start)] = State::new(0);
    let mut representatives = Vec::with_capacity(bound);
    representatives.push(start);
    let mut rows = DeltaBuilder::with_capacity(bound, dfa.delta().num_runs());
    let (mut finals, mut look_ahead) = (Vec::new(), LookAhead::new(dfa));
    while let Some(&state) = representatives.get(rows.num_rows()) {
        let is_named = |target| names[class_of(target)] != UNNAMED;
        look_ahead.fetch(dfa, &representatives, rows.num_rows(), is_named);
        if dfa.is_final(state) {
            finals.push(State::from_index(rows.num_rows()));
        }
        for run in dfa.post(state).runs() {
            let class = class_of(run.targets[0]);
            if class == dead {
                continue;
            }
            if names[class] == UNNAMED {
                names[class] = State::from_index(representatives.len());
                representatives.push(run.targets[0]);
            }
            rows.push(run.range(), &[names[class]]);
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
