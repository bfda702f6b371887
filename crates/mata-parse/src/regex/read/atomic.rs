//! Atomic groups and possessive repetition, rewritten as look-ahead.
//!
//! `(?>x)` matches only the first match of x that a backtracking engine finds. Such an engine takes
//! an option only if no earlier option leads to a match of the whole group. So each option gets a
//! negative look-ahead for the earlier ones, each followed by the rest of the group. That leaves
//! exactly the first match:
//!
//! | group | becomes |
//! |---|---|
//! | `(?>a\|ab)` | `a\|(?!a)ab`, whose second branch can never match |
//! | `(?>a*)` | `a*(?!a)`: the loop is left only where it cannot go on |
//! | `(?>a*?b)` | `((?!b)a)*b`: a lazy loop goes on only where it cannot be left |
//!
//! Terms forget the order of alternatives, and whether a loop is lazy. So the reader records an
//! [`Order`] beside each term that needs one.

use crate::regex::terms::{Counts, TermId, Terms, UNBOUNDED};
use crate::text::parsing::deeper;

/// The most parts that the atomic groups of one pattern may have, counting each iteration that is
/// written out.
const MAX_COPIES: u64 = 100_000;

/// A part of a pattern.
#[derive(Clone, Copy)]
pub(super) struct Part {
    pub(super) term: TermId,
    /// The index of its [`Order`]. A part with a fixed length needs none, since it has at most one
    /// match from each position.
    order: Option<u32>,
}

impl From<TermId> for Part {
    /// For a term with at most one match from each position.
    fn from(term: TermId) -> Self {
        Self { term, order: None }
    }
}

/// How a part was written, which gives the order in which an engine tries its matches.
#[derive(Clone)]
pub(super) enum Order {
    Sequence(Vec<Part>),
    Choice(Vec<Part>),
    Repeat {
        item: Part,
        counts: Counts,
        is_lazy: bool,
    },
    /// It has `&` or `~`, whose matches have no order.
    Boolean,
}

/// The orders of the parts of one pattern.
pub(super) struct Orders {
    /// `None` in a dialect without atomic groups.
    all: Option<Vec<Order>>,
    copies: u64,
}

/// A term, or the name of the feature that keeps it from being exact.
type TermOrUnsupported = Result<TermId, &'static str>;

impl Orders {
    pub(super) fn new(are_needed: bool) -> Self {
        Self {
            all: are_needed.then(Vec::new),
            copies: 0,
        }
    }

    /// Makes a part of `term`, and records its `order` if that may be needed.
    #[inline]
    pub(super) fn part(
        &mut self,
        terms: &Terms,
        term: TermId,
        order: impl FnOnce() -> Order,
    ) -> Part {
        let all = self
            .all
            .as_mut()
            .filter(|_| terms.facts(term).lengths.only().is_none());
        let order = all.map(|all| {
            all.push(order());
            all.len() as u32 - 1
        });
        Part { term, order }
    }

    /// A term for the one match of `part` that the engine chooses, when a match of `rest` has to
    /// follow it. The term does not read `rest`.
    pub(super) fn first_match(
        &mut self,
        terms: &mut Terms,
        part: Part,
        rest: TermId,
    ) -> TermOrUnsupported {
        let order = part.order.zip(self.all.as_ref());
        let Some(order) = order.map(|(at, all)| all[at as usize].clone()) else {
            return Ok(part.term);
        };
        if let Order::Sequence(parts) | Order::Choice(parts) = &order {
            self.spend(parts.len() as u64)?;
        }
        deeper(|| match order {
            Order::Boolean => Err("& or ~ in an atomic group"),
            Order::Sequence(items) => {
                let (mut chosen, mut rest) = (TermId::EMPTY, rest);
                for &item in items.iter().rev() {
                    let first = self.first_match(terms, item, rest)?;
                    (chosen, rest) = (terms.then(first, chosen), terms.then(item.term, rest));
                }
                Ok(chosen)
            }
            Order::Choice(branches) => {
                branches
                    .iter()
                    .try_rfold(TermId::NOTHING, |later, &branch| {
                        let (first, whole) = (
                            self.first_match(terms, branch, rest)?,
                            terms.then(branch.term, rest),
                        );
                        Ok(ordered_choice(terms, first, whole, later))
                    })
            }
            Order::Repeat {
                item,
                counts,
                is_lazy,
            } => self.repetition(terms, item, counts, is_lazy, rest),
        })
    }

