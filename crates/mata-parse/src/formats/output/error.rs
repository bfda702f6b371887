//! The error of writing.

use std::fmt;

use mata_core::LimitError;

/// A format cannot hold an automaton, or the budget ran out.
///
/// ```
/// use mata_core::Budget;
/// use mata_parse::{Automaton, Format};
///
/// let automaton: Automaton = "@NFA\n%Epsilon e\np e q".parse()?;
/// let error = automaton.to_text(Format::Ba, &Budget::new()).unwrap_err();
/// assert_eq!(error.to_string(), "ba has no epsilon transitions; remove them first");
/// # Ok::<(), mata_parse::ParseError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WriteError(Cause);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Cause {
    Unfit(String),
    Limit(LimitError),
}

impl WriteError {
    pub(crate) fn unfit(message: impl Into<String>) -> Self {
        Self(Cause::Unfit(message.into()))
    }

    /// The part of the budget that ran out, if that is the cause.
    pub fn limit_error(&self) -> Option<&LimitError> {
        match &self.0 {
            Cause::Limit(limit) => Some(limit),
            Cause::Unfit(_) => None,
        }
    }
}

impl From<LimitError> for WriteError {
    fn from(limit: LimitError) -> Self {
        Self(Cause::Limit(limit))
    }
}

impl fmt::Display for WriteError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Cause::Unfit(message) => message.fmt(f),
            Cause::Limit(limit) => limit.fmt(f),
        }
    }
}

impl std::error::Error for WriteError {}
