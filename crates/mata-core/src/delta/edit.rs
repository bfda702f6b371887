//! Edits in any order.
//!
//! A row that grows moves to the end of the arena, and a changed list of targets is written
//! anew. Once more than half of the storage is left behind like this, all is packed again, which
//! the edits since the last packing have paid for.

use std::ops::{Range, RangeInclusive};

use super::{Delta, LIST_BIT, Row, StoredRun};
use crate::ord_vec::merge;
use crate::{LimitError, State, StatePost, Symbol};

impl Delta {
    /// Adds a transition, and its states, and says whether it was new.
    ///
    /// # Panics
    /// If a state is not below [`State::LIMIT`].
    pub fn add(&mut self, source: State, symbol: Symbol, target: State) -> bool {
        self.grow(source.max(target).index() + 1);
        let old = self.post(source).targets(symbol);
        let Err(position) = old.binary_search(&target) else {
            return false;
        };
        if old.is_empty() {
            self.set_targets(source, symbol, &[target]);
        } else {
            let new = [&old[..position], &[target], &old[position..]].concat();
            self.set_targets(source, symbol, &new);
        }
        true
    }

    /// Removes a transition and says whether it was there. Its states stay.
    pub fn remove(&mut self, source: State, symbol: Symbol, target: State) -> bool {
        let old = self.post(source).targets(symbol);
        let Ok(position) = old.binary_search(&target) else {
            return false;
        };
        let new = [&old[..position], &old[position + 1..]].concat();
        self.set_targets(source, symbol, &new);
        true
    }

    /// Adds a transition under each of `symbols`, at a cost that does not depend on their number.
    ///
    /// # Panics
    /// If a state is not below [`State::LIMIT`].
    pub fn add_range(&mut self, source: State, symbols: RangeInclusive<Symbol>, target: State) {
        self.grow(source.max(target).index() + 1);
        let (first, last) = symbols.into_inner();
        if first <= last {
            let head = target;
            let runs = &[StoredRun { first, last, head }];
            self.add_post(source, StatePost { runs, lists: &[] });
        }
    }

    /// Gives `source` every transition of `post`, a row of another relation, as well.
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
        // The lowest symbol that is still to be written.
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
        self.end_edit();
    }

    /// Removes every transition that leaves `source`.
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

    /// Appends a run to the row that starts at `start` and ends the arena.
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

    /// Replaces the targets of one symbol, which splits or joins the runs around it.
    fn set_targets(&mut self, source: State, symbol: Symbol, targets: &[State]) {
        let (below, above) = (symbol.previous(), symbol.next());
        let row = &self.runs[self.rows[source.index()].range()];
        assert!(
            self.has_room(row.len() + 2, targets.len() + 1),
            "{}",
            LimitError::IDS
        );
        let start = row.partition_point(|run| run.last < below.unwrap_or(symbol));
        let touching = row[start..]
            .iter()
            .take_while(|run| run.first <= above.unwrap_or(symbol));
        let window = start..start + touching.count();
        let old = &row[window.clone()];

        let before = old.first().zip(below).filter(|(run, _)| run.first < symbol);
        let mut before = before.map(|(&run, last)| StoredRun { last, ..run });
        let after = old.last().zip(above).filter(|(run, _)| run.last > symbol);
        let mut after = after.map(|(&run, first)| StoredRun { first, ..run });
        self.dead_targets += old
            .iter()
            .map(|run| list_len(run, &self.lists))
            .sum::<usize>();

        let mut middle = None;
        if !targets.is_empty() {
            let is_same = |run: &mut StoredRun| run.targets(&self.lists) == targets;
            let first = before.take_if(is_same).map_or(symbol, |run| run.first);
            let last = after.take_if(is_same).map_or(symbol, |run| run.last);
            let head = self.store(targets);
            middle = Some(StoredRun { first, last, head });
            self.symbol_bound = self.symbol_bound.max(symbol);
        }
        self.splice(source, window, [before, middle, after]);
        self.end_edit();
    }

    /// Replaces the runs at `window`, counted from the start of the row.
    fn splice(&mut self, source: State, window: Range<usize>, new: [Option<StoredRun>; 3]) {
        let row = &mut self.rows[source.index()];
        let (old_len, added) = (row.len as usize, new.iter().flatten().count());
        let new_len = old_len - window.len() + added;
        if new_len > old_len {
            if row.range().end < self.runs.len() {
                let moved = row.range();
                row.start = self.runs.len() as u32;
                self.runs.extend_from_within(moved);
                self.dead_runs += old_len;
            }
            self.runs
                .resize(row.start as usize + new_len, StoredRun::default());
        } else {
            self.dead_runs += old_len - new_len;
        }
        row.len = new_len as u32;
        let runs = &mut self.runs[row.start as usize..];
        runs.copy_within(window.end..old_len, window.start + added);
        for (slot, run) in runs[window.start..]
            .iter_mut()
            .zip(new.into_iter().flatten())
        {
            *slot = run;
        }
    }

    fn end_edit(&mut self) {
        const ALWAYS_TOLERATED: usize = 256;
        self.is_edited = true;
        let stored = self.rows.len() + self.runs.len() + self.lists.len();
        if self.dead_runs + self.dead_targets > stored / 2 + ALWAYS_TOLERATED {
            // Should that not fit, the loose form still serves.
            self.pack();
        }
    }

    /// Stores everything in order, with shared lists copied apart, and says whether that fit.
    pub(super) fn pack(&mut self) -> bool {
        let mut packed = Self {
            rows: Vec::with_capacity(self.rows.len()),
            runs: Vec::with_capacity(self.num_runs()),
            symbol_bound: self.symbol_bound,
            ..Self::new()
        };
        for row in &self.rows {
            let start = packed.runs.len() as u32;
            packed.rows.push(Row { start, ..*row });
            packed.runs.extend_from_slice(&self.runs[row.range()]);
        }
        for at in 0..if self.lists.is_empty() {
            0
        } else {
            packed.runs.len()
        } {
            let run = packed.runs[at];
            if !packed.has_room(0, list_len(&run, &self.lists)) {
                return false;
            }
            packed.runs[at].head = packed.store(run.targets(&self.lists));
        }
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
