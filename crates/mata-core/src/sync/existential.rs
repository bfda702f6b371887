//! The symbols that any of some states reads: the step of a subset construction.
//!
//! A sweep from low symbols to high ones, over edges sorted by their first symbol. An edge is
//! *open* while the sweep is inside its range, and a run ends wherever an edge opens or closes. So
//! the edges `a..=f` to `p` and `d..=k` to `q` give the runs `a..=c` to `p`, `d..=f` to both, and
//! `g..=k` to `q`.

use std::ops::RangeInclusive;

use crate::{Run, State, StatePost, Symbol};

#[derive(Clone, Copy, Debug, Default)]
struct Edge {
    first: Symbol,
    last: Symbol,
    target: State,
}

/// Walks any number of states together, over the symbols that at least one of them reads.
///
/// Push the states, take the runs, [`clear`](Self::clear), and go on with the next set: its memory
/// is reused. The runs ascend, do not overlap, and each have at least one target.
///
/// ```
/// use mata_core::{Delta, ExistentialSync, State, Symbol};
///
/// let mut delta = Delta::new();
/// let (p, q, symbol) = (State::new(0), State::new(1), Symbol::new);
/// delta.add_range(p, symbol(0)..=symbol(5), p);
/// delta.add_range(q, symbol(3)..=symbol(5), q);
///
/// let mut sync = ExistentialSync::new();
/// sync.push_post(delta.post(p));
/// sync.push_post(delta.post(q));
/// assert_eq!(sync.next_run().unwrap().targets, [p]);
/// assert_eq!(sync.next_run().unwrap().targets, [p, q]);
/// assert_eq!(sync.next_run(), None);
/// ```
#[derive(Clone, Debug, Default)]
pub struct ExistentialSync {
    edges: Vec<Edge>,
    /// The edges before this one have been reached by the sweep.
    reached: usize,
    /// The last symbol handed out, once the sweep has begun.
    position: Option<Symbol>,
    /// The edges that cover `position`, as their last symbols and their targets.
    open_lasts: Vec<Symbol>,
    open_targets: Vec<State>,
    sorted_targets: Vec<State>,
    spare_edges: Vec<Edge>,
    counts: Vec<usize>,
}

impl ExistentialSync {
    /// No states yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Forgets the states, and keeps the memory.
    #[inline]
    pub fn clear(&mut self) {
        self.edges.clear();
        self.open_lasts.clear();
        self.open_targets.clear();
        self.reached = 0;
        self.position = None;
    }

    /// Adds a state's transitions. All pushes come before the first run is taken.
    #[inline]
    pub fn push_post(&mut self, post: StatePost<'_>) {
        for run in post.runs() {
            self.push_run(run);
        }
    }

    /// Adds the transitions of one run.
    #[inline]
    pub fn push_run(&mut self, run: Run<'_>) {
        for &target in run.targets {
            self.push(run.range(), target);
        }
    }

    /// Adds a transition to `target` under each of `symbols`.
    #[inline]
    pub fn push(&mut self, symbols: RangeInclusive<Symbol>, target: State) {
        let (first, last) = symbols.into_inner();
        if first <= last {
            self.edges.push(Edge {
                first,
                last,
                target,
            });
        }
    }

