//! Borrowed views of one state's transitions.

use std::fmt;
use std::ops::RangeInclusive;

use super::StoredRun;
use crate::{State, Symbol};

/// The transitions that leave one state, ordered by symbol.
///
/// ```
/// use mata_core::{Delta, State, Symbol};
///
/// let [p, q] = [0, 1].map(State::new);
/// let [a, b, c] = ['a', 'b', 'c'].map(Symbol::from);
/// let mut delta = Delta::new();
/// delta.add_range(p, a..=b, q);
/// delta.add(p, b, p);
///
/// let post = delta.post(p);
/// assert_eq!(post.targets(b), [p, q]);
/// assert!(post.targets(c).is_empty());
/// assert!(post.moves().eq([(a, q), (b, p), (b, q)]));
/// assert!(post.successors().eq([q, p, q]));
/// ```
#[derive(Clone, Copy, Default)]
pub struct StatePost<'a> {
    pub(crate) runs: &'a [StoredRun],
    pub(crate) lists: &'a [State],
}

/// The targets of one state under one symbol.
///
/// ```
/// use mata_core::{Delta, State, Symbol, SymbolPost};
///
/// let [p, q] = [0, 1].map(State::new);
/// let [a, b] = ['a', 'b'].map(Symbol::from);
/// let mut delta = Delta::new();
/// delta.add_range(p, a..=b, q);
/// let expected = [a, b].map(|symbol| SymbolPost { symbol, targets: std::slice::from_ref(&q) });
/// assert!(delta.post(p).symbol_posts().eq(expected));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SymbolPost<'a> {
    /// The symbol.
    pub symbol: Symbol,
    /// Its targets: ascending, and at least one.
    pub targets: &'a [State],
}

/// Neighbouring symbols that all lead to the same targets.
///
/// ```
/// use mata_core::{Delta, State, Symbol};
///
/// let [p, q] = [0, 1].map(State::new);
/// let [a, z] = ['a', 'z'].map(Symbol::from);
/// let mut delta = Delta::new();
/// delta.add_range(p, a..=z, q);
/// let run = delta.post(p).runs().next().unwrap();
/// assert_eq!((run.range(), run.num_symbols()), (a..=z, 26));
/// assert_eq!(run.targets, [q]);
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Run<'a> {
    /// The lowest symbol.
    pub first: Symbol,
    /// The highest symbol.
    pub last: Symbol,
    /// The targets: ascending, and at least one.
    pub targets: &'a [State],
}

impl Run<'_> {
    /// The symbols, as a range.
    #[inline]
    pub fn range(&self) -> RangeInclusive<Symbol> {
        self.first..=self.last
    }

    /// The symbols, one by one.
    #[inline]
    pub fn symbols(&self) -> impl DoubleEndedIterator<Item = Symbol> + Clone + use<> {
        (self.first.get()..=self.last.get()).map(Symbol::new)
    }

    /// The number of symbols.
    #[inline]
    pub fn num_symbols(&self) -> u64 {
        u64::from(self.last.get() - self.first.get()) + 1
    }
}

