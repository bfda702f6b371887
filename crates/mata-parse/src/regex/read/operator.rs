//! Repetition operators, and what follows an opening parenthesis.

use super::cursor::Cursor;
use crate::regex::{Flag, RegexError};

/// The least and the most number of times.
type Bounds = (u32, Option<u32>);

/// What an opening parenthesis turns out to begin.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Opening {
    Group,
    /// As in `(?i)`, which has been read to its end.
    FlagsOnly,
}

/// What other dialects allow after `(?`.
const FOREIGN_GROUPS: [(&str, &str); 12] = [
    ("=", "look-ahead"),
    ("!", "look-ahead"),
    ("<=", "look-behind"),
    ("<!", "look-behind"),
    ("P=", "a back-reference"),
    ("P>", "recursion"),
    ("R", "recursion"),
    ("&", "recursion"),
    (">", "an atomic group"),
    ("(", "a conditional"),
    ("|", "a branch reset"),
    ("#", "a comment"),
];

impl Cursor<'_, '_> {
    /// Reads a repetition operator, if one comes next.
    pub(super) fn repetition(&mut self) -> Result<Option<Bounds>, RegexError> {
        let start = self.at;
        let bounds = match self.next() {
            Some('*') => Some((0, None)),
            Some('+') => Some((1, None)),
            Some('?') => Some((0, Some(1))),
            Some('{') => self.counts(),
            _ => None,
        };
        match bounds {
            None => self.at = start,
            Some((min, Some(max))) if max < min => {
                return Err(self.syntax(start, "the least count is above the greatest"));
            }
            // A lazy repetition matches the same words.
            Some(_) => _ = self.eat("?"),
        }
        Ok(bounds)
    }

    /// A brace that does not begin well-formed counts is an ordinary character.
    fn counts(&mut self) -> Option<Bounds> {
        let min = self.count()?;
        if self.eat(",}") {
            return Some((min, None));
        }
        let max = if self.eat(",") { self.count()? } else { min };
        self.eat("}").then_some((min, Some(max)))
    }

    fn count(&mut self) -> Option<u32> {
        let digits = self.digits(10, 9);
        (digits.parse().ok()).filter(|_| digits == "0" || !digits.starts_with('0'))
    }

    /// Reads on from the parenthesis at `start`, and sets the flags that it names.
    pub(super) fn opening(&mut self, start: usize) -> Result<Opening, RegexError> {
        if !self.eat("?") {
            return Ok(Opening::Group);
        }
        if let Some((_, feature)) = FOREIGN_GROUPS.iter().find(|(mark, _)| self.eat(mark)) {
            return Err(self.unsupported(start, feature));
        }
        if !(self.eat("P<") || self.eat("<")) {
            return self.flag_letters(start);
        }
        let is_name =
            |name: &str| !name.is_empty() && name.chars().all(regex_syntax::is_word_character);
        match self.until(">") {
            Some(name) if is_name(name) => Ok(Opening::Group),
            Some(_) => Err(self.syntax(start, "a group's name is made of letters, digits and _")),
            None => Err(self.syntax(start, "the group's name has no closing >")),
        }
    }

    fn flag_letters(&mut self, start: usize) -> Result<Opening, RegexError> {
        let mut on = true;
        loop {
            let after_minus = self.since(start).ends_with('-');
            match self.next() {
                Some(':' | ')') if after_minus => {
                    return Err(self.syntax(start, "a flag must follow the minus"));
                }
                Some(':') => return Ok(Opening::Group),
                Some(')') => return Ok(Opening::FlagsOnly),
                Some('-') if on => on = false,
                // It swaps greedy and lazy, which match the same words.
                Some('U') => {}
                Some(letter) => match Flag::from_letter(letter) {
                    Some(flag) => self.flags.set(flag, on),
                    None => return Err(self.syntax(start, "unknown flag; there are i, m, s and U")),
                },
                None => return Err(self.syntax(start, "this parenthesis is never closed")),
            }
        }
    }
}
