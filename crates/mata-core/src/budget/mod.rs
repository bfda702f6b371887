//! Limits on an operation.

mod meter;

use std::fmt;
use std::num::NonZero;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::{Duration, Instant};

pub use meter::Meter;

use crate::{Limit, LimitError};

const TIME_PER_REPORT: Duration = Duration::from_millis(50);

/// Limits on states, memory, time and threads, with cancellation and progress reports.
///
/// The limits on states and memory hold for each operation by itself, and count what it builds,
/// not its inputs. The time limit is a deadline, shared by everything that runs under the budget
/// or a clone of it.
///
/// ```
/// use std::time::Duration;
/// use mata_core::Budget;
///
/// let budget = Budget::new().with_max_states(1_000_000).with_timeout(Duration::from_secs(5));
/// assert_eq!(budget.max_states(), Some(1_000_000));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Budget {
    max_states: Option<usize>,
    max_memory: Option<usize>,
    deadline: Option<(Instant, Duration)>,
    cancel: Option<CancelToken>,
    reporter: Option<Arc<Reporter>>,
    supervisor: Option<Supervisor>,
    threads: Threads,
}

#[derive(Clone, Copy, Debug, Default)]
enum Threads {
    #[default]
    One,
    UpTo(NonZero<usize>),
    OneForEachCore,
}

impl Budget {
    /// A budget without limits, for the caller's thread alone.
    pub const fn new() -> Self {
        Self {
            max_states: None,
            max_memory: None,
            deadline: None,
            cancel: None,
            reporter: None,
            supervisor: None,
            threads: Threads::One,
        }
    }

    /// Limits the states that an operation builds, or the nodes that a search visits.
    ///
    /// ```
    /// use mata_core::{Budget, Limit};
    ///
    /// let budget = Budget::new().with_max_states(100);
    /// assert_eq!(budget.meter("search").check(100, 0), Ok(()));
    /// assert_eq!(budget.meter("search").check(101, 0).unwrap_err().limit(), Limit::States(100));
    /// ```
    #[must_use]
    pub fn with_max_states(mut self, states: usize) -> Self {
        self.max_states = Some(states);
        self
    }

    /// Limits the bytes that an operation holds in its result and its working tables.
    ///
    /// ```
    /// use mata_core::Budget;
    ///
    /// let budget = Budget::new().with_max_memory(1 << 20);
    /// let error = budget.meter("search").check(0, 2 << 20).unwrap_err();
    /// assert_eq!(error.to_string(), "search reached the memory limit of 1 MiB");
    /// ```
    #[must_use]
    pub fn with_max_memory(mut self, bytes: usize) -> Self {
        self.max_memory = Some(bytes);
        self
    }

    /// Sets the deadline to `timeout` from now.
    ///
    /// ```
    /// use std::time::Duration;
    /// use mata_core::{Budget, Limit};
    ///
    /// let budget = Budget::new().with_timeout(Duration::ZERO);
    /// assert_eq!(budget.time_left(), Some(Duration::ZERO));
    /// let error = budget.meter("search").check(0, 0).unwrap_err();
    /// assert_eq!(error.limit(), Limit::Time(Duration::ZERO));
    /// ```
    #[must_use]
    pub fn with_timeout(mut self, timeout: Duration) -> Self {
        self.deadline = Instant::now()
            .checked_add(timeout)
            .map(|end| (end, timeout));
        self
    }

    /// Lets large subset constructions, products and minimizations use up to so many threads. The
    /// result is the same automaton for any number, and a small input starts no thread.
    ///
    /// ```
    /// use std::num::NonZero;
    /// use mata_core::Budget;
    ///
    /// assert_eq!(Budget::new().threads().get(), 1);
    /// assert_eq!(Budget::new().with_threads(NonZero::new(4).unwrap()).threads().get(), 4);
    /// ```
    #[must_use]
    pub fn with_threads(mut self, threads: NonZero<usize>) -> Self {
        self.threads = Threads::UpTo(threads);
        self
    }

    /// Like [`with_threads`](Self::with_threads), with one for each core. The system is asked for
    /// their number only when an operation turns out to be large.
    ///
    /// ```
    /// let cores = std::thread::available_parallelism().unwrap();
    /// assert_eq!(mata_core::Budget::new().with_all_cores().threads(), cores);
    /// ```
    #[must_use]
    pub fn with_all_cores(mut self) -> Self {
        self.threads = Threads::OneForEachCore;
        self
    }

    /// Stops operations once `token` is cancelled, from any thread.
    #[must_use]
    pub fn with_cancel_token(mut self, token: CancelToken) -> Self {
        self.cancel = Some(token);
        self
    }

    /// Calls `callback` about every 50 ms of work, on the thread that called the operation. It
    /// cancels that by returning [`ControlFlow::Break`].
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use mata_core::{Budget, Limit};
    ///
    /// let budget = Budget::new().with_progress(|progress| {
    ///     eprintln!("{}: {} states", progress.operation, progress.states);
    ///     ControlFlow::Break(())
    /// });
    /// // This loop has no end of its own. The first report stops it.
    /// let mut meter = budget.meter("search");
    /// let error = (0_u64..).try_for_each(|_| meter.step(1, 0, || 0)).unwrap_err();
    /// assert_eq!(error.limit(), Limit::Cancelled);
    /// ```
    #[must_use]
    pub fn with_progress(
        mut self,
        callback: impl Fn(&Progress) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        self.reporter = Some(Arc::new(Reporter {
            callback: Box::new(callback),
            start: Instant::now(),
            reports: AtomicU64::new(0),
        }));
        self
    }