    /// The next stretch of symbols that some state reads, with the targets of all of them.
    /// Two stretches in a row can have the same targets.
    ///
    /// ```
    /// use mata_core::{ExistentialSync, Run, State, Symbol};
    ///
    /// let [p, q] = [0, 1].map(State::new);
    /// let [a, d, f, k] = ['a', 'd', 'f', 'k'].map(Symbol::from);
    /// let mut sync = ExistentialSync::new();
    /// sync.push(d..=k, q);
    /// sync.push(a..=f, p);
    /// assert_eq!(sync.next_run().unwrap().targets, [p]);
    /// assert_eq!(sync.next_run(), Some(Run { first: d, last: f, targets: &[p, q] }));
    /// assert_eq!(sync.next_run().unwrap().targets, [q]);
    /// ```
    #[inline]
    pub fn next_run(&mut self) -> Option<Run<'_>> {
        let (first, last) = self.advance()?;
        let mut targets = &self.open_targets;
        if !targets.is_sorted_by(|p, q| p < q) {
            self.sorted_targets.clone_from(targets);
            self.sorted_targets.sort_unstable();
            self.sorted_targets.dedup();
            targets = &self.sorted_targets;
        }
        Some(Run {
            first,
            last,
            targets,
        })
    }

    /// Like [`next_run`](Self::next_run), but faster: the targets come in any order and may repeat.
    #[inline]
    pub fn next_unsorted(&mut self) -> Option<(RangeInclusive<Symbol>, &[State])> {
        let (first, last) = self.advance()?;
        Some((first..=last, &self.open_targets))
    }

    /// The bytes held on the heap.
    pub fn memory_usage(&self) -> usize {
        size_of::<Edge>() * (self.edges.capacity() + self.spare_edges.capacity())
            + size_of::<State>() * 3 * self.open_targets.capacity()
    }

    fn advance(&mut self) -> Option<(Symbol, Symbol)> {
        let mut last = match self.position {
            Some(position) => self.close_edges(position),
            None => {
                self.sort_edges();
                Symbol::EPSILON
            }
        };
        let first = match self.position {
            Some(position) if !self.open_lasts.is_empty() => position.next()?,
            _ => self.edges.get(self.reached)?.first,
        };
        while let Some(edge) = self.edges.get(self.reached) {
            if edge.first > first {
                last = last.min(Symbol::new(edge.first.get() - 1));
                break;
            }
            last = last.min(edge.last);
            self.open_lasts.push(edge.last);
            self.open_targets.push(edge.target);
            self.reached += 1;
        }
        debug_assert!(self.position < Some(first) && first <= last, "runs ascend");
        debug_assert_eq!(self.open_lasts.len(), self.open_targets.len());
        debug_assert!(self.open_lasts.iter().all(|&end| last <= end));
        self.position = Some(last);
        Some((first, last))
    }

    /// Drops the open edges that end at `position`, and returns where the next one ends.
    #[inline]
    fn close_edges(&mut self, position: Symbol) -> Symbol {
        let lasts = &mut self.open_lasts[..];
        let targets = &mut self.open_targets[..lasts.len()];
        let (mut kept, mut next_end) = (0, Symbol::EPSILON);
        for index in 0..lasts.len() {
            let (last, stays) = (lasts[index], lasts[index] > position);
            (lasts[kept], targets[kept]) = (last, targets[index]);
            next_end = next_end.min(if stays { last } else { Symbol::EPSILON });
            kept += usize::from(stays);
        }
        self.open_lasts.truncate(kept);
        self.open_targets.truncate(kept);
        next_end
    }

    /// Sorts by first symbol: by counting when those lie close together, as they mostly do.
    fn sort_edges(&mut self) {
        const FEW: usize = 16;
        let firsts = self.edges.iter().map(|edge| edge.first.index());
        let (low, high) = firsts.fold((usize::MAX, 0), |(lo, hi), at| (lo.min(at), hi.max(at)));
        if low >= high {
            return;
        }
        if self.edges.len() <= FEW || high - low > FEW * self.edges.len() {
            self.edges.sort_unstable_by_key(|edge| edge.first);
            return;
        }
        self.counts.clear();
        self.counts.resize(high - low + 1, 0);
        for edge in &self.edges {
            self.counts[edge.first.index() - low] += 1;
        }
        let mut total = 0;
        for count in &mut self.counts {
            total += std::mem::replace(count, total);
        }
        self.spare_edges.resize(self.edges.len(), Edge::default());
        for edge in &self.edges {
            let slot = &mut self.counts[edge.first.index() - low];
            self.spare_edges[*slot] = *edge;
            *slot += 1;
        }
        std::mem::swap(&mut self.edges, &mut self.spare_edges);
    }
}
