//! The parts of a pattern that were read so far, and the terms that they become.
//!
//! Each operator folds the top of the stack into one part. With Boolean operators on, after reading
//! `a|b&cd`:
//!
//! ```text
//! stack     a          b          c  d
//! marks     branches   operands   items
//! ```
//!
//! A `|` or `)` would now fold `c` and `d` into a sequence, and then that and `b` into an
//! intersection.

use super::anchors;
use super::atomic::{Order, Orders, Part};
use super::repetition::Greed;
use crate::regex::options::RegexOptions;
use crate::regex::terms::{Counts, TermId, Terms};

/// Where on the stack the parts of an open group start. Its finished branches come first, then the
/// finished operands of `&` in the open branch, and then the items of the open sequence.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Marks {
    pub(super) branches: usize,
    operands: usize,
    items: usize,
}

impl Marks {
    /// Whether the group has had no `|` and no `&`.
    pub(super) fn is_sequence(self) -> bool {
        self.branches == self.items
    }
}

/// One stack serves all open groups, so that `(ab)c` is one flat sequence at no cost.
pub(super) struct Stack<'t> {
    pub(super) terms: &'t mut Terms,
    /// Each part, with the total size of the parts up to and including it.
    parts: Vec<(Part, u64)>,
    orders: Orders,
}

impl<'t> Stack<'t> {
    pub(super) fn new(terms: &'t mut Terms, may_be_atomic: bool) -> Self {
        const USUAL_PARTS: usize = 64;
        Self {
            terms,
            parts: Vec::with_capacity(USUAL_PARTS),
            orders: Orders::new(may_be_atomic),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.parts.len()
    }

    /// The size of the pattern so far, with repetitions written out.
    pub(super) fn size(&self) -> u64 {
        self.parts.last().map_or(0, |&(_, size)| size)
    }

    pub(super) fn memory_usage(&self) -> usize {
        self.terms.memory_usage() + size_of_val(&*self.parts)
    }

    /// The marks of a group that opens here.
    pub(super) fn open(&self) -> Marks {
        Marks {
            branches: self.len(),
            operands: self.len(),
            items: self.len(),
        }
    }

    #[inline]
    pub(super) fn push(&mut self, part: impl Into<Part>) {
        let part = part.into();
        let size = self.size().saturating_add(self.terms.facts(part.term).size);
        self.parts.push((part, size));
    }

    /// The term of the finished pattern, whose items are all the parts on the stack.
    pub(super) fn whole_text(&mut self, options: &RegexOptions) -> TermId {
        anchors::whole_text(self.terms, self.parts.iter().map(|it| it.0.term), options)
    }

    /// Takes off the parts from `start` on, as one sequence.
    pub(super) fn take_sequence(&mut self, start: usize) -> Part {
        self.take(start, Order::Sequence, |terms, parts| {
            terms.sequence(parts.iter().map(|it| it.0.term))
        })
    }

    /// Takes off the parts from `start` on, and makes one part of them with `build`.
    fn take(
        &mut self,
        start: usize,
        order: fn(Vec<Part>) -> Order,
        build: impl FnOnce(&mut Terms, &[(Part, u64)]) -> TermId,
    ) -> Part {
        let whole = match &self.parts[start..] {
            &[(only, _)] => only,
            parts => {
                let term = build(self.terms, parts);
                (self.orders).part(self.terms, term, || {
                    order(parts.iter().map(|it| it.0).collect())
                })
            }
        };
        self.parts.truncate(start);
        whole
    }

    /// Folds the open sequence into one operand, as at an `&`.
    pub(super) fn end_operand(&mut self, marks: &mut Marks) {
        let operand = self.take_sequence(marks.items);
        self.push(operand);
        marks.items = self.len();
    }

    /// Folds the open operands into one branch, as at a `|`.
    pub(super) fn end_branch(&mut self, marks: &mut Marks) {
        self.end_operand(marks);
        let branch = self.take(
            marks.operands,
            |_| Order::Boolean,
            |terms, parts| terms.intersection_as_written(parts.iter().map(|it| it.0.term)),
        );
        self.push(branch);
        (marks.operands, marks.items) = (self.len(), self.len());
    }

    /// Takes off all that a group holds.
    pub(super) fn take_group(&mut self, mut marks: Marks) -> Part {
        self.end_branch(&mut marks);
        self.take(marks.branches, Order::Choice, |terms, parts| {
            terms.union_as_written(parts.iter().map(|it| it.0.term))
        })
    }

    /// Puts the complement of the parts from `start` on in their place.
    pub(super) fn negate(&mut self, start: usize) {
        let item = self.take_sequence(start).term;
        let term = self.terms.not(item);
        let part = self.orders.part(self.terms, term, || Order::Boolean);
        self.push(part);
    }

    pub(super) fn repeated(&mut self, item: Part, counts: Counts, greed: Greed) -> Part {
        let (term, is_lazy) = (self.terms.repeat(item.term, counts), greed == Greed::Lazy);
        (self.orders).part(self.terms, term, || Order::Repeat {
            item,
            counts,
            is_lazy,
        })
    }

    /// `(?>part)`, or the feature that keeps it from being given exactly.
    pub(super) fn atomic(&mut self, part: Part) -> Result<Part, &'static str> {
        self.orders
            .first_match(self.terms, part, TermId::EMPTY)
            .map(Part::from)
    }
}
