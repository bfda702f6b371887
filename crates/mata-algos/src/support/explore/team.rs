//! A step of an exploration on several threads, as on an assembly line.
//!
//! One thread numbers the keys that were drafted in the step before. Another stores the rows that were
//! numbered then. Whoever has nothing else to do drafts new rows. So only one thread touches the table,
//! which needs no lock and hands out its numbers in order.
//!
//! The total work is that of one thread. Numbering is not shared, so it bounds the gain.

use std::num::NonZero;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use mata_core::{LimitError, Meter};

use super::keys::Numbering;
use super::{Draft, Drafter, Exploration, Output, tuning};
use crate::support::crew::Crew;

pub(super) struct Team<S> {
    crew: Crew,
    /// One for each helper.
    pub(super) scratches: Vec<S>,
    /// The drafts at each station, oldest first.
    unnumbered: Vec<Draft>,
    unstored: Vec<Draft>,
    empty: Vec<Draft>,
    /// The rows of those that are `unnumbered`.
    pub(super) num_unnumbered: usize,
    /// The states that the last step has found.
    num_found: usize,
}

enum Task<'a, N> {
    Number(&'a mut [Draft], &'a mut N),
    Store(&'a mut [Draft], &'a mut Output),
    Draft(Range<usize>, &'a mut Draft),
}

fn number(drafts: &mut [Draft], numbering: &mut impl Numbering) -> Result<(), LimitError> {
    drafts
        .iter_mut()
        .try_for_each(|draft| apart(draft, |draft| draft.number(numbering)))
}

fn store(drafts: &mut [Draft], output: &mut Output) {
    drafts
        .iter_mut()
        .for_each(|draft| draft.store(&mut output.rows, &mut output.finals));
}

/// Works on `value` in the thread's own stack. Where it lies, it shares cache lines with what other
/// threads write, and they would fight over those.
fn apart<T: Default, R>(value: &mut T, work: impl FnOnce(&mut T) -> R) -> R {
    let mut own = std::mem::take(value);
    let result = work(&mut own);
    *value = own;
    result
}

impl<S: Default> Team<S> {
    pub(super) fn new(threads: NonZero<usize>) -> Self {
        let crew = Crew::new(threads);
        Self {
            scratches: (1..crew.num_threads()).map(|_| S::default()).collect(),
            crew,
            unnumbered: Vec::new(),
            unstored: Vec::new(),
            empty: Vec::new(),
            num_unnumbered: 0,
            num_found: 0,
        }
    }

    pub(super) fn num_threads(&self) -> usize {
        self.crew.num_threads()
    }

    /// Takes every draft to the end of the line.
    #[inline(never)]
    pub(super) fn catch_up(
        &mut self,
        numbering: &mut impl Numbering,
        output: &mut Output,
    ) -> Result<(), LimitError> {
        number(&mut self.unnumbered, numbering)?;
        self.unstored.append(&mut self.unnumbered);
        store(&mut self.unstored, output);
        self.empty.append(&mut self.unstored);
        self.num_unnumbered = 0;
        Ok(())
    }

    pub(super) fn memory_usage(&self) -> usize {
        self.unnumbered
            .iter()
            .chain(&self.unstored)
            .map(Draft::memory_usage)
            .sum()
    }
}

impl<N: Numbering, S: Default + Send> Exploration<N, S> {
    /// Drafts the rows of the `count` sources, while the earlier drafts are numbered and stored.
    #[inline(never)]
    pub(super) fn step_with_team<D: Drafter<N, Scratch = S>>(
        &mut self,
        count: usize,
        drafter: &D,
        meter: &Meter<'_>,
    ) -> Result<usize, LimitError> {
        if !self.draft.row_ends.is_empty() {
            self.store_draft();
        }
        let rows_per_draft = self.rows_for(tuning::DRAFT_WORK);
        let team = self.team.as_mut().expect("the threads have started");
        // A table that grows in the middle of a step would keep all other threads waiting.
        self.numbering
            .reserve(team.num_found + team.num_found / 8, &team.crew);
        let num_before = self.numbering.len();

        let parts = (0..count)
            .step_by(rows_per_draft)
            .map(|start| start..count.min(start + rows_per_draft));
        let mut drafts =
            Vec::from_iter(parts.clone().map(|_| team.empty.pop().unwrap_or_default()));
        let long_tasks = [
            Task::Number(&mut team.unnumbered, &mut self.numbering),
            Task::Store(&mut team.unstored, &mut self.output),
        ];
        let tasks = long_tasks.into_iter().chain(
            parts
                .zip(&mut drafts)
                .map(|(places, it)| Task::Draft(places, it)),
        );
        let scratches = std::iter::once(&mut self.scratch).chain(&mut team.scratches);
        let (sources, work) = (&self.sources, AtomicUsize::new(0));
        team.crew.share(
            scratches.zip(Crew::meters(meter)),
            tasks,
            |(scratch, meter), task| {
                match task {
                    Task::Number(drafts, numbering) => number(drafts, numbering)?,
                    Task::Store(drafts, output) => apart(output, |output| store(drafts, output)),
                    Task::Draft(places, draft) => {
                        let done = apart(*scratch, |scratch| {
                            apart(draft, |draft| {
                                drafter.draft(sources, places, scratch, draft, meter)
                            })
                        });
                        work.fetch_add(done?, Relaxed);
                    }
                }
                Ok(())
            },
        )?;
        team.empty.append(&mut team.unstored);
        team.unstored = std::mem::replace(&mut team.unnumbered, drafts);
        (team.num_unnumbered, team.num_found) = (count, self.numbering.len() - num_before);
        Ok(work.into_inner())
    }
}
