//! Runs an operation under the caller's limits, without the GIL, and until Ctrl-C.

use std::num::NonZero;
use std::ops::ControlFlow;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use mata::{Budget, CancelToken, LimitError, MinimizeMethod, MinimizeOptions};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::convert::{Size, choice};
use crate::errors::Raise;
use crate::memory::{self, default_max_memory};
use crate::progress::Reporter;
use crate::signals::take_interruption;

/// The `**limits` of a call.
pub(crate) type Keywords<'a, 'py> = &'a Bound<'py, PyDict>;

// Getting the GIL back from a busy thread takes 5 ms, so work of microseconds keeps it.
const SMALL_OPERAND_BYTES: usize = 4 << 10;
const SMALL_LINEAR_BYTES: usize = 64 << 10;
/// A pass over more may take longer than Ctrl-C should, and a thread costs it nothing.
const LARGE_OPERAND_BYTES: usize = 4 << 20;
const TRIAL_TIME: Duration = Duration::from_micros(40);
const TIME_BETWEEN_POLLS: Duration = Duration::from_millis(50);

/// Sets `default_max_memory()` for the whole process.
///
/// >>> before = default_max_memory()
/// >>> set_default_max_memory(100_000_000)
/// >>> default_max_memory()
/// 100000000
/// >>> set_default_max_memory(before)
#[pyfunction]
pub(crate) fn set_default_max_memory(max_memory: Size) {
    memory::set_default(max_memory.0);
}

pub(crate) fn duration(name: &str, seconds: f64) -> PyResult<Duration> {
    if seconds.is_nan() || seconds < 0.0 {
        let message = format!("{name} is a number of seconds from 0 up, not {seconds}");
        return Err(PyValueError::new_err(message));
    }
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

/// The argument `threads`, which is by default one for each core.
pub(crate) fn thread_count(given: Option<Size>) -> PyResult<NonZero<usize>> {
    match given {
        Some(count) => {
            NonZero::new(count.0).ok_or_else(|| PyValueError::new_err("threads is at least 1"))
        }
        None => Ok(Budget::new().with_all_cores().threads()),
    }
}

/// The arguments `method` and `threads` of an operation that minimizes.
pub(crate) fn minimize_options(method: &str, threads: Option<Size>) -> PyResult<MinimizeOptions> {
    let methods = Vec::from_iter(MinimizeMethod::ALL.iter().map(|&it| (it.name(), it)));
    Ok(MinimizeOptions::new()
        .with_method(choice("method", method, &methods)?)
        .with_threads(thread_count(threads)?))
}

pub(crate) fn budget(limits: Option<Keywords>) -> PyResult<Budget> {
    Ok(watched(unwatched_budget(limits)?, Reporter::new(limits)?))
}

fn watched(budget: Budget, reporter: Reporter) -> Budget {
    budget.with_progress(move |progress| {
        reporter.note(progress);
        reporter.poll()
    })
}

/// The budget of `limits`, which does not stop at Ctrl-C.
pub(crate) fn unwatched_budget(limits: Option<Keywords>) -> PyResult<Budget> {
    let mut budget = Budget::new()
        .with_max_memory(default_max_memory())
        .with_all_cores();
    for (key, value) in limits.into_iter().flatten() {
        budget = match key.extract::<&str>()? {
            "timeout" | "max_states" | "max_memory" | "threads" if value.is_none() => budget,
            "progress" => budget,
            "timeout" => budget.with_timeout(duration("timeout", value.extract()?)?),
            "max_states" => budget.with_max_states(value.extract::<Size>()?.0),
            "max_memory" => budget.with_max_memory(value.extract::<Size>()?.0),
            "threads" => budget.with_threads(thread_count(Some(value.extract()?))?),
            other => {
                return Err(PyTypeError::new_err(format!(
                    "unexpected keyword argument '{other}'; \
                     the limits are timeout, max_states, max_memory and threads, beside progress"
                )));
            }
        };
    }
    Ok(budget)
}

/// Removes from `limits` one that is not part of a budget, and returns it.
pub(crate) fn take_limit(limits: Option<Keywords>, name: &str) -> PyResult<Option<usize>> {
    let Some(limits) = limits else {
        return Ok(None);
    };
    let value = limits.call_method1("pop", (name, limits.py().None()))?;
    Ok(value.extract::<Option<Size>>()?.map(|size| size.0))
}

/// Runs an operation that can blow up.
pub(crate) fn run<T: Send, E: Raise + Send>(
    py: Python,
    limits: Option<Keywords>,
    operation: impl FnOnce(&Budget) -> Result<T, E> + Send,
) -> PyResult<T> {
    let budget = budget(limits)?;
    settle(py.detach(|| operation(&budget)))
}

/// An operation may get over a step that was cancelled, and still Ctrl-C has to be raised.
fn settle<T>(result: Result<T, impl Raise>) -> PyResult<T> {
    take_interruption().map_or_else(|| result.map_err(Raise::raise), Err)
}

/// Like [`run`], for an operation that starts threads. Only the caller's thread sees Ctrl-C, so it
/// does none of the work. The operation tells the `reporter` itself how far it is.
pub(crate) fn run_threaded<T: Send, E: Raise + Send>(
    py: Python,
    limits: Option<Keywords>,
    reporter: &Reporter,
    operation: impl FnOnce(&Budget) -> Result<T, E> + Send,
) -> PyResult<T> {
    let token = CancelToken::new();
    let budget = unwatched_budget(limits)?.with_cancel_token(token.clone());
    let result = py.detach(|| {
        thread::scope(|scope| {
            let (running, ended) = mpsc::channel::<()>();
            let worker = thread::Builder::new().spawn_scoped(scope, || {
                let _running = running;
                operation(&budget)
            })?;
            while ended.recv_timeout(TIME_BETWEEN_POLLS) == Err(RecvTimeoutError::Timeout) {
                if reporter.poll().is_break() {
                    token.cancel();
                }
            }
            std::io::Result::Ok(joined(worker.join()))
        })
    });
    settle(result?)
}

/// Like [`run`], for operands of so many `bytes`. On small ones it first tries with the GIL held,
/// and starts again if that does not end at once.
pub(crate) fn run_sized<T: Send, E: Raise + Send>(
    py: Python,
    limits: Option<Keywords>,
    bytes: usize,
    mut operation: impl FnMut(&Budget) -> Result<T, E> + Send,
) -> PyResult<T> {
    if bytes <= SMALL_OPERAND_BYTES && limits.is_none() {
        let trial = Budget::new().with_max_memory(default_max_memory().min(1 << 20));
        if let Ok(result) = operation(&trial.with_timeout(TRIAL_TIME)) {
            return Ok(result);
        }
    }
    run(py, limits, operation)
}

/// Like [`run_sized`], for an operation that owns its operands. On large ones even the passes that
/// look at no budget can then be stopped.
pub(crate) fn run_shared<T: Send + 'static, E: Raise + Send + 'static>(
    py: Python,
    limits: Option<Keywords>,
    bytes: usize,
    operation: impl FnMut(&Budget) -> Result<T, E> + Send + 'static,
) -> PyResult<T> {
    match bytes <= LARGE_OPERAND_BYTES {
        true => run_sized(py, limits, bytes, operation),
        false => run_apart(
            py,
            unwatched_budget(limits)?,
            Reporter::new(limits)?,
            operation,
        ),
    }
}

/// Runs an operation whose time is linear in `bytes`.
pub(crate) fn run_linear<T: Send + 'static>(
    py: Python,
    timeout: Option<f64>,
    bytes: usize,
    operation: impl FnOnce() -> T + Send + 'static,
) -> PyResult<T> {
    let timeout = timeout.map(|it| duration("timeout", it)).transpose()?;
    let budget = timeout
        .into_iter()
        .fold(Budget::new(), Budget::with_timeout);
    run_bounded(py, budget, Reporter::default(), (bytes, bytes), |_| {
        Ok::<_, LimitError>(operation())
    })
}

