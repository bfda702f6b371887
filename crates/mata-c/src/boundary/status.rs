//! Errors and panics become a status and a message.

use std::cell::RefCell;
use std::ffi::{CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};

use mata::{Error, ErrorKind, Limit, LimitError};

/// How a call ended. Later releases may add kinds of failure.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MataStatus {
    /// It succeeded.
    MataOk = 0,
    /// An argument is null, out of range or unfit for the operation.
    MataInvalidArgument = 1,
    /// A file, a regex or a script is malformed.
    MataSyntaxError = 2,
    /// A file could not be read or written.
    MataIoError = 3,
    /// The budget ran out, or the result would be too large.
    MataLimitReached = 4,
    /// The budget was cancelled.
    MataCancelled = 5,
    /// The library has a fault. An automaton that the call edited may have any transitions.
    MataInternalError = 6,
}

pub(crate) struct Failure(MataStatus, String);

pub(crate) type Outcome<T = ()> = Result<T, Failure>;

#[cold]
pub(crate) fn invalid(message: impl ToString) -> Failure {
    Failure(MataStatus::MataInvalidArgument, message.to_string())
}

impl<E: Into<Error>> From<E> for Failure {
    #[cold]
    fn from(error: E) -> Self {
        let error: Error = error.into();
        let status = match (error.limit_error().map(LimitError::limit), error.kind()) {
            (Some(Limit::Cancelled), _) => MataStatus::MataCancelled,
            (_, ErrorKind::Limit) => MataStatus::MataLimitReached,
            (_, ErrorKind::Syntax) => MataStatus::MataSyntaxError,
            (_, ErrorKind::Io) => MataStatus::MataIoError,
            _ => MataStatus::MataInvalidArgument,
        };
        Self(status, error.to_string())
    }
}

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

/// Runs the body of an exported function.
#[inline]
pub(crate) fn call(body: impl FnOnce() -> Outcome) -> MataStatus {
    match catch_unwind(AssertUnwindSafe(body)) {
        Ok(Ok(())) => MataStatus::MataOk,
        Ok(Err(failure)) => report(failure),
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or(panic.downcast_ref().copied()).unwrap_or("a panic");
            report(Failure(
                MataStatus::MataInternalError,
                format!("internal error: {text}"),
            ))
        }
    }
}

#[cold]
fn report(Failure(status, message): Failure) -> MataStatus {
    let message = CString::new(message.replace('\0', "\\0")).unwrap_or_default();
    // A thread that is ending has no place for the message any more.
    let _ = LAST_ERROR.try_with(|last| last.replace(message));
    status
}

/// Why the last call that failed on this thread did so, in UTF-8. The text lasts until the next
/// failure on this thread.
#[unsafe(no_mangle)]
pub extern "C" fn mata_last_error() -> *const c_char {
    (LAST_ERROR.try_with(|last| last.borrow().as_ptr())).unwrap_or(c"".as_ptr())
}
