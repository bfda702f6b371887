//! A meter for what outlives a `check-sat`. A [`Meter`](mata_core::Meter) borrows its budget, and
//! each command brings another.

use std::sync::Arc;

use mata_core::{Budget, LimitError};

/// The budget is looked at once in so many units of work, as often as a meter does.
pub(crate) const WORK_PER_LOOK: usize = 1 << 13;

pub(crate) struct Gauge {
    pub(crate) budget: Arc<Budget>,
    operation: &'static str,
    work: usize,
}

impl Gauge {
    pub(crate) fn new(budget: &Arc<Budget>, operation: &'static str) -> Self {
        Self {
            budget: budget.clone(),
            operation,
            work: 0,
        }
    }

    /// Counts `work`, and now and then holds the time and the `memory` to the budget.
    #[inline]
    pub(crate) fn step(
        &mut self,
        work: usize,
        memory: impl FnOnce() -> usize,
    ) -> Result<(), LimitError> {
        self.work = self.work.saturating_add(work);
        if self.work < WORK_PER_LOOK {
            return Ok(());
        }
        self.work = 0;
        self.budget.meter(self.operation).check(0, memory())
    }
}
