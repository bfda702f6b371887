//! Errors and warnings that point into a text.

use std::{fmt, io};

use mata_core::LimitError;

/// The characters of its line that an error shows on each side of its column.
const EXCERPT_RADIUS: usize = 40;

/// Why a text was refused.
///
/// ```
/// use mata_parse::{Automaton, ParseErrorKind};
///
/// assert_eq!(Automaton::from_file("missing.mata").unwrap_err().kind(), ParseErrorKind::Io);
/// assert_eq!("@NFA\np a".parse::<Automaton>().unwrap_err().kind(), ParseErrorKind::Syntax);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParseErrorKind {
    /// The file could not be read.
    Io,
    /// Its bytes are not text in a known encoding.
    Encoding,
    /// The text is malformed, or contradicts itself.
    Syntax,
    /// It is past one of the [`ReadLimits`](crate::ReadLimits), or the budget ran out.
    Limit,
}

/// A text was refused. It prints as `file:line:column: cause`, followed by the line.
///
/// ```
/// let error = "@NFA-explicit\n%Finals q1".parse::<mata_parse::Automaton>().unwrap_err();
/// assert_eq!((error.line(), error.column()), (Some(2), Some(1)));
/// assert_eq!(error.message(), "unknown key `%Finals`; did you mean `%Final`?");
/// ```
#[derive(Debug)]
pub struct ParseError(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: ParseErrorKind,
    message: String,
    file: Option<String>,
    location: Option<Location>,
    limit: Option<LimitError>,
    io: Option<io::Error>,
}

/// Where an error is, with an excerpt of its line in two parts: `before` the column, and from it
/// on.
#[derive(Debug)]
struct Location {
    line: usize,
    column: usize,
    before: String,
    after: String,
}

impl ParseError {
    /// A syntax error at byte `offset` of `text`, for readers of other line-based formats.
    ///
    /// ```
    /// let error = mata_parse::ParseError::syntax("x = 1\ny = ?", 10, "expected a number");
    /// assert_eq!(
    ///     error.with_file("sums.txt").to_string(),
    ///     "sums.txt:2:5: expected a number\n  | y = ?\n  |     ^"
    /// );
    /// ```
    pub fn syntax(text: &str, offset: usize, message: impl Into<String>) -> Self {
        Self::new(ParseErrorKind::Syntax, message).at(text, offset)
    }

    pub(crate) fn new(kind: ParseErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.into(),
            file: None,
            location: None,
            limit: None,
            io: None,
        }))
    }

    /// The error of going past `limit`, which counts `what`.
    pub(crate) fn too_many(what: &str, limit: usize) -> Self {
        let message = format!("more {what} than the limit of {limit}");
        Self::new(ParseErrorKind::Limit, message)
    }

    /// The same error, located at byte `offset` of `text`.
    pub(crate) fn at(mut self, text: &str, offset: usize) -> Self {
        let offset = (0..=offset).rfind(|&at| text.is_char_boundary(at));
        let (before, after) = text.split_at(offset.unwrap_or(0));
        let line = 1 + memchr::memchr_iter(b'\n', before.as_bytes()).count();
        let before = before.rsplit('\n').next().unwrap_or_default();
        let column = 1 + before.chars().count();
        let skipped = (column - 1).saturating_sub(EXCERPT_RADIUS);
        let dots = if skipped > 0 { "..." } else { "" };
        let before = dots.chars().chain(before.chars().skip(skipped));
        self.0.location = Some(Location {
            line,
            column,
            before: before.map(printable).collect(),
            after: abridged(after.split('\n').next().unwrap_or_default()),
        });
        self
    }

    pub(crate) fn with_remark(mut self, remark: &str) -> Self {
        self.0.message.extend(["; ", remark]);
        self
    }

    /// Names the file that the text came from.
    #[must_use]
    pub fn with_file(mut self, name: impl Into<String>) -> Self {
        self.0.file = Some(name.into());
        self
    }

    /// The kind of fault.
    pub fn kind(&self) -> ParseErrorKind {
        self.0.kind
    }

    /// The cause, without its place. The wording may change.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The file, if the text came from one.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// The line, from 1, if the fault is in one place.
    pub fn line(&self) -> Option<usize> {
        self.0.location.as_ref().map(|it| it.line)
    }

    /// The column in characters, from 1, if the fault is in one place.
    pub fn column(&self) -> Option<usize> {
        self.0.location.as_ref().map(|it| it.column)
    }

    /// The part of the budget that ran out, if that is the cause.
    pub fn limit_error(&self) -> Option<&LimitError> {
        self.0.limit.as_ref()
    }

    /// The system's error, if that is the cause.
    pub fn io_error(&self) -> Option<&io::Error> {
        self.0.io.as_ref()
    }
}

