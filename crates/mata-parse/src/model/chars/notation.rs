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
        let outside = self.complement(universe);
        let inside = outside.complement(universe);
        let mut text = String::new();
        if let (Some(only), None) = (inside.get(0), inside.get(1)) {
            push_char(&mut text, only, r"\.+*?()|[]{}^$", universe);
            return text;
        }
        if universe == Universe::Unicode && inside.ranges().len() > MOST_UNNAMED_RANGES {
            let named = |escape, set| Some(format!("{escape}{}", category_of(set)?));
            if let Some(named) = named(r"\p", &inside).or_else(|| named(r"\P", &outside)) {
                return named;
            }
        }
        let negated = !outside.is_empty()
            && (inside.is_empty() || outside.ranges().len() < inside.ranges().len());
        push_ranges(
            &mut text,
            if negated { &outside } else { &inside },
            universe,
        );
        match (negated, text.as_str()) {
            _ if outside.is_empty() => r"[\s\S]".into(),
            _ if inside.is_empty() => r"[^\s\S]".into(),
            (true, r"\n") => ".".into(),
            (false, "0-9") => r"\d".into(),
            (true, "0-9") => r"\D".into(),
            (false, "0-9A-Z_a-z") => r"\w".into(),
            (true, "0-9A-Z_a-z") => r"\W".into(),
            (false, r"\t\n\f\r ") => r"\s".into(),
            (true, r"\t\n\f\r ") => r"\S".into(),
            (false, _) => format!("[{text}]"),
            (true, _) => format!("[^{text}]"),
        }
    }
}

/// What follows `\p` for the large general category that `set` is, if any.
fn category_of(set: &CharSet) -> Option<&'static str> {
    const NAMES: [&str; 15] = [
        "L", "{Ll}", "{Lm}", "{Lo}", "{Lu}", "M", "{Mc}", "{Mn}", "N", "{Nd}", "{No}", "P", "{Po}",
        "S", "{So}",
    ];
    static SETS: LazyLock<[Option<CharSet>; 15]> =
        LazyLock::new(|| NAMES.map(|name| named::unicode(name.trim_matches(['{', '}']))));
    Some(NAMES[SETS.iter().position(|it| it.as_ref() == Some(set))?])
}

fn push_ranges(text: &mut String, set: &CharSet, universe: Universe) {
    // `&` and `~` are operators in the classes of other dialects.
    const SPECIAL: &str = r"\[]^-&~";
    for range in set.ranges() {
        push_char(text, *range.start(), SPECIAL, universe);
        let count = range.clone().count();
        if count > 2 {
            text.push('-');
        }
        if count > 1 {
            push_char(text, *range.end(), SPECIAL, universe);
        }
    }
}

fn push_char(text: &mut String, character: char, special: &str, universe: Universe) {
    let code = u32::from(character);
    // Letters of the scripts that are written left to right, and that every font has.
    let is_plain = universe == Universe::Unicode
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
        _ => write!(text, r"\x{{{code:x}}}"),
    };
}
