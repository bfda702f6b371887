//! Warnings about what other engines, and later releases of PCRE2, read differently.

use std::ops::Range;

use super::cursor::Cursor;
use crate::model::chars::CharSet;
use crate::regex::options::Dialect::{JsLegacy, Pcre};
use crate::regex::options::{Dialect, Flag};
use crate::regex::warning::{Cause, RegexWarning};

/// Whether `pattern` might get a warning. If not, it need not be read to find out.
pub(super) fn may_have_any(pattern: &str, dialect: Dialect) -> bool {
    matches!(dialect, Pcre | JsLegacy)
        || dialect.is_glob()
        || ["&&", "]]", "]--"].iter().any(|it| pattern.contains(it))
}

impl Cursor<'_, '_> {
    /// Records a warning, unless there is one with the same cause already.
    pub(super) fn warn(&mut self, cause: Cause, span: Range<usize>) {
        if self.warnings.iter().all(|it| it.cause() != cause) {
            self.warnings.push(RegexWarning::new(cause, span));
        }
    }

    /// Warns if the character at `start` is outside the `alphabet`. `cases` has that character, and
    /// its other cases if case is ignored.
    pub(super) fn check_alphabet(&mut self, start: usize, cases: &CharSet, alphabet: &CharSet) {
        let is_half = |it: char| self.mode.is_utf16() && it > '\u{ffff}';
        if !cases.iter().any(|it| alphabet.contains(it) || is_half(it)) {
            self.warn(Cause::OutsideAlphabet, start..self.at);
        }
    }

    /// Looks at the member of a class that comes next. An engine with operators in its classes
    /// would take `&&` or `[` there for one.
    pub(super) fn check_member(&mut self, class_start: usize) {
        let (at, rest) = (self.at, self.rest());
        let is_first = matches!(self.since(class_start), "[" | "[^");
        if rest.starts_with("&&") && !rest.starts_with("&&]") && !is_first {
            self.warn(Cause::ClassIntersection, at..at + 2);
        } else if rest.starts_with('[') && !rest.starts_with("[]") {
            self.inner_bracket.get_or_insert(at);
        }
    }

    /// Looks at what follows the class that was just read. A `[` in it is most likely a member,
    /// unless the class seems to go on, as in `[a-z-[aeiou]]` or `[[a-z]&&[^x]]`.
    pub(super) fn check_class_end(&mut self) {
        let Some(at) = self.inner_bracket.take() else {
            return;
        };
        let goes_on = (["]", "&&", "--"].iter()).any(|it| self.rest().starts_with(it));
        match &self.since(0)[..at] {
            before if !goes_on || before.ends_with("&&") => {}
            before if before.ends_with('-') => self.warn(Cause::ClassSubtraction, at - 1..at + 1),
            _ => self.warn(Cause::NestedClass, at..at + 1),
        }
    }

    /// Looks past the named class at `start` in brackets. PCRE2 refuses a range that starts there,
    /// but 10.42 misses one whose hyphen comes after blanks or `\E`.
    pub(super) fn check_hyphen(&mut self, start: usize) {
        self.skip_in_class();
        if self.mode.dialect == Pcre && self.is_at_range() {
            self.warn(Cause::LaterRefused, start..self.at + 1);
        }
    }

    /// Looks at the brace at `start`, which was just read and begins no count. Later releases let
    /// a count lack its first number, and have blanks around its numbers.
    pub(super) fn check_brace(&mut self, start: usize) {
        let is_of_count = |it: char| it.is_ascii_digit() || " \t,".contains(it);
        let rest = self.rest();
        let (inside, after) = rest.split_at(rest.find(|it| !is_of_count(it)).unwrap_or(0));
        let (min, max) = inside.split_once(',').unwrap_or((inside, ""));
        let numbers = [min, max].map(str::trim);
        let is_count =
            numbers != ["", ""] && !numbers.iter().any(|it| it.contains([' ', '\t', ',']));
        if self.mode.dialect == Pcre && is_count && after.starts_with('}') {
            self.warn(Cause::LaterCount, start..self.at + inside.len() + 1);
        }
    }

    /// Looks at the named class or the boundary that was read since `start`.
    pub(super) fn check_named(&mut self, start: usize) {
        if self.mode.dialect != Pcre {
            return;
        }
        let letters = self.since(start).chars().filter(char::is_ascii_alphabetic);
        let name = String::from_iter(letters).to_ascii_lowercase();
        // The names of `[[:<:]]` and `[[:>:]]` have no letters.
        let cause = match (&*name, self.mode.is_ucp()) {
            ("plu" | "pll" | "plt", _) if self.mode.has(Flag::IgnoreCase) => Cause::LaterCaseless,
            ("pxwd", _) | ("w" | "b" | "word" | "", true) => Cause::LaterWordChars,
            ("xdigit", true) => Cause::LaterHexDigits,
            _ => return,
        };
        self.warn(cause, start..self.at);
    }
}
