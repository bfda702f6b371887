//! Reachable and useful states, in linear time.
//!
//! A state is *live* if it reaches a final state, and *useful* if it is also reachable. The
//! textbook finds the live states by a search along reversed edges, but reversing them costs more
//! than the search. So *sweeps* are tried first. A sweep visits the states once, from the last to
//! the first, and marks each that has a live successor. In the chain 0 → 1 → 2 with 2 final, one
//! sweep marks 1 and then 0.
//!
//! A sweep can miss a state whose successor is visited after it. It notices when that may have
//! happened, and after a few more sweeps falls back on the textbook search.

use super::{LookAhead, Predecessors};
use crate::{Nfa, State};

/// How often a sweep is repeated before the next method takes over.
const SWEEPS: usize = 2;

/// The reachable states in breadth-first order, and a mark on each.
pub fn reachable(nfa: &Nfa) -> (Vec<State>, Vec<bool>) {
    let mut is_left = vec![true; nfa.num_states()];
    let order = visit(nfa, &mut is_left, &|| true);
    is_left.iter_mut().for_each(|mark| *mark = !*mark);
    (order, is_left)
}

/// Searches breadth first through the states that are `is_left`, and unmarks those it reaches.
fn visit(nfa: &Nfa, is_left: &mut [bool], goes_on: &impl Fn() -> bool) -> Vec<State> {
    let mut order = Vec::with_capacity(nfa.num_states());
    order.extend(
        nfa.initial()
            .iter()
            .filter(|state| std::mem::take(&mut is_left[state.index()])),
    );
    let (mut next, mut look_ahead) = (0, LookAhead::new(nfa));
    while let Some(&state) = order.get(next).filter(|_| goes_on()) {
        look_ahead.fetch(nfa, &order, next, |target| is_left[target.index()]);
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

/// Whether each state that `is_wanted` can be reached through wanted states in ascending order.
/// Constructions and files mostly number their states so, and checking that needs no queue.
fn is_reached_in_order(
    nfa: &Nfa,
    is_wanted: impl Fn(State) -> bool,
    is_reached: &mut [bool],
    goes_on: &impl Fn() -> bool,
) -> bool {
    is_reached.fill(false);
    (nfa.initial().iter()).for_each(|state| is_reached[state.index()] = true);
    for state in nfa.states().filter(|&state| is_wanted(state)) {
        if !is_reached[state.index()] || !goes_on() {
            return false;
        }
        for run in nfa.post(state).runs() {
            match run.targets {
                [only] => is_reached[only.index()] = true,
                several => several.iter().for_each(|it| is_reached[it.index()] = true),
            }
        }
    }
    true
}

/// What is known about the states of an automaton.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reach {
    /// Some may be unreachable.
    Unknown,
    /// They are all reachable, and numbered as a breadth-first search found them.
    All,
}

/// A mark on each state that lies on an accepting run.
///
/// Most paths to a final state lead away from the initial states, so one sweep from the farthest
/// state back to the nearest mostly finds all the live ones. Constructions number their states by
/// distance, so the order of the numbers is tried first: it reads memory in sequence.
pub fn useful(nfa: &Nfa) -> Vec<bool> {
    useful_while(nfa, Reach::Unknown, &|| true)
}

/// [`useful`], which asks at each state whether it `goes_on`. If not, the marks mean nothing.
pub fn useful_while(nfa: &Nfa, reach: Reach, goes_on: &impl Fn() -> bool) -> Vec<bool> {
    let mut is_live = vec![false; nfa.num_states()];
    if nfa.finals().is_empty() {
        return is_live;
    }
    nfa.finals()
        .iter()
        .for_each(|state| is_live[state.index()] = true);
    let mut sweeper = Sweeper {
        nfa,
        is_live,
        is_awaited: vec![false; nfa.num_states()],
        longest_back_edge: 0,
    };
    let mut unsettled = sweeper.sweep::<true>(nfa.states().rev().take_while(|_| goes_on()));
    for _ in 0..SWEEPS {
        // A state was missed only if it has an edge down to one that turned live late. So it is at
        // most `longest_back_edge` above that one, and the next sweep can start there.
        let end = unsettled.map(|late| late.index() + sweeper.longest_back_edge + 1);
        if let Some(end) = end.filter(|&end| end <= nfa.num_states() / 4) {
            unsettled =
                sweeper.sweep::<true>(nfa.states().take(end).rev().take_while(|_| goes_on()));
        }
    }
    if reach == Reach::All {
        if unsettled.is_some() {
            sweeper.settle::<true>(nfa.states(), goes_on);
        }
        return sweeper.is_live;
    }
    let is_unreached = if unsettled.is_none() {
        let mut is_left = std::mem::take(&mut sweeper.is_awaited);
        let is_live = |state: State| sweeper.is_live[state.index()];
        if is_reached_in_order(nfa, is_live, &mut is_left, goes_on) {
            return sweeper.is_live;
        }
        is_left.copy_from_slice(&sweeper.is_live);
        visit(nfa, &mut is_left, goes_on);
        is_left
    } else {
        let mut is_left = vec![true; nfa.num_states()];
        let order = visit(nfa, &mut is_left, goes_on);
        sweeper.settle::<false>(order.iter().copied(), goes_on);
        is_left
    };
    for (is_live, is_unreached) in sweeper.is_live.iter_mut().zip(is_unreached) {
        *is_live &= !is_unreached;
    }
    sweeper.is_live
}

struct Sweeper<'a> {
    nfa: &'a Nfa,
    /// Known to reach a final state.
    is_live: Vec<bool>,
    /// Whether it is the successor of a state that the sweep has visited and not found live.
    is_awaited: Vec<bool>,
    /// The largest difference between the number of such a visited state and that of a lower
    /// successor.
    longest_back_edge: usize,
}

