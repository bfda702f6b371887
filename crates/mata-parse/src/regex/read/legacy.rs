//! What JavaScript reads only without its `u` flag: Annex B of ECMA-262, over code units.

use super::cursor::Cursor;
use super::escape::BACK_REFERENCE;
use crate::model::chars::CharSet;
use crate::regex::error::RegexError;
use crate::regex::utf16;
use crate::regex::warning::Cause;

impl Cursor<'_, '_> {
    /// The code of `character`, which was just read. Among code units, one above U+FFFF is read
    /// twice: the cursor goes back after its high surrogate, and so `😀+` repeats the low one.
    #[inline]
    pub(super) fn code_of(&mut self, character: char) -> u32 {
        if character.len_utf16() == 1 || !self.mode.is_utf16() {
            return character.into();
        }
        self.is_halfway = !self.is_halfway;
        if self.is_halfway {
            self.at -= character.len_utf8();
        }
        character.encode_utf16(&mut [0; 2])[usize::from(!self.is_halfway)].into()
    }

    /// The code of the escape whose backslash, at `start`, was just read before `letter`. What is no
    /// complete escape stands for its letter.
    pub(super) fn legacy_escape(
        &mut self,
        start: usize,
        letter: char,
        in_class: bool,
    ) -> Result<u32, RegexError> {
        let (after, key) = (self.at, self.peek().unwrap_or_default());
        let code = match letter {
            '0'..='9' => return self.legacy_number(start, in_class),
            'k' if self.captures.has_names => return Err(self.unsupported(start, BACK_REFERENCE)),
            'x' => self.hexadecimal(start, 2).ok(),
            'u' => self.hexadecimal(start, 4).ok(),
            'c' if key.is_ascii_alphabetic() || in_class && matches!(key, '0'..='9' | '_') => {
                self.next().map(|_| u32::from(key) % 32)
            }
            'c' => {
                // The backslash stands for itself, and the `c` is read next.
                self.warn(Cause::LetterEscape, start..after);
                self.at = start + 1;
                Some('\\'.into())
            }
            _ => None,
        };
        Ok(code.unwrap_or_else(|| {
            self.at = after;
            if letter.is_ascii_alphabetic() {
                self.warn(Cause::LetterEscape, start..after);
            }
            self.code_of(letter)
        }))
    }

    /// Digits are a back-reference if the pattern has such a group, and else a code up to `\377`.
    fn legacy_number(&mut self, start: usize, in_class: bool) -> Result<u32, RegexError> {
        self.at = start + 1;
        let decimal = self.digits(10, 20);
        let is_group = decimal
            .parse()
            .is_ok_and(|it: usize| it <= self.captures.count);
        if is_group && !in_class && !decimal.starts_with('0') {
            return Err(self.unsupported(start, BACK_REFERENCE));
        }
        self.at = start + 1;
        let octal = self.digits(8, if decimal < "4" { 3 } else { 2 });
        Ok(u32::from_str_radix(octal, 8).unwrap_or_else(|_| {
            self.at += 1;
            decimal.as_bytes()[0].into()
        }))
    }

    /// Reads a member of a class, or a range. Beside a named class a hyphen stands for itself, so
    /// `[\w-.]` has `\w`, `-` and `.`.
    pub(super) fn legacy_range(&mut self, class_start: usize) -> Result<CharSet, RegexError> {
        let start = self.at;
        let (first, low) = self.legacy_member(class_start)?;
        if !self.is_at_range() {
            return Ok(first);
        }
        self.next();
        let (last, high) = self.legacy_member(class_start)?;
        match low.zip(high) {
            Some((low, high)) if high < low => Err(self.backward_range(start)),
            Some((low, high)) => Ok(utf16::units(low, high)),
            None => Ok(first.union(&last).union(&'-'.into())),
        }
    }

    /// A named class, or else one unit with its code.
    fn legacy_member(&mut self, class_start: usize) -> Result<(CharSet, Option<u16>), RegexError> {
        if let Some(set) = self.class_in_brackets()? {
            return Ok((set, None));
        }
        let code = self.member(class_start)?;
        debug_assert!(code <= 0xffff);
        Ok((utf16::unit(code as u16).into(), Some(code as u16)))
    }
}
