//! One file's text.
//!
//! Readers pass slices of it around, and never offsets: the address of a slice tells where in the
//! file it stands. A slice that is kept only for an error or a warning to point at is called a
//! *place*.

use crate::text::decode::Text;
use crate::text::error::{ParseError, abridged, offset};
use crate::text::limits::ReadLimits;

#[derive(Clone, Copy)]
pub(crate) struct Source<'t> {
    pub(crate) text: &'t str,
    pub(crate) decoded: &'t Text<'t>,
    pub(crate) limits: &'t ReadLimits,
}

impl<'t> Source<'t> {
    pub(crate) fn offset(self, part: &str) -> usize {
        offset(self.text, part)
    }

    pub(crate) fn error(self, part: &str, message: impl Into<String>) -> ParseError {
        ParseError::syntax(self.text, self.offset(part), message)
    }

    /// The token `found`, which is empty at the end of the text, is not what was `wanted`.
    #[cold]
    pub(crate) fn unexpected(self, found: &str, wanted: &str) -> ParseError {
        let message = match found {
            "" => format!("expected {wanted}, but the file ends here"),
            _ => format!("expected {wanted}, found `{}`", abridged(found)),
        };
        self.error(found, message)
    }

    pub(crate) fn too_many(self, part: &str, what: &str, limit: usize) -> ParseError {
        ParseError::too_many(what, limit).at(self.text, self.offset(part))
    }

    pub(crate) fn too_long(self, part: &str) -> ParseError {
        self.too_many(
            part,
            "bytes in a line that is not plain",
            self.limits.line_length,
        )
    }

    /// The slice from the start of `first` to the end of `last`.
    pub(crate) fn span(self, first: &str, last: &str) -> &'t str {
        &self.text[self.offset(first)..self.offset(last) + last.len()]
    }

    pub(crate) fn check_encoding(self, tokens: &[&str]) -> Result<(), ParseError> {
        let range = |token: &str| self.offset(token)..self.offset(token) + token.len();
        tokens
            .iter()
            .try_for_each(|it| self.decoded.check(range(it)))
    }
}
