//! A position in the pattern, with the flags that are in force there and the warnings so far.

use mata_core::Meter;

use super::captures::Captures;
use crate::model::chars::Universe;
use crate::regex::error::{RegexError, RegexErrorKind};
use crate::regex::meaning::Mode;
use crate::regex::options::Dialect::{JsLegacy, Pcre, Python};
use crate::regex::options::{Flag, RegexOptions};
use crate::regex::warning::RegexWarning;

pub(super) struct Cursor<'a, 'budget> {
    pattern: &'a str,
    pub(super) at: usize,
    pub(super) mode: Mode,
    pub(super) is_boolean: bool,
    /// It is between `\Q` and `\E`.
    pub(super) is_quoting: bool,
    /// The capturing groups so far.
    pub(super) groups: usize,
    /// The groups of the whole pattern. Only `js-legacy` needs them.
    pub(super) captures: Captures,
    /// It has read the high surrogate of the next character.
    pub(super) is_halfway: bool,
    pub(super) meter: &'a mut Meter<'budget>,
    /// Whether a `:]` may be ahead. Without it, each `[:` would search to the end.
    pub(super) may_have_posix_class: bool,
    /// The offset of the first `[` that is a member of the class being read.
    pub(super) inner_bracket: Option<usize>,
    pub(super) warnings: Vec<RegexWarning>,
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
            mode: Mode {
                dialect: options.dialect(),
                universe: options.universe,
                flags: options.flags,
            },
            is_boolean: options.is_boolean,
            is_quoting: false,
            groups: 0,
            captures: match options.dialect() {
                JsLegacy => Captures::of(pattern),
                _ => Captures::default(),
            },
            is_halfway: false,
            meter,
            may_have_posix_class: true,
            inner_bracket: None,
            warnings: Vec::new(),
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

    /// Steps over `mark` if that comes next, and is not quoted.
    #[inline]
    pub(super) fn eat_mark(&mut self, mark: &str) -> bool {
        !self.is_quoting && self.eat(mark)
    }

    /// Steps over the end of a quotation, or in PCRE over any `\Q` or `\E`.
    #[inline]
    pub(super) fn eat_quotation_mark(&mut self) -> bool {
        let is_pcre = self.mode.dialect == Pcre;
        let starts = is_pcre && self.eat_mark(r"\Q");
        let is_mark = starts || (is_pcre || self.is_quoting) && self.eat(r"\E");
        if is_mark {
            self.is_quoting = starts;
        }
        is_mark
    }

    /// Steps over what stands between tokens.
    #[inline]
    pub(super) fn skip_comments(&mut self) -> Result<(), RegexError> {
        let (dialect, is_verbose) = (self.mode.dialect, self.mode.has(Flag::Verbose));
        let is_space = |it| match it {
            ' ' | '\t'..='\r' => true,
            '\u{85}' | '\u{200e}' | '\u{200f}' | '\u{2028}' | '\u{2029}' => dialect == Pcre,
            _ => false,
        };
        loop {
            let start = self.at;
            if matches!(dialect, Pcre | Python) && self.eat_mark("(?#") {
                if !self.skip_past(')') {
                    return Err(self.syntax(start, "this comment is never closed"));
                }
            } else if is_verbose && self.eat_mark("#") {
                self.skip_past('\n');
            } else if is_verbose && !self.is_quoting && self.peek().is_some_and(is_space) {
                self.next();
            } else if !self.eat_quotation_mark() {
                return Ok(());
            }
        }
    }

    /// Steps over the rest of a comment, and says whether it has its `end`. In Python a backslash
    /// hides that.
    fn skip_past(&mut self, end: char) -> bool {
        while let Some(character) = self.next() {
            if character == end {
                return true;
            } else if character == '\\' && self.mode.dialect == Python {
                self.next();
            }
        }
        false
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

    /// Returns `code`, which was read since `start`, or an error if it is above the universe.
    pub(super) fn in_universe(&self, start: usize, code: u32) -> Result<u32, RegexError> {
        match self.mode.universe {
            universe if code <= universe.last().into() => Ok(code),
            Universe::Bytes => Err(self.syntax(start, r"in byte mode, characters end at \xff")),
            Universe::Unicode => Err(self.syntax(start, r"characters end at \x{10ffff}")),
        }
    }
}
