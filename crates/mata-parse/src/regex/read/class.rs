//! Classes of characters: in brackets, or named by an escape.

use std::ops::RangeInclusive;

use regex_syntax::hir::Class;

use super::cursor::Cursor;
use super::{ascii, to_class};
use crate::model::chars::named::{to_set, unicode};
use crate::model::chars::{CharSet, Universe};
use crate::regex::{Flag, RegexError, RegexErrorKind};

impl Cursor<'_, '_> {
    /// The class whose opening bracket, at `start`, was just read.
    pub(super) fn class(&mut self, start: usize) -> Result<CharSet, RegexError> {
        let negated = self.eat("^");
        let first = self.at;
        let (mut listed, mut named) = (Vec::new(), CharSet::new());
        while self.at == first || !self.eat("]") {
            match self.class_in_brackets()? {
                Some(set) => named = named.union(&set),
                None => listed.push(self.range(start)?),
            }
            self.meter
                .step(1 + named.ranges().len(), 0, || size_of_val(&*listed))?;
        }
        let mut set = self.folded(CharSet::from_ranges(listed.into_iter().flatten()))?;
        if !named.is_empty() {
            set = set.union(&named);
        }
        Ok(if negated {
            set.complement(self.universe)
        } else {
            set
        })
    }

    /// Reads `[:alpha:]` or an escaped class, if one comes next.
    fn class_in_brackets(&mut self) -> Result<Option<CharSet>, RegexError> {
        let start = self.at;
        let mut set = None;
        if self.eat("\\") {
            set = self.escaped_class(start)?;
        } else if self.may_have_posix_class && self.eat("[:") {
            match self.until(":]") {
                Some(name) => set = Some(self.named(start, name, false, ascii::posix)?),
                None => self.may_have_posix_class = false,
            }
        }
        if set.is_none() {
            self.at = start;
        }
        Ok(set)
    }

    /// Reads a character or a range of them. It is `None` if it has only surrogates.
    fn range(&mut self, class_start: usize) -> Result<Option<RangeInclusive<char>>, RegexError> {
        let start = self.at;
        let low = self.member(class_start)?;
        let is_range = !self.rest().starts_with("-]") && self.eat("-");
        let high = if is_range {
            self.member(class_start)?
        } else {
            low
        };
        if high < low {
            return Err(self.syntax(start, "the range ends below its start"));
        }
        let first = char::from_u32(low).unwrap_or('\u{e000}');
        let last = char::from_u32(high).unwrap_or('\u{d7ff}');
        Ok((first <= last).then_some(first..=last))
    }

    fn member(&mut self, class_start: usize) -> Result<u32, RegexError> {
        let start = self.at;
        let code = match self.next() {
            Some('\\') if self.escaped_class(start)?.is_some() => {
                return Err(self.syntax(start, "a range cannot end in a class"));
            }
            Some('\\') => self.escaped_code(start)?,
            Some(character) => character.into(),
            None => {
                let (bracket, message) =
                    (class_start..class_start + 1, "this bracket is never closed");
                return Err(RegexError::new(RegexErrorKind::Syntax, bracket, message));
            }
        };
        self.in_universe(start, code)
    }

    /// Reads the rest of `\d`, `\pL` or their kin, if the backslash at `start` begins one.
    pub(super) fn escaped_class(&mut self, start: usize) -> Result<Option<CharSet>, RegexError> {
        let Some(letter @ ('d' | 'D' | 's' | 'S' | 'w' | 'W' | 'p' | 'P')) = self.peek() else {
            return Ok(None);
        };
        self.next();
        let (negated, name_start) = (letter.is_uppercase(), self.at);
        let set = match letter.to_ascii_lowercase() {
            'd' => self.signed(ascii::digits(), negated),
            's' => self.signed(ascii::spaces(), negated),
            'w' => self.signed(crate::regex::look::word_chars(), negated),
            _ if self.eat("{") => match self.until("}") {
                Some(name) => self.named(start, name, negated, unicode),
                None => Err(self.syntax(start, "this brace is never closed")),
            },
            _ => {
                self.next();
                self.named(start, self.since(name_start), negated, unicode)
            }
        };
        set.map(Some)
    }

    fn named(
        &mut self,
        start: usize,
        name: &str,
        negated: bool,
        look_up: fn(&str) -> Option<CharSet>,
    ) -> Result<CharSet, RegexError> {
        let positive = name.strip_prefix('^');
        let Some(set) = look_up(positive.unwrap_or(name)) else {
            return Err(self.syntax(start, "no class has this name"));
        };
        self.meter.step(8 * set.ranges().len(), 0, || 0)?;
        let set = set.intersection(&self.universe.chars());
        self.signed(set, negated != positive.is_some())
    }

    /// Case is folded before negation, so that `(?i)\W` has no `k` although it has the Kelvin sign
    /// without the flag.
    fn signed(&mut self, set: CharSet, negated: bool) -> Result<CharSet, RegexError> {
        let set = self.folded(set)?;
        Ok(if negated {
            set.complement(self.universe)
        } else {
            set
        })
    }

    /// The set with the other cases of its members, if case is ignored.
    pub(super) fn folded(&mut self, set: CharSet) -> Result<CharSet, RegexError> {
        if !self.flags.has(Flag::IgnoreCase) {
            return Ok(set);
        }
        if self.universe == Universe::Bytes {
            let letters = set.iter().filter(char::is_ascii_alphabetic);
            let swapped = letters.map(|letter| char::from(letter as u8 ^ 0x20));
            return Ok(set.union(&swapped.collect()));
        }
        self.meter.step(set.len(), 0, || 0)?;
        let mut class = Class::Unicode(to_class(&set));
        class.case_fold_simple();
        Ok(to_set(&class))
    }
}
