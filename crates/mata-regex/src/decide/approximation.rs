//! Terms with smaller counts that match more than a given one, or less.

use hashbrown::HashMap;
use mata_parse::regex::terms::{Counts, Term, TermId, Terms, UNBOUNDED};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Approximation {
    /// It matches every span that the term does.
    Over,
    /// It matches only such spans.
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

/// A bound on `term` in which a repetition has only as many copies of its item as fit in the size
/// `cut`, or one. It is `term` itself if that has no more.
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

/// A term that matches the same texts of under this `length`, with no count that those cannot reach.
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

/// Gives other `counts` to the repetitions whose size is `above` a limit. With none they match nothing.
struct CountRewriter<'a, F> {
    terms: &'a mut Terms,
    above: u64,
    counts: F,
    known: HashMap<(TermId, Approximation), TermId>,
}

impl<F: Fn(&Terms, TermId, Counts, Approximation) -> Option<Counts>> CountRewriter<'_, F> {
    /// A long word is as deep a term as it has letters, so the work waits in a list, not on the stack.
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
