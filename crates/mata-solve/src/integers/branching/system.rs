//! Bounds on integer variables and their sums, as both the simplex and propagation see them.

use dashu_int::IBig;

use super::propagation::Domains;
use crate::integers::simplex::Simplex;
use crate::integers::simplex::bounds::{Bound, Column, Conflict, Reason, Side, Terms};
use crate::integers::simplex::fuel::{Fuel, Halt};
use crate::logic::formulas::Formula;

/// What a [`Reason`] stands for.
#[derive(Clone, Debug)]
pub(crate) enum Premise {
    Literal(Formula),
    /// One side of a branch, which is only being tried.
    Branch,
    /// It follows from these, each of which is a literal or a branch.
    Follows(Vec<Reason>),
}

/// What a search for integers found.
pub(crate) enum Solved {
    /// One for each column. Those of slacks mean nothing.
    Values(Vec<IBig>),
    Conflict(Conflict),
}

#[derive(Default)]
pub(crate) struct System {
    pub(crate) simplex: Simplex,
    pub(crate) domains: Domains,
    /// A reason is an index into this list.
    premises: Vec<Premise>,
    /// Where the premises of each level start.
    levels: Vec<usize>,
}

impl System {
    /// An empty system, in which each reason means what it does in this one.
    pub(super) fn with_same_premises(&self) -> Self {
        Self {
            premises: self.premises.clone(),
            ..Self::default()
        }
    }

    pub(crate) fn add_variable(&mut self) -> Column {
        self.add_slack(Terms::new())
    }

    /// A new column for a `sum` of variables.
    pub(crate) fn add_slack(&mut self, sum: Terms) -> Column {
        debug_assert!(sum.iter().all(|it| self.is_variable(it.0)));
        let column = self.simplex.add_column(&sum);
        self.domains.add_column(sum);
        column
    }

    pub(crate) fn is_variable(&self, column: Column) -> bool {
        self.domains.sum(column).is_empty()
    }

    pub(crate) fn add_premise(&mut self, premise: Premise) -> Reason {
        self.premises.push(premise);
        (self.premises.len() - 1) as Reason
    }

    /// A reason for what follows from these.
    pub(super) fn consequence_of(&mut self, reasons: Vec<Reason>) -> Reason {
        let origins = self.origins(reasons);
        self.add_premise(Premise::Follows(origins))
    }

    /// The literals and branches from which these follow, ascending.
    pub(super) fn origins(&self, mut reasons: Vec<Reason>) -> Vec<Reason> {
        reasons.sort_unstable();
        reasons.dedup();
        let mut origins = Vec::new();
        for reason in reasons {
            match &self.premises[reason as usize] {
                Premise::Follows(earlier) => origins.extend(earlier),
                Premise::Literal(_) | Premise::Branch => origins.push(reason),
            }
        }
        origins.sort_unstable();
        origins.dedup();
        origins
    }

    /// The literals of these `reasons`, none of which is anything else.
    pub(crate) fn literals(&self, reasons: &[Reason]) -> Vec<Formula> {
        let literal = |&reason: &Reason| match self.premises[reason as usize] {
            Premise::Literal(literal) => literal,
            _ => unreachable!("branches and their consequences end with their search"),
        };
        reasons.iter().map(literal).collect()
    }

    pub(crate) fn assert(
        &mut self,
        column: Column,
        side: Side,
        value: IBig,
        reason: Reason,
    ) -> Result<(), Conflict> {
        let bound = Bound { value, reason };
        self.domains.assert(column, side, &bound)?;
        self.simplex.assert(column, side, bound)
    }

    pub(crate) fn is_checked(&self) -> bool {
        self.domains.is_settled() && self.simplex.is_checked()
    }

    /// Propagates, and finds rational values within the bounds. Or else it finds a conflict.
    pub(crate) fn check(&mut self, fuel: &mut Fuel<'_>) -> Result<Option<Conflict>, Halt> {
        match self.domains.propagate(fuel)? {
            None => self.simplex.check(fuel),
            conflict => Ok(conflict),
        }
    }

    /// The variables whose values are no integers.
    pub(crate) fn fractional(&self) -> impl Iterator<Item = Column> {
        let rows = self.simplex.tableau().rows().iter();
        rows.filter(|it| !it.is_integral() && self.is_variable(it.basic))
            .map(|it| it.basic)
    }

    /// The integer nearest to the value of each variable.
    pub(crate) fn rounded(&self) -> Vec<IBig> {
        let value = |it| match self.is_variable(it) {
            true => self.simplex.tableau().rounded(it),
            false => IBig::ZERO,
        };
        (0..self.simplex.len()).map(value).collect()
    }

    pub(crate) fn push(&mut self) {
        self.levels.push(self.premises.len());
        self.simplex.push();
        self.domains.push();
    }

    pub(crate) fn pop(&mut self, levels: usize) {
        let first = self.levels.drain(self.levels.len() - levels..).next();
        self.premises.truncate(first.unwrap_or(self.premises.len()));
        self.simplex.pop(levels);
        self.domains.pop(levels);
    }

    /// Runs `attempt`, and then takes back every bound that it asserted.
    pub(super) fn trying<T>(&mut self, attempt: impl FnOnce(&mut Self) -> T) -> T {
        let levels = self.levels.len();
        self.push();
        let result = attempt(self);
        self.pop(self.levels.len() - levels);
        result
    }
}
