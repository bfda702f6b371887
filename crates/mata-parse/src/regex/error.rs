//! Why a pattern was refused, and where.

use std::fmt;
use std::ops::Range;

use mata_core::LimitError;

/// The characters that a message shows on either side of the fault, and of the fault itself.
const SHOWN: usize = 30;

/// The name of the operation, for the message when a budget runs out.
pub(super) const OPERATION: &str = "regex compilation";

pub(super) fn past_size(max_size: usize) -> String {
    format!("with its repetitions written out, the pattern is past the size limit of {max_size}")
}

/// The kinds of [`RegexError`].
///
/// ```
/// use mata_core::Budget;
/// use mata_parse::regex::{RegexErrorKind, RegexOptions, compile};
///
/// let kind = |pattern| compile(pattern, &RegexOptions::new(), &Budget::new()).unwrap_err().kind();
/// assert_eq!(kind("(a"), RegexErrorKind::Syntax);
/// assert_eq!(kind(r"(a)\1"), RegexErrorKind::Unsupported);
/// assert_eq!(kind("a{9000000}"), RegexErrorKind::TooLarge);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RegexErrorKind {
    /// The pattern is malformed.
    Syntax,
    /// It has a feature of another dialect, or one that is not regular, such as a back-reference.
    Unsupported,
    /// It is past a limit of its [`RegexOptions`](super::RegexOptions).
    TooLarge,
    /// The budget ran out.
    Budget,
}

/// Why a pattern was refused, or a question about it failed. It prints as the cause, and then the
/// pattern with the faulty place marked, if there is one.
///
/// ```
/// use mata_core::Budget;
/// use mata_parse::regex::{RegexErrorKind, RegexOptions, compile};
///
/// let error = compile("é[z-a]", &RegexOptions::new(), &Budget::new()).unwrap_err();
/// assert_eq!(error.kind(), RegexErrorKind::Syntax);
/// assert_eq!(error.message(), "the range ends below its start");
/// // The span counts bytes from 0, and the column counts characters from 1.
/// assert_eq!((error.span(), error.column()), (3..6, 3));
/// assert!(error.to_string().ends_with("é[z-a]\n      ^^^"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RegexError(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: RegexErrorKind,
    message: String,
    /// Absent if no one place is at fault.
    span: Option<Range<usize>>,
    pattern: String,
    limit: Option<LimitError>,
}

impl RegexError {
    pub(super) fn new(
        kind: RegexErrorKind,
        span: impl Into<Option<Range<usize>>>,
        message: impl Into<String>,
    ) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.into(),
            span: span.into(),
            pattern: String::new(),
            limit: None,
        }))
    }

    /// Shared with mata-regex, and not a part of the API. An error for a limit on size.
    #[doc(hidden)]
    pub fn too_large(message: String) -> Self {
        Self::new(RegexErrorKind::TooLarge, None, message)
    }

    /// Shared with mata-regex, and not a part of the API. The same error, as one about `pattern`.
    #[doc(hidden)]
    #[must_use]
    pub fn in_pattern(self, pattern: &str) -> Self {
        self.in_text(pattern, 0)
    }

    /// The same error, for a pattern that starts at `offset` of `text`.
    pub(super) fn in_text(mut self, text: &str, offset: usize) -> Self {
        self.0.pattern = text.into();
        self.0.span = (self.0.span).map(|span| span.start + offset..span.end + offset);
        self
    }

    /// The same error, with `more` said about it.
    pub(super) fn and(mut self, more: &str) -> Self {
        self.0.message = format!("{}; {more}", self.0.message);
        self
    }

    /// What kind of fault it is.
    pub fn kind(&self) -> RegexErrorKind {
        self.0.kind
    }

    /// The cause alone, on one line. The wording may change.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The bytes of the pattern that are at fault: all of them, if no one place is.
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone().unwrap_or(0..self.0.pattern.len())
    }

    /// Where the span starts, in characters from 1.
    pub fn column(&self) -> usize {
        self.0.pattern[..self.span().start].chars().count() + 1
    }

    /// The limit of the budget that was reached, if that is the cause.
    pub fn limit_error(&self) -> Option<&LimitError> {
        self.0.limit.as_ref()
    }
}

impl From<LimitError> for RegexError {
    fn from(limit: LimitError) -> Self {
        let mut error = Self::new(RegexErrorKind::Budget, None, limit.to_string());
        error.0.limit = Some(limit);
        error
    }
}

impl fmt::Display for RegexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())?;
        let Some(span) = self.0.span.clone() else {
            return Ok(());
        };
        let (pattern, column) = (&self.0.pattern, self.column());
        let skipped = (column - 1).saturating_sub(SHOWN);
        let mut before = visible(pattern[..span.start].chars().skip(skipped));
        if skipped > 0 {
            before.insert_str(0, "...");
        }
        let mut rest = pattern[span.start..].chars();
        let marked = pattern[span].chars().count().min(SHOWN);
        let fault = visible(rest.by_ref().take(marked));
        let after = visible(rest.by_ref().take(SHOWN));
        let more = if rest.next().is_some() { "..." } else { "" };
        let indent = " ".repeat(before.chars().count());
        let marks = "^".repeat(fault.chars().count().max(1));
        write!(f, " (column {column})\n    {before}{fault}{after}{more}")?;
        write!(f, "\n    {indent}{marks}")
    }
}

impl std::error::Error for RegexError {}

/// Control characters would move the marks, or command the terminal.
fn visible(characters: impl Iterator<Item = char>) -> String {
    let mut text = String::new();
    for character in characters {
        match character {
            '\\' | '"' | '\'' => text.push(character),
            _ => text.extend(character.escape_debug()),
        }
    }
    text
}
