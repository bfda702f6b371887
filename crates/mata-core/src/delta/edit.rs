//! Edits in any order.
//!
//! A row or a list of targets that has no room to grow moves to the end of its array, and reserves
//! spare entries there, as a `Vec` does. Its old place stays unused. Once more than half of the
//! storage is unused, the arrays are packed. That takes linear time, but it takes as much work to
//! waste so many entries, so the amortized cost of an edit stays the same.

use std::ops::{Range, RangeInclusive};

use super::invariants::are_in_order;
use super::{Delta, LIST_BIT, Row, StoredRun};
use crate::ord_vec::merge;
use crate::{LimitError, State, StatePost, Symbol};

/// An entry of `runs` that the row before it may grow into. No real run ends before it starts.
const SPARE_RUN: StoredRun = StoredRun {
    first: Symbol::EPSILON,
    last: Symbol::MIN,
    head: State::new(0),
};
/// An entry of `lists` that the list before it may grow into. It reads as a count of 0, and a real
/// list has at least two targets.
const SPARE_TARGET: State = State::new(0);
/// A shorter row is copied about as fast as it is searched, and gets no spare entries.
const LONG_ROW: usize = 16;

impl Delta {
    /// Adds a transition, and its states, and says whether it was new.
    ///
    /// ```
    /// use mata_core::{Delta, State, Symbol};
    ///
    /// let [p, q] = [0, 1].map(State::new);
    /// let [a, b] = ['a', 'b'].map(Symbol::from);
    /// let mut delta = Delta::new();
    /// assert!(delta.add(p, a, q) && delta.add(p, b, q) && !delta.add(p, a, q));
    /// // The two symbols are neighbours, so they share a run.
    /// assert_eq!((delta.num_transitions(), delta.num_runs()), (2, 1));
    /// ```
    ///
    /// # Panics
    /// If a state is not below [`State::LIMIT`].
    pub fn add(&mut self, source: State, symbol: Symbol, target: State) -> bool {
        self.grow(source.max(target).index() + 1);
        self.add_to_symbols(source, symbol, symbol, target)
    }

    /// Adds `target` under the symbols `first..=last`, which all have the same targets so far.
    fn add_to_symbols(
        &mut self,
        source: State,
        first: Symbol,
        last: Symbol,
        target: State,
    ) -> bool {
        let old = self.post(source).targets(first);
        // Targets mostly come in order.
        let found = match old.last() {
            Some(&highest) if highest >= target => old.binary_search(&target),
            _ => Err(old.len()),
        };
        let Err(position) = found else {
            return false;
        };
        if old.is_empty() {
            self.set_targets(source, first, last, &[target]);
        } else if let Some(at) = self.run_with_list(source, first, last) {
            self.insert_target(at, position, target);
            self.join_neighbours(source, at);
        } else {
            let new = [&old[..position], &[target], &old[position..]].concat();
            self.set_targets(source, first, last, &new);
        }
        true
    }

    /// Removes a transition and says whether it was there. Its states stay.
    ///
    /// ```
    /// use mata_core::{Delta, State, Symbol};
    ///
    /// let [p, q] = [0, 1].map(State::new);
    /// let [a] = ['a'].map(Symbol::from);
    /// let mut delta = Delta::new();
    /// delta.add(p, a, q);
    /// assert!(delta.remove(p, a, q) && !delta.remove(p, a, q));
    /// assert_eq!((delta.num_transitions(), delta.num_states()), (0, 2));
    /// ```
    pub fn remove(&mut self, source: State, symbol: Symbol, target: State) -> bool {
        let old = self.post(source).targets(symbol);
        let Ok(position) = old.binary_search(&target) else {
            return false;
        };
        match self.run_with_list(source, symbol, symbol) {
            Some(at) if old.len() > 2 => {
                self.remove_target(at, position);
                self.join_neighbours(source, at);
            }
            _ => {
                let new = [&old[..position], &old[position + 1..]].concat();
                self.set_targets(source, symbol, symbol, &new);
            }
        }
        true
    }

