//! Terms with smaller counts that match more than a given one, or less.

use hashbrown::HashMap;
use mata_parse::regex::terms::{Counts, Term, TermId, Terms, UNBOUNDED, deeper};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Side {
    /// It matches every span that the term does.
    Upper,
    /// It matches only such spans.
    Lower,
}

impl Side {
    pub(super) fn flipped(self) -> Self {
        if self == Self::Upper {
            Self::Lower
        } else {
            Self::Upper
        }
    }
}

/// A bound on `term` in which a repetition has only as many copies of its item as fit in the size
/// `cut`, or one. It is `term` itself if that has no more.
pub(super) fn bound(terms: &mut Terms, term: TermId, cut: u64, side: Side) -> TermId {
    let counts = |terms: &Terms, item: TermId, counts: Counts, side| {
        let most = (cut / terms.facts(item).size).max(1);
        match side {
            _ if counts.min <= most && (counts.max <= most || counts.max == UNBOUNDED) => {
                Some(counts)
            }
            Side::Upper => Some(Counts::new(counts.min.min(most), UNBOUNDED)),
            Side::Lower => counts.meet(Counts::new(0, most)),
        }
    };
    Recounting {
        terms,
        above: cut,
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
    Recounting {
        terms,
        above: 0,
        counts,
        known: HashMap::new(),
    }
    .apply(term, Side::Upper)
}

/// Gives other `counts` to the repetitions whose size is `above` a limit. With none they match nothing.
struct Recounting<'a, F> {
    terms: &'a mut Terms,
    above: u64,
    counts: F,
    known: HashMap<(TermId, Side), TermId>,
}

impl<F: Fn(&Terms, TermId, Counts, Side) -> Option<Counts>> Recounting<'_, F> {
    fn apply(&mut self, term: TermId, side: Side) -> TermId {
        if self.terms.facts(term).size <= self.above.max(1) {
            return term;
        } else if let Some(&known) = self.known.get(&(term, side)) {
            return known;
        }
        let (mut operator, parts) = (self.terms.get(term), Vec::from_iter(self.terms.parts(term)));
        let inner = if let Term::Not(_) = operator {
            side.flipped()
        } else {
            side
        };
        let changed = deeper(|| Vec::from_iter(parts.iter().map(|&part| self.apply(part, inner))));
        let mut is_nothing = false;
        if let Term::Repeat(item, counts) = &mut operator {
            let other = (self.counts)(self.terms, *item, *counts, side);
            (is_nothing, *counts) = (other.is_none(), other.unwrap_or(*counts));
        }
        let result = match changed == parts && operator == self.terms.get(term) {
            _ if is_nothing => TermId::NOTHING,
            true => term,
            false => self.terms.rebuilt(operator, &changed),
        };
        self.known.insert((term, side), result);
        result
    }
}
