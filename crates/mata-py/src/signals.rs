//! Ctrl-C while an operation runs without the GIL.

use std::cell::Cell;
use std::ops::ControlFlow;

use pyo3::prelude::*;

thread_local! {
    /// What a signal handler raised while this thread's operation ran.
    static INTERRUPTION: Cell<Option<PyErr>> = const { Cell::new(None) };
}

pub(crate) fn take_interruption() -> Option<PyErr> {
    INTERRUPTION.take()
}

/// Whether Ctrl-C has stopped a step of this thread's operation.
pub(crate) fn is_interrupted() -> bool {
    let raised = take_interruption();
    let is_interrupted = raised.is_some();
    INTERRUPTION.set(raised);
    is_interrupted
}

pub(crate) fn poll_signals() -> ControlFlow<()> {
    let raised = take_interruption().or_else(|| Python::try_attach(|py| py.check_signals().err())?);
    raised.map_or(ControlFlow::Continue(()), interrupt)
}

/// Stops this thread's operation, which then raises `error`.
pub(crate) fn interrupt(error: PyErr) -> ControlFlow<()> {
    INTERRUPTION.set(Some(error));
    ControlFlow::Break(())
}