    /// Adds a transition under each of `symbols`, at a cost that does not depend on their number.
    ///
    /// ```
    /// use mata_core::{Delta, State, Symbol};
    ///
    /// let [p, q] = [0, 1].map(State::new);
    /// let mut delta = Delta::new();
    /// delta.add_range(p, Symbol::MIN..=Symbol::new(999_999), q);
    /// assert_eq!((delta.num_transitions(), delta.num_runs()), (1_000_000, 1));
    /// ```
    ///
    /// # Panics
    /// If a state is not below [`State::LIMIT`].
    pub fn add_range(&mut self, source: State, symbols: RangeInclusive<Symbol>, target: State) {
        self.grow(source.max(target).index() + 1);
        let (first, last) = symbols.into_inner();
        if first > last {
            return;
        }
        let row = &self.runs[self.rows[source.index()].range()];
        let next = row.get(row.partition_point(|run| run.last < first));
        // The symbols have the same targets so far if they lie in one run, or outside all runs.
        let have_same_targets =
            next.is_none_or(|run| last < run.first || run.first <= first && last <= run.last);
        if have_same_targets {
            self.add_to_symbols(source, first, last, target);
        } else {
            let head = target;
            let runs = &[StoredRun { first, last, head }];
            self.add_post(source, StatePost { runs, lists: &[] });
        }
    }

    /// Gives `source` every transition of `post`, a row of another relation, as well.
    ///
    /// ```
    /// use mata_core::{Delta, State, Symbol};
    ///
    /// let [p, q] = [0, 1].map(State::new);
    /// let [a] = ['a'].map(Symbol::from);
    /// let (mut delta, mut other) = (Delta::new(), Delta::new());
    /// delta.add(p, a, p);
    /// other.add(q, a, q);
    /// delta.add_post(p, other.post(q));
    /// assert_eq!(delta.post(p).targets(a), [p, q]);
    /// ```
    ///
    /// # Panics
    /// If `source` is not below [`State::LIMIT`].
    pub fn add_post(&mut self, source: State, post: StatePost<'_>) {
        let highest = post
            .runs()
            .map(|run| run.targets[run.targets.len() - 1])
            .max();
        self.grow(highest.map_or(source, |q| q.max(source)).index() + 1);
        let old = self.rows[source.index()];
        let start = self.runs.len();
        let (mut own, mut added) = (old.range(), post.runs);
        let mut united = Vec::new();
        // Merge the two rows. Each piece ends where a run of either row starts or ends.
        // `from` is the lowest symbol that is still to be written.
        let mut from = Some(Symbol::MIN);
        while let Some(low) = from {
            let mine = self.runs[own.clone()].first().copied();
            let theirs = added.first();
            let heads = || mine.iter().chain(theirs);
            let Some(first) = heads().map(|run| run.first.max(low)).min() else {
                break;
            };
            let ends = heads().map(|run| match run.first.previous() {
                Some(before) if before >= first => before,
                _ => run.last,
            });
            let last = ends.min().unwrap_or(first);
            let is_open = |run: &&StoredRun| run.first <= first;
            let own_targets = mine
                .as_ref()
                .filter(is_open)
                .map(|run| run.targets(&self.lists));
            let new_targets = theirs.filter(is_open).map(|run| run.targets(post.lists));
            let both = merge(own_targets.unwrap_or(&[]), new_targets.unwrap_or(&[]));
            united.clear();
            united.extend(both.map(|(target, _)| target));
            self.push_run(start, first, last, &united);
            own.start += usize::from(mine.is_some_and(|run| run.last == last));
            added = &added[usize::from(theirs.is_some_and(|run| run.last == last))..];
            from = last.next();
        }
        self.clear_row(source);
        self.rows[source.index()] = Row {
            start: start as u32,
            len: (self.runs.len() - start) as u32,
        };
        debug_assert!(self.is_row_well_formed(source));
        self.end_edit();
    }

    /// Removes every transition that leaves `source`.
    ///
    /// ```
    /// use mata_core::{Delta, State, Symbol};
    ///
    /// let [p, q] = [0, 1].map(State::new);
    /// let [a] = ['a'].map(Symbol::from);
    /// let mut delta = Delta::new();
    /// delta.add(p, a, q);
    /// delta.add(q, a, p);
    /// delta.clear_post(p);
    /// assert!(delta.post(p).is_empty() && delta.contains(q, a, p));
    /// ```
    pub fn clear_post(&mut self, source: State) {
        if source.index() < self.rows.len() {
            self.clear_row(source);
            self.end_edit();
        }
    }

    fn clear_row(&mut self, source: State) {
        let row = std::mem::take(&mut self.rows[source.index()]);
        self.dead_runs += row.len as usize;
        for run in &self.runs[row.range()] {
            self.dead_targets += list_len(run, &self.lists);
        }
    }

    /// Appends a run to the last row in `runs`, which starts at `start`.
    fn push_run(&mut self, start: usize, first: Symbol, last: Symbol, targets: &[State]) {
        self.symbol_bound = self.symbol_bound.max(last);
        match self.runs[start..].last_mut() {
            Some(run) if run.continues_with(first, targets, &self.lists) => run.last = last,
            _ => {
                assert!(self.has_room(1, targets.len() + 1), "{}", LimitError::IDS);
                let head = self.store(targets);
                self.runs.push(StoredRun { first, last, head });
            }
        }
    }

