//! The plain form of an operation, which panics at the one limit that it has.

use mata_core::{Budget, LimitError};

/// Runs the budgeted form of an operation without limits.
#[track_caller]
pub(crate) fn unlimited<T>(operation: impl FnOnce(&Budget) -> Result<T, LimitError>) -> T {
    within_ids(operation(&Budget::new()))
}

/// Unwraps a result whose only possible error is that 32-bit ids ran out.
#[track_caller]
pub(crate) fn within_ids<T>(result: Result<T, LimitError>) -> T {
    match result {
        Ok(value) => value,
        Err(error) => panic!("{error}"),
    }
}
