//! Atoms as bounds on the columns of a [`System`]. Atoms that differ only in their constants share one.
//!
//! `x = 5` is tied to `x ≥ 5 ∧ x ≤ 5`, so that the SAT solver learns at once when bounds settle it.
//! `3 | s` is tied in that way to `s - 3q = 0`, for a new variable `q` with `0 ≤ s - 3q ≤ 2`. An equation
//! of several variables is not tied: while it is true it asserts two bounds, and while it is false none.
//! Its row is added the first time that it is true.

use std::collections::BTreeMap;
use std::ops::Bound::{Excluded, Included, Unbounded};

use dashu_int::IBig;
use hashbrown::HashMap;
use num_integer::Integer;

use super::branching::system::{Premise, System};
use super::linear::{Arithmetic, Test};
use super::simplex::bounds::{Column, Conflict, Side, Terms};
use super::sum::Sum;
use crate::logic::formulas::Formula;
use crate::logic::variables::{Assignment, Kind, Var};
use crate::support::number::Number;

/// A pivot cannot be interrupted, and on coefficients of more bits could overrun a time limit.
const LARGEST_COEFFICIENT: u64 = 1 << 12;

#[derive(Default)]
pub(super) struct Columns {
    pub(super) system: System,
    variables: HashMap<Var, Column>,
    slacks: HashMap<Terms, Column>,
    /// For a sum and a modulus, the variable of their quotient.
    quotients: HashMap<(Sum, IBig), Var>,
    /// Each inequality says that its column is at least this.
    bounds: HashMap<Formula, (Column, IBig)>,
    /// The equations that are not tied to inequalities, with their columns once they have any.
    equations: HashMap<Formula, (Terms, IBig, Option<Column>)>,
    /// From now on, every new equation is tied to its inequalities.
    pub(super) ties_all: bool,
    /// Some atom is not tied to its sum, so values that are within all bounds may not satisfy it.
    pub(super) is_relaxed: bool,
    /// For each column its inequalities, by the least value that each allows.
    atoms: Vec<BTreeMap<IBig, Formula>>,
    /// The number of propagated bounds whose implied literals have been listed.
    scanned: usize,
    /// For each literal that was implied, the index of the bound that implied it.
    implied_by: HashMap<Formula, usize>,
}

impl Columns {
    /// Returns lists of formulas that cannot hold together.
    pub(super) fn register(
        &mut self,
        formulas: &mut Arithmetic,
        gate: Formula,
    ) -> Vec<Vec<Formula>> {
        let Some(atom) = formulas.atom(gate) else {
            return Vec::new();
        };
        if atom.test == Test::NonNegative {
            let (terms, least) = (self.terms(&atom.sum), -&atom.sum.constant);
            let column = self.column(terms);
            self.atoms[column].insert(least.clone(), gate);
            self.bounds.insert(gate, (column, least));
            return Vec::new();
        } else if atom.test == Test::Zero && atom.sum.terms().len() > 1 && !self.ties_all {
            let terms = self.terms(&atom.sum);
            self.equations
                .insert(gate, (terms, -&atom.sum.constant, None));
            return Vec::new();
        }
        let (mut sum, mut conflicts) = (atom.sum.clone(), Vec::new());
        if let Test::Multiple(modulus) = atom.test.clone() {
            let wanted = (-std::mem::take(&mut sum.constant)).mod_floor(&modulus);
            let quotient = self.quotients.entry((sum.clone(), modulus.clone()));
            let quotient = *quotient.or_insert_with(|| formulas.fresh(Kind::Integer));
            let remainder = sum - &Sum::from(quotient) * &modulus;
            conflicts.push(vec![
                !formulas.is_within(remainder.clone(), modulus - IBig::ONE),
            ]);
            sum = remainder - Sum::number(wanted);
        }
        conflicts.extend(formulas.as_two_bounds(gate, sum));
        conflicts
    }

    fn terms(&mut self, sum: &Sum) -> Terms {
        let mut terms = Terms::from_iter(sum.terms().iter().map(|(variable, coefficient)| {
            debug_assert_eq!(variable.kind(), Kind::Integer);
            let column = self
                .variables
                .entry(*variable)
                .or_insert_with(|| self.system.add_variable());
            (*column, coefficient.clone())
        }));
        terms.sort_unstable();
        self.is_relaxed |= is_too_large(&terms);
        self.atoms
            .resize_with(self.system.simplex.len(), BTreeMap::new);
        terms
    }

