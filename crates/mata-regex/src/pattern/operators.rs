//! The Boolean operators on patterns.

use std::ops::{BitAnd, BitOr, BitXor, Not, Sub};
use std::sync::Arc;

use mata_parse::chars::CharSet;
use mata_parse::regex::terms::{TermId, Terms};

use super::Pattern;

/// Several patterns, copied into one store of terms and joined by an operator. It has the widest of
/// their universes. If one of them reads UTF-16 code units, all do.
pub(super) struct Joined {
    pub(super) terms: Terms,
    pub(super) root: TermId,
    pub(super) max_size: usize,
    alphabet: Option<CharSet>,
    pub(super) prefers_printable: bool,
}

impl Joined {
    pub(super) fn new(
        patterns: &[&Pattern],
        join: impl FnOnce(&mut Terms, &[TermId]) -> TermId,
    ) -> Self {
        let mut terms = Terms::new(
            patterns
                .iter()
                .map(|it| it.universe())
                .max()
                .unwrap_or_default(),
        );
        if patterns.iter().any(|it| it.terms.is_utf16()) {
            terms.set_utf16();
        }
        let roots = Vec::from_iter(patterns.iter().map(|it| terms.import(&it.terms, it.root)));
        let alphabets = patterns.iter().map(|it| it.alphabet.clone());
        let alphabet = (alphabets.reduce(|all, next| Some(all?.union(&next?)))).flatten();
        let root = join(&mut terms, &roots);
        Self {
            // Without this, a complement would have texts with characters outside the alphabet.
            root: alphabet
                .iter()
                .fold(root, |root, it| terms.restricted_to(root, it)),
            terms,
            alphabet,
            prefers_printable: patterns.iter().any(|it| it.prefers_printable),
            max_size: patterns
                .iter()
                .map(|it| it.max_size)
                .max()
                .unwrap_or_default(),
        }
    }

    pub(super) fn into_pattern(self) -> Pattern {
        Pattern {
            terms: Arc::new(self.terms),
            root: self.root,
            max_size: self.max_size,
            alphabet: self.alphabet,
            prefers_printable: self.prefers_printable,
        }
    }
}

pub(super) fn all(terms: &mut Terms, roots: &[TermId]) -> TermId {
    terms.and(roots.iter().copied())
}

pub(super) fn difference(terms: &mut Terms, both: &[TermId]) -> TermId {
    let outside = terms.not(both[1]);
    terms.and([both[0], outside])
}

pub(super) fn exactly_one(terms: &mut Terms, both: &[TermId]) -> TermId {
    let halves = [
        difference(terms, both),
        difference(terms, &[both[1], both[0]]),
    ];
    terms.or(halves)
}

pub(super) fn complement(terms: &mut Terms, only: &[TermId]) -> TermId {
    terms.not(only[0])
}

impl BitAnd for &Pattern {
    type Output = Pattern;

    fn bitand(self, other: Self) -> Pattern {
        Joined::new(&[self, other], all).into_pattern()
    }
}

impl BitOr for &Pattern {
    type Output = Pattern;

    fn bitor(self, other: Self) -> Pattern {
        Joined::new(&[self, other], |terms, both| terms.or([both[0], both[1]])).into_pattern()
    }
}

impl Sub for &Pattern {
    type Output = Pattern;

    fn sub(self, other: Self) -> Pattern {
        Joined::new(&[self, other], difference).into_pattern()
    }
}

impl BitXor for &Pattern {
    type Output = Pattern;

    fn bitxor(self, other: Self) -> Pattern {
        Joined::new(&[self, other], exactly_one).into_pattern()
    }
}

impl Not for &Pattern {
    type Output = Pattern;

    fn not(self) -> Pattern {
        Joined::new(&[self], complement).into_pattern()
    }
}
