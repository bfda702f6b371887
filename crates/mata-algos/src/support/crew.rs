//! The threads of one large operation: the caller's, and a pool of helpers that ends with it.
//!
//! There is no global pool, so a process that forks finds no threads missing.

use std::num::NonZero;
use std::sync::{Mutex, PoisonError};

use mata_core::{LimitError, Meter};
use rayon_core::{ThreadPool, ThreadPoolBuilder};

/// Some steps of every operation take one thread, so more than these gain nothing.
const MOST_THREADS: usize = 16;

pub(crate) struct Crew {
    helpers: Option<ThreadPool>,
}

impl Crew {
    /// The caller's thread, with no helper.
    pub(crate) const ALONE: Self = Self { helpers: None };

    /// Up to so many threads. If the system starts none, the work only takes longer.
    pub(crate) fn new(threads: NonZero<usize>) -> Self {
        let count = NonZero::new(threads.get().min(MOST_THREADS) - 1);
        let start = |count: NonZero<usize>| {
            ThreadPoolBuilder::new()
                .num_threads(count.get())
                .build()
                .ok()
        };
        Self {
            helpers: count.and_then(start),
        }
    }

    pub(crate) fn num_threads(&self) -> usize {
        1 + (self.helpers.as_ref()).map_or(0, ThreadPool::current_num_threads)
    }

    /// Each thread takes one of the `workers`, the caller the first, and then one task after another.
    /// After an error no task is started.
    pub(crate) fn share<W: Send, T>(
        &self,
        workers: impl IntoIterator<Item = W>,
        tasks: impl Iterator<Item = T> + Send,
        work: impl Fn(&mut W, T) -> Result<(), LimitError> + Sync,
    ) -> Result<(), LimitError> {
        let queue = Mutex::new(Ok(tasks));
        let lock = || queue.lock().unwrap_or_else(PoisonError::into_inner);
        let next = || lock().as_mut().ok()?.next();
        let run = |mut worker: W| {
            while let Some(task) = next() {
                if let Err(error) = work(&mut worker, task) {
                    *lock() = Err(error);
                }
            }
        };
        let mut workers = workers.into_iter().take(self.num_threads());
        let own = workers.next().expect("the caller has a worker");
        match &self.helpers {
            Some(pool) => pool.in_place_scope(|scope| {
                workers.for_each(|worker| scope.spawn(|_| run(worker)));
                run(own);
            }),
            None => run(own),
        }
        let outcome = queue.into_inner().unwrap_or_else(PoisonError::into_inner);
        outcome.map(drop)
    }

    /// Shares out tasks that cannot fail.
    pub(crate) fn for_each<T>(
        &self,
        tasks: impl Iterator<Item = T> + Send,
        work: impl Fn(T) + Sync,
    ) {
        let outcome = self.share(std::iter::repeat(()), tasks, |(), task| {
            work(task);
            Ok(())
        });
        debug_assert!(outcome.is_ok());
    }

    /// `meter` for the caller, and one like it for each helper.
    pub(crate) fn meters<'a>(meter: &Meter<'a>) -> impl Iterator<Item = Meter<'a>> + use<'a> {
        std::iter::once(meter.clone()).chain(std::iter::repeat(meter.for_helper()))
    }

    /// A vector of copies of `value`. The first touch of fresh memory is slow, so all threads take
    /// part.
    ///
    /// Huge pages are not asked for, since their first touch is erratic: from 13 to 292 ms for 80
    /// MB, where small pages take 45 to 50 ms.
    pub(crate) fn filled<T: Copy + Default + Send + Sync>(&self, value: T, len: usize) -> Vec<T> {
        let mut cells = vec![T::default(); len];
        self.for_each(cells.chunks_mut(1 << 18), |part| part.fill(value));
        cells
    }
}