    fn column(&mut self, terms: Terms) -> Column {
        let column = match &terms[..] {
            [(only, coefficient)] if coefficient.is_one() => *only,
            _ => *self
                .slacks
                .entry(terms)
                .or_insert_with_key(|it| match is_too_large(it) {
                    true => self.system.add_variable(),
                    false => self.system.add_slack(it.clone()),
                }),
        };
        self.atoms
            .resize_with(self.system.simplex.len(), BTreeMap::new);
        column
    }

    fn assert_equation(&mut self, literal: Formula) -> Result<(), Conflict> {
        let Some((terms, value, column)) = self.equations.get_mut(&literal) else {
            return Ok(());
        };
        let (terms, value, column) = (std::mem::take(terms), value.clone(), *column);
        let column = column.unwrap_or_else(|| self.column(terms));
        self.equations
            .entry(literal)
            .and_modify(|it| it.2 = Some(column));
        let reason = self.system.add_premise(Premise::Literal(literal));
        Side::BOTH
            .into_iter()
            .try_for_each(|side| self.system.assert(column, side, value.clone(), reason))
    }

    pub(super) fn assert(&mut self, literal: Formula) -> Result<(), Conflict> {
        let Some((column, least)) = self.bounds.get(&literal.plain()) else {
            return self.assert_equation(literal);
        };
        let (side, value) = match literal.is_negated() {
            true => Side::Lower.negated(least),
            false => (Side::Lower, least.clone()),
        };
        let reason = self.system.add_premise(Premise::Literal(literal));
        self.system.assert(*column, side, value, reason)
    }

    /// Whether the asserted bounds imply this inequality.
    pub(super) fn holds(&self, literal: Formula) -> bool {
        let Some((column, least)) = self.bounds.get(&literal.plain()) else {
            return false;
        };
        let bound = self
            .system
            .simplex
            .bound(*column, Side::Lower.opposite_if(literal.is_negated()));
        bound.is_some_and(|it| (it.value < *least) == literal.is_negated())
    }

    /// The first bounds that `variable` got, of those that it still has.
    pub(super) fn widest_range(&self, variable: Var) -> Option<[&IBig; 2]> {
        let [lower, upper] =
            Side::BOTH.map(|side| self.system.domains.oldest(self.variables[&variable], side));
        Some([lower?, upper?])
    }

    /// Adds the literals that the bounds since the last call imply, and earlier ones did not.
    pub(super) fn list_implied(&mut self, implied: &mut Vec<Formula>) {
        let entries = self.system.domains.entries();
        for (at, entry) in entries.iter().enumerate().skip(self.scanned) {
            let previous = entry.previous.map(|it| &entries[it].value);
            let passed = match entry.side {
                Side::Lower => (previous.map_or(Unbounded, Excluded), Included(&entry.value)),
                Side::Upper => (Excluded(&entry.value), previous.map_or(Unbounded, Included)),
            };
            for (_, atom) in self.atoms[entry.column].range::<IBig, _>(passed) {
                let literal = atom.negated_if(entry.side == Side::Upper);
                self.implied_by.insert(literal, at);
                implied.push(literal);
            }
        }
        self.scanned = entries.len();
    }

    pub(super) fn explain(&mut self, literal: Formula) -> Vec<Formula> {
        let reasons = self.system.domains.explain(vec![self.implied_by[&literal]]);
        self.system.literals(&reasons)
    }

    pub(super) fn pop(&mut self, levels: usize) {
        self.system.pop(levels);
        self.scanned = self.scanned.min(self.system.domains.entries().len());
    }

    /// The values of the variables, from one for each column.
    pub(super) fn assignment(&self, mut values: Vec<IBig>) -> Assignment {
        let value =
            |(&variable, &column): (&Var, &Column)| (variable, std::mem::take(&mut values[column]));
        self.variables.iter().map(value).collect()
    }
}

fn is_too_large(terms: &Terms) -> bool {
    terms.iter().any(|it| it.1.bits() > LARGEST_COEFFICIENT)
}
