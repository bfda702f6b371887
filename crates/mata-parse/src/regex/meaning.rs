//! What named classes such as `\w` and `\p{Greek}` mean in each dialect, and how each ignores case.

use std::sync::LazyLock;

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange};

use super::options::{Dialect, Flag, Flags};
use crate::model::chars::named::{self, from_tables, to_set};
use crate::model::chars::{CharSet, Universe};

/// All that the meaning of a character or a class depends on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Mode {
    pub(super) dialect: Dialect,
    pub(super) universe: Universe,
    pub(super) flags: Flags,
}

impl Mode {
    pub(super) fn has(self, flag: Flag) -> bool {
        self.flags.has(flag)
    }

    pub(super) fn is_ucp(self) -> bool {
        self.dialect == Dialect::Pcre && self.has(Flag::Ucp)
    }

    pub(super) fn is_utf16(self) -> bool {
        self.dialect == Dialect::JsLegacy && self.universe == Universe::Unicode
    }

    fn is_ascii(self) -> bool {
        self.universe == Universe::Bytes && !self.is_ucp() || self.has(Flag::Ascii)
    }

    /// The members of `set` that lie in the universe, or if `negated`, the rest of the universe.
    pub(super) fn negated_if(self, set: CharSet, negated: bool) -> CharSet {
        match (negated, self.universe) {
            (true, _) => set.complement(self.universe),
            (false, Universe::Unicode) => set,
            (false, _) => set.complement(self.universe).complement(self.universe),
        }
    }

    /// What `.` leaves out, and what lines end at.
    pub(super) fn line_ends(self) -> CharSet {
        match self.dialect {
            Dialect::Js | Dialect::JsLegacy => {
                CharSet::from_iter(['\n', '\r', '\u{2028}', '\u{2029}'])
            }
            _ => '\n'.into(),
        }
    }

    /// `\d`, `\s`, `\w`, or PCRE's `\h` or `\v`, before case is folded.
    pub(super) fn shorthand(self, letter: char) -> CharSet {
        static DIGITS: LazyLock<Option<CharSet>> = LazyLock::new(|| from_tables(r"\p{Nd}"));
        static WORD: LazyLock<Option<CharSet>> = LazyLock::new(|| from_tables(r"[\pL\pN_]"));
        let is_wide = (self.dialect == Dialect::Python || self.is_ucp()) && !self.is_ascii();
        let blanks = || {
            let single = [
                '\t', ' ', '\u{a0}', '\u{1680}', '\u{202f}', '\u{205f}', '\u{3000}',
            ];
            single.into_iter().chain('\u{2000}'..='\u{200a}')
        };
        let breaks = ['\n', '\x0b', '\x0c', '\r', '\u{2028}', '\u{2029}'].into_iter();
        match (letter, self.dialect) {
            ('d', _) if is_wide => DIGITS.clone().unwrap_or_default(),
            ('d', _) => CharSet::from('0'..='9'),
            ('w', _) if is_wide => WORD.clone().unwrap_or_default(),
            ('w', _) => CharSet::from_ranges(['0'..='9', 'A'..='Z', '_'..='_', 'a'..='z']),
            ('h', _) => blanks().chain(['\u{180e}']).collect(),
            ('v', _) => breaks.chain(['\u{85}']).collect(),
            (_, Dialect::Re2) => CharSet::from_iter(['\t', '\n', '\x0c', '\r', ' ']),
            (_, Dialect::Js | Dialect::JsLegacy) => {
                blanks().chain(breaks).chain(['\u{feff}']).collect()
            }
            (_, Dialect::Pcre) if is_wide => self.shorthand('h').union(&self.shorthand('v')),
            _ if is_wide => blanks()
                .chain(breaks)
                .chain('\x1c'..='\x1f')
                .chain(['\u{85}'])
                .collect(),
            _ => CharSet::from_ranges(['\t'..='\r', ' '..=' ']),
        }
    }

    /// What `\b` takes for a part of a word.
    pub(super) fn word_chars(self) -> CharSet {
        match self.dialect {
            Dialect::Js => self.folded(self.shorthand('w')),
            _ => self.negated_if(self.shorthand('w'), false),
        }
    }

