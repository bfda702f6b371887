//! The places in a pattern that its author may have meant otherwise.

use std::fmt;
use std::ops::Range;

use super::error::{RegexError, RegexErrorKind};

/// A part of a pattern that was read as its dialect says, but that its author may have meant
/// differently. Mostly another engine, or a later release of this one, reads it in another way. It
/// prints like a [`RegexError`].
///
/// [`warnings`](super::warnings) finds them.
///
/// ```
/// use mata_core::Budget;
/// use mata_parse::regex::{Dialect, RegexOptions, warnings};
///
/// let pcre = RegexOptions::new().with_dialect(Dialect::Pcre);
/// let warning = &warnings("a{,3}", &pcre, &Budget::new())?[0];
/// assert!(warning.message().starts_with("these braces are read as characters"));
/// assert_eq!((warning.span(), warning.column()), (1..5, 2));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RegexWarning {
    place: RegexError,
    cause: Cause,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cause {
    ClassIntersection,
    ClassSubtraction,
    NestedClass,
    LetterEscape,
    LaterCount,
    LaterCaseless,
    LaterWordChars,
    LaterHexDigits,
    LaterRefused,
    GlobBraces,
    GlobCaret,
    GlobPosix,
    GlobSequence,
    GlobStars,
    OutsideAlphabet,
}

impl Cause {
    fn message(self) -> &'static str {
        match self {
            Self::ClassIntersection => {
                r"&& in a class is read as the character &, and in Java it is an intersection; write & once if you mean the character"
            }
            Self::ClassSubtraction => {
                r"-[ in a class is read as characters, and in .NET it starts a subtraction; write \[ if you mean the character"
            }
            Self::NestedClass => {
                r"[ in a class is read as a character, and in Java or POSIX it starts a nested class; write \[ if you mean the character"
            }
            Self::LetterEscape => {
                r"this is no escape in JavaScript without the u flag, and is read as plain text; \p{...} and \u{...} need the dialect js"
            }
            Self::LaterCount => {
                r"these braces are read as characters, and from PCRE2 10.43 on they are a count; write {0,3} without blanks, or \{"
            }
            Self::LaterCaseless => {
                r"this property keeps to its case, and from PCRE2 10.45 on it ignores case too; write (?-i:...) around it, or \p{L&}"
            }
            Self::LaterWordChars => {
                "Unicode's word characters are read as letters, numbers and _, and PCRE2 10.43 adds non-spacing marks and connectors"
            }
            Self::LaterHexDigits => {
                "[:xdigit:] is read as ASCII, and PCRE2 10.43 adds the fullwidth forms under UCP"
            }
            Self::LaterRefused => {
                "this is read as PCRE2 10.42 reads it, and PCRE2 10.45 refuses it"
            }
            Self::OutsideAlphabet => "this character is not in the alphabet, so it matches nothing",
            Self::GlobBraces => {
                "these braces are read as characters, as in fnmatch; in the dialect path-glob they are a choice"
            }
            Self::GlobCaret => {
                "^ in a class is read as a character, as in fnmatch; write ! to negate the class"
            }
            Self::GlobPosix => {
                "this is read as a class of its characters, and in a shell it names one; write the ranges out"
            }
            Self::GlobSequence => {
                "these dots are read as characters, and in a shell they make a sequence; list the alternatives"
            }
            Self::GlobStars => {
                "these stars are read as one, which stops at a slash; ** crosses folders only as a whole component, as in a/**/b"
            }
        }
    }
}

impl RegexWarning {
    pub(super) fn new(cause: Cause, span: Range<usize>) -> Self {
        let place = RegexError::new(RegexErrorKind::Syntax, span, cause.message());
        Self { place, cause }
    }

    pub(super) fn cause(&self) -> Cause {
        self.cause
    }

    /// The same warning, for a pattern that starts at `offset` of `text`.
    pub(super) fn in_text(mut self, text: &str, offset: usize) -> Self {
        self.place = self.place.in_text(text, offset);
        self
    }

    /// The cause alone, on one line. The wording may change.
    pub fn message(&self) -> &str {
        self.place.message()
    }

    /// Shared with mata, and not a part of the API. Whether the author may just as well have meant
    /// the other reading, so that no finding of an audit should rest on this one.
    #[doc(hidden)]
    pub fn is_guess(&self) -> bool {
        !matches!(
            self.cause,
            Cause::LaterHexDigits
                | Cause::LaterRefused
                | Cause::LaterWordChars
                | Cause::LetterEscape
                | Cause::GlobBraces
                | Cause::GlobCaret
                | Cause::OutsideAlphabet
        )
    }

    /// The bytes of the pattern that it is about.
    pub fn span(&self) -> Range<usize> {
        self.place.span()
    }

    /// Where the span starts, in characters from 1.
    pub fn column(&self) -> usize {
        self.place.column()
    }
}

impl fmt::Display for RegexWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.place.fmt(f)
    }
}