    /// The index of the run whose symbols are exactly `first..=last`, if it has several targets.
    fn run_with_list(&self, source: State, first: Symbol, last: Symbol) -> Option<usize> {
        let row = self.rows[source.index()].range();
        let at = row.start + self.runs[row.clone()].partition_point(|run| run.last < first);
        let run = self.runs[..row.end].get(at)?;
        ((run.first, run.last) == (first, last) && run.head.get() >= LIST_BIT).then_some(at)
    }

    /// Where the targets of the run at `at` are in `lists`. Their count stands before them.
    fn list_of(&self, at: usize) -> Range<usize> {
        let start = (self.runs[at].head.get() - LIST_BIT) as usize + 1;
        start..start + self.lists[start - 1].index()
    }

    fn insert_target(&mut self, at: usize, position: usize, target: State) {
        let mut list = self.list_of(at);
        if self.lists.get(list.end) != Some(&SPARE_TARGET) {
            assert!(self.has_room(0, 2 * list.len() + 1), "{}", LimitError::IDS);
            if list.end < self.lists.len() {
                self.runs[at].head = State::new(LIST_BIT | self.lists.len() as u32);
                self.lists.extend_from_within(list.start - 1..list.end);
                self.dead_targets += 1 + list.len();
                list = self.list_of(at);
            }
            self.lists.resize(list.end + list.len() / 2, SPARE_TARGET);
        }
        debug_assert_eq!(self.lists[list.end], SPARE_TARGET);
        let place = list.start + position;
        self.lists.copy_within(place..list.end, place + 1);
        self.lists[place] = target;
        debug_assert!(place == list.start || self.lists[place - 1] < target);
        debug_assert!(place == list.end || target < self.lists[place + 1]);
        self.lists[list.start - 1] = State::from_index(list.len() + 1);
    }

    fn remove_target(&mut self, at: usize, position: usize) {
        let list = self.list_of(at);
        debug_assert!(list.len() > 2, "a run with one target has no list");
        let place = list.start + position;
        self.lists.copy_within(place + 1..list.end, place);
        self.lists[list.end - 1] = SPARE_TARGET;
        self.lists[list.start - 1] = State::from_index(list.len() - 1);
        self.dead_targets += 1;
    }

    /// Ends an edit of the list of the run at `at`, which may now equal that of a neighbour.
    fn join_neighbours(&mut self, source: State, at: usize) {
        let row = self.rows[source.index()].range();
        let are_one = |left: usize| {
            let (left, right) = (&self.runs[left], &self.runs[left + 1]);
            left.continues_with(right.first, right.targets(&self.lists), &self.lists)
        };
        let first = at - usize::from(at > row.start && are_one(at - 1));
        let last = at + usize::from(at + 1 < row.end && are_one(at));
        if first < last {
            self.dead_targets += (last - first) * list_len(&self.runs[at], &self.lists);
            let joined = StoredRun {
                first: self.runs[first].first,
                last: self.runs[last].last,
                ..self.runs[at]
            };
            let window = first - row.start..last + 1 - row.start;
            self.splice(source, window, [Some(joined), None, None]);
        }
        self.end_edit();
    }

    /// Replaces the targets of `first..=last`, which splits or joins the runs around those symbols.
    fn set_targets(&mut self, source: State, first: Symbol, last: Symbol, targets: &[State]) {
        debug_assert!(targets.is_sorted_by(|p, q| p < q));
        let (below, above) = (first.previous(), last.next());
        let row = &self.runs[self.rows[source.index()].range()];
        assert!(
            self.has_room(2 * row.len() + 3, 2 * targets.len() + 3),
            "{}",
            LimitError::IDS
        );
        let start = row.partition_point(|run| run.last < below.unwrap_or(first));
        let touching = row[start..]
            .iter()
            .take_while(|run| run.first <= above.unwrap_or(last));
        let window = start..start + touching.count();
        let old = &row[window.clone()];

        // What is left of the old runs below `first` and above `last`.
        let before = old.first().zip(below).filter(|(run, _)| run.first < first);
        let mut before = before.map(|(&run, last)| StoredRun { last, ..run });
        let after = old.last().zip(above).filter(|(run, _)| run.last > last);
        let mut after = after.map(|(&run, first)| StoredRun { first, ..run });
        let entries = |run: &StoredRun| list_len(run, &self.lists);
        let old_size: usize = old.iter().map(entries).sum();

        let is_same = |run: &mut StoredRun| run.targets(&self.lists) == targets;
        let first = before.take_if(is_same).map_or(first, |run| run.first);
        let last = after.take_if(is_same).map_or(last, |run| run.last);
        let mut kept_size: usize = before.iter().chain(&after).map(entries).sum();
        // The two ends of a run that is split each get a list of their own.
        if let (Some(before), Some(after)) = (&before, &mut after)
            && before.head == after.head
            && let size @ 1.. = entries(before)
        {
            let list = (before.head.get() - LIST_BIT) as usize;
            after.head = State::new(LIST_BIT | self.lists.len() as u32);
            self.lists.extend_from_within(list..list + size);
            kept_size -= size;
        }
        self.dead_targets += old_size - kept_size;

        let middle = (!targets.is_empty()).then(|| {
            self.symbol_bound = self.symbol_bound.max(last);
            let head = self.store(targets);
            StoredRun { first, last, head }
        });
        self.splice(source, window, [before, middle, after]);
        self.end_edit();
    }

