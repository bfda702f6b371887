//! Many questions on all cores, so that the hard ones do not keep the easy ones waiting.

use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use mata::{Budget, Limit, LimitError};

use crate::progress;

/// The states that a question may visit at its first try.
const QUICK_STATES: usize = 20_000;

/// Threads, and the limits that they share.
pub(super) struct Pool {
    threads: usize,
    /// The limits of one thread, without a deadline.
    budget: Budget,
    time_per_task: Duration,
    time_in_all: Option<Duration>,
    start: Instant,
}

impl Pool {
    pub(super) fn new(
        threads: Option<NonZero<usize>>,
        limits: &crate::args::LimitArgs,
        time_per_task: Duration,
    ) -> Self {
        let threads = threads.or_else(|| thread::available_parallelism().ok());
        let threads = threads.map_or(1, NonZero::get);
        let budget = Budget::new().with_max_memory(limits.memory() / threads);
        Self {
            threads,
            budget: budget.with_max_states(limits.max_states.unwrap_or(usize::MAX)),
            time_per_task,
            time_in_all: limits.timeout,
            start: Instant::now(),
        }
    }

    /// Fails once the time for the whole audit is up.
    pub(super) fn check_time(&self) -> Result<(), LimitError> {
        match self.time_in_all {
            Some(time) if self.start.elapsed() >= time => {
                Err(LimitError::new("the audit", Limit::Time(time)))
            }
            _ => Ok(()),
        }
    }

    /// The budget of a task that starts now.
    fn budget(&self) -> Result<Budget, LimitError> {
        self.check_time()?;
        let left = self.time_in_all.map_or(Duration::MAX, |time| {
            time.saturating_sub(self.start.elapsed())
        });
        Ok(self
            .budget
            .clone()
            .with_timeout(self.time_per_task.min(left)))
    }

    /// The results of `task` on each of `items`, in order.
    pub(super) fn map<Item: Sync, T: Send>(
        &self,
        activity: &str,
        items: &[Item],
        task: impl Fn(&Item, &Budget) -> T + Sync,
    ) -> Vec<Result<T, LimitError>> {
        let next = AtomicUsize::new(0);
        let work = || {
            let mut done = Vec::new();
            loop {
                let at = next.fetch_add(1, Ordering::Relaxed);
                let Some(item) = items.get(at) else {
                    return done;
                };
                progress::show(format_args!("{activity}: {} of {}", at + 1, items.len()));
                done.push((at, self.budget().map(|budget| task(item, &budget))));
            }
        };
        let mut results = thread::scope(|scope| {
            // If the system refuses a thread, the others do its share.
            let spawn = |_| thread::Builder::new().spawn_scoped(scope, work).ok();
            let helpers: Vec<_> = (1..self.threads.min(items.len()))
                .filter_map(spawn)
                .collect();
            let mut results = work();
            for helper in helpers {
                results.extend(
                    helper
                        .join()
                        .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
                );
            }
            results
        });
        results.sort_unstable_by_key(|&(at, _)| at);
        results.into_iter().map(|(_, result)| result).collect()
    }

    /// Like [`map`](Self::map), in two rounds: every task gets a few states, and then those that
    /// are not done get the whole budget. A task fills in its `T` as far as it comes.
    pub(super) fn decide<Item: Sync, T: Default + Send>(
        &self,
        activity: &str,
        items: &[Item],
        task: impl Fn(&Item, &mut T, &Budget) -> Result<(), LimitError> + Sync,
    ) -> Vec<(T, Option<LimitError>)> {
        let attempt = |item: &Item, budget: &Budget| {
            let mut found = T::default();
            let limit = task(item, &mut found, budget).err();
            (found, limit)
        };
        let quick = |item: &Item, budget: &Budget| {
            let states = budget
                .max_states()
                .map_or(QUICK_STATES, |max| max.min(QUICK_STATES));
            attempt(item, &budget.clone().with_max_states(states))
        };
        let first = self.map(activity, items, quick).into_iter();
        let mut results: Vec<_> = first
            .map(|it| it.unwrap_or_else(|limit| (T::default(), Some(limit))))
            .collect();
        let hard: Vec<_> = (0..items.len())
            .filter(|&at| results[at].1.is_some())
            .collect();
        let second = self.map("hard cases", &hard, |&at, budget| {
            attempt(&items[at], budget)
        });
        for (at, result) in hard.into_iter().zip(second) {
            match result {
                Ok(complete @ (_, None)) => results[at] = complete,
                Ok((_, Some(limit))) | Err(limit) => {
                    results[at].1 = self.check_time().err().or(Some(limit))
                }
            }
        }
        results
    }
}
