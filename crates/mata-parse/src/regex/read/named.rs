//! The classes that have names in RE2.

use regex_syntax::hir::HirKind;

use super::to_set;
use crate::chars::{CharSet, Universe};

/// `\d`.
pub(super) fn digits() -> CharSet {
    CharSet::from('0'..='9')
}

/// `\s`, which lacks the vertical tab of `[[:space:]]`.
pub(super) fn spaces() -> CharSet {
    CharSet::from_iter(['\t', '\n', '\x0c', '\r', ' '])
}

/// The class `[[:name:]]`.
pub(super) fn posix(name: &str) -> Option<CharSet> {
    regex_syntax::ast::ClassAsciiKind::from_name(name)?;
    from_tables(&format!("[[:{name}:]]"))
}

/// The class `\p{name}`: a general category by its short name, or a script by its long one.
pub(crate) fn unicode(name: &str) -> Option<CharSet> {
    // Any other name of four letters is an abbreviation, which RE2 does not know.
    const SHORT_SCRIPTS: [&str; 9] = [
        "Ahom", "Cham", "Kawi", "Lisu", "Miao", "Modi", "Newa", "Thai", "Toto",
    ];
    let is_capitalized = |word: &str| {
        let mut letters = word.chars();
        letters
            .next()
            .is_some_and(|first| first.is_ascii_uppercase())
            && letters.all(|letter| letter.is_ascii_lowercase())
    };
    match name {
        "Any" => Some(Universe::Unicode.chars()),
        // RE2 has no unassigned code points in any category, and no word has a surrogate.
        "C" => from_tables(r"[\p{Cc}\p{Cf}\p{Co}]"),
        "Cn" | "Lc" => None,
        "Cs" => Some(CharSet::new()),
        _ if name != "SignWriting" && !name.split('_').all(is_capitalized) => None,
        "Yi" => from_tables(r"\p{sc=Yi}"),
        _ if name.len() <= 2 => from_tables(&format!(r"\p{{gc={name}}}")),
        _ if name.len() == 4 && !SHORT_SCRIPTS.contains(&name) => None,
        _ => from_tables(&format!(r"\p{{sc={name}}}")),
    }
}

/// The members of a class in the notation of regex-syntax.
fn from_tables(class: &str) -> Option<CharSet> {
    match regex_syntax::parse(class).ok()?.kind() {
        HirKind::Class(class) => Some(to_set(class)),
        HirKind::Literal(only) => Some(str::from_utf8(&only.0).ok()?.chars().collect()),
        _ => None,
    }
}
