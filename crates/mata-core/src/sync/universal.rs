//! The symbols that all of some states read: the step of a product.

use std::ops::RangeInclusive;

use crate::{State, StatePost, Symbol};

/// A stretch of symbols that two states both read.
///
/// ```
/// use mata_core::{CommonRun, Delta, State, Symbol};
///
/// let [p, q] = [0, 1].map(State::new);
/// let [a, k, m, z] = ['a', 'k', 'm', 'z'].map(Symbol::from);
/// let mut delta = Delta::new();
/// delta.add_range(p, a..=m, p);
/// delta.add_range(q, k..=z, q);
/// let both = delta.post(p).common_runs(delta.post(q)).next();
/// assert_eq!(both, Some(CommonRun { first: k, last: m, left: &[p], right: &[q] }));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CommonRun<'a> {
    /// The lowest symbol.
    pub first: Symbol,
    /// The highest symbol.
    pub last: Symbol,
    /// The targets of the first state.
    pub left: &'a [State],
    /// The targets of the second state.
    pub right: &'a [State],
}

impl CommonRun<'_> {
    /// The symbols, as a range.
    #[inline]
    pub fn range(&self) -> RangeInclusive<Symbol> {
        self.first..=self.last
    }
}

/// The iterator of [`StatePost::common_runs`]: [`UniversalSync`] for two states, with no set-up.
///
/// ```
/// use mata_core::{Delta, State, Symbol};
///
/// let [p, q] = [0, 1].map(State::new);
/// let [a, z] = ['a', 'z'].map(Symbol::from);
/// let mut delta = Delta::new();
/// delta.add_range(p, a..=z, p);
/// delta.add(q, a, q);
/// delta.add(q, z, q);
/// let common = delta.post(p).common_runs(delta.post(q));
/// assert!(common.map(|run| run.range()).eq([a..=a, z..=z]));
/// ```
#[derive(Clone, Debug)]
pub struct CommonRuns<'a> {
    left: StatePost<'a>,
    right: StatePost<'a>,
}

impl<'a> StatePost<'a> {
    /// The stretches of symbols that both states read, with the targets of each.
    ///
    /// ```
    /// use mata_core::{Delta, State, Symbol};
    ///
    /// let [p, q] = [0, 1].map(State::new);
    /// let [a, k, m, z] = ['a', 'k', 'm', 'z'].map(Symbol::from);
    /// let mut delta = Delta::new();
    /// delta.add_range(p, a..=m, p);
    /// delta.add_range(q, k..=z, q);
    /// // The successors of the pair (p, q) in a product.
    /// let mut pairs = Vec::new();
    /// for run in delta.post(p).common_runs(delta.post(q)) {
    ///     for &left in run.left {
    ///         pairs.extend(run.right.iter().map(|&right| (run.range(), left, right)));
    ///     }
    /// }
    /// assert_eq!(pairs, [(k..=m, p, q)]);
    /// ```
    #[inline]
    pub fn common_runs(self, other: Self) -> CommonRuns<'a> {
        CommonRuns {
            left: self,
            right: other,
        }
    }
}

impl<'a> Iterator for CommonRuns<'a> {
    type Item = CommonRun<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<CommonRun<'a>> {
        loop {
            let (left, left_rest) = self.left.runs.split_first()?;
            let (right, right_rest) = self.right.runs.split_first()?;
            let (first, last) = (left.first.max(right.first), left.last.min(right.last));
            if left.last == last {
                self.left.runs = left_rest;
            }
            if right.last == last {
                self.right.runs = right_rest;
            }
            if first <= last {
                return Some(CommonRun {
                    first,
                    last,
                    left: left.targets(self.left.lists),
                    right: right.targets(self.right.lists),
                });
            }
        }
    }
}

/// Walks any number of states together, over the symbols that all of them read.
///
/// The ranges that it gives ascend and do not overlap. Each lies within one run of every state.
///
/// ```
/// use mata_core::{Delta, State, Symbol, UniversalSync};
///
/// let mut delta = Delta::new();
/// let (p, q, symbol) = (State::new(0), State::new(1), Symbol::new);
/// delta.add_range(p, symbol(0)..=symbol(5), p);
/// delta.add_range(q, symbol(3)..=symbol(9), q);
///
/// let mut sync = UniversalSync::new();
/// sync.push_post(delta.post(p));
/// sync.push_post(delta.post(q));
/// assert_eq!(sync.next_run(), Some((symbol(3)..=symbol(5), &[&[p][..], &[q][..]][..])));
/// assert_eq!(sync.next_run(), None);
/// ```
#[derive(Clone, Debug, Default)]
pub struct UniversalSync<'a> {
    /// For each state, the runs that may have a symbol that is still to come.
    posts: Vec<StatePost<'a>>,
    targets: Vec<&'a [State]>,
}

impl<'a> UniversalSync<'a> {
    /// No states yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Forgets the states, and keeps the memory.
    pub fn clear(&mut self) {
        self.posts.clear();
    }

    /// Adds a state's transitions.
    #[inline]
    pub fn push_post(&mut self, post: StatePost<'a>) {
        self.posts.push(post);
    }

    /// The next stretch of symbols that every state reads, with the targets of each state.
    /// With no states there is none.
    #[inline]
    pub fn next_run(&mut self) -> Option<(RangeInclusive<Symbol>, &[&'a [State]])> {
        let mut first = self.posts.first()?.runs.first()?.first;
        // Raise `first` until all the states, one after another, agree that they read it.
        let mut agreed = 0;
        for index in (0..self.posts.len()).cycle() {
            let post = &mut self.posts[index];
            while post.runs.first()?.last < first {
                post.runs = &post.runs[1..];
            }
            let start = post.runs.first()?.first;
            agreed = if start > first { 1 } else { agreed + 1 };
            first = first.max(start);
            if agreed == self.posts.len() {
                break;
            }
        }
        let last = self.posts.iter().map(|post| post.runs[0].last).min()?;
        self.targets.clear();
        for post in &mut self.posts {
            let run = &post.runs[0];
            debug_assert!(run.first <= first && first <= last && last <= run.last);
            self.targets.push(run.targets(post.lists));
            post.runs = &post.runs[usize::from(run.last == last)..];
        }
        Some((first..=last, &self.targets))
    }
}