impl Sweeper<'_> {
    /// Finds which of the reachable states are live. They are given in breadth-first `order`.
    fn settle<const BY_NUMBER: bool>(
        &mut self,
        order: impl DoubleEndedIterator<Item = State> + Clone,
        goes_on: &impl Fn() -> bool,
    ) {
        let is_settled = (0..SWEEPS).any(|_| {
            self.is_awaited.fill(false);
            (self.sweep::<BY_NUMBER>(order.clone().rev().take_while(|_| goes_on()))).is_none()
        });
        if !is_settled {
            search_backward(self.nfa, order, &mut self.is_live, goes_on);
        }
    }

    /// Marks each of `states` that has a live successor. A state turns live *late* if an earlier
    /// one already awaits it, and that earlier one has then been missed. Returns the first late
    /// state; if there is none, the marks are complete. `BY_NUMBER` says that `states` descend.
    #[inline]
    fn sweep<const BY_NUMBER: bool>(
        &mut self,
        states: impl Iterator<Item = State>,
    ) -> Option<State> {
        let (is_live, is_awaited) = (&mut self.is_live[..], &mut self.is_awaited[..]);
        let (mut first_late, mut longest_back_edge) = (None, self.longest_back_edge);
        'states: for state in states {
            if is_live[state.index()] {
                continue;
            }
            let (runs, mut lowest) = (self.nfa.post(state).runs(), state);
            for run in runs.clone().rev() {
                let (first, leads_on) = match run.targets {
                    &[only] => (only, is_live[only.index()]),
                    several => (several[0], several.iter().any(|it| is_live[it.index()])),
                };
                lowest = lowest.min(first);
                if leads_on {
                    is_live[state.index()] = true;
                    first_late = first_late.or(is_awaited[state.index()].then_some(state));
                    continue 'states;
                }
            }
            if BY_NUMBER && lowest == state {
                continue;
            }
            longest_back_edge = longest_back_edge.max(state.index() - lowest.index());
            for run in runs {
                // By number, the higher states have had their turn.
                let targets = run
                    .targets
                    .iter()
                    .take_while(|&&it| !BY_NUMBER || it < state);
                targets.for_each(|target| is_awaited[target.index()] = true);
            }
        }
        self.longest_back_edge = longest_back_edge;
        first_late
    }
}

/// The textbook search, along the reversed edges of the `undecided` states that are not live yet.
fn search_backward(
    nfa: &Nfa,
    undecided: impl Iterator<Item = State> + Clone,
    is_live: &mut [bool],
    goes_on: &impl Fn() -> bool,
) {
    let sources = undecided.filter(|state| !is_live[state.index()]);
    let incoming = Predecessors::new(nfa, sources, |source, _| source);
    let mut pending: Vec<_> = nfa
        .states()
        .filter(|state| is_live[state.index()])
        .collect();
    // Breadth first, the reads of neighbouring states do not wait for each other.
    let mut next = 0;
    while let Some(&state) = pending.get(next).filter(|_| goes_on()) {
        next += 1;
        for &source in incoming.of(state) {
            if !std::mem::replace(&mut is_live[source.index()], true) {
                pending.push(source);
            }
        }
    }
}
