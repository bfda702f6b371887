//! Where the time of a solver goes, and how often it takes each kind of step.

use std::fmt;
use std::time::{Duration, Instant};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Phase {
    Reading,
    Rewriting,
    Search,
    Simplex,
    Branching,
    Elimination,
    Strings,
    Evaluation,
}

const PHASES: [&str; 8] = [
    "reading",
    "rewriting",
    "search",
    "simplex",
    "branching",
    "elimination",
    "strings",
    "evaluation",
];

#[derive(Clone, Copy, Debug)]
pub(crate) enum Event {
    Check,
    Rebuild,
    Decision,
    Conflict,
    Case,
    Lemma,
    Pivot,
    Branch,
    Cut,
    Instance,
    Layout,
    Stabilization,
    Transformation,
}

const EVENTS: [&str; 13] = [
    "checks",
    "rebuilds",
    "decisions",
    "conflicts",
    "cases",
    "lemmas",
    "pivots",
    "branches",
    "cuts",
    "instances",
    "layouts",
    "stabilizations",
    "transformations",
];

/// Where the time of a [`Solver`](crate::Solver) has gone, and how often it has taken each kind of
/// step. It is displayed as `(get-info :all-statistics)` prints it. Later releases may name the
/// phases and steps differently.
///
/// ```
/// use mata_core::Budget;
/// use mata_solve::Solver;
///
/// let mut solver = Solver::new();
/// solver.run(&b"(check-sat) (check-sat)"[..], &Budget::new()).for_each(drop);
/// assert!(solver.statistics().counts().any(|it| it == ("checks", 2)));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Statistics {
    times: [Duration; PHASES.len()],
    counts: [u64; EVENTS.len()],
    /// The phase that is running, and since when.
    running: Option<(Phase, Instant)>,
    is_untimed: bool,
}

impl Statistics {
    /// The time of all phases together.
    pub fn time(&self) -> Duration {
        self.times.iter().sum()
    }

    /// The name and time of each phase. The phases do not overlap, and waiting for input counts for
    /// none.
    pub fn times(&self) -> impl Iterator<Item = (&'static str, Duration)> {
        PHASES.into_iter().zip(self.times)
    }

    /// How often each kind of step was taken.
    pub fn counts(&self) -> impl Iterator<Item = (&'static str, u64)> {
        EVENTS.into_iter().zip(self.counts)
    }

    /// One that never reads the clock, for a solver whose statistics nobody can ask for.
    pub(crate) fn untimed() -> Self {
        Self {
            is_untimed: true,
            ..Self::default()
        }
    }

    /// From now on, time counts for `phase`.
    #[inline]
    pub(crate) fn enter(&mut self, phase: Phase) {
        if !self.is_untimed && self.running.is_none_or(|(running, _)| running != phase) {
            self.running = Some((phase, self.stop().unwrap_or_else(Instant::now)));
        }
    }

    /// Ends the phase that is running, if there is one, and says when.
    pub(crate) fn stop(&mut self) -> Option<Instant> {
        let ((phase, start), now) = (self.running.take()?, Instant::now());
        self.times[phase as usize] += now - start;
        Some(now)
    }

    #[inline]
    pub(crate) fn count(&mut self, event: Event, times: u64) {
        self.counts[event as usize] += times;
    }
}

impl fmt::Display for Statistics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "(:time {:.6}", self.time().as_secs_f64())?;
        for (phase, time) in self.times() {
            write!(f, "\n :{phase}-time {:.6}", time.as_secs_f64())?;
        }
        for (event, count) in self.counts() {
            write!(f, "\n :{event} {count}")?;
        }
        f.write_str(")")
    }
}
