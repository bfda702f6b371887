//! Methods take turns, on one thread or several, until one of them has the result.
//!
//! The next turn goes to the racer with the least work ahead. That is guessed as the work that it
//! has done, times a factor that grows with the length of its queue. So each racer gets a share,
//! and the one with the shortest queue gets the most. The factors are within 20 times of each
//! other, so the race takes about a constant multiple of the winner's work.
//!
//! A racer that needs a simulation joins once the race has done about half the work of computing
//! one. The limits on states and memory hold for the sum over all racers. When that is over a
//! limit, the largest racer drops out.

use std::num::NonZero;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{self, ThreadId};
use std::time::Duration;

use mata_core::{Budget, Limit, LimitError, Progress};

use super::options::MinimizeMethod;
use super::racer::{Minimal, RaceInput, Racer, Turn};
use super::standings::{Standings, Usage};

/// While it has no racer to run, the caller's thread looks at the caller's budget this often.
const TIME_BETWEEN_LOOKS: Duration = Duration::from_millis(10);

pub(super) struct Race {
    input: RaceInput,
    budget: Budget,
    standings: Mutex<Standings>,
    turn_ended: Condvar,
    /// Only this thread reports progress, since a callback may need to run there.
    caller: ThreadId,
}

/// Runs a race in which the plain subset construction is `under_way`, unless it is out already.
pub(super) fn race(
    input: RaceInput,
    under_way: Result<Racer, Limit>,
    budget: &Budget,
) -> Result<Minimal, LimitError> {
    let race = Race::new(input, under_way, budget);
    thread::scope(|scope| {
        for _ in 1..race.threads().get().min(Standings::MOST_AT_ONCE) {
            // Without a helper the race only takes longer.
            let _ = thread::Builder::new().spawn_scoped(scope, || race.work());
        }
        race.work();
    });
    let (outcome, retries_subsets) = race.standings().finish();
    match outcome {
        // What the subset construction can do alone within the limits must not fail for the others.
        Err(limit) if retries_subsets && limit.is_on_size() => {
            Racer::new(MinimizeMethod::Subsets).run(&race.input, budget)
        }
        outcome => outcome.map_err(|limit| LimitError::new("minimization", limit)),
    }
}

/// Ends the race when a thread leaves it, so that a panic leaves no other waiting.
struct EndOnDrop<'a>(&'a Race);

impl Drop for EndOnDrop<'_> {
    fn drop(&mut self) {
        self.0.standings().end(Err(Limit::Cancelled));
        self.0.turn_ended.notify_all();
    }
}

impl Race {
    pub(super) fn new(
        input: RaceInput,
        under_way: Result<Racer, Limit>,
        budget: &Budget,
    ) -> Arc<Self> {
        Arc::new(Self {
            standings: Mutex::new(Standings::new(&input, under_way)),
            input,
            budget: budget.clone(),
            turn_ended: Condvar::new(),
            caller: thread::current().id(),
        })
    }

    fn threads(&self) -> NonZero<usize> {
        self.budget.meter("minimization").threads()
    }

    fn standings(&self) -> MutexGuard<'_, Standings> {
        self.standings
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }

    /// Runs turns until the race is over.
    fn work(self: &Arc<Self>) {
        let _end_on_drop = EndOnDrop(self);
        loop {
            self.report();
            let mut standings = self.standings();
            let next = standings.next_turn(&self.input);
            if standings.is_over() {
                return;
            }
            let Some((lane, racer)) = next else {
                drop(self.turn_ended.wait_timeout(standings, TIME_BETWEEN_LOOKS));
                continue;
            };
            drop(standings);
            self.run_turn(lane, racer);
        }
    }

    /// Runs turns on this thread alone, until the race has done so much `work` in all. Returns the
    /// outcome if it is over.
    pub(super) fn run_until(self: &Arc<Self>, work: usize) -> Option<Result<Minimal, Limit>> {
        loop {
            let mut standings = self.standings();
            if !standings.is_over() && standings.work() >= work {
                return None;
            }
            match standings.next_turn(&self.input) {
                Some((lane, racer)) if !standings.is_over() => {
                    drop(standings);
                    self.run_turn(lane, racer);
                    self.report();
                }
                _ => return Some(standings.finish().0),
            }
        }
    }

    pub(super) fn memory_usage(&self) -> usize {
        self.standings()
            .progress()
            .map_or(0, |(_, usage)| usage.memory)
    }

    fn run_turn(self: &Arc<Self>, lane: usize, racer: Racer) {
        let mut budget = self.budget_of(lane);
        if racer.takes_all_threads(&self.input) {
            budget = budget.with_threads(self.threads());
        }
        let turn = racer.take_turn(&self.input, self.input.tuning.turn, &budget);
        let mut standings = self.standings();
        match turn {
            Ok(Turn::Finished(minimal)) => standings.end(Ok(minimal)),
            Ok(Turn::Paused { racer, work }) => {
                standings.end_turn(lane, racer, work, &self.input);
                standings.enforce(&self.budget);
            }
            Err(error) => standings.drop_out(lane, error.limit()),
        }
        self.turn_ended.notify_all();
    }

    fn budget_of(self: &Arc<Self>, lane: usize) -> Budget {
        let race = Arc::clone(self);
        let supervisor = move |progress: &Progress| {
            let (states, memory) = (progress.states, progress.memory);
            let mut standings = race.standings();
            standings.record(lane, Usage { states, memory });
            standings.enforce(&race.budget);
            let is_stopped = standings.is_over() || standings.is_out(lane);
            drop(standings);
            race.report();
            is_stopped.then_some(Limit::Cancelled)
        };
        let max_states = self.budget.max_states().unwrap_or(usize::MAX);
        Budget::new()
            .with_max_states(max_states)
            .with_supervisor(supervisor)
    }

    /// Shows the caller's budget who leads, and ends the race if that says so.
    fn report(&self) {
        if thread::current().id() != self.caller {
            return;
        }
        let Some((leader, usage)) = self.standings().progress() else {
            return;
        };
        let meter = self.budget.meter(leader.operation());
        if let Err(error) = meter.check(usage.states, usage.memory) {
            self.standings().end(Err(error.limit()));
        }
    }
}
