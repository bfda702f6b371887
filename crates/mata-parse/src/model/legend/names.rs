//! The order of symbol names, and their reading as numbers or characters.

use mata_core::{Symbol, SymbolNames};

use super::error::AlphabetError;
use crate::text::characters::is_digits;
use crate::text::error::abridged;

/// What the symbol names of an explicit automaton mean when it meets one over characters.
///
/// ```
/// use mata_core::{Budget, Symbol};
/// use mata_parse::{Automaton, NameMeaning, ReadOptions};
///
/// let nine: Automaton = "@NFA\np 9 q".parse()?;
/// for (meaning, character) in [(NameMeaning::Detect, '9'), (NameMeaning::CodePoints, '\t')] {
///     let options = ReadOptions::new().with_name_meaning(meaning);
///     let read = nine.to_code_points(&options, &Budget::new())?;
///     assert!(read.nfa().used_symbols().contains(Symbol::from(character)));
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum NameMeaning {
    /// Characters if every name is one character, else code points if every name is a number.
    #[default]
    Detect,
    /// Each name is one character: `7` is the digit.
    Characters,
    /// Each name is a code point in decimal, with or without the marker `a`: `97` and `a97` are
    /// the letter a.
    CodePoints,
}

/// The name that stands for every letter that has no name of its own, as it does to foma and HFST.
pub(crate) const OTHER_LETTERS: &str = "@_IDENTITY_SYMBOL_@";

/// The only character of `name`.
pub(crate) fn character(name: &str) -> Option<char> {
    name.parse().ok()
}

/// Whether `name` is a number of any size, with or without the marker.
pub(crate) fn is_number(name: &str) -> bool {
    is_digits(name.strip_prefix('a').unwrap_or(name))
}

/// The value of a name that [`is_number`], if it has 32 bits.
pub(crate) fn code_point(name: &str) -> Option<u32> {
    let digits = is_number(name).then(|| name.trim_start_matches('a'))?;
    digits.parse().ok()
}

/// The names that stand for one letter each.
fn single_letters(table: &SymbolNames) -> impl Iterator<Item = &str> + Clone {
    let names = table.iter().map(|(_, name)| name);
    names.filter(|&name| name != OTHER_LETTERS)
}

/// How the names are read under [`NameMeaning::Detect`], if at all.
pub(crate) fn detect(table: &SymbolNames) -> Option<NameMeaning> {
    let mut names = single_letters(table);
    if names.clone().all(|name| character(name).is_some()) {
        return Some(NameMeaning::Characters);
    }
    names.all(is_number).then_some(NameMeaning::CodePoints)
}

pub(super) fn symbol_of_character(names: &SymbolNames, wanted: char) -> Option<Symbol> {
    if detect(names) != Some(NameMeaning::CodePoints) {
        return names.symbol(wanted.encode_utf8(&mut [0; 4]));
    }
    let is_wanted = |(_, name): &(Symbol, &str)| code_point(name) == Some(wanted.into());
    Some(names.iter().find(is_wanted)?.0)
}

/// The character of each name. [`OTHER_LETTERS`] has none.
pub(crate) fn characters(
    table: &SymbolNames,
    meaning: NameMeaning,
) -> Result<Vec<Option<char>>, AlphabetError> {
    let meaning = match meaning {
        NameMeaning::Detect => detect(table).ok_or_else(|| neither(single_letters(table)))?,
        chosen => chosen,
    };
    let read = |name: &str| {
        let (found, wanted) = match meaning {
            NameMeaning::Characters => (character(name), "one character"),
            _ => (
                code_point(name).and_then(char::from_u32),
                "the code point of a character",
            ),
        };
        found.ok_or_else(|| not_characters(&format!("`{}` is not {wanted}", abridged(name))))
    };
    let names = table.iter().map(|(_, name)| name);
    names
        .map(|name| (name != OTHER_LETTERS).then(|| read(name)).transpose())
        .collect()
}

fn neither<'a>(mut names: impl Iterator<Item = &'a str> + Clone) -> AlphabetError {
    let long = names.clone().find(|name| character(name).is_none());
    let word = names.find(|name| !is_number(name));
    let [long, word] = [long, word].map(|name| abridged(name.unwrap_or_default()));
    not_characters(&if long == word {
        format!("`{long}` is neither one character nor a number")
    } else {
        format!("`{long}` is not one character, and `{word}` is not a number")
    })
}

fn not_characters(cause: &str) -> AlphabetError {
    AlphabetError::mismatch(format!(
        "the symbols of an explicit automaton cannot be read as characters: {cause}"
    ))
}

/// Sorts names by their text up to a final number, then by that number: `9`, `10`, `a2`, `a10`, `b`.
/// Numbers of one width, such as the bit vectors `000` to `111`, stay together.
pub(crate) fn natural_key(name: &str) -> (Option<&str>, usize, &str) {
    let stem = name.trim_end_matches(|it: char| it.is_ascii_digit());
    // Comparing an option spares plain numbers a call to compare empty strings.
    let stem = Some(stem).filter(|stem| !stem.is_empty());
    (stem, name.len(), name)
}
