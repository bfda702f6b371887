//! Removing useless states: one search, and one pass that renames and compacts. Linear time.

use std::cell::RefCell;

use mata_core::{Budget, DeltaBuilder, LimitError, Nfa, State, StateSet};

use crate::support::graph;
use crate::support::unlimited::within_ids;

/// Removes the states that lie on no accepting run. The others keep their order.
pub fn trim(nfa: &mut Nfa) {
    if let Some(trimmed) = trimmed(nfa) {
        *nfa = trimmed;
    }
}

/// [`trim`], which stops at the deadline or the cancellation of a budget.
pub fn try_trim(nfa: &mut Nfa, budget: &Budget) -> Result<(), LimitError> {
    // Up to here it takes milliseconds.
    const UNWATCHED_BYTES: usize = 1 << 22;
    if nfa.memory_usage() <= UNWATCHED_BYTES {
        trim(nfa);
        return Ok(());
    }
    let watch = RefCell::new((budget.meter("trimming"), Ok(())));
    let goes_on = || {
        let (meter, outcome) = &mut *watch.borrow_mut();
        if outcome.is_ok() {
            *outcome = meter.step(1, 0, || 0);
        }
        outcome.is_ok()
    };
    let trimmed = trimmed_while(nfa, &goes_on);
    watch.into_inner().1?;
    if let Some(trimmed) = trimmed {
        *nfa = trimmed;
    }
    Ok(())
}

/// Like [`trim`], and returns what became of each old state.
pub fn trim_with_renaming(nfa: &mut Nfa) -> Vec<Option<State>> {
    let is_useful = graph::useful(nfa);
    *nfa = restricted(nfa, &is_useful, &|| true);
    let names = new_names(&is_useful);
    is_useful
        .iter()
        .zip(names)
        .map(|(kept, name)| kept.then_some(name))
        .collect()
}

/// The trimmed automaton, unless it would be the same.
pub(crate) fn trimmed(nfa: &Nfa) -> Option<Nfa> {
    trimmed_while(nfa, &|| true)
}

/// The result means nothing unless it always `goes_on`.
fn trimmed_while(nfa: &Nfa, goes_on: &impl Fn() -> bool) -> Option<Nfa> {
    let is_useful = graph::useful_while(nfa, goes_on);
    (is_useful.contains(&false) && goes_on()).then(|| restricted(nfa, &is_useful, goes_on))
}

/// The number of kept states before each state.
fn new_names(is_kept: &[bool]) -> Vec<State> {
    let mut count = 0;
    let names = is_kept.iter().map(|&kept| {
        count += u32::from(kept);
        State::new(count - u32::from(kept))
    });
    names.collect()
}

fn restricted(nfa: &Nfa, is_kept: &[bool], goes_on: &impl Fn() -> bool) -> Nfa {
    if !is_kept.contains(&true) {
        return Nfa::new().with_first_epsilon(nfa.first_epsilon());
    }
    let names = new_names(is_kept);
    let rename = |state: &State| is_kept[state.index()].then(|| names[state.index()]);
    let most_states = names[names.len() - 1].index() + 1;
    let likely_runs = nfa.delta().num_runs().div_ceil(names.len()) * most_states;
    let mut rows =
        DeltaBuilder::with_capacity(most_states, likely_runs.min(nfa.delta().num_runs()));
    let mut targets = Vec::new();
    for state in nfa.states().filter(|state| is_kept[state.index()]) {
        if !goes_on() {
            return Nfa::new();
        }
        for run in nfa.post(state).runs() {
            if let [only] = run.targets {
                if let Some(target) = rename(only) {
                    rows.push(run.range(), &[target]);
                }
            } else {
                targets.clear();
                targets.extend(run.targets.iter().filter_map(rename));
                rows.push(run.range(), &targets);
            }
        }
        rows.end_row();
    }
    let renamed = |states: &StateSet| {
        let mut kept = Vec::with_capacity(states.len());
        kept.extend(states.as_slice().iter().filter_map(rename));
        StateSet::from(kept)
    };
    Nfa::from_parts(
        within_ids(rows.finish()),
        renamed(nfa.initial()),
        renamed(nfa.finals()),
    )
    .with_first_epsilon(nfa.first_epsilon())
}
