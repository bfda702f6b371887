//! The meter, which holds one operation to the limits of a budget.

use std::num::NonZero;
use std::time::Instant;

use super::{Budget, CancelToken, Progress};
use crate::{Limit, LimitError, State};

/// Units of work between two looks at the clock, the memory and the cancel token.
const WORK_PER_POLL: usize = 1 << 13;

/// Holds one operation to a [`Budget`]. An algorithm makes one with [`Budget::meter`], and calls
/// [`step`](Self::step) as it works.
///
/// ```
/// use mata_core::{Budget, Limit};
///
/// let budget = Budget::new().with_max_states(100);
/// let mut meter = budget.meter("counting");
/// let error = (1..).try_for_each(|states| meter.step(1, states, || 4 * states)).unwrap_err();
/// assert_eq!(error.limit(), Limit::States(100));
/// ```
#[derive(Clone, Debug)]
pub struct Meter<'a> {
    budget: &'a Budget,
    operation: &'static str,
    max_states: usize,
    work: usize,
    reports_progress: bool,
}

/// The meter of [`Budget::meter`].
#[inline]
pub(super) fn start<'a>(budget: &'a Budget, operation: &'static str) -> Meter<'a> {
    Meter {
        budget,
        operation,
        max_states: budget
            .max_states
            .map_or(State::LIMIT, |max| max.min(State::LIMIT)),
        work: 0,
        reports_progress: true,
    }
}

impl Meter<'_> {
    /// The most threads that the operation may use. The system's allocator reserves address space for
    /// each, so under a limit on memory there is one helper for every 512 MiB.
    // For the thread pool of mata-algos. Users have `Budget::threads`.
    #[doc(hidden)]
    pub fn threads(&self) -> NonZero<usize> {
        let helpers = self
            .budget
            .max_memory
            .map_or(usize::MAX, |bytes| bytes >> 29);
        (self.budget.threads()).min(NonZero::<usize>::MIN.saturating_add(helpers))
    }

    /// A meter for another thread of the operation. It has the same limits, and leaves the progress
    /// reports to this one.
    ///
    /// ```
    /// let budget = mata_core::Budget::new().with_max_states(100);
    /// let helper = budget.meter("counting").for_helper();
    /// std::thread::scope(|scope| drop(scope.spawn(|| assert!(helper.check(101, 0).is_err()))));
    /// ```
    // For the thread pool of mata-algos.
    #[doc(hidden)]
    #[must_use]
    pub fn for_helper(&self) -> Self {
        Self {
            reports_progress: false,
            ..*self
        }
    }

    /// Records `work` more units (about one for each transition touched) by an operation that
    /// now has `states` states. Every few thousand units it asks `memory` for the bytes in use
    /// and does a full [`check`](Self::check).
    ///
    /// ```
    /// use mata_core::{Budget, Limit, LimitError};
    ///
    /// fn squares(count: usize, budget: &Budget) -> Result<Vec<usize>, LimitError> {
    ///     let (mut meter, mut found) = (budget.meter("squaring"), Vec::new());
    ///     for number in 0..count {
    ///         found.push(number * number);
    ///         meter.step(1, found.len(), || size_of_val(&*found))?;
    ///     }
    ///     Ok(found)
    /// }
    /// let budget = Budget::new().with_max_states(3);
    /// assert_eq!(squares(3, &budget)?, [0, 1, 4]);
    /// assert_eq!(squares(4, &budget).unwrap_err().limit(), Limit::States(3));
    /// # Ok::<(), mata_core::LimitError>(())
    /// ```
    #[inline]
    pub fn step(
        &mut self,
        work: usize,
        states: usize,
        memory: impl FnOnce() -> usize,
    ) -> Result<(), LimitError> {
        self.work = self.work.saturating_add(work);
        if self.work < WORK_PER_POLL && states <= self.max_states {
            return Ok(());
        }
        self.work = 0;
        self.check(states, memory())
    }

    /// Checks every limit now. Call it before a large allocation, with the size to come.
    ///
    /// ```
    /// use mata_core::{Budget, Limit};
    ///
    /// let budget = Budget::new().with_max_memory(1 << 20);
    /// // A table for all pairs of a million states is refused before it is allocated.
    /// let error = budget.meter("table").check(0, 1_000_000_usize.saturating_pow(2)).unwrap_err();
    /// assert_eq!(error.limit(), Limit::Memory(1 << 20));
    /// ```
    pub fn check(&self, states: usize, memory: usize) -> Result<(), LimitError> {
        match self.exceeded(states, memory) {
            Some(limit) => Err(LimitError::new(self.operation, limit)),
            None => Ok(()),
        }
    }

    fn exceeded(&self, states: usize, memory: usize) -> Option<Limit> {
        let budget = self.budget;
        if states > self.max_states {
            let own = budget.max_states.filter(|&max| states > max);
            return Some(own.map_or(Limit::Ids, Limit::States));
        }
        if let Some(max) = budget.max_memory.filter(|&max| memory > max) {
            return Some(Limit::Memory(max));
        }
        if let Some((_, timeout)) = budget.deadline.filter(|&(end, _)| Instant::now() >= end) {
            return Some(Limit::Time(timeout));
        }
        let progress = Progress {
            operation: self.operation,
            states,
            memory,
        };
        if let Some(limit) = (budget.supervisor.as_ref()).and_then(|ask| ask.0(&progress)) {
            return Some(limit);
        }
        let stopped = budget
            .cancel
            .as_ref()
            .is_some_and(CancelToken::is_cancelled)
            || (budget.reporter.as_ref())
                .is_some_and(|to| self.reports_progress && to.report(&progress).is_break());
        stopped.then_some(Limit::Cancelled)
    }
}
