//! Evaluating assertions that see one character, with bit masks.
//!
//! The assertions of a pattern ask about a few sets, which are numbered. All that matters about a
//! character is then its *membership*: which of those sets it is in. With `\w` as set 0 and `\n` as
//! set 1, a letter has the membership `0b01`, a newline `0b10` and a space `0b00`.
//!
//! An assertion about the previous character is decided at once, from its membership. One about the
//! next character cannot be decided yet, so it narrows a mask of the memberships that may come
//! next.

use crate::regex::terms::SetId;

/// The most sets that the assertions of one pattern can ask about. The anchors and boundaries of
/// any one dialect need no more.
pub(super) const MAX_SETS: usize = 5;

/// A bit for each set that contains a character. At the start of the text there is no previous
/// character, and its membership is 0.
pub(super) type Membership = u8;
/// An extra bit in the membership of the previous character: it was a newline that a `$` took for
/// the last character, so the text must end here.
pub(super) const MUST_END: Membership = 1 << 7;

/// What may come after a position: a bit for each of the 32 memberships, and the two bits below.
pub(super) type AllowedNext = u64;
/// The end of the text.
pub(super) const END: AllowedNext = 1 << (1 << MAX_SETS);
/// A newline, and then the end.
pub(super) const LAST_NEWLINE: AllowedNext = END << 1;
pub(super) const ANYTHING: AllowedNext = (LAST_NEWLINE << 1) - 1;

/// For each set, the mask of the memberships that include it.
pub(super) const MEMBERSHIPS_WITH: [AllowedNext; MAX_SETS] = [
    0xaaaa_aaaa,
    0xcccc_cccc,
    0xf0f0_f0f0,
    0xff00_ff00,
    0xffff_0000,
];

/// An assertion, over the numbered sets of its pattern.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Test {
    Next { set: u8, wanted: bool },
    Previous { set: u8, wanted: bool },
    EndOrLastNewline,
}

/// The sets that the assertions of a pattern ask about.
#[derive(Default)]
pub(super) struct AssertionSets {
    pub(super) sets: Vec<SetId>,
    /// The sets that some assertion asks about the previous character.
    pub(super) asked_behind: Membership,
    /// The membership of the newline.
    pub(super) newline: Membership,
}

impl AssertionSets {
    /// What may come next if `test` is to hold, after a character with the membership `behind`.
    pub(super) fn allowed_by(&self, test: Test, behind: Membership) -> AllowedNext {
        let (holds, wanted) = match test {
            Test::EndOrLastNewline => (END | LAST_NEWLINE, true),
            Test::Previous { set, wanted } => {
                (ANYTHING * AllowedNext::from(behind >> set & 1), wanted)
            }
            Test::Next { set, wanted } => {
                let last = LAST_NEWLINE * AllowedNext::from(self.newline >> set & 1);
                (MEMBERSHIPS_WITH[usize::from(set)] | last, wanted)
            }
        };
        if wanted { holds } else { ANYTHING & !holds }
    }
}