/// Runs an operation that is no more `work` than a pass over so many bytes, and that looks at its
/// budget after a pass over the `bytes` of its operands at the latest.
pub(crate) fn run_bounded<T: Send + 'static, E: Raise + Send + 'static>(
    py: Python,
    budget: Budget,
    reporter: Reporter,
    (work, bytes): (usize, usize),
    operation: impl FnOnce(&Budget) -> Result<T, E> + Send + 'static,
) -> PyResult<T> {
    if work <= SMALL_LINEAR_BYTES {
        operation(&budget).map_err(Raise::raise)
    } else if bytes <= LARGE_OPERAND_BYTES {
        let budget = watched(budget, reporter);
        settle(py.detach(|| operation(&budget)))
    } else {
        run_apart(py, budget, reporter, operation)
    }
}

/// Runs an operation on a thread of its own. At Ctrl-C or the deadline the call ends at once, and the
/// thread when it next looks at its budget.
fn run_apart<T: Send + 'static, E: Raise + Send + 'static>(
    py: Python,
    budget: Budget,
    reporter: Reporter,
    operation: impl FnOnce(&Budget) -> Result<T, E> + Send + 'static,
) -> PyResult<T> {
    let (token, (running, ended)) = (CancelToken::new(), mpsc::channel::<()>());
    let (own, noted) = (
        budget.clone().with_cancel_token(token.clone()),
        reporter.clone(),
    );
    let own = own.with_progress(move |progress| {
        noted.note(progress);
        ControlFlow::Continue(())
    });
    let worker = thread::Builder::new().spawn(move || {
        let _running = running;
        operation(&own)
    })?;
    let shown = reporter.clone();
    let watch = budget.with_progress(move |_| shown.poll());
    let waited = py.detach(move || {
        let pause = || {
            watch
                .time_left()
                .unwrap_or(Duration::MAX)
                .min(TIME_BETWEEN_POLLS)
        };
        while ended.recv_timeout(pause()) == Err(RecvTimeoutError::Timeout) {
            (watch.meter("the operation").check(0, 0)).inspect_err(|_| token.cancel())?;
        }
        Ok::<_, LimitError>(joined(worker.join()))
    });
    settle(settle(waited)?)
}

fn joined<T>(result: thread::Result<T>) -> T {
    result.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}
