//! Building a relation from transitions in any order.

use std::ops::RangeInclusive;

use crate::{Budget, Delta, DeltaBuilder, ExistentialSync, LimitError, State, Symbol, Transition};

#[derive(Clone, Copy, Debug, Default)]
struct Edge {
    source: State,
    first: Symbol,
    last: Symbol,
    target: State,
}

/// Collects transitions in any order, overlaps and repeats included, and sorts them into a
/// [`Delta`] at once.
///
/// ```
/// use mata_core::{Budget, EdgeList, State, Symbol};
///
/// let (p, q) = (State::new(0), State::new(1));
/// let mut edges = EdgeList::new();
/// edges.push(q, Symbol::new(5)..=Symbol::new(9), p);
/// edges.push(q, Symbol::new(0)..=Symbol::new(7), p);
/// let delta = edges.finish(&Budget::new())?;
/// assert_eq!((delta.num_runs(), delta.num_transitions()), (1, 10));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct EdgeList {
    /// In the order they were pushed. Each has at least one symbol.
    edges: Vec<Edge>,
}

impl EdgeList {
    /// No transitions yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Like [`new`](Self::new), with room for so many pushes.
    pub fn with_capacity(edges: usize) -> Self {
        Self {
            edges: Vec::with_capacity(edges),
        }
    }

    /// Adds a transition from `source` to `target` under each of `symbols`.
    ///
    /// ```
    /// use mata_core::{Budget, EdgeList, State, Symbol};
    ///
    /// let [p, q] = [0, 1].map(State::new);
    /// let [a, m, z] = ['a', 'm', 'z'].map(Symbol::from);
    /// let mut edges = EdgeList::new();
    /// edges.push(p, m..=z, q);
    /// edges.push(p, a..=m, p);
    /// assert_eq!(edges.finish(&Budget::new())?.post(p).targets(m), [p, q]);
    /// # Ok::<(), mata_core::LimitError>(())
    /// ```
    #[inline]
    pub fn push(&mut self, source: State, symbols: RangeInclusive<Symbol>, target: State) {
        let (first, last) = symbols.into_inner();
        if first > last {
            return;
        }
        match self.edges.last_mut() {
            Some(edge)
                if (edge.source, edge.target) == (source, target)
                    && edge.last.next() == Some(first) =>
            {
                edge.last = last;
            }
            _ => self.edges.push(Edge {
                source,
                first,
                last,
                target,
            }),
        }
    }

    /// The bytes in use on the heap.
    pub fn memory_usage(&self) -> usize {
        size_of_val(&*self.edges)
    }

    /// The relation, with the states up to the highest one mentioned.
    ///
    /// It takes a budget because nested ranges can split into quadratically many targets.
    ///
    /// ```
    /// use mata_core::{Budget, EdgeList, Limit};
    ///
    /// let mut edges = EdgeList::new();
    /// edges.push(0.into(), 'a'.into()..='a'.into(), 999.into());
    /// let error = edges.clone().finish(&Budget::new().with_max_states(10)).unwrap_err();
    /// assert_eq!(error.limit(), Limit::States(10));
    /// assert_eq!(edges.finish(&Budget::new())?.num_states(), 1000);
    /// # Ok::<(), mata_core::LimitError>(())
    /// ```
    pub fn finish(self, budget: &Budget) -> Result<Delta, LimitError> {
        let mut meter = budget.meter("construction");
        let ends = self.edges.iter().map(|edge| edge.source.max(edge.target));
        let num_states = ends.max().map_or(0, |highest| highest.index() + 1);
        let held = self.memory_usage();
        meter.step(num_states + self.edges.len(), num_states, || {
            2 * held + 8 * num_states
        })?;

        let edges = grouped_by_source(self.edges, num_states);
        debug_assert!(edges.is_sorted_by_key(|edge| edge.source));
        debug_assert!(edges.iter().all(|edge| edge.first <= edge.last));
        let mut builder = DeltaBuilder::with_capacity(num_states, edges.len());
        let mut sync = ExistentialSync::new();
        for row in edges.chunk_by(|a, b| a.source == b.source) {
            while builder.num_rows() < row[0].source.index() {
                builder.end_row();
            }
            if row.is_sorted_by(|a, b| a.last < b.first) {
                for edge in row {
                    builder.push(edge.first..=edge.last, &[edge.target]);
                }
            } else {
                sync.clear();
                for edge in row {
                    sync.push(edge.first..=edge.last, edge.target);
                }
                while let Some(run) = sync.next_run() {
                    builder.push(run.range(), run.targets);
                    meter.step(run.targets.len(), 0, || held + builder.memory_usage())?;
                }
            }
            builder.end_row();
            meter.step(row.len(), 0, || held + builder.memory_usage())?;
        }
        builder.finish()
    }
}

/// A stable counting sort.
fn grouped_by_source(edges: Vec<Edge>, num_states: usize) -> Vec<Edge> {
    if edges.is_sorted_by_key(|edge| edge.source) {
        return edges;
    }
    let mut next = vec![0_usize; num_states];
    for edge in &edges {
        next[edge.source.index()] += 1;
    }
    let mut total = 0;
    for slot in &mut next {
        total += std::mem::replace(slot, total);
    }
    let mut grouped = vec![Edge::default(); edges.len()];
    for edge in edges {
        let slot = &mut next[edge.source.index()];
        grouped[*slot] = edge;
        *slot += 1;
    }
    grouped
}

impl FromIterator<Transition> for Delta {
    /// # Panics
    /// Past [`State::LIMIT`]. [`EdgeList`] returns an error instead.
    fn from_iter<I: IntoIterator<Item = Transition>>(transitions: I) -> Self {
        let mut edges = EdgeList::new();
        for t in transitions {
            edges.push(t.source, t.symbol..=t.symbol, t.target);
        }
        let delta = edges.finish(&Budget::new());
        delta.unwrap_or_else(|error| panic!("{error}"))
    }
}
