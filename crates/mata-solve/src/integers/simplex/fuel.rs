//! How much work a method may do before another takes its turn.

use std::sync::Arc;

use mata_core::{Budget, LimitError};

use crate::engine::statistics::{Event, Statistics};
use crate::support::gauge::Gauge;

/// Why a method ended without an answer.
#[derive(Debug)]
pub(crate) enum Halt {
    OutOfFuel,
    Limit(LimitError),
}

/// A unit of work is about one operation on small numbers.
pub(crate) struct Fuel<'f> {
    left: usize,
    gauge: &'f mut Gauge,
    statistics: &'f mut Statistics,
}

impl<'f> Fuel<'f> {
    pub(crate) fn new(work: usize, gauge: &'f mut Gauge, statistics: &'f mut Statistics) -> Self {
        Self {
            left: work,
            gauge,
            statistics,
        }
    }

    pub(crate) fn left(&self) -> usize {
        self.left
    }

    /// Takes `work` off the fuel, and checks the time and the `memory` against the budget.
    #[inline]
    pub(crate) fn burn(&mut self, work: usize, memory: usize) -> Result<(), Halt> {
        self.gauge.step(work, || memory).map_err(Halt::Limit)?;
        self.left = self.left.checked_sub(work).ok_or(Halt::OutOfFuel)?;
        Ok(())
    }

    pub(crate) fn count(&mut self, event: Event) {
        self.statistics.count(event, 1);
    }
}

pub(crate) fn gauge(budget: &Arc<Budget>) -> Gauge {
    Gauge::new(budget, "the simplex")
}
