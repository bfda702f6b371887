//! The antichain search of `antichain_search.rs`, on automata so small that a set is one machine
//! word.
//!
//! The general search would spend most of its time setting up tables. This one has none, and keeps
//! its nodes on the stack. It gives up after 96 nodes, so it takes bounded time.

use mata_core::{Nfa, State, Symbol};

use super::antichain_search::Answer;
use crate::support::graph::Trail;
use crate::support::rows;

const MOST_STATES: usize = u64::BITS as usize;
/// Rows are read from their start for each stretch of symbols, so they have to be short.
const MOST_RUNS: usize = 128;
const MOST_NODES: usize = if cfg!(test) { 3 } else { 96 };
const NO_NODE: u8 = u8::MAX;

#[derive(Clone, Copy)]
struct Node {
    set: u64,
    trail: Trail,
    state: u8,
    /// The node before it that has the same state.
    sibling: u8,
}

/// The answer, or `None` if the automata are not tiny, or it needs more than `max_nodes` or
/// `MOST_NODES` nodes. Neither automaton has epsilons.
pub(super) fn search(smaller: &Nfa, larger: &Nfa, max_nodes: usize) -> Option<Answer> {
    let is_tiny =
        |nfa: &Nfa| nfa.num_states() <= MOST_STATES && nfa.delta().num_runs() <= MOST_RUNS;
    if !is_tiny(smaller) || !is_tiny(larger) {
        return None;
    }
    let [finals] = rows::fixed(larger.finals().as_slice());
    let mut search = Search {
        nodes: [Node {
            set: 0,
            trail: Trail::START,
            state: 0,
            sibling: NO_NODE,
        }; MOST_NODES],
        len: 0,
        newest: [NO_NODE; MOST_STATES],
    };
    let [start] = rows::fixed(larger.initial().as_slice());
    for state in smaller.initial() {
        if start & finals == 0 && smaller.is_final(state) {
            return Some(Some(Vec::new()));
        }
        search.offer(state, start, Trail::START)?;
    }
    let mut next = 0;
    while let Some(&node) = search.nodes[..search.len]
        .get(next)
        .filter(|_| search.len <= max_nodes)
    {
        for run in smaller.post(State::new(node.state.into())).runs() {
            let mut symbol = Some(run.first);
            while let Some(first) = symbol.filter(|&first| first <= run.last) {
                let ((set, last), trail) = (
                    step(larger, node.set, first),
                    Trail::new(next as u32, first),
                );
                for &target in run.targets {
                    if set & finals == 0 && smaller.is_final(target) {
                        return Some(Some(trail.word(|node| search.nodes[node].trail)));
                    }
                    search.offer(target, set, trail)?;
                }
                symbol = last.next();
            }
        }
        next += 1;
    }
    (next == search.len).then_some(None)
}

/// The successors of `set` under `symbol`, and the last symbol up to which they stay the same.
#[inline(always)]
fn step(nfa: &Nfa, set: u64, symbol: Symbol) -> (u64, Symbol) {
    let (mut successors, mut last) = ([0], Symbol::EPSILON);
    for state in rows::members_of_word(0, set) {
        match nfa.post(state).runs().find(|run| run.last >= symbol) {
            Some(run) if run.first <= symbol => {
                run.targets
                    .iter()
                    .for_each(|&it| rows::insert_fixed(&mut successors, it));
                last = last.min(run.last);
            }
            Some(run) => last = last.min(Symbol::new(run.first.get() - 1)),
            None => {}
        }
    }
    (successors[0], last)
}

struct Search {
    nodes: [Node; MOST_NODES],
    len: usize,
    /// For each state, its last node.
    newest: [u8; MOST_STATES],
}

impl Search {
    /// Adds a node unless the state has one with a subset. Fails if there is no room.
    #[inline(always)]
    fn offer(&mut self, state: State, set: u64, trail: Trail) -> Option<()> {
        let sibling = self.newest[state.index()];
        let mut earlier = sibling;
        while let Some(node) = self.nodes.get(usize::from(earlier)) {
            if node.set & !set == 0 {
                return Some(());
            }
            earlier = node.sibling;
        }
        *self.nodes.get_mut(self.len)? = Node {
            set,
            trail,
            state: state.get() as u8,
            sibling,
        };
        (self.newest[state.index()], self.len) = (self.len as u8, self.len + 1);
        Some(())
    }
}