    /// Asks `supervisor` whenever the limits are checked, which is every few thousand units of
    /// work. It stops the operation by returning a limit. This is how several operations that run
    /// at once are held to one limit.
    ///
    /// ```
    /// use mata_core::{Budget, Limit};
    ///
    /// // Other operations already hold 900 of the 1000 bytes that all may use.
    /// let budget = Budget::new()
    ///     .with_supervisor(|own| (900 + own.memory > 1000).then_some(Limit::Memory(1000)));
    /// assert_eq!(budget.meter("search").check(0, 200).unwrap_err().limit(), Limit::Memory(1000));
    /// ```
    #[must_use]
    pub fn with_supervisor(
        mut self,
        supervisor: impl Fn(&Progress) -> Option<Limit> + Send + Sync + 'static,
    ) -> Self {
        self.supervisor = Some(Supervisor(Arc::new(supervisor)));
        self
    }

    /// A copy of this budget that allows at most `max_states`. If its own limit is lower, that
    /// stays.
    ///
    /// ```
    /// use mata_core::Budget;
    ///
    /// let budget = Budget::new().with_max_states(100);
    /// assert_eq!(budget.capped(10).max_states(), Some(10));
    /// assert_eq!(budget.capped(1000).max_states(), Some(100));
    /// ```
    #[must_use]
    pub fn capped(&self, max_states: usize) -> Self {
        let own = self.max_states.unwrap_or(usize::MAX);
        self.clone().with_max_states(own.min(max_states))
    }

    /// Runs `attempt` under this budget, [`capped`](Self::capped) at `max_states`. Returns `None`
    /// if it hits a limit on states or memory, so that the caller can try another way.
    ///
    /// ```
    /// use mata_core::Budget;
    ///
    /// let build = |states| move |budget: &Budget| budget.meter("example").check(states, 0);
    /// assert_eq!(Budget::new().try_within(10, build(5)), Ok(Some(())));
    /// assert_eq!(Budget::new().try_within(10, build(50)), Ok(None));
    /// ```
    ///
    /// # Errors
    /// At the deadline, and on cancellation.
    pub fn try_within<T>(
        &self,
        max_states: usize,
        attempt: impl FnOnce(&Self) -> Result<T, LimitError>,
    ) -> Result<Option<T>, LimitError> {
        match attempt(&self.capped(max_states)) {
            Err(error) if error.limit().is_on_size() => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// The limit on states.
    pub fn max_states(&self) -> Option<usize> {
        self.max_states
    }

    /// The limit on memory, in bytes.
    pub fn max_memory(&self) -> Option<usize> {
        self.max_memory
    }

    /// The most threads that an operation may use.
    pub fn threads(&self) -> NonZero<usize> {
        // Asking the system takes longer than a small operation does.
        static CORES: OnceLock<NonZero<usize>> = OnceLock::new();
        let one = NonZero::<usize>::MIN;
        match self.threads {
            Threads::One => one,
            Threads::UpTo(threads) => threads,
            Threads::OneForEachCore => {
                *CORES.get_or_init(|| thread::available_parallelism().unwrap_or(one))
            }
        }
    }

    /// The time until the deadline, which is zero once that has passed.
    pub fn time_left(&self) -> Option<Duration> {
        let (end, _) = self.deadline?;
        Some(end.saturating_duration_since(Instant::now()))
    }

    /// Starts to meter `operation`, a noun for messages such as "determinization".
    #[inline]
    pub fn meter(&self, operation: &'static str) -> Meter<'_> {
        meter::start(self, operation)
    }
}

/// Stops operations from another thread. Clones share one flag.
///
/// ```
/// use mata_core::{Budget, CancelToken, Limit};
///
/// let token = CancelToken::new();
/// let budget = Budget::new().with_cancel_token(token.clone());
/// std::thread::spawn(move || token.cancel()).join().unwrap();
/// assert_eq!(budget.meter("search").check(0, 0).unwrap_err().limit(), Limit::Cancelled);
/// ```
#[derive(Clone, Debug, Default)]
pub struct CancelToken(Arc<AtomicBool>);

impl CancelToken {
    /// A token that is not cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops every operation whose budget has this token, now and later.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// How far a running operation has come. The callbacks of [`Budget::with_progress`] and
/// [`Budget::with_supervisor`] get one.
///
/// ```
/// use mata_core::{Budget, Progress};
///
/// let budget = Budget::new().with_supervisor(|progress: &Progress| {
///     assert_eq!((progress.operation, progress.states, progress.memory), ("search", 5, 80));
///     None
/// });
/// budget.meter("search").check(5, 80)?;
/// # Ok::<(), mata_core::LimitError>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// What is running, for messages. The wording may change.
    pub operation: &'static str,
    /// The states built, or nodes visited, so far.
    pub states: usize,
    /// The bytes it holds.
    pub memory: usize,
}

type SupervisorFn = dyn Fn(&Progress) -> Option<Limit> + Send + Sync;

#[derive(Clone)]
struct Supervisor(Arc<SupervisorFn>);

impl fmt::Debug for Supervisor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Supervisor").finish_non_exhaustive()
    }
}

type Callback = dyn Fn(&Progress) -> ControlFlow<()> + Send + Sync;

struct Reporter {
    callback: Box<Callback>,
    start: Instant,
    /// The time of the last report, in multiples of `TIME_PER_REPORT`.
    reports: AtomicU64,
}

impl Reporter {
    fn report(&self, progress: &Progress) -> ControlFlow<()> {
        let due = (self.start.elapsed().as_millis() / TIME_PER_REPORT.as_millis()) as u64;
        if self.reports.fetch_max(due, Ordering::Relaxed) < due {
            (self.callback)(progress)
        } else {
            ControlFlow::Continue(())
        }
    }
}

impl fmt::Debug for Reporter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reporter").finish_non_exhaustive()
    }
}
