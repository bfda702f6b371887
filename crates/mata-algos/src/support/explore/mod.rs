//! The breadth-first search under products, subset constructions and the merging of classes.
//!
//! Each state of the result stands for a *key*: a pair, a set or a class. The textbook loop takes a
//! state, computes the key of a successor, looks it up, and adds a transition. Past the caches it
//! waits for memory at every look-up. Here a step takes many pending states through three loops:
//!
//! 1. *Draft* their rows, with keys for targets. This is all that a construction has to supply.
//! 2. *Number* the keys. The slots of many are fetched at once, so the trips to memory overlap.
//! 3. *Store* the rows in the result.
//!
//! While the table of keys is in the cache, numbering in batches is slower than the textbook loop,
//! so a construction may offer that loop too. Keys get their numbers in the same order either way.
//! So the result is the same however many states a step takes, and however many threads share it.
//!
//! Apart from the drafting, it takes expected time linear in the result and its keys.

mod draft;
mod keys;
mod team;
mod tuning;
mod useful;

use std::num::NonZero;
use std::ops::Range;

pub(crate) use draft::{Draft, SpareDraft};
pub(crate) use keys::{Keys, Numbering, WINDOW};
use mata_core::{DeltaBuilder, LimitError, Meter, Nfa, State, StateSet, Symbol};
use team::Team;
pub(crate) use tuning::DIRECT_WORK;

/// How a construction computes rows.
pub(crate) trait Drafter<N: Numbering>: Sync {
    /// What each thread needs for itself.
    type Scratch: Default + Send;

    /// Appends to `draft` a row for each of the `sources` at these `places`, with whether it is final.
    /// Returns the work done. The meter is for rows that can be very costly.
    fn draft(
        &self,
        sources: &N::Sources,
        places: Range<usize>,
        scratch: &mut Self::Scratch,
        draft: &mut Draft,
        meter: &mut Meter<'_>,
    ) -> Result<usize, LimitError>;

    /// Appends rows from that of the state `first` on, and numbers each target at once. Returns how
    /// many, and the work done. It stops after about [`DIRECT_WORK`], or does not start at all.
    #[inline(always)]
    fn draft_directly(
        &self,
        _numbering: &mut N,
        _first: usize,
        _draft: &mut Draft,
    ) -> (usize, usize) {
        (0, 0)
    }
}

/// The rows that are stored.
#[derive(Default)]
struct Output {
    rows: DeltaBuilder,
    finals: StateSet,
}

impl Output {
    fn memory_usage(&self) -> usize {
        self.rows.memory_usage() + self.finals.memory_usage()
    }
}

/// A search that can pause after any step.
pub(crate) struct Exploration<N: Numbering, S> {
    pub(crate) numbering: N,
    sources: N::Sources,
    scratch: S,
    num_initial: usize,
    num_drafted: usize,
    /// The rows that are numbered and not yet stored.
    draft: SpareDraft,
    output: Output,
    /// The targets and rows at which the draft is stored.
    draft_size: usize,
    work: usize,
    /// The work and the rows of the last step.
    last_step: (usize, usize),
    team: Option<Box<Team<S>>>,
    /// Whether the team takes the next step.
    is_shared: bool,
}

impl<N: Numbering, S: Default + Send> Exploration<N, S> {
    /// Starts from the keys that `numbering` has, which become the initial states.
    #[inline(always)]
    pub(crate) fn new(numbering: N) -> Self {
        Self {
            num_initial: numbering.len(),
            numbering,
            sources: N::Sources::default(),
            scratch: S::default(),
            num_drafted: 0,
            draft: SpareDraft::take(),
            output: Output::default(),
            draft_size: tuning::UNSTORED_TARGETS,
            work: 0,
            last_step: (tuning::DRAFT_WORK, 1),
            team: None,
            is_shared: false,
        }
    }

    /// Makes every key so far an initial state. Call it before the first step.
    #[inline]
    pub(crate) fn make_all_initial(&mut self) {
        debug_assert_eq!(self.num_drafted, 0);
        self.num_initial = self.numbering.len();
    }

    /// Holds rows back for [`trim`](Self::trim), while they are few.
    #[inline]
    pub(crate) fn hold_back_rows(&mut self) {
        self.draft_size = tuning::UNTRIMMED_SIZE;
    }

    /// The states that have their rows.
    #[inline]
    pub(crate) fn num_drafted(&self) -> usize {
        self.num_drafted
    }

    /// The states whose rows are still to come, or to get their numbers.
    #[inline]
    pub(crate) fn num_pending(&self) -> usize {
        let unnumbered = self.team.as_ref().map_or(0, |team| team.num_unnumbered);
        self.numbering.len() - self.num_drafted + unnumbered
    }

    /// The states that the next step takes.
    #[inline]
    pub(crate) fn next_states(&mut self, meter: &Meter<'_>) -> Range<usize> {
        let mut count = self.numbering.len() - self.num_drafted;
        if count > tuning::LEAST_ROWS || self.work >= tuning::WORK_BEFORE_THREADS {
            let threads = self.sharing_threads(meter);
            self.is_shared = threads > 1;
            count = count.min(match threads {
                1 => self.rows_for(tuning::DRAFT_WORK),
                // Some are left to be drafted while these are numbered.
                _ => (threads * self.rows_for(tuning::SHARED_WORK))
                    .min(self.num_pending().div_ceil(2)),
            });
        }
        self.num_drafted..self.num_drafted + count
    }

    /// The number of rows that take about this much `work`, judging by the last step.
    fn rows_for(&self, work: usize) -> usize {
        let (last_work, last_rows) = self.last_step;
        (work.saturating_mul(last_rows) / last_work.max(1) + 1).next_multiple_of(tuning::LEAST_ROWS)
    }

