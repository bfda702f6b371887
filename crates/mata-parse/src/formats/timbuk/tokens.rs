//! The words and signs of a Timbuk file. Line endings mean nothing there.

use crate::formats::section::source::Source;
use crate::text::error::ParseError;

pub(super) const KEYWORDS: [&str; 5] = ["Ops", "Automaton", "States", "Final", "Transitions"];

/// At the end of the text, every token is empty.
#[derive(Clone)]
pub(super) struct Tokens<'t> {
    rest: &'t str,
}

impl<'t> Tokens<'t> {
    pub(super) fn new(text: &'t str) -> Self {
        Self { rest: text }
    }

    pub(super) fn peek(&self) -> &'t str {
        self.clone().next()
    }

    /// A word, `(`, `)`, `,` or `->`.
    #[inline(always)]
    pub(super) fn next(&mut self) -> &'t str {
        self.skip_blanks();
        let bytes = self.rest.as_bytes();
        let mut end = 0;
        while let Some(&byte) = bytes.get(end) {
            match byte {
                b'-' if bytes.get(end + 1) == Some(&b'>') => break,
                b'(' | b')' | b',' | b' ' | b'\t'..=b'\r' => break,
                0xc0.. if self.rest[end..].starts_with(char::is_whitespace) => break,
                _ => end += 1,
            }
        }
        if end == 0 {
            end = bytes
                .first()
                .map_or(0, |&sign| 1 + usize::from(sign == b'-'));
        }
        let token;
        (token, self.rest) = self.rest.split_at(end);
        token
    }

    #[inline(always)]
    pub(super) fn expect(
        &mut self,
        wanted: &str,
        source: Source<'t>,
    ) -> Result<&'t str, ParseError> {
        match self.next() {
            found if found == wanted => Ok(found),
            found => Err(source.unexpected(found, &format!("`{wanted}`"))),
        }
    }

    #[inline(always)]
    pub(super) fn name(&mut self, source: Source<'t>) -> Result<&'t str, ParseError> {
        match self.next() {
            found if is_name(found) => Ok(found),
            found => Err(source.unexpected(found, "a name")),
        }
    }

    /// Skips blanks and comments. A comment that is never closed is not skipped, so the reader
    /// reports it as an unexpected token.
    #[inline(always)]
    fn skip_blanks(&mut self) {
        loop {
            let closing = match self.rest.as_bytes() {
                [b' ' | b'\t'..=b'\r', ..] => {
                    self.rest = &self.rest[1..];
                    continue;
                }
                [0xc0..=0xff, ..] if self.rest.starts_with(char::is_whitespace) => {
                    self.rest = self.rest.trim_start();
                    continue;
                }
                [b'(', b'*', ..] => "*)",
                [b'/', b'*', ..] => "*/",
                [b'#', b' ', ..] => "\n",
                _ => return,
            };
            match self.rest[2..].split_once(closing) {
                Some((_, rest)) => self.rest = rest,
                None if closing == "\n" => self.rest = &self.rest[self.rest.len()..],
                None => return,
            }
        }
    }
}

#[inline(always)]
pub(super) fn is_name(token: &str) -> bool {
    !matches!(token, "" | "(" | ")" | "," | "->") && !token.starts_with("/*")
}
