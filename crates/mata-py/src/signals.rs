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

pub(crate) fn poll_signals() -> ControlFlow<()> {
    let raised = take_interruption().or_else(|| Python::try_attach(|py| py.check_signals().err())?);
    let Some(error) = raised else {
        return ControlFlow::Continue(());
    };
    INTERRUPTION.set(Some(error));
    ControlFlow::Break(())
}
