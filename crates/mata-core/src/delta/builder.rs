//! Building a relation in order, by appending.

use std::ops::RangeInclusive;

use super::{Delta, LIST_BIT, Row, StoredRun};
use crate::{LimitError, State, StatePost, Symbol};

/// Builds a [`Delta`] row by row, for states 0, 1, 2 and so on. Constructions use this.
///
/// ```
/// use mata_core::{DeltaBuilder, State, Symbol};
///
/// let mut builder = DeltaBuilder::new();
/// builder.push(Symbol::from('a')..=Symbol::from('z'), &[State::new(0), State::new(1)]);
/// builder.end_row();
/// let delta = builder.finish()?;
/// assert_eq!((delta.num_states(), delta.num_transitions()), (2, 52));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct DeltaBuilder {
    delta: Delta,
    row_start: usize,
    /// One more than the highest target.
    state_bound: usize,
}

impl DeltaBuilder {
    /// A builder at the row of state 0.
    pub fn new() -> Self {
        Self::default()
    }

    /// Like [`new`](Self::new), with room for so many states and runs.
    pub fn with_capacity(states: usize, runs: usize) -> Self {
        let mut builder = Self::default();
        builder.delta.rows.reserve_exact(states);
        builder.delta.runs.reserve_exact(runs);
        builder
    }

    /// The number of rows that are ended, which is the state of the open one.
    #[inline]
    pub fn num_rows(&self) -> usize {
        self.delta.rows.len()
    }

    /// The transitions of a state whose row is ended.
    #[inline]
    pub fn post(&self, state: State) -> StatePost<'_> {
        self.delta.post(state)
    }

    /// Adds transitions under `symbols` to each of `targets`, which may be none, to the open row.
    ///
    /// # Panics
    /// If `symbols` is empty or not above the row's earlier symbols, or if `targets` is not
    /// strictly ascending.
    #[inline]
    pub fn push(&mut self, symbols: RangeInclusive<Symbol>, targets: &[State]) {
        let (first, last) = symbols.into_inner();
        match *targets {
            [] => {}
            [target] => self.push_one(first, last, target),
            _ => self.push_list(first, last, targets),
        }
    }

    #[inline(always)]
    fn push_one(&mut self, first: Symbol, last: Symbol, target: State) {
        assert!(first <= last, "a run needs a symbol");
        self.state_bound = self.state_bound.max(target.index() + 1);
        // A target past the limit must not pass for a list; `finish` reports it.
        let head = State::new(target.get() & !LIST_BIT);
        if let Some(previous) = self.delta.runs[self.row_start..].last_mut() {
            assert!(previous.last < first, "runs must ascend");
            if previous.head == head && previous.last.get() + 1 == first.get() {
                previous.last = last;
                return;
            }
        }
        self.delta.runs.push(StoredRun { first, last, head });
    }

    fn push_list(&mut self, first: Symbol, last: Symbol, targets: &[State]) {
        assert!(first <= last, "a run needs a symbol");
        assert!(targets.is_sorted_by(|p, q| p < q), "targets must ascend");
        self.state_bound = self.state_bound.max(targets[targets.len() - 1].index() + 1);
        if let Some(previous) = self.delta.runs[self.row_start..].last_mut() {
            assert!(previous.last < first, "runs must ascend");
            if previous.continues_with(first, targets, &self.delta.lists) {
                previous.last = last;
                return;
            }
        }
        if self.delta.has_room(1, targets.len() + 1) {
            let head = self.delta.store(targets);
            self.delta.runs.push(StoredRun { first, last, head });
        } else {
            self.state_bound = usize::MAX;
        }
    }

    /// Ends the open row, and opens that of the next state.
    #[inline]
    pub fn end_row(&mut self) {
        let delta = &mut self.delta;
        if let Some(run) = delta.runs.last() {
            delta.symbol_bound = delta.symbol_bound.max(run.last);
        }
        delta.rows.push(Row {
            start: self.row_start as u32,
            len: (delta.runs.len() - self.row_start) as u32,
        });
        self.row_start = delta.runs.len();
    }

    /// The bytes in use on the heap.
    #[inline]
    pub fn memory_usage(&self) -> usize {
        self.delta.memory_usage()
    }

    /// The relation. An open row with runs is ended, and targets that have no row get an empty one.
    ///
    /// # Errors
    /// If the states or runs outgrew their 32-bit ids.
    pub fn finish(mut self) -> Result<Delta, LimitError> {
        if self.delta.runs.len() > self.row_start {
            self.end_row();
        }
        if self.state_bound.max(self.num_rows()) > State::LIMIT || !self.delta.has_room(0, 0) {
            return Err(LimitError::IDS);
        }
        self.delta.grow(self.state_bound);
        Ok(self.delta)
    }
}
