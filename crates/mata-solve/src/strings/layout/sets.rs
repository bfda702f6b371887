//! Sets of characters. Each is a regex of one character, so equal sets have equal ids.

use hashbrown::HashMap;
use mata_parse::chars::{CharSet, Universe};
use mata_parse::regex::terms::TermId;

use crate::strings::regexes::Regexes;

pub(super) type Set = TermId;

pub(super) fn characters(regexes: &Regexes, set: Set) -> &CharSet {
    static NONE: CharSet = CharSet::new();
    regexes.characters(set).unwrap_or(&NONE)
}

pub(super) fn complement(regexes: &mut Regexes, set: Set) -> Set {
    let others = characters(regexes, set).complement(Universe::Unicode);
    regexes.terms.set(others)
}

/// The intersections that have been worked out.
#[derive(Default)]
pub(super) struct Meets(HashMap<(Set, Set), Set>);

impl Meets {
    #[inline]
    pub(super) fn of(&mut self, regexes: &mut Regexes, left: Set, right: Set) -> Set {
        match (left, right) {
            (Set::ANY_CHAR, only) | (only, Set::ANY_CHAR) => only,
            _ if left == right => left,
            _ => *self.0.entry((left, right)).or_insert_with(|| {
                let common = characters(regexes, left).intersection(characters(regexes, right));
                regexes.terms.set(common)
            }),
        }
    }

    pub(super) fn memory_usage(&self) -> usize {
        self.0.allocation_size()
    }
}
