//! Bounds that follow from other bounds. From `2x + 3y ≤ 10` and `y ≥ 1` follows `x ≤ 3.5`, and so
//! `x ≤ 3`. That rounding is something that the simplex cannot see.
//!
//! It works on the sums as they were given. Why a bound holds is worked out only when that is asked.

use std::collections::VecDeque;

use dashu_int::IBig;

use crate::integers::simplex::bounds::{Bound, Column, Conflict, Reason, Side, Terms};
use crate::integers::simplex::fuel::{Fuel, Halt};
use crate::support::number::{Number, two_products};

/// `x < y` and `y < x` raise each other's bounds forever. So one call visits an inequality at most
/// this often, and leaves the rest to the simplex.
const MOST_VISITS: u8 = 8;

/// The equation of a slack as two inequalities: its sum minus the slack is at most 0, or at least 0.
#[derive(Clone, Copy)]
struct Inequality {
    slack: Column,
    side: Side,
}

#[derive(Clone, Copy)]
enum Source {
    Asserted(Reason),
    Derived(Inequality),
}

/// A bound that is tighter than any before it on its side of its column.
pub(crate) struct Entry {
    pub(crate) column: Column,
    pub(crate) side: Side,
    pub(crate) value: IBig,
    /// The index of the entry that it replaced.
    pub(crate) previous: Option<usize>,
    source: Source,
}

#[derive(Default)]
struct Domain {
    /// The indices of the entries that hold its tightest bounds.
    latest: [Option<usize>; 2],
    /// For a slack, its sum and then minus itself. These add up to zero.
    equation: Terms,
    /// The slacks whose equations have it, each with whether its coefficient is negative there.
    uses: Vec<(Column, bool)>,
    /// For the two inequalities of a slack.
    is_queued: [bool; 2],
    visits: [u8; 2],
}

#[derive(Default)]
pub(crate) struct Domains {
    domains: Vec<Domain>,
    entries: Vec<Entry>,
    levels: Vec<usize>,
    queue: VecDeque<Inequality>,
    visited: Vec<Column>,
    /// For each entry, the last explanation that went through it.
    seen_in: Vec<u64>,
    explanations: u64,
}

impl Domains {
    /// Adds the next column, which equals `sum` if that has terms.
    pub(super) fn add_column(&mut self, mut sum: Terms) {
        let column = self.domains.len();
        self.domains.push(Domain::default());
        if !sum.is_empty() {
            sum.push((column, IBig::NEG_ONE));
            for (used, coefficient) in &sum {
                self.domains[*used]
                    .uses
                    .push((column, *coefficient < IBig::ZERO));
            }
            self.domains[column].equation = sum;
            Side::BOTH.into_iter().for_each(|side| {
                self.enqueue(Inequality {
                    slack: column,
                    side,
                })
            });
        }
    }

    /// What a slack stands for. It is empty for a variable.
    pub(crate) fn sum(&self, column: Column) -> &[(Column, IBig)] {
        self.domains[column]
            .equation
            .split_last()
            .map_or(&[], |it| it.1)
    }

    /// The slacks whose sums have this variable.
    pub(super) fn uses(&self, variable: Column) -> impl Iterator<Item = Column> {
        self.domains[variable].uses.iter().map(|it| it.0)
    }

    pub(crate) fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The index of the entry that holds the tightest bound.
    #[inline]
    pub(super) fn latest(&self, column: Column, side: Side) -> Option<usize> {
        self.domains[column].latest[side as usize]
    }

    #[inline]
    pub(super) fn bound(&self, column: Column, side: Side) -> Option<&IBig> {
        self.latest(column, side).map(|it| &self.entries[it].value)
    }

    /// The first bound that the column got on this side.
    pub(crate) fn oldest(&self, column: Column, side: Side) -> Option<&IBig> {
        let older =
            std::iter::successors(self.latest(column, side), |&it| self.entries[it].previous);
        older.last().map(|it| &self.entries[it].value)
    }

    /// How far its bounds are apart, if it has both.
    pub(super) fn width(&self, column: Column) -> Option<IBig> {
        Some(self.bound(column, Side::Upper)? - self.bound(column, Side::Lower)?)
    }

    pub(super) fn memory_usage(&self) -> usize {
        size_of_val(&*self.entries) + 2 * size_of_val(&*self.domains)
    }

    pub(super) fn is_settled(&self) -> bool {
        self.queue.is_empty()
    }

    pub(super) fn push(&mut self) {
        self.levels.push(self.entries.len());
    }

    pub(super) fn pop(&mut self, levels: usize) {
        let first = self.levels.drain(self.levels.len() - levels..).next();
        for entry in self
            .entries
            .drain(first.unwrap_or(self.entries.len())..)
            .rev()
        {
            self.domains[entry.column].latest[entry.side as usize] = entry.previous;
        }
        for Inequality { slack, side } in self.queue.drain(..) {
            self.domains[slack].is_queued[side as usize] = false;
        }
    }

    pub(super) fn assert(
        &mut self,
        column: Column,
        side: Side,
        bound: &Bound,
    ) -> Result<(), Conflict> {
        if let Some(opposite) = self.latest(column, side.opposite())
            && side.excludes(&bound.value, &self.entries[opposite].value)
        {
            let mut conflict = self.explain(vec![opposite]);
            conflict.push(bound.reason);
            return Err(conflict);
        }
        self.tighten(
            column,
            side,
            bound.value.clone(),
            Source::Asserted(bound.reason),
        );
        Ok(())
    }

