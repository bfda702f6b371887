//! Building a relation in order, by appending.

use std::ops::{Range, RangeInclusive};

use super::invariants::are_in_order;
use super::{Delta, LIST_BIT, Row, StoredRun};
use crate::{LimitError, State, StatePost, Symbol};

/// Builds a [`Delta`] row by row, for states 0, 1, 2 and so on. A *row* is the transitions that
/// leave one state. This is the fastest way to make a relation.
///
/// One row is *open* at a time. [`push`](Self::push) adds to it in ascending order of symbols, and
/// joins neighbouring symbols that have the same targets. [`end_row`](Self::end_row) goes on to the
/// next state. A row that is ended never changes.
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
    /// Where the open row starts in `delta.runs`. It has all the runs from there on.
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
    #[inline]
    pub fn with_capacity(states: usize, runs: usize) -> Self {
        let mut builder = Self::default();
        builder.delta.rows = Vec::with_capacity(states);
        builder.delta.runs = Vec::with_capacity(runs);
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

    /// Adds to the open row a transition under each of `symbols` to each of `targets`. With no
    /// targets it does nothing.
    ///
    /// ```
    /// use mata_core::{DeltaBuilder, State, Symbol};
    ///
    /// let [p, q] = [0, 1].map(State::new);
    /// let [a, b, c] = ['a', 'b', 'c'].map(Symbol::from);
    /// let mut builder = DeltaBuilder::new();
    /// builder.push(a..=a, &[q]);
    /// builder.push(b..=b, &[q]);
    /// builder.push(c..=c, &[p, q]);
    /// builder.end_row();
    /// assert!(builder.post(p).runs().map(|run| run.range()).eq([a..=b, c..=c]));
    /// ```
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

    #[inline]
    fn push_list(&mut self, first: Symbol, last: Symbol, targets: &[State]) {
        let Delta { runs, lists, .. } = &mut self.delta;
        // The last entry of `lists` is the highest target of the last list, which mostly differs.
        if lists.last() == targets.last()
            && let Some(run) = runs[self.row_start..].last_mut()
            && run.continues_with(first, targets, lists)
        {
            run.last = last;
        } else if self.delta.has_room(1, targets.len() + 1) {
            assert!(targets.is_sorted_by(|p, q| p < q), "targets must ascend");
            let head = self.delta.store(targets);
            self.delta.runs.push(StoredRun { first, last, head });
        } else {
            self.state_bound = u64::MAX;
        }
    }

    /// Ends the open row, and opens that of the next state.
    #[inline]
    pub fn end_row(&mut self) {
        let delta = &mut self.delta;
        debug_assert!(are_in_order(&delta.runs[self.row_start..]));
        let last = Symbol::new(self.next_symbol.saturating_sub(1) as u32);
        delta.symbol_bound = delta.symbol_bound.max(last);
        delta.rows.push(Row {
            start: self.row_start as u32,
            len: (delta.runs.len() - self.row_start) as u32,
        });
        (self.row_start, self.next_symbol, self.last_target) = (delta.runs.len(), 0, 0);
    }

    /// Appends whole rows from three flat arrays, which is faster than run by run.
    ///
    /// `row_ends[i]` is the index in `runs` at which row `i` ends and the next row starts. A run is
    /// its first symbol, its last symbol, and the index in `targets` at which its targets end.
    ///
    /// ```
    /// use mata_core::{DeltaBuilder, State, Symbol};
    ///
    /// let [a, z] = ['a', 'z'].map(Symbol::from);
    /// let mut builder = DeltaBuilder::new();
    /// builder.push_rows(&[1, 2], &[(a, z, 2), (a, a, 3)], &[0, 1, 1].map(State::new));
    /// assert_eq!(builder.post(State::new(0)).targets(z), [0, 1].map(State::new));
    /// assert_eq!(builder.finish()?.num_transitions(), 53);
    /// # Ok::<(), mata_core::LimitError>(())
    /// ```
    ///
    /// # Panics
    /// As [`push`](Self::push) does, if a run has no target, if an end is out of order or out of
    /// bounds, or if the open row has runs.
    // For the searches of mata-algos, whose rows are already in this form.
    #[doc(hidden)]
    pub fn push_rows(
        &mut self,
        row_ends: &[u32],
        runs: &[(Symbol, Symbol, u32)],
        targets: &[State],
    ) {
        let delta = &mut self.delta;
        assert_eq!(
            self.row_start,
            delta.runs.len(),
            "the open row must be empty"
        );
        // Each run has one target, and `extra` are beyond those. A run with a list has at least one
        // of the extra targets, and also stores its first target and a count.
        let extra = targets.len().saturating_sub(runs.len());
        let in_lists = extra + 2 * extra.min(runs.len());
        // Find the highest target. Every processor has a vector comparison for signed numbers, and
        // flipping the top bit turns the unsigned order into the signed one.
        let flipped = targets
            .iter()
            .map(|target| (target.get() ^ LIST_BIT) as i32);
        let highest = flipped.fold(i32::MIN, i32::max) as u32 ^ LIST_BIT;
        if highest >= LIST_BIT || !delta.has_room(runs.len(), in_lists) {
            self.state_bound = u64::MAX;
            return;
        }
        if !targets.is_empty() {
            self.state_bound = self.state_bound.max(u64::from(highest) + 1);
        }
        delta.lists.reserve(in_lists);
        match extra {
            0 => self.append_rows::<false>(row_ends, runs, targets),
            _ => self.append_rows::<true>(row_ends, runs, targets),
        }
    }

    /// The loop of `push_rows`. It is compiled twice, since without lists its variables fit in
    /// registers.
    #[inline(never)]
    fn append_rows<const HAS_LISTS: bool>(
        &mut self,
        row_ends: &[u32],
        runs: &[(Symbol, Symbol, u32)],
        targets: &[State],
    ) {
        let delta = &mut self.delta;
        let first_row = delta.rows.len();
        delta
            .rows
            .resize(first_row + row_ends.len(), Row::default());
        delta
            .runs
            .resize(self.row_start + runs.len(), StoredRun::default());
        if !HAS_LISTS {
            let ends = runs
                .iter()
                .zip(1..)
                .fold(0, |any, (run, end)| any | run.2 ^ end);
            assert!(
                ends == 0 && targets.len() == runs.len(),
                "a run must have a target"
            );
        }
        let (mut at, mut start, mut len) = (0, 0, self.row_start);
        let (stored, mut highest) = (&mut delta.runs[..], i64::from(delta.symbol_bound.get()));
        for (row, &runs_end) in delta.rows[first_row..].iter_mut().zip(row_ends) {
            assert!(
                (at..=runs.len()).contains(&(runs_end as usize)),
                "rows must end in order"
            );
            // `previous` is the last symbol of the run before. At -2 it touches no symbol, not even
            // 0.
            let (row_start, mut previous, mut last_head) = (len, -2, 0);
            while at < runs_end as usize {
                let (first, last, end) = runs[at];
                let gap = i64::from(first.get()) - previous;
                assert!(gap > 0 && first <= last, "runs must ascend");
                let head = match targets.get(start as usize) {
                    _ if !HAS_LISTS => targets[at],
                    Some(&only) if end == start + 1 => only,
                    _ => store_list(
                        targets,
                        start..end,
                        if gap == 1 { last_head } else { 0 },
                        &mut delta.lists,
                    ),
                };
                if head.get() == last_head && gap == 1 {
                    stored[len - 1].last = last;
                } else {
                    stored[len] = StoredRun { first, last, head };
                    len += 1;
                }
                (previous, last_head, start, at) = (last.get().into(), head.get(), end, at + 1);
            }
            *row = Row {
                start: row_start as u32,
                len: (len - row_start) as u32,
            };
            highest = highest.max(previous);
        }
        delta.runs.truncate(len);
        (delta.symbol_bound, self.row_start) = (Symbol::new(highest as u32), len);
    }

    /// The bytes in use on the heap.
    #[inline]
    pub fn memory_usage(&self) -> usize {
        self.delta.memory_usage()
    }

    /// The relation. An open row with runs is ended, and targets that have no row get an empty one.
    ///
    /// ```
    /// use mata_core::{DeltaBuilder, State, Symbol};
    ///
    /// let [a] = ['a'].map(Symbol::from);
    /// let mut builder = DeltaBuilder::new();
    /// builder.end_row(); // State 0 has no transition.
    /// builder.push(a..=a, &[State::new(4)]);
    /// let delta = builder.finish()?;
    /// assert!(delta.contains(State::new(1), a, State::new(4)));
    /// assert_eq!(delta.num_states(), 5);
    /// # Ok::<(), mata_core::LimitError>(())
    /// ```
    ///
    /// # Errors
    /// If the states or runs outgrew their 32-bit ids.
    #[inline]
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
        debug_assert!(self.delta.is_well_formed());
        Ok(self.delta)
    }
}

/// The `head` for a run whose targets are `all[places]`. If the run before it, whose head is
/// `neighbour`, has the same targets, that head is returned. Otherwise a new list is stored.
#[inline(never)]
fn store_list(all: &[State], places: Range<u32>, neighbour: u32, lists: &mut Vec<State>) -> State {
    let targets = &all[places.start as usize..places.end as usize];
    assert!(!targets.is_empty(), "a run must have a target");
    // If the neighbour has a list, that is the last one in `lists`.
    let start = (neighbour ^ LIST_BIT) as usize + 1;
    if start + targets.len() == lists.len()
        && lists.last() == targets.last()
        && lists[start..] == *targets
    {
        return State::new(neighbour);
    }
    let (head, mut least) = (State::new(LIST_BIT | lists.len() as u32), 0);
    lists.push(State::new(targets.len() as u32));
    // One loop copies and checks, since most lists are too short for more.
    for &target in targets {
        assert!(least <= target.get(), "targets must ascend");
        least = target.get() + 1;
        lists.push(target);
    }
    head
}