impl<'a> StatePost<'a> {
    /// Whether no transition leaves the state.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.runs.is_empty()
    }

    /// The maximal runs, ascending. Fast algorithms work on these.
    ///
    /// ```
    /// use mata_core::{Delta, State, Symbol};
    ///
    /// let [p, q] = [0, 1].map(State::new);
    /// let [a, m, z] = ['a', 'm', 'z'].map(Symbol::from);
    /// let mut delta = Delta::new();
    /// delta.add_range(p, a..=z, q);
    /// delta.add(p, m, p);
    /// // a to l, then m with two targets, then n to z.
    /// let sizes = delta.post(p).runs().map(|run| (run.num_symbols(), run.targets.len()));
    /// assert!(sizes.eq([(12, 1), (1, 2), (13, 1)]));
    /// ```
    #[inline]
    pub fn runs(self) -> Runs<'a> {
        Runs {
            stored: self.runs.iter(),
            lists: self.lists,
        }
    }

    /// The parts of the runs that lie in `window`.
    ///
    /// ```
    /// use mata_core::{Delta, State, Symbol};
    ///
    /// let [p, q] = [0, 1].map(State::new);
    /// let [a, k, m, z] = ['a', 'k', 'm', 'z'].map(Symbol::from);
    /// let mut delta = Delta::new();
    /// delta.add_range(p, a..=m, q);
    /// assert!(delta.post(p).runs_in(k..=z).map(|run| run.range()).eq([k..=m]));
    /// ```
    #[inline]
    pub fn runs_in(self, window: RangeInclusive<Symbol>) -> impl Iterator<Item = Run<'a>> {
        let (low, high) = window.into_inner();
        let clipped = self.ending_from(low).runs().map(move |run| Run {
            first: run.first.max(low),
            last: run.last.min(high),
            targets: run.targets,
        });
        clipped.take_while(|run| run.first <= run.last)
    }

    /// The targets under `symbol`, ascending. Takes a binary search.
    #[inline]
    pub fn targets(self, symbol: Symbol) -> &'a [State] {
        match self.ending_from(symbol).runs.first() {
            Some(run) if run.first <= symbol => run.targets(self.lists),
            _ => &[],
        }
    }

    /// Each symbol with its targets, ascending.
    pub fn symbol_posts(self) -> impl Iterator<Item = SymbolPost<'a>> + Clone {
        self.runs().flat_map(|run| {
            let targets = run.targets;
            run.symbols()
                .map(move |symbol| SymbolPost { symbol, targets })
        })
    }

    /// Each (symbol, target) pair, ascending.
    pub fn moves(self) -> impl Iterator<Item = (Symbol, State)> + Clone {
        let posts = self.symbol_posts();
        posts.flat_map(|post| {
            post.targets
                .iter()
                .map(move |&target| (post.symbol, target))
        })
    }

    /// The targets of each run in turn, so a state may come more than once.
    #[inline]
    pub fn successors(self) -> impl Iterator<Item = State> + Clone {
        self.runs().flat_map(|run| run.targets.iter().copied())
    }

    /// Without the runs that end below `symbol`.
    #[inline]
    fn ending_from(self, symbol: Symbol) -> Self {
        let start = self.runs.partition_point(|run| run.last < symbol);
        Self {
            runs: &self.runs[start..],
            lists: self.lists,
        }
    }
}

/// The iterator of [`StatePost::runs`].
///
/// ```
/// use mata_core::{Delta, State, Symbol};
///
/// let [p, q] = [0, 1].map(State::new);
/// let [a, z] = ['a', 'z'].map(Symbol::from);
/// let mut delta = Delta::new();
/// delta.add(p, a, q);
/// delta.add(p, z, q);
/// let mut runs = delta.post(p).runs();
/// assert_eq!(runs.len(), 2);
/// assert_eq!(runs.next_back().unwrap().first, z);
/// ```
#[derive(Clone, Debug)]
pub struct Runs<'a> {
    stored: std::slice::Iter<'a, StoredRun>,
    lists: &'a [State],
}

impl<'a> Runs<'a> {
    #[inline]
    fn view(&self, run: &'a StoredRun) -> Run<'a> {
        Run {
            first: run.first,
            last: run.last,
            targets: run.targets(self.lists),
        }
    }
}

impl<'a> Iterator for Runs<'a> {
    type Item = Run<'a>;

    #[inline]
    fn next(&mut self) -> Option<Run<'a>> {
        self.stored.next().map(|run| self.view(run))
    }

    #[inline]
    fn nth(&mut self, n: usize) -> Option<Run<'a>> {
        self.stored.nth(n).map(|run| self.view(run))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.stored.size_hint()
    }
}

impl DoubleEndedIterator for Runs<'_> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        self.stored.next_back().map(|run| self.view(run))
    }
}

impl ExactSizeIterator for Runs<'_> {}

impl PartialEq for StatePost<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.runs().eq(other.runs())
    }
}

impl Eq for StatePost<'_> {}

impl fmt::Debug for StatePost<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.runs()).finish()
    }
}

impl fmt::Debug for Run<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.first < self.last {
            write!(f, "{}..=", self.first)?;
        }
        write!(f, "{} -> {:?}", self.last, self.targets)
    }
}
