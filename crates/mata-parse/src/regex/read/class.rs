//! Classes of characters: in brackets, or named by an escape.

use std::ops::RangeInclusive;

use super::cursor::Cursor;
use crate::model::chars::CharSet;
use crate::regex::error::{RegexError, RegexErrorKind};
use crate::regex::options::Dialect::{Js, JsLegacy, Pcre, Python, Re2};
use crate::regex::options::Flag;

impl Cursor<'_, '_> {
    /// The class whose opening bracket, at `start`, was just read.
    pub(super) fn class(&mut self, start: usize) -> Result<CharSet, RegexError> {
        if self.mode.dialect == Pcre && self.posix_name().is_some() {
            return Err(self.syntax(
                start,
                "a named class stands inside brackets, as in [[:alpha:]]",
            ));
        }
        self.skip_in_class();
        let negated = self.eat_mark("^");
        let (mut listed, mut named) = (Vec::new(), CharSet::new());
        let mut may_end = self.mode.dialect.is_js();
        loop {
            self.skip_in_class();
            if may_end && self.eat_mark("]") {
                break;
            }
            let item = self.at;
            if self.mode.dialect == JsLegacy {
                listed.extend(self.legacy_range(start)?.ranges());
            } else if let Some(set) = self.class_in_brackets()? {
                if self.mode.dialect != Re2 && self.is_at_range() {
                    return Err(self.syntax(item, "a range cannot start at a class"));
                }
                named = named.union(&set);
                self.check_hyphen(item);
            } else {
                listed.extend(self.range(start)?);
            }
            may_end = true;
            self.meter
                .step(1 + named.ranges().len(), 0, || size_of_val(&*listed))?;
        }
        self.check_class_end();
        let mut set = self.folded(CharSet::from_ranges(listed))?;
        if !named.is_empty() {
            set = set.union(&named);
        }
        Ok(if negated {
            set.complement(self.mode.universe)
        } else {
            set
        })
    }

    /// Whether a hyphen comes next that is not the last member.
    pub(super) fn is_at_range(&self) -> bool {
        !self.is_quoting && self.rest().starts_with('-') && !self.rest().starts_with("-]")
    }

    /// Steps over what PCRE does not take for a member.
    pub(super) fn skip_in_class(&mut self) {
        while self.mode.dialect == Pcre
            && (self.eat_quotation_mark()
                || self.mode.flags.skips_blanks_in_classes
                    && (self.eat_mark(" ") || self.eat_mark("\t")))
        {}
    }

    /// Reads the rest of `[:name:]` after its bracket, if that comes next, and gives the name.
    fn posix_name(&mut self) -> Option<String> {
        let start = self.at;
        let name = match (self.mode.dialect, self.peek()?) {
            (Re2, ':') if self.may_have_posix_class => {
                self.next();
                let name = self.until(":]");
                self.may_have_posix_class = name.is_some();
                name.map(String::from)
            }
            (Pcre, mark @ (':' | '.' | '=')) => {
                self.next();
                let name = self.posix_name_of_pcre(mark);
                // A collating element has no name that is known.
                name.map(|it| {
                    if mark == ':' {
                        it.into()
                    } else {
                        String::new()
                    }
                })
            }
            _ => None,
        };
        if name.is_none() {
            self.at = start;
        }
        name
    }

    fn posix_name_of_pcre(&mut self, mark: char) -> Option<&str> {
        let start = self.at;
        loop {
            let name = self.since(start);
            match (self.next()?, self.peek()?) {
                ('\\', ']' | '\\') => _ = self.next(),
                (']', _) => return None,
                ('[', next) if next == mark => return None,
                (last, ']') if last == mark => return self.next().map(|_| name),
                _ => {}
            }
        }
    }

