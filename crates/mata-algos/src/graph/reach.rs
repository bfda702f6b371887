//! Reachable and useful states, in linear time.

use mata_core::{Nfa, State};

use super::Predecessors;

/// The reachable states in breadth-first order, and a mark on each.
pub(crate) fn reachable(nfa: &Nfa) -> (Vec<State>, Vec<bool>) {
    let mut is_left = vec![true; nfa.num_states()];
    let order = visit(nfa, &mut is_left);
    is_left.iter_mut().for_each(|mark| *mark = !*mark);
    (order, is_left)
}

/// Searches breadth first through the states that are `is_left`, and unmarks those it reaches.
fn visit(nfa: &Nfa, is_left: &mut [bool]) -> Vec<State> {
    let mut order = Vec::with_capacity(nfa.num_states());
    order.extend(
        nfa.initial()
            .iter()
            .filter(|state| std::mem::take(&mut is_left[state.index()])),
    );
    let mut next = 0;
    while let Some(&state) = order.get(next) {
        next += 1;
        for run in nfa.post(state).runs() {
            for &target in run.targets {
                if is_left[target.index()] {
                    is_left[target.index()] = false;
                    order.push(target);
                }
            }
        }
    }
    order
}

/// A mark on each state that lies on an accepting run.
///
/// Most paths to a final state lead away from the initial ones, so a sweep from the farthest state
/// back to the nearest mostly settles everything, with no edge reversed. Constructions number their
/// states in just that order, so their own numbering is tried first: it reads memory in sequence.
pub(crate) fn useful(nfa: &Nfa) -> Vec<bool> {
    const SWEEPS: usize = 2;
    let mut is_live = vec![false; nfa.num_states()];
    if nfa.finals().is_empty() {
        return is_live;
    }
    nfa.finals()
        .iter()
        .for_each(|state| is_live[state.index()] = true);
    let mut scratch = vec![false; nfa.num_states()];
    if sweep(nfa, nfa.states().rev(), &mut is_live, &mut scratch) {
        scratch.copy_from_slice(&is_live);
        visit(nfa, &mut scratch);
    } else {
        scratch.fill(true);
        let mut undecided = visit(nfa, &mut scratch);
        let mut is_awaited = vec![false; nfa.num_states()];
        let is_settled = (0..SWEEPS).any(|_| {
            undecided.retain(|state| !is_live[state.index()]);
            is_awaited.fill(false);
            sweep(
                nfa,
                undecided.iter().rev().copied(),
                &mut is_live,
                &mut is_awaited,
            )
        });
        if !is_settled {
            search_backward(nfa, &undecided, &mut is_live);
        }
    }
    for (is_live, is_unreached) in is_live.iter_mut().zip(scratch) {
        *is_live &= !is_unreached;
    }
    is_live
}

/// Marks each of `states` that has a live successor, and says whether that has settled them: it
/// has not if a state turned live after one that leads to it was passed over.
#[inline]
fn sweep(
    nfa: &Nfa,
    states: impl Iterator<Item = State>,
    is_live: &mut [bool],
    is_awaited: &mut [bool],
) -> bool {
    let mut is_settled = true;
    'states: for state in states {
        if is_live[state.index()] {
            continue;
        }
        let was_awaited = is_awaited[state.index()];
        for run in nfa.post(state).runs().rev() {
            if run.targets.iter().any(|target| is_live[target.index()]) {
                is_live[state.index()] = true;
                is_settled &= !was_awaited;
                continue 'states;
            }
        }
        for run in nfa.post(state).runs() {
            run.targets
                .iter()
                .for_each(|target| is_awaited[target.index()] = true);
        }
    }
    is_settled
}

fn search_backward(nfa: &Nfa, undecided: &[State], is_live: &mut [bool]) {
    let sources = undecided
        .iter()
        .copied()
        .filter(|state| !is_live[state.index()]);
    let incoming = Predecessors::new(nfa, sources, |source, _| source);
    let mut pending: Vec<_> = nfa
        .states()
        .filter(|state| is_live[state.index()])
        .collect();
    while let Some(state) = pending.pop() {
        for &source in incoming.of(state) {
            if !std::mem::replace(&mut is_live[source.index()], true) {
                pending.push(source);
            }
        }
    }
}
