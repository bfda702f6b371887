//! Turns the errors of crate `mata` into the exceptions of `mata._errors`.

use std::io;

use mata::regex::{RegexError, RegexErrorKind};
use mata::solve::{ScriptError, SolutionsError};
use mata::strings::{SegmentError, TransducerError};
use mata::{AlphabetError, ErrorKind, Limit, LimitError, ParseError, ParseErrorKind};
use pyo3::call::PyCallArgs;
use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::prelude::*;

use crate::signals::take_interruption;

/// An error that has a Python exception.
pub(crate) trait Raise {
    fn raise(self) -> PyErr;
}

pub(crate) fn exception(class: &str, arguments: impl for<'py> PyCallArgs<'py>) -> PyErr {
    Python::attach(|py| {
        let module = py.import("mata._errors");
        match module.and_then(|module| module.call_method1(class, arguments)) {
            Ok(value) => PyErr::from_value(value),
            Err(error) => error,
        }
    })
}

/// The exception for `error`, with a `message` that may say more than it does.
fn limit_exception(error: Option<&LimitError>, message: String) -> PyErr {
    let class = match error.map(LimitError::limit) {
        Some(Limit::Time(_)) => "TimeLimitError",
        Some(Limit::Memory(_)) => "MemoryLimitError",
        Some(Limit::States(_) | Limit::Ids) => "StateLimitError",
        Some(Limit::Cancelled) => match take_interruption() {
            Some(interruption) => return interruption,
            None => "LimitError",
        },
        _ => "LimitError",
    };
    exception(class, (message,))
}

/// The subclass of `OSError` that Python itself would raise.
pub(crate) fn os_error(error: &io::Error, file: Option<&str>) -> PyErr {
    let (text, file) = (error.to_string(), file.map(str::to_owned));
    match error.raw_os_error() {
        Some(code) => {
            let cause = text.split(" (os error").next().unwrap_or(&text);
            match cfg!(windows) {
                // The code is no errno there. Python derives that from the fourth argument.
                true => PyOSError::new_err((0, cause.to_owned(), file, code)),
                false => PyOSError::new_err((code, cause.to_owned(), file)),
            }
        }
        None => PyOSError::new_err(format!("{}: {text}", file.unwrap_or_default())),
    }
}

fn parse_exception(error: &ParseError) -> PyErr {
    if let Some(cause) = error.io_error() {
        return os_error(cause, error.file());
    }
    if error.kind() == ParseErrorKind::Limit {
        return limit_exception(error.limit_error(), error.to_string());
    }
    let file = error.file().map(str::to_owned);
    let arguments = (error.to_string(), file, error.line(), error.column());
    exception("ParseError", arguments)
}

fn regex_exception(error: &RegexError) -> PyErr {
    match error.kind() {
        RegexErrorKind::TooLarge | RegexErrorKind::Budget => {
            limit_exception(error.limit_error(), error.to_string())
        }
        _ => {
            let arguments = (error.to_string(), None::<String>, 1, error.column());
            exception("RegexError", arguments)
        }
    }
}

impl Raise for LimitError {
    fn raise(self) -> PyErr {
        limit_exception(Some(&self), self.to_string())
    }
}

impl Raise for RegexError {
    fn raise(self) -> PyErr {
        regex_exception(&self)
    }
}

impl Raise for ParseError {
    fn raise(self) -> PyErr {
        parse_exception(&self)
    }
}

impl Raise for ScriptError {
    fn raise(self) -> PyErr {
        if self.is_limit() {
            return limit_exception(self.limit_error(), self.to_string());
        }
        let file = self.included_file().map(|it| it.display().to_string());
        exception(
            "ParseError",
            (self.to_string(), file, self.line(), self.column()),
        )
    }
}

impl Raise for SolutionsError {
    fn raise(self) -> PyErr {
        match self {
            Self::Script(error) => error.raise(),
            other => mata::Error::from(other).raise(),
        }
    }
}

impl Raise for AlphabetError {
    fn raise(self) -> PyErr {
        if self.is_limit() {
            return limit_exception(self.limit_error(), self.to_string());
        }
        exception("AlphabetError", (self.to_string(),))
    }
}

impl Raise for TransducerError {
    fn raise(self) -> PyErr {
        match self.limit_error() {
            Some(limit) => limit_exception(Some(limit), self.to_string()),
            None => exception("TransducerError", (self.to_string(),)),
        }
    }
}

impl Raise for mata::Error {
    fn raise(self) -> PyErr {
        match (self.parse_error(), self.regex_error(), self.kind()) {
            (Some(error), ..) => parse_exception(error),
            (_, Some(error), _) => regex_exception(error),
            (.., ErrorKind::Limit) => limit_exception(self.limit_error(), self.to_string()),
            (.., ErrorKind::Alphabet) => exception("AlphabetError", (self.to_string(),)),
            _ => PyValueError::new_err(self.to_string()),
        }
    }
}

impl Raise for SegmentError {
    fn raise(self) -> PyErr {
        exception("SegmentError", (self.to_string(),))
    }
}