impl From<LimitError> for ParseError {
    fn from(limit: LimitError) -> Self {
        let mut error = Self::new(ParseErrorKind::Limit, limit.to_string());
        error.0.limit = Some(limit);
        error
    }
}

impl From<io::Error> for ParseError {
    fn from(io: io::Error) -> Self {
        let mut error = Self::new(ParseErrorKind::Io, io.to_string());
        error.0.io = Some(io);
        error
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line_and_column = self.line().zip(self.column());
        write_heading(f, self.file(), line_and_column, self.message())?;
        match &self.0.location {
            Some(Location { before, after, .. }) if before.len() + after.len() > 0 => {
                let indent = before.chars().count();
                write!(f, "\n  | {before}{after}\n  | {:indent$}^", "")
            }
            _ => Ok(()),
        }
    }
}

impl std::error::Error for ParseError {}

/// Something in a file that was read, but may not be what its author meant.
///
/// ```
/// use mata_core::Budget;
/// use mata_parse::{ReadOptions, Reader};
///
/// let mut reader = Reader::new(&ReadOptions::new(), &Budget::new());
/// reader.add_bytes("door.mata", b"@NFA\n%Colour red")?;
/// let warning = &reader.warnings()[0];
/// assert_eq!((warning.file(), warning.line()), (Some("door.mata"), 2));
/// assert!(warning.message().contains("`%Colour`"));
/// # Ok::<(), mata_parse::ParseError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    pub(crate) file: Option<String>,
    pub(crate) line: usize,
    pub(crate) column: usize,
    pub(crate) message: String,
}

impl Warning {
    /// The cause, without its place. The wording may change.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The file, if the text came from one.
    pub fn file(&self) -> Option<&str> {
        self.file.as_deref()
    }

    /// The line, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column in characters, from 1.
    pub fn column(&self) -> usize {
        self.column
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line_and_column = Some((self.line, self.column));
        write_heading(f, self.file(), line_and_column, &self.message)
    }
}

fn write_heading(
    f: &mut fmt::Formatter<'_>,
    file: Option<&str>,
    line_and_column: Option<(usize, usize)>,
    message: &str,
) -> fmt::Result {
    match (file, line_and_column) {
        (Some(file), Some((line, column))) => write!(f, "{file}:{line}:{column}: {message}"),
        (None, Some((line, column))) => write!(f, "line {line}, column {column}: {message}"),
        (Some(file), None) => write!(f, "{file}: {message}"),
        (None, None) => f.write_str(message),
    }
}

/// The start of a user's text, safe to print in a message.
pub(crate) fn abridged(text: &str) -> String {
    let mut rest = text.chars();
    let mut start: String = rest.by_ref().take(EXCERPT_RADIUS).map(printable).collect();
    start.extend(rest.next().map(|_| "..."));
    start
}

fn printable(character: char) -> char {
    match character {
        '\t' => ' ',
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

/// The byte offset of `part` in `text`. It must be a slice of `text`, and not a copy.
pub(crate) fn offset(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}
