//! Terms that read [UTF-16 code units](utf16), where all others read characters.

use mata_core::{Budget, LimitError};

use super::{Counts, TermId, Terms};
use crate::model::chars::{CharNfa, CharSet, Universe};
use crate::regex::utf16;

impl Terms {
    /// Whether the texts of its terms are code units.
    pub fn is_utf16(&self) -> bool {
        self.is_utf16
    }

    /// Makes the texts of its terms code units. Call it before there are any terms.
    pub fn set_utf16(&mut self) {
        debug_assert_eq!(self.universe, Universe::Unicode);
        self.is_utf16 = true;
    }

    /// A term for the code units of any one character of `set`.
    pub(super) fn encoded(&mut self, set: &CharSet) -> TermId {
        let mut cases = vec![self.set(set.intersection(&utf16::SINGLE.into()))];
        for halves in utf16::surrogate_pairs(set) {
            let [high, low] = halves.map(|it| self.set(it));
            cases.push(self.then(high, low));
        }
        self.or(cases)
    }

    /// The spans of `term` that are the units of whole characters.
    pub fn well_formed(&mut self, term: TermId) -> TermId {
        self.restricted_to(term, &Universe::Unicode.chars())
    }

    /// The spans of `term` that consist of whole characters of `alphabet`.
    pub fn restricted_to(&mut self, term: TermId, alphabet: &CharSet) -> TermId {
        let character = match self.is_utf16 {
            true => self.encoded(alphabet),
            false => self.set(alphabet.clone()),
        };
        let text = self.repeat(character, Counts::STAR);
        self.and([text, term])
    }

    /// Takes the automaton of one of its terms, and converts it to read characters if it reads code
    /// units.
    pub fn over_characters(
        &self,
        automaton: CharNfa,
        budget: &Budget,
    ) -> Result<CharNfa, LimitError> {
        match self.is_utf16 {
            true => utf16::over_characters(&automaton, budget),
            false => Ok(automaton),
        }
    }
}
