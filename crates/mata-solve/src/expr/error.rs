//! What is wrong with a command, and where.

use std::fmt;
use std::path::{Path, PathBuf};

use mata_core::LimitError;

/// An error at a byte of the input's buffer. Its line is counted only if it is reported.
#[derive(Debug)]
pub(crate) struct Fault(Box<(usize, String, Kind)>);

#[derive(Clone, Debug)]
enum Kind {
    /// No solver takes it.
    Malformed,
    /// It is wrong here, but another solver may take it.
    Unsupported,
    Limit(Option<LimitError>),
}

impl Kind {
    fn limit_error(&self) -> Option<&LimitError> {
        match self {
            Self::Limit(error) => error.as_ref(),
            Self::Malformed | Self::Unsupported => None,
        }
    }
}

impl Fault {
    pub(crate) fn new(offset: usize, message: impl Into<String>) -> Self {
        Self(Box::new((offset, message.into(), Kind::Unsupported)))
    }

    /// Marks the input as malformed (every solver refuses it) if `is_sure`, and otherwise as
    /// unsupported (another solver may take it). A limit stays a limit.
    pub(crate) fn malformed_if(mut self, is_sure: bool) -> Self {
        self.0.2 = match self.0.2 {
            limit @ Kind::Limit(_) => limit,
            _ if is_sure => Kind::Malformed,
            _ => Kind::Unsupported,
        };
        self
    }

    pub(crate) fn is_malformed(&self) -> bool {
        matches!(self.0.2, Kind::Malformed)
    }

    pub(crate) fn limit(offset: usize, error: LimitError) -> Self {
        Self::too_large(offset, error.to_string(), Some(error))
    }

    pub(crate) fn too_large(offset: usize, message: String, error: Option<LimitError>) -> Self {
        Self(Box::new((offset, message, Kind::Limit(error))))
    }

    pub(crate) fn offset(&self) -> usize {
        self.0.0
    }

    pub(crate) fn moved_to(mut self, offset: usize) -> Self {
        self.0.0 = offset;
        self
    }

    pub(crate) fn message(&self) -> &str {
        &self.0.1
    }

    pub(crate) fn is_limit(&self) -> bool {
        matches!(self.0.2, Kind::Limit(_))
    }

    pub(crate) fn limit_error(&self) -> Option<&LimitError> {
        self.0.2.limit_error()
    }

    /// The error at this offset of `text`.
    pub(crate) fn in_text(self, text: &str) -> ScriptError {
        let place = mata_parse::ParseError::syntax(text, self.offset(), "");
        self.at(place.line().unwrap_or(1), place.column().unwrap_or(1))
    }

    pub(crate) fn at(self, line: usize, column: usize) -> ScriptError {
        let (_, message, kind) = *self.0;
        ScriptError {
            file: None,
            line,
            column,
            message,
            kind,
        }
    }
}

/// An SMT-LIB command or a MONA program that could not be read or carried out.
///
/// ```
/// use mata_core::Budget;
///
/// let script = "(declare-const x String)\n(assert (= x (str.reverse x)))";
/// let error = mata_solve::solve(script, &Budget::new()).unwrap_err();
/// assert_eq!((error.line(), error.column()), (2, 15));
/// assert_eq!(error.message(), "unknown function str.reverse");
/// assert!(!error.is_limit());
/// ```
#[derive(Clone, Debug)]
pub struct ScriptError {
    file: Option<PathBuf>,
    line: usize,
    column: usize,
    message: String,
    kind: Kind,
}

impl ScriptError {
    pub(crate) fn in_file(self, file: Option<PathBuf>) -> Self {
        Self { file, ..self }
    }

    /// The file that has the error, if it is one that a MONA program includes.
    pub fn included_file(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    /// The line, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column, from 1 and in characters.
    pub fn column(&self) -> usize {
        self.column
    }

    /// What is wrong, without the place.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Whether the command may be right, but is too large or takes too long.
    pub fn is_limit(&self) -> bool {
        matches!(self.kind, Kind::Limit(_))
    }

    /// The limit of the budget that was reached, if one was.
    pub fn limit_error(&self) -> Option<&LimitError> {
        self.kind.limit_error()
    }
}

impl fmt::Display for ScriptError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {} column {}", self.line, self.column)?;
        if let Some(file) = &self.file {
            write!(f, " of {}", file.display())?;
        }
        write!(f, ": {}", self.message)
    }
}

impl std::error::Error for ScriptError {}
