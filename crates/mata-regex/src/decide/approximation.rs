//! Approximating a term by one with small counts.
//!
//! An *over-approximation* matches all that the term does, and perhaps more. An
//! *under-approximation* matches only what the term does, and perhaps less. With room for 8 copies:
//!
//! | term | over | under |
//! |---|---|---|
//! | `a{3,1000}` | `a{3,}` | `a{3,8}` |
//! | `a{1000}` | `a{8,}` | nothing |
//!
//! Both are cheap to search. If the over-approximation is empty then so is the term, and any text
//! of the under-approximation is a text of the term. So `xa{1000}&ya{1000}` is refuted by
//! `xa{8,}&ya{8,}`. Inside a complement the two change places.

use hashbrown::HashMap;
use mata_parse::regex::terms::{Counts, Term, TermId, Terms, UNBOUNDED};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Approximation {
    /// It matches every span that the term does.
    Over,
    /// It matches only spans that the term does.
    Under,
}

impl Approximation {
    pub(super) fn flipped(self) -> Self {
        if self == Self::Over {
            Self::Under
        } else {
            Self::Over
        }
    }
}

/// An approximation of `term` in which each repetition keeps as many copies of its item as fit in
/// the size `cutoff`, and at least one. Returns `term` itself if no repetition has more.
pub(super) fn approximate(
    terms: &mut Terms,
    term: TermId,
    cutoff: u64,
    side: Approximation,
) -> TermId {
    let counts = |terms: &Terms, item: TermId, counts: Counts, side| {
        let most = (cutoff / terms.facts(item).size).max(1);
        match side {
            _ if counts.min <= most && (counts.max <= most || counts.max == UNBOUNDED) => {
                Some(counts)
            }
            Approximation::Over => Some(Counts::new(counts.min.min(most), UNBOUNDED)),
            Approximation::Under => counts.intersection(Counts::new(0, most)),
        }
    };
    CountRewriter {
        terms,
        above: cutoff,
        counts,
        known: HashMap::new(),
    }
    .apply(term, side)
}

/// A term that agrees with `term` on all texts shorter than `length`, without the counts that such
/// texts cannot reach. For a length of 10, `a{2,1000}` becomes `a{2,}`, and `a{1000}` matches
/// nothing.
pub(super) fn up_to_length(terms: &mut Terms, term: TermId, length: u64) -> TermId {
    let counts = |terms: &Terms, item: TermId, counts: Counts, _| match length
        .checked_div(terms.facts(item).lengths.min)
    {
        Some(most) if counts.min > most => None,
        Some(most) if counts.max >= most => Some(Counts::new(counts.min, UNBOUNDED)),
        _ => Some(counts),
    };
    CountRewriter {
        terms,
        above: 0,
        counts,
        known: HashMap::new(),
    }
    .apply(term, Approximation::Over)
}

/// Rewrites the counts of repetitions.
struct CountRewriter<'a, F> {
    terms: &'a mut Terms,
    /// Subterms up to this size are left as they are.
    above: u64,
    /// Gives the new counts for an item and its old counts, or `None` if the repetition is to match
    /// nothing.
    counts: F,
    known: HashMap<(TermId, Approximation), TermId>,
}

impl<F: Fn(&Terms, TermId, Counts, Approximation) -> Option<Counts>> CountRewriter<'_, F> {
    /// Rewrites `root` from the bottom up. The term of a word is as deep as the word is long, so
    /// this keeps a stack of its own and does not recurse.
    fn apply(&mut self, root: TermId, side: Approximation) -> TermId {
        let (mut pending, mut changed) = (vec![(root, side)], Vec::new());
        while let Some(&(term, side)) = pending.last() {
            if self.result(term, side).is_some() {
                pending.pop();
                continue;
            }
            let inner = match self.terms.get(term) {
                Term::Not(_) => side.flipped(),
                _ => side,
            };
            let waiting = pending.len();
            changed.clear();
            for part in self.terms.parts(term) {
                match self.result(part, inner) {
                    Some(result) => changed.push(result),
                    None => pending.push((part, inner)),
                }
            }
            // `pending` is a stack, so the first part goes on top.
            pending[waiting..].reverse();
            if pending.len() == waiting {
                let result = self.rebuilt(term, side, &changed);
                self.known.insert((term, side), result);
            }
        }
        self.result(root, side).unwrap_or(root)
    }

    /// What `term` is rewritten to, if that is known yet.
    fn result(&self, term: TermId, side: Approximation) -> Option<TermId> {
        match self.terms.facts(term).size <= self.above.max(1) {
            true => Some(term),
            false => self.known.get(&(term, side)).copied(),
        }
    }

    /// `term` with its new counts, and with the `changed` parts.
    fn rebuilt(&mut self, term: TermId, side: Approximation, changed: &[TermId]) -> TermId {
        let mut operator = self.terms.get(term);
        if let Term::Repeat(item, counts) = &mut operator {
            match (self.counts)(self.terms, *item, *counts, side) {
                Some(other) => *counts = other,
                None => return TermId::NOTHING,
            }
        }
        let has_same_parts = self.terms.parts(term).eq(changed.iter().copied());
        match has_same_parts && operator == self.terms.get(term) {
            true => term,
            false => self.terms.rebuilt(operator, changed),
        }
    }
}
