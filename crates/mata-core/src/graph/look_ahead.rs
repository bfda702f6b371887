//! Fetching what a breadth-first search is about to read, in an automaton that outgrows the caches.
//!
//! A state's row, its runs and what is known of its targets are three trips to memory, each waiting
//! for the one before. Made for many states in loops that do nothing else, the trips overlap.

use std::hint::black_box;

use crate::{Nfa, State};

/// An automaton with fewer runs mostly stays in the caches.
const LEAST_RUNS: usize = 1 << 18;
const BATCH: usize = 64;

/// Fetches ahead for one search.
#[derive(Debug)]
pub struct LookAhead {
    /// The place in the queue up to which it has fetched.
    end: usize,
    targets: Vec<State>,
}

impl LookAhead {
    /// For a search of `nfa`. It does nothing if the automaton is small.
    #[inline]
    pub fn new(nfa: &Nfa) -> Self {
        let is_cached = nfa.delta().num_runs() < LEAST_RUNS;
        Self {
            end: if is_cached { usize::MAX } else { 0 },
            targets: Vec::new(),
        }
    }

    /// Call it before visiting `queue[next]`. It `reads` what the search keeps about each target.
    #[inline(always)]
    pub fn fetch(
        &mut self,
        nfa: &Nfa,
        queue: &[State],
        next: usize,
        reads: impl Fn(State) -> bool,
    ) {
        if next >= self.end && queue.len() - next >= BATCH {
            self.fetch_batch(nfa, &queue[next..][..BATCH], reads);
            self.end = next + BATCH;
        }
    }

    #[inline(never)]
    fn fetch_batch(&mut self, nfa: &Nfa, states: &[State], reads: impl Fn(State) -> bool) {
        let posts: [_; BATCH] = std::array::from_fn(|at| nfa.post(states[at]));
        let ends = posts
            .iter()
            .flat_map(|post| [post.runs().next(), post.runs().next_back()]);
        black_box(ends.fold(0, |all, run| all ^ run.map_or(0, |it| it.first.get())));
        self.targets.clear();
        for post in posts {
            self.targets.extend(post.runs().map(|run| run.targets[0]));
        }
        black_box(self.targets.iter().fold(false, |all, &it| all ^ reads(it)));
    }
}
