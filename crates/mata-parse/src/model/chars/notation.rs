//! A set of characters in regex notation.

use std::fmt::Write;
use std::sync::LazyLock;

use super::named;
use super::{CharSet, Universe};

/// A set of so few ranges is written out, and never pays for the Unicode tables.
const MOST_UNNAMED_RANGES: usize = 32;

impl CharSet {
    /// The set as an RE2 pattern for one character of `universe`: a literal, `.`, `\d`, `\pL`
    /// and their kin, or a class, negated if that is shorter. It has only visible characters.
    ///
    /// ```
    /// use mata_parse::chars::{CharSet, Universe};
    ///
    /// let set = CharSet::from_iter(['a', 'b', 'c', '\n']);
    /// assert_eq!(set.to_pattern(Universe::Bytes), r"[\na-c]");
    /// assert_eq!(set.complement(Universe::Bytes).to_pattern(Universe::Bytes), r"[^\na-c]");
    /// ```
    pub fn to_pattern(&self, universe: Universe) -> String {
        Notation::new(universe).write(self)
    }
}

/// How a dialect writes sets. [`Notation::new`] is that of RE2.
pub(crate) struct Notation {
    pub(crate) universe: Universe,
    /// The sets that it has a name for, each with that of its complement.
    pub(crate) names: Vec<(CharSet, &'static str, &'static str)>,
    /// What comes before the name of a category with one letter, and after it. Absent without `\p`.
    pub(crate) category: Option<[&'static str; 2]>,
    pub(crate) code: fn(u32) -> String,
    /// What needs a backslash outside a class, and inside one.
    pub(crate) special: &'static str,
    pub(crate) special_in_class: &'static str,
}

impl Notation {
    pub(crate) fn new(universe: Universe) -> Self {
        Self {
            universe,
            names: vec![
                ('\n'.into(), r"\n", "."),
                (('0'..='9').into(), r"\d", r"\D"),
                (
                    CharSet::from_ranges(['0'..='9', 'A'..='Z', '_'..='_', 'a'..='z']),
                    r"\w",
                    r"\W",
                ),
                (
                    CharSet::from_iter(['\t', '\n', '\x0c', '\r', ' ']),
                    r"\s",
                    r"\S",
                ),
            ],
            category: Some(["", ""]),
            code: |code| format!(r"\x{{{code:x}}}"),
            special: r"\.+*?()|[]{}^$",
            // `&` and `~` are operators in the classes of other dialects.
            special_in_class: r"\[]^-&~",
        }
    }

    pub(crate) fn write(&self, set: &CharSet) -> String {
        let outside = set.complement(self.universe);
        let inside = outside.complement(self.universe);
        let mut text = String::new();
        if let (Some(only), None) = (inside.get(0), inside.get(1)) {
            self.push_char(&mut text, only, self.special);
            return text;
        }
        let named = |escape, set| Some(format!("{escape}{}", self.category_of(set)?));
        let name = self.names.iter().find_map(|(set, own, other)| {
            (*set == inside)
                .then_some(own)
                .or((*set == outside).then_some(other))
        });
        if let Some(&name) = name {
            name.into()
        } else if outside.is_empty() {
            r"[\s\S]".into()
        } else if inside.is_empty() {
            r"[^\s\S]".into()
        } else if let Some(category) = named(r"\p", &inside).or_else(|| named(r"\P", &outside)) {
            category
        } else {
            let negated = outside.ranges().len() < inside.ranges().len();
            text.push_str(if negated { "[^" } else { "[" });
            self.push_ranges(&mut text, if negated { &outside } else { &inside });
            text + "]"
        }
    }

    /// What follows `\p` for the large general category that `set` is, if any.
    fn category_of(&self, set: &CharSet) -> Option<String> {
        const NAMES: [&str; 15] = [
            "L", "Ll", "Lm", "Lo", "Lu", "M", "Mc", "Mn", "N", "Nd", "No", "P", "Po", "S", "So",
        ];
        static SETS: LazyLock<[Option<CharSet>; 15]> = LazyLock::new(|| NAMES.map(named::unicode));
        let is_large =
            self.universe == Universe::Unicode && set.ranges().len() > MOST_UNNAMED_RANGES;
        let around = self.category.filter(|_| is_large)?;
        let name = NAMES[SETS.iter().position(|it| it.as_ref() == Some(set))?];
        let [open, close] = if name.len() == 1 { around } else { ["{", "}"] };
        Some(format!("{open}{name}{close}"))
    }

    fn push_ranges(&self, text: &mut String, set: &CharSet) {
        for range in set.ranges() {
            self.push_char(text, *range.start(), self.special_in_class);
            let count = range.clone().count();
            if count > 2 {
                text.push('-');
            }
            if count > 1 {
                self.push_char(text, *range.end(), self.special_in_class);
            }
        }
    }

    fn push_char(&self, text: &mut String, character: char, special: &str) {
        let code = u32::from(character);
        // Letters of the scripts that are written left to right, and that every font has.
        let is_plain = self.universe == Universe::Unicode
            && matches!(code, 0xc0..=0x24f | 0x391..=0x481 | 0x3041..=0x3096 | 0x4e00..=0x9fa5)
            && character.is_alphabetic();
        // Writing to a string cannot fail.
        let _ = match character {
            '\t' => write!(text, r"\t"),
            '\n' => write!(text, r"\n"),
            '\r' => write!(text, r"\r"),
            '\x0c' => write!(text, r"\f"),
            _ if special.contains(character) => write!(text, r"\{character}"),
            ' '..='~' => write!(text, "{character}"),
            _ if is_plain => write!(text, "{character}"),
            '\0'..='\u{ff}' => write!(text, r"\x{code:02x}"),
            _ => write!(text, "{}", (self.code)(code)),
        };
    }
}