    /// Derives bounds until there are no more, or some conflict.
    pub(super) fn propagate(&mut self, fuel: &mut Fuel<'_>) -> Result<Option<Conflict>, Halt> {
        for slack in self.visited.drain(..) {
            self.domains[slack].visits = [0; 2];
        }
        while let Some(inequality @ Inequality { slack, side }) = self.queue.pop_front() {
            let domain = &mut self.domains[slack];
            domain.is_queued[side as usize] = false;
            if domain.visits[side as usize] == MOST_VISITS {
                continue;
            }
            domain.visits[side as usize] += 1;
            self.visited.push(slack);
            let equation = std::mem::take(&mut domain.equation);
            let (holds, work) = (self.visit(inequality, &equation), equation.len());
            self.domains[slack].equation = equation;
            if !holds {
                let used = self
                    .bounds_in(inequality, None, self.entries.len())
                    .collect();
                return Ok(Some(self.explain(used)));
            }
            fuel.burn(work, self.memory_usage())?;
        }
        Ok(None)
    }

    /// Bounds each term by what the others leave for it. Says whether the inequality can hold.
    fn visit(&mut self, inequality: Inequality, equation: &Terms) -> bool {
        let side = inequality.side;
        // The value of all terms where each helps the inequality most, but for one that has no bound.
        let (mut best, mut unbounded) = (IBig::ZERO, None);
        for (at, (column, coefficient)) in equation.iter().enumerate() {
            match self.bound(*column, helping_side(side, coefficient)) {
                Some(bound) => best = two_products(&best, &IBig::ONE, coefficient, bound),
                None if unbounded.replace(at).is_some() => return true,
                None => {}
            }
        }
        if unbounded.is_none() && side.excludes(&IBig::ZERO, &best) {
            return false;
        }
        for (column, coefficient) in unbounded.map_or(&equation[..], |at| &equation[at..=at]) {
            let helping = helping_side(side, coefficient);
            let room = match self.bound(*column, helping) {
                Some(own) => two_products(coefficient, own, &best, &IBig::NEG_ONE),
                None => -&best,
            };
            // Mostly there is room for its other bound, and that is quicker to see than to divide.
            let other = self.bound(*column, helping.opposite());
            if other.is_none_or(|it| side.excludes(&room, &coefficient.times(it))) {
                let (bounded, value) = side.divided(&room, coefficient);
                self.tighten(*column, bounded, value, Source::Derived(inequality));
            }
        }
        true
    }

    fn tighten(&mut self, column: Column, side: Side, value: IBig, source: Source) {
        if self
            .bound(column, side)
            .is_some_and(|it| !side.excludes(&value, it))
        {
            return;
        }
        let previous = self.domains[column].latest[side as usize].replace(self.entries.len());
        self.entries.push(Entry {
            column,
            side,
            value,
            previous,
            source,
        });
        // A slack that got its bound from its own sum has nothing to tell that sum.
        if matches!(source, Source::Derived(it) if it.slack == column) {
            return;
        }
        for at in 0..self.domains[column].uses.len() {
            let (slack, is_negative) = self.domains[column].uses[at];
            self.enqueue(Inequality {
                slack,
                side: side.opposite_if(!is_negative),
            });
        }
    }

    #[inline]
    fn enqueue(&mut self, inequality: Inequality) {
        let is_queued = &mut self.domains[inequality.slack].is_queued[inequality.side as usize];
        if !std::mem::replace(is_queued, true) {
            self.queue.push_back(inequality);
        }
    }

    /// The entries from which `inequality` derived a bound on the column `derived`, at the time
    /// when their number was `entries`.
    fn bounds_in(
        &self,
        inequality: Inequality,
        derived: Option<Column>,
        entries: usize,
    ) -> impl Iterator<Item = usize> {
        let terms = self.domains[inequality.slack].equation.iter();
        terms
            .filter(move |it| Some(it.0) != derived)
            .map(move |(column, coefficient)| {
                let latest = self.latest(*column, helping_side(inequality.side, coefficient));
                let mut older = std::iter::successors(latest, |&it| self.entries[it].previous);
                older
                    .find(|&it| it < entries)
                    .expect("the inequality used a bound of each term")
            })
    }

    /// The reasons of the asserted bounds from which these entries follow.
    pub(crate) fn explain(&mut self, mut pending: Vec<usize>) -> Vec<Reason> {
        self.explanations += 1;
        self.seen_in.resize(self.entries.len(), 0);
        let mut reasons = Vec::new();
        while let Some(at) = pending.pop() {
            if std::mem::replace(&mut self.seen_in[at], self.explanations) != self.explanations {
                let entry = &self.entries[at];
                match entry.source {
                    Source::Asserted(reason) => reasons.push(reason),
                    Source::Derived(from) => {
                        pending.extend(self.bounds_in(from, Some(entry.column), at))
                    }
                }
            }
        }
        reasons
    }
}

/// Which bound of a column does most to keep its term from passing a bound on this `side`.
#[inline]
fn helping_side(side: Side, coefficient: &IBig) -> Side {
    side.opposite_if(*coefficient > IBig::ZERO)
}
