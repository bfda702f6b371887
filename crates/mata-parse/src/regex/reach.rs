//! The states that lie on a path from an initial state to a final one, in linear time.
//!
//! mata-algos has this too, but this crate does not depend on it.

use mata_core::{DeltaBuilder, LimitError, Nfa, State, StateSet};

/// For each state, whether it is on such a path.
pub(super) fn useful_states(nfa: &Nfa) -> Vec<bool> {
    // The edges that the forward search follows, as one linked list of sources for each target.
    let mut latest_edge = vec![usize::MAX; nfa.num_states()];
    let mut edges = Vec::with_capacity(nfa.delta().num_runs());
    let reachable = search(nfa, nfa.initial().iter().collect(), |source, found| {
        for target in nfa.post(source).successors() {
            let earlier = std::mem::replace(&mut latest_edge[target.index()], edges.len());
            edges.push((source, earlier));
            found.push(target);
        }
    });
    let ends = nfa.finals().iter().filter(|state| reachable[state.index()]);
    search(nfa, ends.collect(), |target, found| {
        let mut at = latest_edge[target.index()];
        while let Some(&(source, earlier)) = edges.get(at) {
            found.push(source);
            at = earlier;
        }
    })
}

fn search(
    nfa: &Nfa,
    mut found: Vec<State>,
    mut expand: impl FnMut(State, &mut Vec<State>),
) -> Vec<bool> {
    let mut seen = vec![false; nfa.num_states()];
    while let Some(state) = found.pop() {
        if !std::mem::replace(&mut seen[state.index()], true) {
            expand(state, &mut found);
        }
    }
    seen
}

/// The automaton with only the useful states, in the same order.
pub(super) fn trimmed(nfa: Nfa) -> Result<Nfa, LimitError> {
    let useful = useful_states(&nfa);
    if !useful.contains(&false) {
        return Ok(nfa);
    }
    let kept = || nfa.states().filter(|state| useful[state.index()]);
    let mut renaming = vec![None; nfa.num_states()];
    for (new, old) in kept().enumerate() {
        renaming[old.index()] = Some(State::from_index(new));
    }
    let mut builder = DeltaBuilder::with_capacity(nfa.num_states(), nfa.delta().num_runs());
    let mut targets = Vec::new();
    for state in kept() {
        for run in nfa.post(state).runs() {
            targets.clear();
            targets.extend(run.targets.iter().filter_map(|old| renaming[old.index()]));
            builder.push(run.range(), &targets);
        }
        builder.end_row();
    }
    let renamed = |set: &StateSet| set.iter().filter_map(|old| renaming[old.index()]).collect();
    Ok(Nfa::from_parts(
        builder.finish()?,
        renamed(nfa.initial()),
        renamed(nfa.finals()),
    ))
}
