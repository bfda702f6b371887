//! The one error of this crate.

use std::{fmt, io};

use mata_core::LimitError;
use mata_parse::regex::{RegexError, RegexErrorKind};
use mata_parse::{AlphabetError, ParseError, ParseErrorKind, WriteError};

/// What went wrong, in broad terms.
///
/// ```
/// use mata::{ErrorKind, Language};
///
/// assert_eq!(Language::from_regex("a(").unwrap_err().kind(), ErrorKind::Syntax);
/// assert_eq!(Language::from_file("no such file.mata").unwrap_err().kind(), ErrorKind::Io);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file could not be read or written.
    Io,
    /// A file, a regex or a script is malformed.
    Syntax,
    /// The symbols of the operands do not fit together, or do not fit the operation.
    Alphabet,
    /// The arguments do not suit the call, as when a program gets too few inputs.
    Usage,
    /// A limit was reached, or the budget ran out.
    Limit,
}

/// Any error of this library. The errors of files, regexes, alphabets and limits all convert into
/// it, so `?` works on each of them.
///
/// [`kind`](Self::kind) sorts it broadly, and the other methods give the original error with its
/// details.
///
/// ```
/// use mata::{Budget, ErrorKind, Language, Limit};
///
/// let error = Language::from_regex("ab)").unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Syntax);
/// assert_eq!(error.regex_error().unwrap().column(), 3);
///
/// let (all, hard) = (Language::from_regex("[ab]*")?, Language::from_regex("[ab]*a[ab]{30}")?);
/// let error = all.try_difference(&hard, &Budget::new().with_max_states(100)).unwrap_err();
/// assert_eq!(error.limit_error().unwrap().limit(), Limit::States(100));
/// # Ok::<(), mata::Error>(())
/// ```
#[derive(Debug)]
pub struct Error(Box<Cause>);

#[derive(Debug)]
enum Cause {
    Parse(ParseError),
    Regex(RegexError),
    Alphabet(AlphabetError),
    Limit(LimitError),
    #[cfg(feature = "solve")]
    Script(mata_solve::ScriptError),
    Usage(String),
    TooLarge(String),
}

impl Error {
    pub(crate) fn usage(message: impl Into<String>) -> Self {
        Self(Box::new(Cause::Usage(message.into())))
    }

    pub(crate) fn too_large(message: String) -> Self {
        Self(Box::new(Cause::TooLarge(message)))
    }

    /// The kind of fault.
    pub fn kind(&self) -> ErrorKind {
        match &*self.0 {
            Cause::Parse(error) => match error.kind() {
                ParseErrorKind::Io => ErrorKind::Io,
                ParseErrorKind::Limit => ErrorKind::Limit,
                _ => ErrorKind::Syntax,
            },
            Cause::Regex(error) => match error.kind() {
                RegexErrorKind::TooLarge | RegexErrorKind::Budget => ErrorKind::Limit,
                _ => ErrorKind::Syntax,
            },
            Cause::Alphabet(error) if !error.is_limit() => ErrorKind::Alphabet,
            Cause::Alphabet(_) | Cause::Limit(_) | Cause::TooLarge(_) => ErrorKind::Limit,
            #[cfg(feature = "solve")]
            Cause::Script(error) if error.is_limit() => ErrorKind::Limit,
            #[cfg(feature = "solve")]
            Cause::Script(_) => ErrorKind::Syntax,
            Cause::Usage(_) => ErrorKind::Usage,
        }
    }

    /// The part of the budget that ran out, if that is the cause.
    pub fn limit_error(&self) -> Option<&LimitError> {
        match &*self.0 {
            Cause::Parse(error) => error.limit_error(),
            Cause::Regex(error) => error.limit_error(),
            Cause::Alphabet(error) => error.limit_error(),
            Cause::Limit(error) => Some(error),
            #[cfg(feature = "solve")]
            Cause::Script(error) => error.limit_error(),
            Cause::Usage(_) | Cause::TooLarge(_) => None,
        }
    }

    /// The fault in a file, with its line and column, if that is the cause.
    pub fn parse_error(&self) -> Option<&ParseError> {
        match &*self.0 {
            Cause::Parse(error) => Some(error),
            _ => None,
        }
    }

    /// The fault in a regex, with its column, if that is the cause.
    pub fn regex_error(&self) -> Option<&RegexError> {
        match &*self.0 {
            Cause::Regex(error) => Some(error),
            _ => None,
        }
    }
}

macro_rules! from {
    ($($variant:ident: $error:ty),*) => {$(
        impl From<$error> for Error {
            fn from(error: $error) -> Self {
                Self(Box::new(Cause::$variant(error.into())))
            }
        }
    )*};
}

from!(Parse: ParseError, Parse: io::Error, Regex: RegexError, Alphabet: AlphabetError, Limit: LimitError);
#[cfg(feature = "solve")]
from!(Script: mata_solve::ScriptError);

#[cfg(feature = "solve")]
impl From<mata_solve::SolutionsError> for Error {
    fn from(error: mata_solve::SolutionsError) -> Self {
        use mata_solve::SolutionsError::{Script, Unknown};
        match error {
            Script(error) => error.into(),
            Unknown(reason) if reason.is_limit() => match reason.limit_error() {
                Some(limit) => limit.clone().into(),
                None => Self(Box::new(Cause::TooLarge(reason.to_string()))),
            },
            other => Self::usage(other.to_string()),
        }
    }
}

impl From<WriteError> for Error {
    fn from(error: WriteError) -> Self {
        match error.limit_error() {
            Some(limit) => limit.clone().into(),
            None => Self::usage(error.to_string()),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &*self.0 {
            Cause::Parse(error) => error.fmt(f),
            Cause::Regex(error) => error.fmt(f),
            Cause::Alphabet(error) => error.fmt(f),
            Cause::Limit(error) => error.fmt(f),
            #[cfg(feature = "solve")]
            Cause::Script(error) => error.fmt(f),
            Cause::Usage(message) | Cause::TooLarge(message) => message.fmt(f),
        }
    }
}

impl std::error::Error for Error {}
