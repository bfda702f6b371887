//! What anchors and word boundaries see: the characters on either side of a position.

use regex_syntax::hir::{Look, LookSet};

use crate::model::chars::CharSet;

/// What is true of the text behind a position, as bits.
pub(super) type Behind = u8;
pub(super) const TEXT_START: Behind = 1;
pub(super) const LINE_START: Behind = 2;
pub(super) const AFTER_WORD: Behind = 4;

/// What may come after a position, as bits.
pub(super) type Ahead = u8;
pub(super) const END: Ahead = 1;
const NEWLINE: Ahead = 2;
const WORD: Ahead = 4;
const OTHER: Ahead = 8;
pub(super) const ANYTHING: Ahead = END | NEWLINE | WORD | OTHER;

/// `\w`.
pub(super) fn word_chars() -> CharSet {
    CharSet::from_ranges(['0'..='9', 'A'..='Z', '_'..='_', 'a'..='z'])
}

/// What `character` is to the position before it, and to the one after it.
pub(super) fn sides_of(character: char) -> (Ahead, Behind) {
    match character {
        '\n' => (NEWLINE, LINE_START),
        '0'..='9' | 'A'..='Z' | '_' | 'a'..='z' => (WORD, AFTER_WORD),
        _ => (OTHER, 0),
    }
}

/// The sets of characters that `looks` tell apart.
pub(super) fn sets_seen_by(looks: LookSet) -> impl Iterator<Item = CharSet> {
    let newline = looks.contains_anchor_lf().then(|| CharSet::from('\n'));
    (newline.into_iter()).chain(looks.contains_word().then(word_chars))
}

/// The facts about the text behind that `looks` ask for.
pub(super) fn asked_by(looks: LookSet) -> Behind {
    let if_asked = |is_asked: bool, fact: Behind| if is_asked { fact } else { 0 };
    if_asked(looks.contains(Look::Start), TEXT_START)
        | if_asked(looks.contains(Look::StartLF), LINE_START)
        | if_asked(looks.contains_word(), AFTER_WORD)
}

/// What has to come next for `look` to hold.
pub(super) fn allowed_by(look: Look, behind: Behind) -> Ahead {
    let after_word = behind & AFTER_WORD != 0;
    match look {
        Look::Start if behind & TEXT_START != 0 => ANYTHING,
        Look::StartLF if behind & LINE_START != 0 => ANYTHING,
        Look::End => END,
        Look::EndLF => END | NEWLINE,
        Look::WordAscii | Look::WordAsciiNegate if after_word == (look == Look::WordAscii) => {
            ANYTHING & !WORD
        }
        Look::WordAscii | Look::WordAsciiNegate => WORD,
        _ => 0,
    }
}
