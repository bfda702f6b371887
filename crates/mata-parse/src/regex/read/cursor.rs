//! A position in the pattern, and the single characters that are written there.

use mata_core::Meter;

use crate::model::chars::Universe;
use crate::regex::options::Flags;
use crate::regex::{RegexError, RegexErrorKind, RegexOptions};

pub(super) struct Cursor<'a, 'budget> {
    pattern: &'a str,
    pub(super) at: usize,
    pub(super) flags: Flags,
    pub(super) universe: Universe,
    pub(super) meter: &'a mut Meter<'budget>,
    /// Whether a `:]` may be ahead. Without it, each `[:` would search to the end.
    pub(super) may_have_posix_class: bool,
}

impl<'a, 'budget> Cursor<'a, 'budget> {
    pub(super) fn new(
        pattern: &'a str,
        options: &RegexOptions,
        meter: &'a mut Meter<'budget>,
    ) -> Self {
        Self {
            pattern,
            at: 0,
            flags: options.flags,
            universe: options.universe,
            meter,
            may_have_posix_class: true,
        }
    }

    pub(super) fn rest(&self) -> &'a str {
        &self.pattern[self.at..]
    }

    pub(super) fn since(&self, start: usize) -> &'a str {
        &self.pattern[start..self.at]
    }

    pub(super) fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub(super) fn next(&mut self) -> Option<char> {
        self.peek().inspect(|next| self.at += next.len_utf8())
    }

    /// Steps over `text` if that comes next.
    #[inline]
    pub(super) fn eat(&mut self, text: &str) -> bool {
        let found = self.rest().starts_with(text);
        self.at += if found { text.len() } else { 0 };
        found
    }

    /// Steps over the text up to the next `end`, and over that.
    pub(super) fn until(&mut self, end: &str) -> Option<&'a str> {
        let (text, _) = self.rest().split_once(end)?;
        self.at += text.len() + end.len();
        Some(text)
    }

    /// Steps over at most `max` digits.
    pub(super) fn digits(&mut self, radix: u32, max: usize) -> &'a str {
        let (start, ahead) = (self.at, self.rest().chars().take(max));
        self.at += ahead.take_while(|digit| digit.is_digit(radix)).count();
        self.since(start)
    }

    /// An error in what was read since `start`.
    pub(super) fn error(
        &self,
        kind: RegexErrorKind,
        start: usize,
        message: impl Into<String>,
    ) -> RegexError {
        RegexError::new(kind, start..self.at, message)
    }

    pub(super) fn syntax(&self, start: usize, message: &str) -> RegexError {
        self.error(RegexErrorKind::Syntax, start, message)
    }

    pub(super) fn unsupported(&self, start: usize, feature: &str) -> RegexError {
        let message = format!("{feature} is not supported");
        self.error(RegexErrorKind::Unsupported, start, message)
    }

    /// Passes on `code`, which was read since `start`, unless it is too high.
    pub(super) fn in_universe(&self, start: usize, code: u32) -> Result<u32, RegexError> {
        match self.universe {
            universe if code <= universe.last().into() => Ok(code),
            Universe::Bytes => Err(self.syntax(start, r"in byte mode, characters end at \xff")),
            Universe::Unicode => Err(self.syntax(start, r"characters end at \x{10ffff}")),
        }
    }

    /// The code of the escape whose backslash, at `start`, was just read.
    pub(super) fn escaped_code(&mut self, start: usize) -> Result<u32, RegexError> {
        let octal = self.digits(8, 3);
        if octal.len() > 1 || octal == "0" {
            return Ok(u32::from_str_radix(octal, 8).unwrap_or(u32::MAX));
        }
        self.at -= octal.len();
        match self.next() {
            Some('x') => self.hexadecimal(start),
            Some('a') => Ok(0x07),
            Some('t') => Ok(0x09),
            Some('n') => Ok(0x0a),
            Some('v') => Ok(0x0b),
            Some('f') => Ok(0x0c),
            Some('r') => Ok(0x0d),
            Some('1'..='9' | 'g' | 'k') => Err(self.unsupported(start, "a back-reference")),
            Some('Z') => Err(self.syntax(start, r"unknown escape; the end of the text is \z")),
            Some('u' | 'U') => {
                Err(self.syntax(start, r"unknown escape; a code point is written \x{e9}"))
            }
            Some(mark) if mark.is_ascii() && !mark.is_ascii_alphanumeric() => Ok(mark.into()),
            Some(_) => Err(self.syntax(start, "unknown escape")),
            None => Err(self.syntax(start, "the pattern ends in a backslash")),
        }
    }

    fn hexadecimal(&mut self, start: usize) -> Result<u32, RegexError> {
        let braced = self.eat("{");
        let digits = self.digits(16, if braced { usize::MAX } else { 2 });
        let is_whole = match braced {
            true => self.eat("}") && !digits.is_empty(),
            false => digits.len() == 2,
        };
        if !is_whole {
            return Err(self.syntax(start, r"\x takes two hexadecimal digits, or some in braces"));
        }
        Ok(u32::from_str_radix(digits, 16).unwrap_or(u32::MAX))
    }
}
