//! Proving an inclusion from the shapes of two terms alone.
//!
//! One term *covers* another if it matches every span that the other does. `\w{1,9}@.*` covers
//! `[a-z]{2,5}@x`, which shows part by part: `\w` has all of `[a-z]` and the counts 1 to 9 have all
//! of 2 to 5, then `@` is `@`, and then `.*` has `x`. Counts are only compared, so their size costs
//! nothing.
//!
//! The test is sound but not complete: a yes is a proof, and a no means nothing. It also answers no
//! once it has compared a limited number of pairs.

use hashbrown::HashMap;
use mata_parse::chars::CharSet;
use mata_parse::regex::terms::{Counts, Term, TermId, Terms, UNBOUNDED, deeper};

use super::goal::Goal;
use super::tuning;

/// Whether `goal` is shown to be empty, because an excluded term covers a required one.
pub(super) fn refutes(terms: &Terms, goal: &Goal) -> bool {
    let size = terms.facts(goal.term).size;
    let steps = size
        .saturating_mul(tuning::COMPARISONS_PER_SIZE)
        .min(tuning::MAX_COMPARISONS);
    let mut covering = Covering {
        terms,
        steps,
        known: HashMap::new(),
    };
    (goal.excluded.iter()).any(|&large| {
        goal.required
            .iter()
            .any(|&small| covering.covers(large, small))
    })
}

struct Covering<'a> {
    terms: &'a Terms,
    /// The comparisons that are left.
    steps: u64,
    known: HashMap<(TermId, TermId), bool>,
}

impl Covering<'_> {
    /// Counts one comparison, and returns whether any are left.
    fn spend_step(&mut self) -> bool {
        self.steps = self.steps.saturating_sub(1);
        self.steps > 0
    }

    /// Whether `large` can be shown to match every span that `small` does.
    fn covers(&mut self, large: TermId, small: TermId) -> bool {
        let terms = self.terms;
        if large == small || large == TermId::EVERYTHING {
            return true;
        } else if !terms
            .facts(large)
            .lengths
            .contains(terms.facts(small).lengths)
            || !self.spend_step()
        {
            return false;
        } else if let Term::Set(set) = terms.get(large) {
            return self.reads_only(small, terms.chars(set));
        } else if let Some(&known) = self.known.get(&(large, small)) {
            return known;
        }
        let covers = deeper(|| match (terms.get(large), terms.get(small)) {
            (_, Term::Empty) => terms.facts(large).has_empty,
            (_, Term::Or(_)) => terms.parts(small).all(|it| self.covers(large, it)),
            (Term::And(_), _) => terms.parts(large).all(|it| self.covers(it, small)),
            (Term::Or(_), _) if terms.parts(large).any(|it| self.covers(it, small)) => true,
            (_, Term::And(_)) => terms.parts(small).any(|it| self.covers(large, it)),
            (Term::Not(left), Term::Not(right)) => self.covers(right, left),
            (Term::Repeat(item, counts), _) => self.repetition_covers(item, counts, small),
            (Term::Then(head, rest), _) => self.sequence_covers(large, head, rest, small),
            _ => false,
        });
        self.known.insert((large, small), covers);
        covers
    }

    /// Whether `item{counts}` covers `small`. The caller has checked that the lengths of `small`
    /// fit, so for a repeated set only the characters are left to check.
    fn repetition_covers(&mut self, item: TermId, counts: Counts, small: TermId) -> bool {
        if let Term::Set(set) = self.terms.get(item) {
            return self.reads_only(small, self.terms.chars(set));
        }
        matches!(self.terms.get(small), Term::Repeat(other, own) if counts.contains(own) && self.covers(item, other))
            || counts.contains(Counts::exactly(1)) && self.covers(item, small)
    }

    /// Whether `large`, which is `head` and then `rest`, covers `small`.
    fn sequence_covers(
        &mut self,
        large: TermId,
        head: TermId,
        rest: TermId,
        small: TermId,
    ) -> bool {
        let terms = self.terms;
        let (first, others) = match terms.get(small) {
            Term::Then(first, others) => (first, others),
            _ => (small, TermId::EMPTY),
        };
        let is_loop = matches!(
            terms.get(head),
            Term::Repeat(_, Counts { max: UNBOUNDED, .. })
        );
        // If any text may follow the head, the head need only cover a prefix: `a{2}.*` covers
        // `a{5}b`.
        let covers_start = match (terms.get(head), terms.get(first), rest) {
            (Term::Repeat(item, counts), Term::Repeat(other, own), TermId::EVERYTHING) => {
                counts.min <= own.min && self.covers(item, other)
            }
            _ => false,
        };
        // Otherwise the head covers the first item, and an unbounded loop may go on to cover more.
        // Or the head or the rest is empty, and the other covers all of `small`.
        covers_start
            || self.covers(head, first)
                && (self.covers(rest, others) || is_loop && self.covers(large, others))
            || terms.facts(head).has_empty && self.covers(rest, small)
            || terms.facts(rest).has_empty && self.covers(head, small)
    }

    /// Whether `term` can be shown to read only members of `set`.
    fn reads_only(&mut self, term: TermId, set: &CharSet) -> bool {
        let terms = self.terms;
        match terms.get(term) {
            Term::Empty | Term::Ahead(_) | Term::Behind(_) => true,
            Term::Set(own) => is_subset(terms.chars(own), set),
            Term::Not(_) => false,
            _ if !self.spend_step() => false,
            Term::And(_) => deeper(|| terms.parts(term).any(|it| self.reads_only(it, set))),
            _ => deeper(|| terms.parts(term).all(|it| self.reads_only(it, set))),
        }
    }
}

fn is_subset(small: &CharSet, large: &CharSet) -> bool {
    let mut ranges = large.ranges().peekable();
    small.ranges().all(|own| {
        while ranges.next_if(|it| it.end() < own.start()).is_some() {}
        ranges
            .peek()
            .is_some_and(|it| it.start() <= own.start() && own.end() <= it.end())
    })
}
