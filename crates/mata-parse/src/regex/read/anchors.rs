//! Anchors and word boundaries, as the look-around that each dialect means by them. A search, which
//! lifts the anchoring of a whole match, is here too.

use crate::model::chars::CharSet;
use crate::regex::meaning::Mode;
use crate::regex::options::Dialect::{Js, JsLegacy, Pcre, Python, Re2};
use crate::regex::options::{Flag, Matching, RegexOptions};
use crate::regex::terms::{Counts, TermId, Terms};

/// The term for the whole texts that the sequence of `items` stands for. A search is a whole match
/// with any text after the items and, unless it is anchored, any text before them.
pub(super) fn whole_text(
    terms: &mut Terms,
    items: impl DoubleEndedIterator<Item = TermId>,
    options: &RegexOptions,
) -> TermId {
    let after = (options.matching == Matching::Search).then_some(TermId::EVERYTHING);
    let before = after.filter(|_| !options.flags.has(Flag::Anchored));
    terms.sequence(before.into_iter().chain(items).chain(after))
}

/// `^`.
pub(super) fn caret(terms: &mut Terms, mode: Mode) -> TermId {
    if !mode.has(Flag::MultiLine) {
        return terms.behind(TermId::EMPTY);
    }
    let inside = terms.set(mode.negated_if(mode.line_ends(), true));
    let line_start = terms.look_behind(inside, false);
    if mode.dialect != Pcre {
        return line_start;
    }
    // A final newline starts no line.
    let (start, more) = (
        terms.behind(TermId::EMPTY),
        terms.look_ahead(TermId::ANY_CHAR, true),
    );
    let not_at_the_end = terms.or([start, more]);
    terms.then(line_start, not_at_the_end)
}

/// `$`.
pub(super) fn dollar(terms: &mut Terms, mode: Mode) -> TermId {
    if mode.has(Flag::MultiLine) {
        let inside = terms.set(mode.negated_if(mode.line_ends(), true));
        terms.look_ahead(inside, false)
    } else if matches!(mode.dialect, Re2 | Js | JsLegacy) || mode.has(Flag::DollarEndOnly) {
        terms.ahead(TermId::EMPTY)
    } else {
        end_or_last_newline(terms)
    }
}

fn end_or_last_newline(terms: &mut Terms) -> TermId {
    let newline = terms.char('\n');
    let rest = terms.repeat(newline, Counts::OPTIONAL);
    terms.ahead(rest)
}

/// The assertion that a backslash and `letter` are, if they are one.
pub(super) fn escaped(terms: &mut Terms, mode: Mode, letter: char) -> Option<TermId> {
    Some(match (letter, mode.dialect) {
        ('A', Re2 | Pcre | Python) | ('G', Pcre) => terms.behind(TermId::EMPTY),
        ('z', Re2 | Pcre) | ('Z', Python) => terms.ahead(TermId::EMPTY),
        ('Z', Pcre) => end_or_last_newline(terms),
        // It moves the start of the reported match, and no more.
        ('K', Pcre) => TermId::EMPTY,
        ('b' | 'B', dialect) => {
            let (word, differ) = (terms.set(mode.word_chars()), letter == 'b');
            let mut cases =
                [true, false].map(|behind| between(terms, word, behind, behind != differ));
            if dialect == Python && !differ {
                // It does not match in the empty text.
                let sides = [
                    terms.look_behind(TermId::ANY_CHAR, true),
                    terms.look_ahead(TermId::ANY_CHAR, true),
                ];
                let has_text = terms.or(sides);
                cases[1] = terms.then(cases[1], has_text);
            }
            terms.or(cases)
        }
        _ => return None,
    })
}

/// The positions that have a member of `set` before them or not, as `behind` says, and one after
/// them or not, as `ahead` says.
pub(super) fn between(terms: &mut Terms, set: TermId, behind: bool, ahead: bool) -> TermId {
    let (behind, ahead) = (terms.look_behind(set, behind), terms.look_ahead(set, ahead));
    terms.then(behind, ahead)
}

/// PCRE's `\R`, which never splits `\r\n`.
pub(super) fn line_break(terms: &mut Terms, mode: Mode) -> TermId {
    let (carriage, newline) = (terms.char('\r'), terms.char('\n'));
    let others = mode
        .shorthand('v')
        .intersection(&CharSet::from('\r').complement(mode.universe));
    let no_newline = terms.look_ahead(newline, false);
    let rest = terms.or([newline, no_newline]);
    let cases = [terms.then(carriage, rest), terms.set(others)];
    terms.or(cases)
}
