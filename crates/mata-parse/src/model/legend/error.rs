//! The error of symbols that do not fit together.

use std::fmt;

use mata_core::LimitError;

use crate::text::error::ParseError;

/// Symbols could not be given a meaning, or the meanings of several automata could not be aligned.
///
/// ```
/// use mata_core::Budget;
/// use mata_parse::{Automaton, ReadOptions, align};
///
/// let bits: Automaton = "@NFA-bits\np a1 q".parse()?;
/// let characters: Automaton = "@NFA-intervals\np [a-z] q".parse()?;
/// let error = align(&[&bits, &characters], &ReadOptions::new(), &Budget::new()).unwrap_err();
/// assert!(error.to_string().contains("cannot be combined") && !error.is_limit());
/// # Ok::<(), mata_parse::ParseError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AlphabetError {
    message: String,
    is_limit: bool,
    limit: Option<LimitError>,
}

impl AlphabetError {
    pub(crate) fn mismatch(message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            is_limit: false,
            limit: None,
        }
    }

    /// From an error of the kind `Limit`.
    pub(crate) fn past_limit(error: ParseError) -> Self {
        Self {
            message: error.message().into(),
            is_limit: true,
            limit: error.limit_error().cloned(),
        }
    }

    /// Whether the cause is one of the [`ReadLimits`](crate::ReadLimits) or the budget.
    pub fn is_limit(&self) -> bool {
        self.is_limit
    }

    /// The part of the budget that ran out, if that is the cause.
    pub fn limit_error(&self) -> Option<&LimitError> {
        self.limit.as_ref()
    }
}

impl From<LimitError> for AlphabetError {
    fn from(limit: LimitError) -> Self {
        Self::past_limit(limit.into())
    }
}

impl fmt::Display for AlphabetError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for AlphabetError {}
