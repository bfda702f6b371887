//! What assertions see: which of their sets the characters on either side of a position are in.

use crate::regex::terms::SetId;

/// The assertions of one pattern can ask about so many sets. Those of each dialect need no more.
pub(super) const MAX_SETS: usize = 5;

/// A bit for each of the sets that has a character. It is 0 where the text starts.
pub(super) type Membership = u8;
/// In place of the kind behind a position: the newline there was taken for the last character.
pub(super) const MUST_END: Membership = 1 << 7;

/// What may come after a position: a bit for each kind, and the two below.
pub(super) type AllowedNext = u64;
pub(super) const END: AllowedNext = 1 << (1 << MAX_SETS);
/// A newline, and then the end.
pub(super) const LAST_NEWLINE: AllowedNext = END << 1;
pub(super) const ANYTHING: AllowedNext = (LAST_NEWLINE << 1) - 1;

/// For each set, the kinds that have its bit.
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
    /// Those that one asks about the character behind.
    pub(super) asked_behind: Membership,
    /// Those that have the newline.
    pub(super) newline: Membership,
}

impl AssertionSets {
    /// What has to come next for `test` to hold.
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
