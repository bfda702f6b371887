//! The quotient by an equivalence of states: each class keeps the transitions of its first member.
//! With a simulation, a target is also dropped if another target of the same run simulates it
//! (Bustan and Grumberg, 2003). That takes time quadratic in the targets of a run, and the rest is
//! linear.

use mata_core::{DeltaBuilder, LimitError, Meter, Nfa, State};

use crate::shrink::simulation::Simulation;
use crate::support::rows;
use crate::support::sorting::sort_distinct;

/// The quotient, and the new number of each old state. Classes are numbered in the order of their
/// first members.
pub(super) fn quotient(
    nfa: &Nfa,
    class_of: impl Fn(State) -> usize,
    relation: Option<&Simulation>,
    meter: &mut Meter<'_>,
) -> Result<(Nfa, Vec<State>), LimitError> {
    let mut representatives = Vec::with_capacity(nfa.num_states());
    let mut names = vec![None; nfa.num_states()];
    let name = |state: State| {
        *names[class_of(state)].get_or_insert_with(|| {
            representatives.push(state);
            State::from_index(representatives.len() - 1)
        })
    };
    let merged: Vec<_> = nfa.states().map(name).collect();
    let mut maximal = |states: &[State], kept: &mut Vec<State>| {
        let class = |state: &State| merged[state.index()];
        kept.clear();
        let Some(relation) = relation else {
            kept.extend(states.iter().map(class));
            kept.sort_unstable();
            kept.dedup();
            return meter.step(states.len(), 0, || 0);
        };
        'states: for (at, state) in states.iter().enumerate() {
            meter.step(states.len(), 0, || 0)?;
            let above = relation.above(*state);
            for (other_at, other) in states.iter().enumerate() {
                // Of states that simulate each other the first one stays.
                if rows::contains(above, *other) && (other_at < at || class(other) != class(state))
                {
                    continue 'states;
                }
            }
            kept.push(class(state));
        }
        sort_distinct(kept);
        Ok::<_, LimitError>(())
    };
    let mut rows = DeltaBuilder::with_capacity(representatives.len(), nfa.delta().num_runs());
    let mut kept = Vec::new();
    for &state in &representatives {
        for run in nfa.post(state).runs() {
            if let [only] = run.targets {
                rows.push(run.range(), &[merged[only.index()]]);
            } else {
                maximal(run.targets, &mut kept)?;
                rows.push(run.range(), &kept);
            }
        }
        rows.end_row();
    }
    maximal(nfa.initial().as_slice(), &mut kept)?;
    let finals = nfa
        .finals()
        .iter()
        .map(|state| merged[state.index()])
        .collect();
    let result = Nfa::from_parts(rows.finish()?, kept.into(), finals);
    Ok((result.with_first_epsilon(nfa.first_epsilon()), merged))
}
