//! The escapes that stand for one character.

use super::cursor::Cursor;
use crate::model::chars::Universe;
use crate::regex::error::RegexError;
use crate::regex::options::Dialect::{Js, JsLegacy, Pcre, Python, Re2};
use crate::regex::warning::Cause;

pub(super) const BACK_REFERENCE: &str = "a back-reference";

impl Cursor<'_, '_> {
    /// The code of the escape whose backslash, at `start`, was just read.
    pub(super) fn escaped_code(&mut self, start: usize, in_class: bool) -> Result<u32, RegexError> {
        if self.mode.dialect != JsLegacy && self.peek().is_some_and(|it| it.is_ascii_digit()) {
            return self.numbered(start, in_class);
        }
        let Some(letter) = self.next() else {
            return Err(self.syntax(start, "the pattern ends in a backslash"));
        };
        let is_text = self.mode.universe != Universe::Bytes;
        match (letter, self.mode.dialect) {
            ('t', _) => Ok(0x09),
            ('n', _) => Ok(0x0a),
            ('v', _) => Ok(0x0b),
            ('f', _) => Ok(0x0c),
            ('r', _) => Ok(0x0d),
            ('a', Re2 | Pcre | Python) => Ok(0x07),
            ('b', Pcre | Python | Js | JsLegacy) if in_class => Ok(0x08),
            (_, JsLegacy) => self.legacy_escape(start, letter, in_class),
            ('e', Pcre) => Ok(0x1b),
            ('c', Pcre | Js) => self.control(start),
            ('x', Re2 | Pcre) | ('u', Js) if self.eat("{") => self.braced(start, 16),
            ('o', Pcre) if self.eat("{") => self.braced(start, 8),
            ('N', Pcre) if is_text && self.eat("{U+") => self.braced(start, 16),
            ('x', Pcre) => Ok(
                u32::from_str_radix(self.digits(16, 2), 16).unwrap_or_else(|_| {
                    self.warn(Cause::LaterRefused, start..self.at);
                    0
                }),
            ),
            ('x', _) => self.hexadecimal(start, 2),
            ('u', Js) => self.utf16(start),
            ('u', Python) if is_text => self.hexadecimal(start, 4),
            ('U', Python) if is_text => self.hexadecimal(start, 8),
            ('N', Python) if is_text && self.eat("{") => self.named_character(start),
            ('g', Pcre) if in_class => Ok(letter.into()),
            ('g', Pcre) if self.eat("<") || self.eat("'") => {
                Err(self.unsupported(start, "recursion"))
            }
            ('g', Re2 | Pcre) | ('k', Re2 | Pcre | Js) => {
                Err(self.unsupported(start, BACK_REFERENCE))
            }
            ('X', Pcre) => Err(self.unsupported(start, "a grapheme cluster")),
            ('Z', Re2) => Err(self.syntax(start, r"unknown escape; the end of the text is \z")),
            ('z', Python) => Err(self.syntax(start, r"unknown escape; the end of the text is \Z")),
            ('u' | 'U', Re2 | Pcre) => {
                Err(self.syntax(start, r"unknown escape; a code point is written \x{e9}"))
            }
            _ if self.is_escaped_as_itself(letter, in_class) => Ok(letter.into()),
            _ => Err(self.syntax(start, "unknown escape")),
        }
    }

    /// Reads the rest of Python's `\N{name}`.
    #[cfg(feature = "unicode-names")]
    fn named_character(&mut self, start: usize) -> Result<u32, RegexError> {
        let named = self.until("}").and_then(unicode_names2::character);
        (named.map(u32::from)).ok_or_else(|| self.syntax(start, "no character has this name"))
    }

    #[cfg(not(feature = "unicode-names"))]
    fn named_character(&mut self, start: usize) -> Result<u32, RegexError> {
        self.until("}");
        let what = "without the Cargo feature `unicode-names`, the name of a character";
        Err(self.unsupported(start, what))
    }

    fn is_escaped_as_itself(&self, mark: char, in_class: bool) -> bool {
        match (self.mode.dialect, mark) {
            (Js, '-') => in_class,
            (Js, '&' | '~') => self.is_boolean,
            (Js, _) => r"^$\.*+?()[]{}|/".contains(mark),
            (Re2, _) if !mark.is_ascii() => false,
            _ => !mark.is_ascii_alphanumeric(),
        }
    }

    /// Reads digits, which are a code in octal or the number of a group.
    fn numbered(&mut self, start: usize, in_class: bool) -> Result<u32, RegexError> {
        let first = self.at;
        let decimal = self.digits(10, 9);
        self.at = first;
        let octal = self.digits(8, 3);
        let is_surely_code = in_class || octal.starts_with('0');
        let is_code = match self.mode.dialect {
            Re2 => octal.len() > 1 || octal == "0",
            Pcre => {
                is_surely_code
                    || decimal
                        .parse()
                        .is_ok_and(|it: usize| it > self.groups.max(9))
            }
            Python => is_surely_code || octal.len() == 3,
            _ => decimal == "0",
        };
        let code = u32::from_str_radix(octal, 8).ok().filter(|_| is_code);
        if code.is_none() {
            self.at = first + 1;
        }
        match (code, self.mode.dialect) {
            (Some(0o400..), Python) => Err(self.syntax(start, r"octal escapes end at \377")),
            (Some(code), _) => Ok(code),
            (None, Pcre) if in_class => Ok(decimal.as_bytes()[0].into()),
            (None, Python | Js) if is_surely_code => Err(self.syntax(start, "unknown escape")),
            (None, _) => Err(self.unsupported(start, BACK_REFERENCE)),
        }
    }

    fn control(&mut self, start: usize) -> Result<u32, RegexError> {
        match (self.next(), self.mode.dialect) {
            (Some(key @ ' '..='~'), Pcre) | (Some(key @ ('a'..='z' | 'A'..='Z')), _) => {
                Ok(u32::from(key.to_ascii_uppercase()) ^ 0x40)
            }
            _ => Err(self.syntax(start, r"\c takes an ASCII letter")),
        }
    }

    fn braced(&mut self, start: usize, radix: u32) -> Result<u32, RegexError> {
        let digits = self.digits(radix, usize::MAX);
        match self.eat("}") && !digits.is_empty() {
            true => Ok(u32::from_str_radix(digits, radix).unwrap_or(u32::MAX)),
            false => Err(self.syntax(
                start,
                "the braces of this escape take digits, and nothing else",
            )),
        }
    }

    pub(super) fn hexadecimal(&mut self, start: usize, count: usize) -> Result<u32, RegexError> {
        let digits = self.digits(16, count);
        let code = u32::from_str_radix(digits, 16)
            .ok()
            .filter(|_| digits.len() == count);
        code.ok_or_else(|| {
            self.syntax(
                start,
                &format!("this escape takes {count} hexadecimal digits"),
            )
        })
    }

    /// Two escapes that are a pair of surrogates are one character.
    fn utf16(&mut self, start: usize) -> Result<u32, RegexError> {
        let (high, end) = (self.hexadecimal(start, 4)?, self.at);
        if (0xd800..0xdc00).contains(&high)
            && self.eat(r"\u")
            && let Ok(low @ 0xdc00..0xe000) = self.hexadecimal(start, 4)
        {
            return Ok(0x10000 + ((high - 0xd800) << 10) + (low - 0xdc00));
        }
        self.at = end;
        Ok(high)
    }
}
