//! Distances in letters: breadth-first search in which epsilons are free. Linear time.

use std::collections::VecDeque;

use mata_core::{Nfa, State};

use super::{Condensation, Predecessors};

pub(crate) const UNREACHABLE: u32 = u32::MAX;

/// Each state's distance from `sources`, along edges given as (neighbour, is it free).
pub(crate) fn distances<I: Iterator<Item = (State, bool)>>(
    num_states: usize,
    sources: &[State],
    edges: impl Fn(State) -> I,
) -> Vec<u32> {
    let mut distance = vec![UNREACHABLE; num_states];
    let mut queue = VecDeque::with_capacity(num_states);
    for &source in sources {
        distance[source.index()] = 0;
        queue.push_back(source);
    }
    while let Some(state) = queue.pop_front() {
        let here = distance[state.index()];
        for (next, is_free) in edges(state) {
            let there = here + u32::from(!is_free);
            if there < distance[next.index()] {
                distance[next.index()] = there;
                if is_free {
                    queue.push_front(next)
                } else {
                    queue.push_back(next)
                }
            }
        }
    }
    distance
}

/// The length of the shortest word that each state accepts.
pub(crate) fn distances_to_final(nfa: &Nfa) -> Vec<u32> {
    let label = |source, run: &mata_core::Run<'_>| (source, run.last >= nfa.first_epsilon());
    let incoming = Predecessors::new(nfa, nfa.states(), label);
    distances(nfa.num_states(), nfa.finals().as_slice(), |state| {
        incoming.of(state).iter().copied()
    })
}

/// For each state of an epsilon-free automaton, a length that none of its words exceeds, or
/// `u32::MAX` if it reaches a cycle.
pub(crate) fn longest_to_final(nfa: &Nfa) -> Vec<u32> {
    let components = Condensation::new(nfa.num_states(), |state| nfa.post(state).successors());
    let mut longest = vec![u32::MAX; nfa.num_states()];
    for component in 0..components.len() {
        if let &[state] = components.members(component) {
            let onward = nfa
                .post(state)
                .successors()
                .map(|next| longest[next.index()]);
            longest[state.index()] = onward.max().map_or(0, |length| length.saturating_add(1));
        }
    }
    longest
}