    /// The threads for the next step. They are started if that has come to be worth it.
    fn sharing_threads(&mut self, meter: &Meter<'_>) -> usize {
        if self.work < tuning::WORK_BEFORE_THREADS
            || self.is_holding_back()
            || self.num_pending() <= self.rows_for(tuning::LEAST_SHARED_WORK)
        {
            return 1;
        }
        match meter.threads() {
            NonZero::<usize>::MIN => 1,
            threads => (self
                .team
                .get_or_insert_with(|| Box::new(Team::new(threads))))
            .num_threads(),
        }
    }

    fn is_holding_back(&self) -> bool {
        self.draft_size == tuning::UNTRIMMED_SIZE
    }

    /// Gives some pending states their rows, and returns the work done. `holds` gives the bytes
    /// that the construction has outside this search.
    #[inline(always)]
    pub(crate) fn step<D: Drafter<N, Scratch = S>>(
        &mut self,
        drafter: &D,
        meter: &mut Meter<'_>,
        holds: impl FnOnce(&Self) -> usize,
    ) -> Result<usize, LimitError> {
        if self.work < tuning::WORK_BEFORE_THREADS {
            let (count, work) =
                drafter.draft_directly(&mut self.numbering, self.num_drafted, &mut self.draft);
            if count > 0 {
                self.store_if_due();
                return self.end_step(count, work, meter, holds);
            }
        }
        let states = self.next_states(meter);
        self.step_over(states, drafter, meter, holds)
    }

    /// Like [`step`](Self::step), for a construction that has prepared the
    /// [`next_states`](Self::next_states).
    #[inline(always)]
    pub(crate) fn step_over<D: Drafter<N, Scratch = S>>(
        &mut self,
        states: Range<usize>,
        drafter: &D,
        meter: &mut Meter<'_>,
        holds: impl FnOnce(&Self) -> usize,
    ) -> Result<usize, LimitError> {
        debug_assert_eq!(states.start, self.num_drafted);
        let count = states.len();
        self.numbering.copy_keys(states, &mut self.sources);
        let work = match self.is_shared {
            true => self.step_with_team(count, drafter, meter)?,
            false => self.step_alone(count, drafter, meter)?,
        };
        self.end_step(count, work, meter, holds)
    }

    #[inline(always)]
    fn end_step(
        &mut self,
        count: usize,
        work: usize,
        meter: &mut Meter<'_>,
        holds: impl FnOnce(&Self) -> usize,
    ) -> Result<usize, LimitError> {
        self.num_drafted += count;
        self.work = self.work.saturating_add(work);
        if count > 0 {
            self.last_step = (work, count);
        }
        meter.step(work, self.numbering.len(), || {
            self.memory_usage() + holds(self)
        })?;
        Ok(work)
    }

    #[inline(always)]
    fn step_alone<D: Drafter<N, Scratch = S>>(
        &mut self,
        count: usize,
        drafter: &D,
        meter: &Meter<'_>,
    ) -> Result<usize, LimitError> {
        if let Some(team) = &mut self.team {
            team.catch_up(&mut self.numbering, &mut self.output)?;
        }
        let draft = &mut *self.draft;
        let work = drafter.draft(
            &self.sources,
            0..count,
            &mut self.scratch,
            draft,
            &mut meter.clone(),
        )?;
        draft.number(&mut self.numbering)?;
        self.store_if_due();
        Ok(work)
    }

    #[inline(always)]
    fn store_if_due(&mut self) {
        let Draft {
            row_ends,
            runs,
            targets,
            ..
        } = &*self.draft;
        if targets.len() + 2 * runs.len().max(row_ends.len()) >= self.draft_size {
            self.store_draft();
        }
    }

    fn store_draft(&mut self) {
        (self.draft).store(&mut self.output.rows, &mut self.output.finals);
        self.draft_size = tuning::UNSTORED_TARGETS;
    }

    /// The automaton, once no state is pending.
    #[inline(always)]
    pub(crate) fn finish(&mut self, first_epsilon: Symbol) -> Result<Nfa, LimitError> {
        debug_assert_eq!(self.num_pending(), 0);
        if let Some(mut team) = self.team.take() {
            team.catch_up(&mut self.numbering, &mut self.output)?;
        }
        if !self.draft.row_ends.is_empty() {
            self.store_draft();
        } else if self.num_initial == 0 {
            return Ok(Nfa::new().with_first_epsilon(first_epsilon));
        }
        let initial = (0..self.num_initial).map(State::from_index).collect();
        let delta = std::mem::take(&mut self.output.rows).finish()?;
        let mut nfa = Nfa::from_parts(delta, initial, std::mem::take(&mut self.output.finals));
        nfa.set_first_epsilon(first_epsilon);
        Ok(nfa)
    }

    /// Removes the useless states, once none is pending. Returns `false` and does nothing if some rows
    /// are already stored.
    #[inline]
    pub(crate) fn trim(&mut self) -> bool {
        if self.is_holding_back() {
            self.num_initial = self.draft.trim(self.num_initial);
        }
        self.is_holding_back()
    }

    /// The scratch space of each thread.
    pub(crate) fn scratches(&self) -> impl Iterator<Item = &S> {
        let helpers = self.team.iter().flat_map(|team| &team.scratches);
        std::iter::once(&self.scratch).chain(helpers)
    }

    pub(crate) fn memory_usage(&self) -> usize {
        self.numbering.memory_usage()
            + self.draft.memory_usage()
            + self.output.memory_usage()
            + self.team.as_ref().map_or(0, |team| team.memory_usage())
    }
}