    /// Replaces the runs at `window`, counted from the start of the row.
    fn splice(&mut self, source: State, window: Range<usize>, new: [Option<StoredRun>; 3]) {
        let old_len = self.rows[source.index()].len as usize;
        let added = new.iter().flatten().count();
        let new_len = old_len - window.len() + added;
        if new_len > old_len {
            self.make_room_in_row(source, new_len - old_len);
        } else {
            self.dead_runs += old_len - new_len;
        }
        let row = &mut self.rows[source.index()];
        row.len = new_len as u32;
        let runs = &mut self.runs[row.start as usize..];
        runs.copy_within(window.end..old_len, window.start + added);
        for (slot, run) in runs[window.start..]
            .iter_mut()
            .zip(new.into_iter().flatten())
        {
            *slot = run;
        }
        debug_assert!(
            are_in_order(
                &runs[window.start.saturating_sub(1)..new_len.min(window.start + added + 1)]
            ),
            "the new runs fit between their neighbours"
        );
    }

    /// Reserves `count` entries right after the row of `source`, so that the row can grow in place.
    fn make_room_in_row(&mut self, source: State, count: usize) {
        let row = self.rows[source.index()].range();
        let is_spare = |run: &StoredRun| run.first > run.last;
        let next = self.runs.get(row.end..row.end + count);
        if next.is_some_and(|runs| runs.iter().all(is_spare)) {
            self.dead_runs -= count;
            self.spare_runs -= count;
            return;
        }
        let mut spare = 0;
        if row.end < self.runs.len() {
            self.rows[source.index()].start = self.runs.len() as u32;
            self.runs.extend_from_within(row.clone());
            spare = if row.len() < LONG_ROW {
                0
            } else {
                row.len() / 2
            };
            self.dead_runs += row.len() + spare;
            self.spare_runs += spare;
        }
        self.runs.resize(self.runs.len() + count + spare, SPARE_RUN);
    }

    fn end_edit(&mut self) {
        const ALWAYS_TOLERATED: usize = 256;
        debug_assert!(self.spare_runs <= self.dead_runs && self.dead_runs <= self.runs.len());
        self.is_edited = true;
        let stored = self.rows.len() + self.runs.len() + self.lists.len();
        // Spare entries are no waste. If they counted, packing would drop them, the next edit
        // would reserve them again, and so every edit would pack.
        if self.dead_runs - self.spare_runs + self.dead_targets > stored / 2 + ALWAYS_TOLERATED {
            // If packing fails, the unpacked form is still valid.
            self.pack();
        }
    }

    /// Stores everything in order, with no spare entries, and says whether that fit.
    pub(super) fn pack(&mut self) -> bool {
        let mut packed = Self {
            rows: Vec::with_capacity(self.rows.len()),
            runs: Vec::with_capacity(self.num_runs()),
            symbol_bound: self.symbol_bound,
            first_epsilon: self.first_epsilon,
            ..Self::new()
        };
        for row in &self.rows {
            let start = packed.runs.len() as u32;
            packed.rows.push(Row { start, ..*row });
            packed.runs.extend_from_slice(&self.runs[row.range()]);
        }
        // Without lists, every run has its target in itself and is done.
        let unfinished = if self.lists.is_empty() {
            0
        } else {
            packed.runs.len()
        };
        for at in 0..unfinished {
            let run = packed.runs[at];
            if !packed.has_room(0, list_len(&run, &self.lists)) {
                return false;
            }
            packed.runs[at].head = packed.store(run.targets(&self.lists));
        }
        debug_assert!(self.is_well_formed() && packed.is_well_formed());
        *self = packed;
        true
    }
}

/// The entries of `lists` that `run` refers to.
fn list_len(run: &StoredRun, lists: &[State]) -> usize {
    if run.head.get() < LIST_BIT {
        0
    } else {
        run.targets(lists).len() + 1
    }
}
