//! Disequations. They are no bounds, so the simplex does not see them. Mostly they hold anyway, and only
//! one that some values violate gets lemmas.
//!
//! If `x ≠ y` has digits on both sides, the lemmas rule out `x = 0 ∧ y = 0`, and so on up to 9. The SAT
//! solver then reasons about values, as a person does with a puzzle. Otherwise it has to pick a side,
//! `x < y` or `x > y`. That always works, but ten digits have millions of orders.

use dashu_int::IBig;
use hashbrown::HashMap;
use mata_core::LimitError;
use num_traits::ToPrimitive;

use super::columns::Columns;
use super::linear::{Arithmetic, Test};
use super::sum::Sum;
use crate::logic::formulas::Formula;
use crate::logic::variables::Assignment;

/// A variable with more values than this does not get a lemma for each.
const MOST_VALUES: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Lemmas {
    OnValues,
    OnSides,
}

/// Which lemmas each equation has got for its negation.
#[derive(Default)]
pub(super) struct Disequations(HashMap<Formula, Lemmas>);

impl Disequations {
    /// Lists of formulas that cannot hold together. There are none if `values` violate none of the `literals`.
    pub(super) fn lemmas(
        &mut self,
        formulas: &mut Arithmetic,
        columns: &Columns,
        literals: &[Formula],
        values: &Assignment,
    ) -> Result<Vec<Vec<Formula>>, LimitError> {
        let is_violated = |&it: &Formula| {
            formulas
                .unequal(it)
                .is_some_and(|it| it.value(values).is_zero())
        };
        let violated = Vec::from_iter(literals.iter().copied().filter(is_violated));
        let mut conflicts = Vec::new();
        // Where one is violated others will be, so all that can get lemmas on values do.
        for &literal in literals.iter().filter(|_| !violated.is_empty()) {
            if !self.0.contains_key(&literal)
                && let Some(own) = on_values(formulas, columns, literal).filter(|it| !it.is_empty())
            {
                self.0.insert(literal, Lemmas::OnValues);
                formulas.step(16 * own.len())?;
                conflicts.extend(own);
            } else if violated.binary_search(&literal).is_ok() {
                conflicts.extend(self.on_sides(formulas, literal));
            }
        }
        debug_assert_eq!(conflicts.is_empty(), violated.is_empty());
        Ok(conflicts)
    }

    /// The lemmas that make the SAT solver pick a side for a disequation, unless it has them.
    pub(super) fn on_sides(
        &mut self,
        formulas: &mut Arithmetic,
        literal: Formula,
    ) -> Vec<Vec<Formula>> {
        let is_new = self.0.insert(literal, Lemmas::OnSides) != Some(Lemmas::OnSides);
        let sum = formulas.unequal(literal).filter(|_| is_new).cloned();
        sum.map_or_else(Vec::new, |sum| formulas.as_two_bounds(!literal, sum))
    }
}

/// The pairs of values that a disequation of two variables rules out, if one of them has few.
fn on_values(
    formulas: &mut Arithmetic,
    columns: &Columns,
    literal: Formula,
) -> Option<Vec<Vec<Formula>>> {
    let sum = formulas
        .unequal(literal)
        .filter(|it| it.terms().len() == 2)?
        .clone();
    let ranges = sum.terms().iter().filter_map(|(variable, coefficient)| {
        let [least, most] = columns.widest_range(*variable)?;
        let count = (most - least + IBig::ONE)
            .to_usize()
            .filter(|&it| it <= MOST_VALUES)?;
        Some((count, *variable, coefficient, least))
    });
    let (count, variable, coefficient, least) = ranges.min()?;
    let conflict = |step| {
        let is_value = Sum::from(variable) - Sum::number(least + IBig::from(step));
        let other = sum.clone() - &is_value * coefficient;
        vec![
            literal,
            formulas.test(is_value, Test::Zero),
            formulas.test(other, Test::Zero),
        ]
    };
    Some((0..count).map(conflict).collect())
}
