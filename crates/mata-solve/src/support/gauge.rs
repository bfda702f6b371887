//! A meter for what outlives a `check-sat`. A [`Meter`](mata_core::Meter) borrows its budget, and
//! each command brings another.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use mata_core::{Budget, Limit, LimitError};

/// The budget is looked at once in this many units of work, as often as a meter does.
const WORK_PER_LOOK: usize = 1 << 13;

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

    /// Counts `work`, and now and then checks the time and the `memory` against the budget.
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

/// A budget that also ends after about this much work. Unlike a time limit, it ends at the same place in
/// every run.
pub(crate) struct Allowance {
    pub(crate) budget: Arc<Budget>,
    looks: Arc<AtomicUsize>,
    most_looks: usize,
}

impl Allowance {
    pub(crate) fn new(whole: &Arc<Budget>, work: usize) -> Self {
        let (looks, most_looks) = (Arc::<AtomicUsize>::default(), 1 + work / WORK_PER_LOOK);
        let (counted, outer) = (looks.clone(), whole.clone());
        // A budget has one supervisor, so this one asks the whole budget's too.
        let budget = Budget::clone(whole).with_supervisor(move |own| {
            match outer.meter(own.operation).check(own.states, own.memory) {
                Err(error) => Some(error.limit()),
                Ok(()) => (counted.fetch_add(1, Relaxed) >= most_looks).then_some(Limit::Cancelled),
            }
        });
        Self {
            budget: budget.into(),
            looks,
            most_looks,
        }
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.looks.load(Relaxed) > self.most_looks
    }
}
