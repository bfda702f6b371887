//! Languages in which the position of a cell says which characters it may have.
//!
//! Every word of `(ab)*` has `a` at its even positions and `b` at the odd ones. With that fact, one lemma on
//! remainders shows for all lengths that two such words agree. A window of cells would need one for each.

use mata_core::{Alphabet, Nfa};
use mata_parse::chars::CharClasses;

use super::sets::Set;
use crate::strings::regexes::Regexes;

/// How many positions are searched for a period.
const MOST_POSITIONS: usize = 128;
/// An automaton with more states than this is not searched for a period.
const MOST_STATES: usize = 256;

/// The characters that words have at each position.
pub(super) struct Period {
    /// Those of the `stem`, and then those that repeat.
    sets: Vec<Set>,
    pub(super) stem: usize,
}

impl Period {
    /// The period of a trimmed `nfa`, unless its positions come to be all alike.
    pub(super) fn of(nfa: &Nfa, classes: &CharClasses, regexes: &mut Regexes) -> Option<Self> {
        let (mut layers, mut sets) = (Vec::new(), Vec::new());
        let mut states = Vec::from_iter(nfa.initial());
        let stem = loop {
            states.sort_unstable();
            states.dedup();
            if let Some(earlier) = layers.iter().position(|it| *it == states) {
                break earlier;
            } else if layers.len() == MOST_POSITIONS || nfa.num_states() > MOST_STATES {
                return None;
            }
            let runs = || states.iter().flat_map(|&it| nfa.post(it).runs());
            let symbols = Alphabet::from_ranges(runs().map(|it| it.range()));
            sets.push(regexes.terms.set(classes.chars(symbols.ranges())));
            let next = runs().flat_map(|it| it.targets).copied().collect();
            layers.push(std::mem::replace(&mut states, next));
        };
        let varies = sets[stem..].iter().any(|&it| it != sets[stem]);
        varies.then_some(Self { sets, stem })
    }

    /// After how many positions the sets repeat.
    pub(super) fn length(&self) -> usize {
        self.sets.len() - self.stem
    }

    pub(super) fn set(&self, position: usize) -> Set {
        match position.checked_sub(self.stem) {
            Some(later) => self.sets[self.stem + later % self.length()],
            None => self.sets[position],
        }
    }
}
