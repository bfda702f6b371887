//! Reachable and useful states, in linear time.

use mata_core::{Nfa, State};

use super::Predecessors;

/// The reachable states in breadth-first order, and a mark on each.
pub(crate) fn reachable(nfa: &Nfa) -> (Vec<State>, Vec<bool>) {
    let mut is_reached = vec![false; nfa.num_states()];
    let mut order = Vec::with_capacity(nfa.num_states());
    for state in nfa.initial() {
        is_reached[state.index()] = true;
        order.push(state);
    }
    let mut next = 0;
    while let Some(&state) = order.get(next) {
        next += 1;
        for run in nfa.post(state).runs() {
            for &target in run.targets {
                if !std::mem::replace(&mut is_reached[target.index()], true) {
                    order.push(target);
                }
            }
        }
    }
    (order, is_reached)
}

/// A mark on each state that lies on an accepting run.
///
/// Most paths to a final state lead away from the initial ones, so a sweep from the farthest state
/// back to the nearest mostly settles everything, reading memory in order and reversing no edge.
pub(crate) fn useful(nfa: &Nfa) -> Vec<bool> {
    const SWEEPS: usize = 3;
    let mut is_useful = vec![false; nfa.num_states()];
    if nfa.finals().is_empty() {
        return is_useful;
    }
    let (mut undecided, mut is_awaited) = reachable(nfa);
    for state in nfa.finals() {
        is_useful[state.index()] = is_awaited[state.index()];
    }
    undecided.reverse();
    for _ in 0..SWEEPS {
        // A state is awaited if one that was found useless in this sweep leads to it.
        is_awaited.fill(false);
        let mut is_settled = true;
        undecided.retain(|&state| {
            let post = nfa.post(state);
            let useful = is_useful[state.index()]
                || post
                    .runs()
                    .any(|run| run.targets.iter().any(|q| is_useful[q.index()]));
            if useful {
                is_useful[state.index()] = true;
                is_settled &= !is_awaited[state.index()];
            } else {
                post.successors()
                    .for_each(|target| is_awaited[target.index()] = true);
            }
            !useful
        });
        if is_settled {
            return is_useful;
        }
    }
    let incoming = Predecessors::new(nfa, undecided.iter().copied(), |source, _| source);
    let mut pending: Vec<_> = nfa
        .states()
        .filter(|state| is_useful[state.index()])
        .collect();
    while let Some(state) = pending.pop() {
        for &source in incoming.of(state) {
            if !std::mem::replace(&mut is_useful[source.index()], true) {
                pending.push(source);
            }
        }
    }
    is_useful
}
