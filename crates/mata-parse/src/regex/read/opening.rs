//! What follows an opening parenthesis.

use super::cursor::Cursor;
use crate::model::chars::Universe;
use crate::regex::error::RegexError;
use crate::regex::options::Dialect::{self, Js, JsLegacy, Pcre, Python, Re2};
use crate::regex::options::Flag;

/// What an opening parenthesis turns out to begin.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Opening {
    Group,
    Atomic,
    /// A look-ahead, which is positive for `true` and negative for `false`.
    Ahead(bool),
    Behind(bool),
    /// As in `(?i)`, which has been read to its end.
    FlagsOnly,
    /// `(*FAIL)`, which has been read to its end.
    Failure,
}

const BACKTRACKING: &[Dialect] = &[Pcre, Python, Js, JsLegacy];

/// What can follow `(?`: the text, the feature's name for an error, what it opens, and the dialects
/// that have it.
const MARKS: [(&str, &str, Opening, &[Dialect]); 12] = [
    ("=", "look-ahead", Opening::Ahead(true), BACKTRACKING),
    ("!", "look-ahead", Opening::Ahead(false), BACKTRACKING),
    ("<=", "look-behind", Opening::Behind(true), BACKTRACKING),
    ("<!", "look-behind", Opening::Behind(false), BACKTRACKING),
    (">", "an atomic group", Opening::Atomic, &[Pcre, Python]),
    ("|", "a branch reset", Opening::Group, &[Pcre]),
    ("P=", "a back-reference", Opening::Group, &[]),
    ("P>", "recursion", Opening::Group, &[]),
    ("R", "recursion", Opening::Group, &[]),
    ("&", "recursion", Opening::Group, &[]),
    ("(", "a conditional", Opening::Group, &[]),
    ("#", "a comment", Opening::Group, &[]),
];

impl Cursor<'_, '_> {
    /// Reads on from the parenthesis at `start`, and sets the flags that it names.
    pub(super) fn opening(&mut self, start: usize) -> Result<Opening, RegexError> {
        let dialect = self.mode.dialect;
        if self.eat("?:") {
            return Ok(Opening::Group);
        } else if dialect == Pcre && self.eat("*") {
            return self.verb(start);
        } else if !self.eat("?") {
            self.groups += usize::from(!self.mode.flags.captures_only_by_name);
            return Ok(Opening::Group);
        }
        if let Some(&(_, feature, opening, dialects)) = MARKS.iter().find(|it| self.eat(it.0)) {
            return match dialects.contains(&dialect) {
                true => Ok(opening),
                false => Err(self.unsupported(start, feature)),
            };
        }
        if !dialect.is_js() && self.eat("P<") || dialect != Python && self.eat("<") {
            return self.name(start, ">");
        } else if dialect == Pcre && self.eat("'") {
            return self.name(start, "'");
        }
        let unsigned = self.rest().strip_prefix(['+', '-']).unwrap_or(self.rest());
        if dialect == Pcre && unsigned.starts_with(|it: char| it.is_ascii_digit()) {
            self.until(")");
            return Err(self.unsupported(start, "recursion"));
        }
        self.flag_letters(start)
    }

    fn verb(&mut self, start: usize) -> Result<Opening, RegexError> {
        if self.eat("F)") || self.eat("FAIL)") {
            return Ok(Opening::Failure);
        }
        if matches!(&self.since(0)[..start], "" | "(*UTF)" | "(*UCP)") {
            if self.eat("UCP)") {
                self.mode.flags.set(Flag::Ucp, true);
                return Ok(Opening::FlagsOnly);
            } else if self.mode.universe != Universe::Bytes && self.eat("UTF)") {
                return Ok(Opening::FlagsOnly);
            }
        }
        match self
            .peek()
            .is_some_and(|it| it.is_ascii_alphabetic() || it == ':')
        {
            true => Err(self.unsupported(start, "this verb")),
            false => Err(self.syntax(start, "there is nothing to repeat")),
        }
    }

    fn name(&mut self, start: usize, end: &str) -> Result<Opening, RegexError> {
        let dialect = self.mode.dialect;
        let is_letter = |it| regex_syntax::is_word_character(it) || dialect.is_js() && it == '$';
        self.groups += 1;
        match self.until(end) {
            Some(name) if dialect != Re2 && name.starts_with(|it: char| it.is_ascii_digit()) => {
                Err(self.syntax(start, "a group's name cannot start with a digit"))
            }
            Some(name) if !name.is_empty() && name.chars().all(is_letter) => Ok(Opening::Group),
            Some(_) => Err(self.syntax(start, "a group's name is made of letters, digits and _")),
            None => Err(self.syntax(start, &format!("the group's name has no closing {end}"))),
        }
    }

    fn flag_letters(&mut self, start: usize) -> Result<Opening, RegexError> {
        let dialect = self.mode.dialect;
        let known = match dialect {
            Re2 => "imsU",
            Pcre => "imsxnJU",
            Python => "imsxau",
            _ => "ims",
        };
        let is_reset = dialect == Pcre && self.eat("^");
        if is_reset {
            "imsxn"
                .chars()
                .for_each(|letter| self.set_flag(letter, false));
        }
        let (mut on, mut has_double_x) = (true, false);
        loop {
            let is_bare = self.since(start).ends_with('-') && dialect != Pcre;
            let is_empty = self.since(start) == "(?";
            let message = match self.next() {
                Some(':' | ')') if is_bare => "a flag must follow the minus".into(),
                Some(':') => return Ok(Opening::Group),
                Some(')') if dialect.is_js() || dialect == Python && (!on || is_empty) => {
                    "these flags need a group of their own, as in (?i:...)".into()
                }
                Some(')') => return Ok(Opening::FlagsOnly),
                Some('-') if on && !is_reset => {
                    on = false;
                    continue;
                }
                Some('a' | 'u') if dialect == Python && !on => {
                    "this flag cannot be turned off".into()
                }
                Some('L') if dialect == Python => return Err(self.unsupported(start, "a locale")),
                Some(letter) if known.contains(letter) => {
                    self.set_flag(letter, on);
                    has_double_x |= self.since(start).ends_with("xx");
                    if letter == 'x' {
                        self.mode.flags.skips_blanks_in_classes = on && has_double_x;
                    }
                    continue;
                }
                Some(_) => format!("unknown flag; {} has {known}", dialect.name()),
                None => "this parenthesis is never closed".into(),
            };
            return Err(self.syntax(start, &message));
        }
    }

    fn set_flag(&mut self, letter: char, on: bool) {
        match letter {
            'a' | 'u' => self.mode.flags.set(Flag::Ascii, letter == 'a'),
            'n' => self.mode.flags.captures_only_by_name = on,
            'x' => self.mode.flags.skips_blanks_in_classes = false,
            _ => {}
        }
        if let Some(flag) = Flag::from_letter(letter) {
            self.mode.flags.set(flag, on);
        }
    }
}
