//! Properties of a term that follow from those of its parts. They are computed once, when it is
//! made.

use super::{Counts, Term, Terms, UNBOUNDED};

/// What is known about a term without a search.
#[derive(Clone, Copy, Debug)]
pub struct Facts {
    /// Bounds on the lengths of its spans.
    pub lengths: Counts,
    /// The number of its characters and operators, with repetitions written out.
    pub size: u64,
    /// It matches the empty span at every position. If this is false and it has no assertion, it
    /// matches no empty span.
    pub has_empty: bool,
    /// It has an assertion.
    pub has_assertion: bool,
    /// It has an assertion about the text before.
    pub has_look_behind: bool,
    /// It has no intersection or complement, and its assertions see one character. Thompson's
    /// construction can then build its automaton.
    pub is_plain: bool,
}

impl Facts {
    const EMPTY: Self = Self {
        lengths: Counts::exactly(0),
        size: 1,
        has_empty: true,
        has_assertion: false,
        has_look_behind: false,
        is_plain: true,
    };

    #[inline]
    pub(super) fn of(term: Term, terms: &Terms) -> Self {
        match term {
            Term::Empty => Self::EMPTY,
            Term::Set(_) => Self::EMPTY.with(Counts::exactly(1), false),
            Term::Then(first, second) => {
                let (first, second) = (terms.facts(first), terms.facts(second));
                let lengths = Counts::new(
                    first.lengths.min.saturating_add(second.lengths.min),
                    first.lengths.max.saturating_add(second.lengths.max),
                );
                (first.combined(second, 0)).with(lengths, first.has_empty && second.has_empty)
            }
            Term::Repeat(item, counts) => terms.facts(item).repeated(counts),
            Term::Or(list) | Term::And(list) => {
                let join = if term == Term::Or(list) {
                    Self::or
                } else {
                    Self::and
                };
                let operands = terms.list(list).iter().map(|&it| *terms.facts(it));
                operands.reduce(join).unwrap_or(Self::EMPTY)
            }
            Term::Not(item) => {
                let item = terms.facts(item);
                let lengths = Counts::new(item.has_empty.into(), UNBOUNDED);
                let lacks_empty = item.lengths.min > 0 || !(item.has_assertion || item.has_empty);
                Self {
                    is_plain: false,
                    ..item.with(lengths, lacks_empty)
                }
            }
            Term::Ahead(item) | Term::Behind(item) => {
                let (item, is_plain) = (terms.facts(item), terms.peek(term).is_some());
                Self {
                    size: if is_plain { 1 } else { item.size },
                    has_assertion: true,
                    has_look_behind: item.has_look_behind || matches!(term, Term::Behind(_)),
                    is_plain,
                    ..item.with(Counts::exactly(0), false)
                }
            }
        }
    }

    /// Whether no two of the facts contradict each other.
    pub(super) fn are_consistent(&self) -> bool {
        self.lengths.min <= self.lengths.max
            && (!self.has_empty || self.lengths.min == 0)
            && (!self.has_look_behind || self.has_assertion)
    }

    fn with(self, lengths: Counts, has_empty: bool) -> Self {
        Self {
            lengths,
            has_empty,
            ..self
        }
    }

    /// The size and the flags of a term that is made of these two, with this many `operators` of
    /// its own. The caller sets `lengths` and `has_empty`.
    fn combined(&self, other: &Self, operators: u64) -> Self {
        Self {
            size: self
                .size
                .saturating_add(other.size)
                .saturating_add(operators),
            has_assertion: self.has_assertion || other.has_assertion,
            has_look_behind: self.has_look_behind || other.has_look_behind,
            is_plain: self.is_plain && other.is_plain,
            ..*self
        }
    }

    fn or(self, other: Self) -> Self {
        let (left, right) = (self.lengths, other.lengths);
        let lengths = Counts::new(left.min.min(right.min), left.max.max(right.max));
        (self.combined(&other, 1)).with(lengths, self.has_empty || other.has_empty)
    }

    fn and(self, other: Self) -> Self {
        // If no length suits both, the term matches nothing, and then any bounds are true of it.
        let lengths = self
            .lengths
            .intersection(other.lengths)
            .unwrap_or(self.lengths);
        let both = Self {
            is_plain: false,
            ..self.combined(&other, 1)
        };
        both.with(lengths, self.has_empty && other.has_empty)
    }

    fn repeated(&self, Counts { min, max }: Counts) -> Self {
        let (copies, choices) = match max {
            UNBOUNDED => (min.max(1), 1),
            _ => (max, max - min),
        };
        let lengths = Counts::new(
            self.lengths.min.saturating_mul(min),
            self.lengths.max.saturating_mul(max),
        );
        Self {
            size: self.size.saturating_mul(copies).saturating_add(choices),
            ..self.with(lengths, min == 0)
        }
    }
}