    /// Reads `[:alpha:]` or an escaped class, if one comes next.
    pub(super) fn class_in_brackets(&mut self) -> Result<Option<CharSet>, RegexError> {
        let start = self.at;
        let mut set = None;
        if self.eat_mark("\\") {
            set = self.escaped_class(start)?;
        } else if self.eat_mark("[")
            && let Some(name) = self.posix_name()
        {
            let (name, negated) = without_caret(&name);
            set = Some(self.named(start, self.mode.posix(name), negated)?);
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
        self.skip_in_class();
        let (mut high, hyphen) = (low, self.at);
        if self.eat_mark("-") {
            self.skip_in_class();
            match self.eat_mark("]") {
                true => self.at = hyphen,
                false => high = self.member(class_start)?,
            }
        }
        if high < low {
            return Err(self.backward_range(start));
        }
        let first = char::from_u32(low).unwrap_or('\u{e000}');
        let last = char::from_u32(high).unwrap_or('\u{d7ff}');
        Ok((first <= last).then_some(first..=last))
    }

    pub(super) fn backward_range(&self, start: usize) -> RegexError {
        self.syntax(start, "the range ends below its start")
    }

    pub(super) fn member(&mut self, class_start: usize) -> Result<u32, RegexError> {
        const ENDS_IN_CLASS: &str = "a range cannot end in a class";
        let start = self.at;
        if !self.is_quoting {
            self.check_member(class_start);
        }
        let code = match self.next() {
            Some(character) if self.is_quoting => character.into(),
            Some('\\') if self.escaped_class(start)?.is_some() => {
                return Err(self.syntax(start, ENDS_IN_CLASS));
            }
            Some('[') if self.mode.dialect == Pcre && self.posix_name().is_some() => {
                return Err(self.syntax(start, ENDS_IN_CLASS));
            }
            Some('\\') => self.escaped_code(start, true)?,
            Some(character) => self.code_of(character),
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
        let Some(letter) = self.peek() else {
            return Ok(None);
        };
        let (negated, letter) = (letter.is_ascii_uppercase(), letter.to_ascii_lowercase());
        match (letter, self.mode.dialect) {
            ('d' | 's' | 'w', _) | ('h' | 'v', Pcre) => {
                self.next();
                self.named(start, Some(self.mode.shorthand(letter)), negated)
                    .map(Some)
            }
            ('p', Re2 | Pcre | Js) => {
                self.next();
                self.property(start, negated).map(Some)
            }
            _ => Ok(None),
        }
    }

    fn property(&mut self, start: usize, negated: bool) -> Result<CharSet, RegexError> {
        let name_start = self.at;
        let name = match (self.next(), self.mode.dialect) {
            (Some('{'), _) => {
                (self.until("}")).ok_or_else(|| self.syntax(start, "this brace is never closed"))?
            }
            (_, Js) => return Err(self.syntax(start, r"a property stands in braces, as in \p{L}")),
            _ => self.since(name_start),
        };
        if self.mode.dialect == Js {
            // Here case is folded last, so that `\P{Lu}` then has the capitals too.
            let set = self
                .mode
                .property(name)
                .map(|set| self.mode.negated_if(set, negated));
            return self.named(start, set, false);
        }
        let (name, has_caret) = without_caret(name);
        self.named(start, self.mode.property(name), negated != has_caret)
    }

    /// Case is folded before negation, so that `(?i)\W` has no `k` although it has the Kelvin sign
    /// without the flag. PCRE and Python leave the case of a named class alone.
    fn named(
        &mut self,
        start: usize,
        set: Option<CharSet>,
        negated: bool,
    ) -> Result<CharSet, RegexError> {
        let set = set.ok_or_else(|| self.syntax(start, "no class has this name"))?;
        self.check_named(start);
        self.meter.step(8 * set.ranges().len(), 0, || 0)?;
        let set = match self.mode.dialect {
            Pcre | Python => set,
            _ => self.folded(set)?,
        };
        Ok(self.mode.negated_if(set, negated))
    }

    pub(super) fn folded(&mut self, set: CharSet) -> Result<CharSet, RegexError> {
        if self.mode.has(Flag::IgnoreCase) {
            self.meter.step(set.len(), 0, || 0)?;
        }
        Ok(self.mode.folded(set))
    }
}

fn without_caret(name: &str) -> (&str, bool) {
    name.strip_prefix('^')
        .map_or((name, false), |rest| (rest, true))
}
