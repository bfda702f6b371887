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
    state_bound: u64,
    /// One more than the last symbol of the open row, or 0.
    next_symbol: u64,
    /// One more than the only target of the open row's last run, or 0.
    last_target: u64,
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
    #[inline(always)]
    pub fn push(&mut self, symbols: RangeInclusive<Symbol>, targets: &[State]) {
        let (first, last) = symbols.into_inner();
        let Some(highest) = targets.last().map(|target| u64::from(target.get()) + 1) else {
            return;
        };
        assert!(
            self.next_symbol <= first.get().into() && first <= last,
            "runs must ascend"
        );
        let is_adjacent = self.next_symbol == first.get().into();
        self.next_symbol = u64::from(last.get()) + 1;
        self.state_bound = self.state_bound.max(highest);
        if targets.len() > 1 {
            self.last_target = 0;
            self.push_list(first, last, targets);
        } else if std::mem::replace(&mut self.last_target, highest) == highest && is_adjacent {
            if let Some(previous) = self.delta.runs.last_mut() {
                previous.last = last;
            }
        } else {
            // A target past the limit must not pass for a list; `finish` reports it.
            let head = State::new(targets[0].get() & !LIST_BIT);
            self.delta.runs.push(StoredRun { first, last, head });
        }
    }

    fn push_list(&mut self, first: Symbol, last: Symbol, targets: &[State]) {
        assert!(targets.is_sorted_by(|p, q| p < q), "targets must ascend");
        let has_room = self.delta.has_room(1, targets.len() + 1);
        match self.delta.runs[self.row_start..].last_mut() {
            Some(run) if run.continues_with(first, targets, &self.delta.lists) => run.last = last,
            _ if has_room => {
                let head = self.delta.store(targets);
                self.delta.runs.push(StoredRun { first, last, head });
            }
            _ => self.state_bound = u64::MAX,
        }
    }

    /// Ends the open row, and opens that of the next state.
    #[inline]
    pub fn end_row(&mut self) {
        let delta = &mut self.delta;
        let last = Symbol::new(self.next_symbol.saturating_sub(1) as u32);
        delta.symbol_bound = delta.symbol_bound.max(last);
        delta.rows.push(Row {
            start: self.row_start as u32,
            len: (delta.runs.len() - self.row_start) as u32,
        });
        (self.row_start, self.next_symbol, self.last_target) = (delta.runs.len(), 0, 0);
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
        if self.state_bound.max(self.num_rows() as u64) > State::LIMIT as u64
            || !self.delta.has_room(0, 0)
        {
            return Err(LimitError::IDS);
        }
        self.delta.grow(self.state_bound as usize);
        Ok(self.delta)
    }
}
