//! Repetition operators.

use super::cursor::Cursor;
use crate::regex::error::{RegexError, RegexErrorKind};
use crate::regex::options::Dialect::{Pcre, Python, Re2};
use crate::regex::options::Flag;
use crate::regex::terms::{Counts, UNBOUNDED};

/// Whether a repetition tries the most iterations first, or the fewest. Only inside an atomic group
/// does that change the language.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Greed {
    Greedy,
    Lazy,
    /// Greedy, and it gives nothing back.
    Possessive,
}

impl Cursor<'_, '_> {
    /// Reads a repetition operator, if one comes next.
    pub(super) fn repetition(&mut self) -> Result<Option<(Counts, Greed)>, RegexError> {
        let start = self.at;
        let counts = match self.next() {
            Some('*') => Some(Counts::STAR),
            Some('+') => Some(Counts::new(1, UNBOUNDED)),
            Some('?') => Some(Counts::OPTIONAL),
            Some('{') => self.counts(),
            _ => None,
        };
        let Some(counts) = counts else {
            self.at = start;
            return Ok(None);
        };
        if counts.max < counts.min {
            return Err(self.syntax(start, "the least count is above the greatest"));
        } else if counts.min == TOO_HIGH || counts.max == TOO_HIGH {
            return Err(self.error(RegexErrorKind::TooLarge, start, "counts end at 4294967295"));
        }
        if self.mode.dialect == Pcre {
            self.skip_comments()?;
        }
        let greed = if matches!(self.mode.dialect, Pcre | Python) && self.eat_mark("+") {
            Greed::Possessive
        } else if self.eat_mark("?") == self.mode.has(Flag::Ungreedy) {
            Greed::Greedy
        } else {
            Greed::Lazy
        };
        Ok(Some((counts, greed)))
    }

    /// Steps over the `N` of PCRE's `\N`, unless a brace that is no count makes it another escape.
    pub(super) fn eat_not_newline(&mut self) -> bool {
        let start = self.at;
        let is_it = self.eat("N") && (!self.eat("{") || self.counts().is_some());
        self.at = start + usize::from(is_it);
        is_it
    }

    /// A brace that does not begin well-formed counts is no operator.
    fn counts(&mut self) -> Option<Counts> {
        let may_lack_min = self.mode.dialect == Python && self.peek() == Some(',');
        let min = if may_lack_min { 0 } else { self.count()? };
        if self.eat(",}") {
            return Some(Counts::new(min, UNBOUNDED));
        }
        let max = if self.eat(",") { self.count()? } else { min };
        self.eat("}").then_some(Counts::new(min, max))
    }

    fn count(&mut self) -> Option<u64> {
        let digits = self.digits(10, usize::MAX);
        let is_count = match self.mode.dialect {
            Re2 => digits == "0" || (!digits.starts_with('0') && digits.len() <= 9),
            _ => true,
        };
        (is_count && !digits.is_empty())
            .then(|| digits.parse().map_or(TOO_HIGH, |it| TOO_HIGH.min(it)))
    }
}

const TOO_HIGH: u64 = 1 << 32;
