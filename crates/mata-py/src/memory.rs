//! The memory limit of calls that have none of their own.

use std::sync::atomic::{AtomicUsize, Ordering};

use mata::Budget;
use pyo3::prelude::*;

use crate::errors::Raise;

static DEFAULT_MAX_MEMORY: AtomicUsize = AtomicUsize::new(usize::MAX);

/// The bytes that the process may use, or None if the system does not tell.
#[pyfunction]
pub(crate) fn memory_ceiling() -> Option<usize> {
    mata::memory_ceiling()
}

/// The limit on memory, in bytes, of every call that has no `max_memory` of its own.
///
/// It starts as a quarter of the memory that the process may use.
///
/// >>> default_max_memory() > 1_000_000
/// True
#[pyfunction]
pub(crate) fn default_max_memory() -> usize {
    DEFAULT_MAX_MEMORY.load(Ordering::Relaxed)
}

pub(crate) fn set_default(bytes: usize) {
    DEFAULT_MAX_MEMORY.store(bytes, Ordering::Relaxed);
}

/// Refuses to take `bytes` for `operation` if that is over the default limit.
pub(crate) fn check_memory(operation: &'static str, bytes: usize) -> PyResult<()> {
    let budget = Budget::new().with_max_memory(default_max_memory());
    let checked = budget.meter(operation).check(0, bytes);
    checked.map_err(Raise::raise)
}
