//! The argument `progress`. Any thread notes how far the work is, and the caller's thread shows it.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use mata::Progress;
use pyo3::prelude::*;

use crate::signals::{interrupt, poll_signals};

/// The operation, what is done, out of how much, and the bytes that it holds.
type Report = (String, usize, Option<usize>, Option<usize>);

/// Does nothing unless progress was asked for. Clones share one callback.
#[derive(Clone, Default)]
pub(crate) struct Reporter(Option<Arc<Shared>>);

struct Shared {
    callback: Py<PyAny>,
    latest: Mutex<Option<Report>>,
    has_counted: AtomicBool,
}

impl Reporter {
    pub(crate) fn new(limits: Option<&Bound<pyo3::types::PyDict>>) -> PyResult<Self> {
        let given = limits.map(|it| it.get_item("progress")).transpose()?;
        let Some(given) = given.flatten() else {
            return Ok(Self(None));
        };
        let callback = (given.py().import("mata._progress")?).call_method1("reporter", (given,))?;
        Ok(Self((!callback.is_none()).then(|| {
            let (callback, latest) = (callback.unbind(), Mutex::default());
            Arc::new(Shared {
                callback,
                latest,
                has_counted: AtomicBool::new(false),
            })
        })))
    }

    /// Notes the states of an operation that does not know how many there will be.
    pub(crate) fn note(&self, progress: &Progress) {
        let Some(shared) = &self.0 else { return };
        if progress.states > 0 {
            shared.has_counted.store(true, Ordering::Relaxed);
        } else if shared.has_counted.load(Ordering::Relaxed) {
            // Some steps of an operation count no states, and would set a bar back to its start.
            return;
        }
        self.keep(|| {
            (
                progress.operation.into(),
                progress.states,
                None,
                Some(progress.memory),
            )
        });
    }

    pub(crate) fn note_count(&self, activity: &str, done: usize, all: usize) {
        self.keep(|| (activity.into(), done, Some(all), None));
    }

    fn keep(&self, report: impl FnOnce() -> Report) {
        if let Some(Ok(mut latest)) = self.0.as_ref().map(|it| it.latest.lock()) {
            *latest = Some(report());
        }
    }

    /// Shows what was noted last, and looks for Ctrl-C. What the callback raises stops the work too.
    pub(crate) fn poll(&self) -> ControlFlow<()> {
        poll_signals()?;
        let failed = self.0.as_ref().and_then(|shared| {
            let report = shared.latest.lock().ok()?.take()?;
            Python::try_attach(|py| shared.callback.call1(py, report).err())?
        });
        failed.map_or(ControlFlow::Continue(()), interrupt)
    }
}