    /// [`Self::first_match`] for `item{counts}`.
    fn repetition(
        &mut self,
        terms: &mut Terms,
        item: Part,
        counts: Counts,
        is_lazy: bool,
        rest: TermId,
    ) -> TermOrUnsupported {
        if counts.max > 1 && terms.facts(item.term).lengths.min == 0 {
            // The engines differ in when they leave such a loop.
            return Err("in an atomic group, a repetition of what can be empty");
        }
        let optional = counts.remaining_after(counts.min);
        let mut chosen = match optional.max {
            0 => TermId::EMPTY,
            _ => self.optional(terms, item, optional.max, is_lazy, rest)?,
        };
        if item.order.is_none() {
            let required = terms.repeat(item.term, Counts::exactly(counts.min));
            return Ok(terms.then(required, chosen));
        }
        // The item's own choices depend on how many iterations must follow, so each is written out.
        for done in (1..=self.spend(counts.min)?).rev() {
            let later = terms.repeat(item.term, counts.remaining_after(done));
            let rest = terms.then(later, rest);
            let first = self.first_match(terms, item, rest)?;
            chosen = terms.then(first, chosen);
        }
        Ok(chosen)
    }

    /// [`Self::first_match`] for `item{0,max}`.
    fn optional(
        &mut self,
        terms: &mut Terms,
        item: Part,
        max: u64,
        is_lazy: bool,
        rest: TermId,
    ) -> TermOrUnsupported {
        // Gives two terms for when `left` iterations remain: one more iteration, and leaving the
        // loop. Each matches only where the engine would choose it.
        let options = |orders: &mut Self, terms: &mut Terms, left: u64| {
            let later = terms.repeat(item.term, Counts::new(0, left).remaining_after(1));
            let later = terms.then(later, rest);
            let (iteration, whole) = (
                orders.first_match(terms, item, later)?,
                terms.then(item.term, later),
            );
            let not_preferred = terms.look_ahead(if is_lazy { rest } else { whole }, false);
            Ok::<_, &str>(match is_lazy {
                true => (terms.then(not_preferred, iteration), TermId::EMPTY),
                false => (iteration, not_preferred),
            })
        };
        // Here the choices do not depend on how many iterations remain, so the count need not be
        // written out.
        if max == UNBOUNDED || terms.facts(rest).has_empty {
            let (iteration, exit) = options(self, terms, UNBOUNDED)?;
            let some = terms.repeat(iteration, Counts::new(0, max).remaining_after(1));
            let all = if max == UNBOUNDED {
                TermId::NOTHING
            } else {
                terms.repeat(iteration, Counts::exactly(max))
            };
            let some = terms.then(some, exit);
            return Ok(terms.or([some, all]));
        }
        (1..=self.spend(max)?).try_fold(TermId::EMPTY, |later, left| {
            let (iteration, exit) = options(self, terms, left)?;
            let more = terms.then(iteration, later);
            Ok(terms.or([more, exit]))
        })
    }

    fn spend(&mut self, copies: u64) -> Result<u64, &'static str> {
        self.copies += copies;
        (self.copies <= MAX_COPIES)
            .then_some(copies)
            .ok_or("in an atomic group, so long a pattern with its counts written out")
    }
}

/// `first`, or else `later` where no match of `whole` starts.
fn ordered_choice(terms: &mut Terms, first: TermId, whole: TermId, later: TermId) -> TermId {
    let has_failed = terms.look_ahead(whole, false);
    let later = terms.then(has_failed, later);
    terms.or([first, later])
}
