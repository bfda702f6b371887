//! Texts as UTF-16 code units, which are what JavaScript matches without its `u` flag.
//!
//! A character above U+FFFF is two units, a high and a low *surrogate*. So `^.$` does not match
//! `😀`, and `^..$` does. Such a pattern becomes a term over units, and keeps its counts. A text is
//! encoded before it is matched. A witness, or a finished automaton, is turned back into
//! characters.
//!
//! A surrogate is not a valid `char`, so in a term each has a *stand-in* among the last 2,048 code
//! points, which are for private use. Nothing else above U+FFFF is a unit, so nothing is confused:
//!
//! ```text
//! character   U+1F600
//! units       D83D       DE00
//! stand-ins   U+10F83D   U+10FE00
//! ```

mod automaton;

use std::ops::RangeInclusive;

pub(super) use self::automaton::over_characters;
use crate::model::chars::CharSet;

/// What is added to a surrogate to get its stand-in.
const SHIFT: u32 = 0x10_f800 - 0xd800;
/// The stand-ins of the high surrogates, and those of the low ones.
pub(super) const HIGH: RangeInclusive<char> = '\u{10f800}'..='\u{10fbff}';
pub(super) const LOW: RangeInclusive<char> = '\u{10fc00}'..='\u{10ffff}';
/// The characters that are one unit, and those that are two.
pub(super) const SINGLE: RangeInclusive<char> = '\0'..='\u{ffff}';
pub(super) const PAIRED: RangeInclusive<char> = '\u{10000}'..='\u{10ffff}';

/// The unit with this `code`, or its stand-in.
pub(super) fn unit(code: u16) -> char {
    let code = u32::from(code);
    let found = char::from_u32(code).or(char::from_u32(code + SHIFT));
    found.expect("a surrogate has a stand-in")
}

/// Undoes [`unit`].
pub(super) fn code(unit: char) -> Option<u16> {
    match unit {
        '\u{10f800}'.. => u16::try_from(u32::from(unit) - SHIFT).ok(),
        _ => u16::try_from(unit).ok(),
    }
}

/// The units whose codes go from `first` to `last`.
pub(super) fn units(first: u16, last: u16) -> CharSet {
    let blocks = [(0, 0xd7ff), (0xd800, 0xdfff), (0xe000, 0xffff)];
    let parts = blocks.map(|(start, end)| (first.max(start), last.min(end)));
    let parts = parts.into_iter().filter(|(start, end)| start <= end);
    CharSet::from_ranges(parts.map(|(start, end)| unit(start)..=unit(end)))
}

/// The units of `text`.
pub fn encode(text: &str) -> String {
    text.encode_utf16().map(unit).collect()
}

/// The text that has these `units`, if there is one.
pub fn decode(units: &str) -> Option<String> {
    let codes: Option<Vec<_>> = units.chars().map(code).collect();
    String::from_utf16(&codes?).ok()
}

/// The members of `set` that take two units. Each entry is a set of high surrogates, and the set of
/// the low ones that may follow any of them.
pub(super) fn surrogate_pairs(set: &CharSet) -> Vec<[CharSet; 2]> {
    let split = |character: char| {
        let mut codes = [0; 2];
        character.encode_utf16(&mut codes);
        codes
    };
    // Ranges of high surrogates with ranges of low ones, ascending.
    let mut blocks = Vec::new();
    for range in set.intersection(&PAIRED.into()).ranges() {
        let ([high, low], [last_high, last_low]) = (split(*range.start()), split(*range.end()));
        if high == last_high {
            blocks.push(((high, high), (low, last_low)));
            continue;
        }
        // The range may have only some of the low surrogates under its first and its last high one.
        // Under those in between it has them all.
        let (is_cut, is_last_cut) = (low > 0xdc00, last_low < 0xdfff);
        let whole = (high + u16::from(is_cut), last_high - u16::from(is_last_cut));
        blocks.extend(is_cut.then_some(((high, high), (low, 0xdfff))));
        blocks.extend((whole.0 <= whole.1).then_some((whole, (0xdc00, 0xdfff))));
        blocks.extend(is_last_cut.then_some(((last_high, last_high), (0xdc00, last_low))));
    }
    let rows = blocks.chunk_by(|one, next| one.0 == next.0).map(|row| {
        let lows = row
            .iter()
            .map(|&(_, (first, last))| unit(first)..=unit(last));
        let (first, last) = row[0].0;
        [units(first, last), CharSet::from_ranges(lows)]
    });
    rows.collect()
}

/// The characters that are a high surrogate of `first`, and then a low one of `second`.
fn paired(first: &CharSet, second: &CharSet) -> CharSet {
    let character = |high: char, low: char| {
        let [high, low] =
            [(high, HIGH), (low, LOW)].map(|(it, all)| it as u32 - *all.start() as u32);
        char::from_u32(0x1_0000 + (high << 10) + low).expect("each half has ten bits")
    };
    let (highs, lows) = (
        first.intersection(&HIGH.into()),
        second.intersection(&LOW.into()),
    );
    CharSet::from_ranges(highs.iter().flat_map(|high| {
        (lows.ranges()).map(move |it| character(high, *it.start())..=character(high, *it.end()))
    }))
}
