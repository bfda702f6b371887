//! Runs the tasks of an audit on several threads, easy ones first. A task is about one rule or pair.

use std::num::NonZero;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::Duration;

use mata_core::{Budget, Limit, LimitError};

use super::options::{AuditOptions, Progress};

/// The states that a task may visit on its first try.
const QUICK_STATES: usize = 20_000;

/// Threads, and the limits that they share.
#[derive(Debug)]
pub(super) struct Pool {
    threads: NonZero<usize>,
    task_timeout: Duration,
    progress: Option<Progress>,
    /// The limits of one thread, with the deadline of the whole audit.
    budget: Budget,
    /// A progress callback cancels only the task that happens to call it, so that is remembered.
    cancelled: OnceLock<LimitError>,
}

impl Pool {
    pub(super) fn new(options: &AuditOptions, budget: &Budget) -> Self {
        let share = budget.max_memory().map(|all| all / options.threads);
        // Tasks run side by side, so each of them gets a single thread.
        let budget = budget.clone().with_threads(NonZero::<usize>::MIN);
        Self {
            threads: options.threads,
            task_timeout: options.rule_timeout,
            progress: options.progress.clone(),
            budget: share.into_iter().fold(budget, Budget::with_max_memory),
            cancelled: OnceLock::new(),
        }
    }

    /// Ends the whole audit if `error` says that a task was cancelled.
    pub(super) fn notice(&self, error: &LimitError) {
        if error.limit() == Limit::Cancelled {
            self.cancelled
                .get_or_init(|| LimitError::new("the audit", Limit::Cancelled));
        }
    }

    /// Fails once the time for the whole audit is up, or it is cancelled.
    pub(super) fn check(&self) -> Result<(), LimitError> {
        if let Some(error) = self.cancelled.get() {
            return Err(error.clone());
        }
        let checked = self.budget.meter("the audit").check(0, 0);
        checked.inspect_err(|error| self.notice(error))
    }

    /// The budget of a task that starts now.
    fn budget(&self) -> Result<Budget, LimitError> {
        self.check()?;
        let left = self.budget.time_left().unwrap_or(Duration::MAX);
        Ok(self
            .budget
            .clone()
            .with_timeout(self.task_timeout.min(left)))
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
                if let Some(Progress(callback)) = &self.progress {
                    callback(activity, at, items.len());
                }
                done.push((at, self.budget().map(|budget| task(item, &budget))));
            }
        };
        let mut results = thread::scope(|scope| {
            // If the system refuses a thread, the others do its share.
            let spawn = |_| thread::Builder::new().spawn_scoped(scope, work).ok();
            let helpers: Vec<_> = (1..self.threads.get().min(items.len()))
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

    /// Like [`map`](Self::map), in two rounds: every task first runs with a small limit on states,
    /// and those that reach a limit run again with the whole budget. So hard tasks cannot use up
    /// the time of easy ones.
    ///
    /// A task writes what it finds into its `T`, so a partial result survives a limit.
    pub(super) fn decide<Item: Sync, T: Default + Send>(
        &self,
        activity: &str,
        items: &[Item],
        task: impl Fn(&Item, &mut T, &Budget) -> Result<(), LimitError> + Sync,
    ) -> Vec<(T, Option<LimitError>)> {
        let attempt = |item: &Item, budget: &Budget| {
            let mut found = T::default();
            let limit = task(item, &mut found, budget)
                .err()
                .inspect(|it| self.notice(it));
            (found, limit)
        };
        let quick = |item: &Item, budget: &Budget| attempt(item, &budget.capped(QUICK_STATES));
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
                    results[at].1 = self.check().err().or(Some(limit))
                }
            }
        }
        results
    }
}