    /// The class `[[:name:]]`.
    pub(super) fn posix(self, name: &str) -> Option<CharSet> {
        /// The characters that leave a mark on the page, and the format characters but for a few
        /// invisible ones.
        const GRAPHIC: &str = r"[\pL\pM\pN\pP\pS\p{Cf}--[\x{61c}\x{180e}\x{2066}-\x{2069}]]";
        regex_syntax::ast::ClassAsciiKind::from_name(name)?;
        match (name, self.is_ucp()) {
            ("lower" | "upper", false) if self.has(Flag::IgnoreCase) => self.posix("alpha"),
            ("ascii" | "xdigit", _) | (_, false) => from_tables(&format!("[[:{name}:]]")),
            ("alnum", _) => self.property("Xan"),
            ("alpha", _) => self.property("L"),
            ("blank", _) => Some(self.shorthand('h')),
            ("cntrl", _) => self.property("Cc"),
            ("graph", _) => from_tables(GRAPHIC),
            ("lower", _) => self.property("Ll"),
            ("print", _) => from_tables(&format!(r"[{GRAPHIC}\p{{Zs}}\x{{180e}}]")),
            ("punct", _) => from_tables(r"[\pP[:punct:]]"),
            ("upper", _) => self.property("Lu"),
            // The shorthands of `digit`, `space` and `word` are their first letters.
            _ => name.chars().next().map(|letter| self.shorthand(letter)),
        }
    }

    /// The class `\p{name}`.
    pub(super) fn property(self, name: &str) -> Option<CharSet> {
        let is_plain = |it: char| it.is_ascii_alphanumeric() || "_=:& -".contains(it);
        let query = |prefix: &str, name: &str| from_tables(&format!(r"\p{{{prefix}{name}}}"));
        let loose = name.to_ascii_lowercase().replace([' ', '_', '-'], "");
        match (self.dialect, &*loose) {
            (Dialect::Re2, _) => named::unicode(name),
            _ if !name.chars().all(is_plain) => None,
            // No word has a surrogate.
            (_, "cs" | "surrogate") => Some(CharSet::new()),
            (Dialect::Pcre, "l&" | "lc") => query("gc=", "LC"),
            (Dialect::Pcre, "xan") => from_tables(r"[\pL\pN]"),
            (Dialect::Pcre, "xwd") => from_tables(r"[\pL\pN_]"),
            (Dialect::Pcre, "xsp" | "xps") => from_tables(r"[\pZ\t-\r\x85\x{180e}]"),
            (Dialect::Pcre, "xuc") => from_tables(r"[$@`\xa0-\x{10ffff}]"),
            (Dialect::Pcre, "unknown" | "zzzz") => from_tables(r"[\p{Cn}\p{Co}]"),
            (Dialect::Pcre, _) => {
                let script = match loose.split_once(['=', ':']) {
                    Some(("scx" | "scriptextensions", script)) => script,
                    _ => name,
                };
                // Unicode takes a character out of Common or Inherited when it gives it
                // extensions. PCRE keeps it in both.
                let both = query("sc=", script).zip(query("scx=", script));
                (both.map(|(own, extended)| own.union(&extended))).or_else(|| query("", name))
            }
            // In JavaScript a script needs its `Script=`.
            _ => query("", name).filter(|_| query("sc=", name).is_none()),
        }
    }

    /// The set with the other cases of its members, if case is ignored.
    pub(super) fn folded(self, set: CharSet) -> CharSet {
        /// Python compares lower cases, and so takes all of these for one letter.
        const DOTTED_OR_NOT: [char; 4] = ['I', 'i', '\u{130}', '\u{131}'];
        if !self.has(Flag::IgnoreCase) {
            return set;
        }
        if self.is_ascii() {
            let letters = set
                .iter()
                .take_while(char::is_ascii)
                .filter(char::is_ascii_alphabetic);
            return set.union(&letters.map(|it| char::from(it as u8 ^ 0x20)).collect());
        }
        let all = self.negated_if(simply_folded(&set), false);
        match self.dialect {
            Dialect::Python if DOTTED_OR_NOT.iter().any(|&it| all.contains(it)) => {
                all.union(&CharSet::from_iter(DOTTED_OR_NOT))
            }
            Dialect::JsLegacy => {
                let is_like_a_member = |&added: &char| {
                    let cases = simply_folded(&added.into()).intersection(&set);
                    cases.iter().any(|it| canonical(it) == canonical(added))
                };
                let added = all.intersection(&set.complement(self.universe));
                set.union(&added.iter().filter(is_like_a_member).collect())
            }
            _ => all,
        }
    }
}

/// The set with the other cases of its members, by Unicode's simple case folding.
fn simply_folded(set: &CharSet) -> CharSet {
    let ranges = set
        .ranges()
        .map(|it| ClassUnicodeRange::new(*it.start(), *it.end()));
    let mut class = ClassUnicode::new(ranges);
    class.case_fold_simple();
    to_set(&Class::Unicode(class))
}

/// What JavaScript compares without its `u` flag: the capital, unless that is several characters, or
/// is ASCII where `unit` is not. So `ſ` is no `s` there, and the Kelvin sign is no `k`.
fn canonical(unit: char) -> char {
    let mut capitals = unit.to_uppercase();
    match (capitals.next(), capitals.next()) {
        (Some(only), None) if unit.is_ascii() || !only.is_ascii() => only,
        _ => unit,
    }
}
