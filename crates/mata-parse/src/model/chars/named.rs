//! The sets of characters that have names in Unicode.

use regex_syntax::hir::{Class, HirKind};

use super::{CharSet, Universe};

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
pub(crate) fn from_tables(class: &str) -> Option<CharSet> {
    match regex_syntax::parse(class).ok()?.kind() {
        HirKind::Class(class) => Some(to_set(class)),
        HirKind::Literal(only) => Some(str::from_utf8(&only.0).ok()?.chars().collect()),
        _ => None,
    }
}

/// The members of a class of regex-syntax.
pub(crate) fn to_set(class: &Class) -> CharSet {
    match class {
        Class::Unicode(class) => CharSet::from_ranges(class.iter().map(|it| it.start()..=it.end())),
        Class::Bytes(class) => {
            CharSet::from_ranges(class.iter().map(|it| it.start().into()..=it.end().into()))
        }
    }
}
