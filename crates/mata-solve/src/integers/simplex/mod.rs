//! Rational values within integer bounds (Dutertre and de Moura, "A Fast Linear-Arithmetic Solver for
//! DPLL(T)", CAV 2006).
//!
//! Each sum gets an unknown of its own, so `x + y ≥ 3` is the equation `s = x + y` and the bound
//! `s ≥ 3`. Equations never change their meaning, and only bounds come and go. So backtracking just
//! restores bounds, and the values that were found stay as the start of the next check.
//!
//! Say `x ≤ 1` and `y ≤ 1` too, and all values are 0. Then `s` is too low. A *pivot* solves its equation
//! for `x`, as `x = s - y`, and sets `s = 3`. Now `x` is too high, so another gives `y = s - x` with
//! `x = 1`. That makes `y` too high, but `s` cannot fall and `x` cannot rise. The bounds of this one
//! row are the conflict.

pub(crate) mod bounds;
pub(crate) mod fuel;
pub(crate) mod tableau;

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;

use dashu_int::IBig;

use self::bounds::{Bound, Column, Conflict, Side, Terms};
use self::fuel::{Fuel, Halt};
use self::tableau::{Row, Tableau};
use crate::engine::statistics::Event;
use crate::support::number::Number;

/// After this many steps of one check, and two for each row, pivots follow Bland's rule. That is slow,
/// but never goes round in circles.
const STEPS_BEFORE_BLAND: usize = 200;

/// How many rows are compared to pick that of a pivot.
const CANDIDATES: usize = 16;

/// A column that is not basic is always within its bounds.
#[derive(Default)]
pub(crate) struct Simplex {
    tableau: Tableau,
    bounds: Vec<[Option<Bound>; 2]>,
    /// The bounds that were replaced, and where each level starts among them.
    trail: Vec<(Column, Side, Option<Bound>)>,
    levels: Vec<usize>,
    suspects: Suspects,
}

/// The basic columns that may be outside their bounds. The lowest comes first.
#[derive(Default)]
struct Suspects {
    queue: BinaryHeap<Reverse<Column>>,
    is_queued: Vec<bool>,
}

impl Suspects {
    #[inline]
    fn add(&mut self, column: Column) {
        if !std::mem::replace(&mut self.is_queued[column], true) {
            self.queue.push(Reverse(column));
        }
    }

    fn take(&mut self) -> Option<Column> {
        let Reverse(column) = self.queue.pop()?;
        self.is_queued[column] = false;
        Some(column)
    }
}

impl Simplex {
    pub(crate) fn tableau(&self) -> &Tableau {
        &self.tableau
    }

    pub(crate) fn len(&self) -> usize {
        self.bounds.len()
    }

    pub(crate) fn memory_usage(&self) -> usize {
        self.tableau.memory_usage() + size_of_val(&*self.trail)
    }

    /// A new column, which equals the `terms` if there are any.
    pub(crate) fn add_column(&mut self, terms: &Terms) -> Column {
        self.bounds.push([None, None]);
        self.suspects.is_queued.push(false);
        match terms.is_empty() {
            true => self.tableau.add_column(),
            false => self.tableau.add_row(terms),
        }
    }

    #[inline]
    pub(crate) fn bound(&self, column: Column, side: Side) -> Option<&Bound> {
        self.bounds[column][side as usize].as_ref()
    }

    /// Its two bounds, if they are equal.
    pub(crate) fn fixed(&self, column: Column) -> Option<[&Bound; 2]> {
        let [lower, upper] = [
            self.bound(column, Side::Lower)?,
            self.bound(column, Side::Upper)?,
        ];
        (lower.value == upper.value).then_some([lower, upper])
    }

    /// The bound on this side of a column that is not basic, if that is its value.
    #[inline]
    pub(crate) fn reached(&self, column: Column, side: Side) -> Option<&Bound> {
        self.bound(column, side)
            .filter(|it| it.value == *self.tableau.value(column))
    }

    pub(crate) fn push(&mut self) {
        self.levels.push(self.trail.len());
    }

    pub(crate) fn pop(&mut self, levels: usize) {
        let first = self.levels.drain(self.levels.len() - levels..).next();
        for (column, side, earlier) in self.trail.drain(first.unwrap_or(self.trail.len())..).rev() {
            self.bounds[column][side as usize] = earlier;
        }
    }

    pub(crate) fn assert(
        &mut self,
        column: Column,
        side: Side,
        bound: Bound,
    ) -> Result<(), Conflict> {
        if (self.bound(column, side)).is_some_and(|it| !side.excludes(&bound.value, &it.value)) {
            return Ok(());
        } else if let Some(opposite) = self.bound(column, side.opposite())
            && side.excludes(&bound.value, &opposite.value)
        {
            return Err(vec![bound.reason, opposite.reason]);
        }
        if self.tableau.row(column).is_some() {
            self.suspects.add(column);
        } else if side.excludes(&bound.value, self.tableau.value(column)) {
            self.suspect_rows_with(column);
            self.tableau.set_value(column, bound.value.clone());
        }
        let earlier = self.bounds[column][side as usize].replace(bound);
        self.trail.push((column, side, earlier));
        Ok(())
    }

    /// Whether all values are known to be within their bounds.
    pub(crate) fn is_checked(&self) -> bool {
        self.suspects.queue.is_empty()
    }

    /// Moves all values within their bounds, or finds a conflict.
    pub(crate) fn check(&mut self, fuel: &mut Fuel<'_>) -> Result<Option<Conflict>, Halt> {
        let mut free_steps = STEPS_BEFORE_BLAND + 2 * self.tableau.rows().len();
        while let Some(basic) = self.most_violated(if free_steps > 0 { CANDIDATES } else { 1 }) {
            let row = self.tableau.row(basic).expect("it is basic");
            let (side, bound) = self.violated(row, &row.numerator).expect("it is violated");
            debug_assert!(row.terms.len() > 64 || self.tableau.is_consistent(row));
            free_steps = free_steps.saturating_sub(1);
            // To raise the basic column, one with a positive coefficient has to rise, and so on.
            let stop_of = |(column, coefficient): &(Column, IBig)| {
                self.reached(*column, side.opposite_if(*coefficient > IBig::ZERO))
            };
            let mut movable = row.terms.iter().filter(|it| stop_of(it).is_none());
            let entering = match free_steps {
                0 => movable.next(),
                _ => movable.min_by_key(|it| self.cost_of_entering(it)),
            };
            let Some(&(entering, _)) = entering else {
                let stops = row.terms.iter().filter_map(stop_of).chain([bound]);
                let conflict = stops.map(|it| it.reason).collect();
                self.suspects.add(basic);
                return Ok(Some(conflict));
            };
            let (target, mut work) = (bound.value.clone(), row.terms.len());
            if let Some(value) = self
                .harmless_value(row, entering, &target)
                .filter(|_| free_steps > 0)
            {
                self.tableau.set_value(entering, value);
            } else {
                self.suspect_rows_with(entering);
                self.suspects.add(entering);
                work += self.tableau.pivot(basic, entering, target);
                fuel.count(Event::Pivot);
            }
            fuel.burn(work, self.memory_usage())?;
        }
        Ok(None)
    }

    /// Takes from the suspects a basic column that is outside its bounds: of the lowest few `candidates`,
    /// the one for which the other columns have to move furthest.
    fn most_violated(&mut self, candidates: usize) -> Option<Column> {
        let mut found = Vec::new();
        while found.len() < candidates
            && let Some(basic) = self.suspects.take()
        {
            let row = self.tableau.row(basic);
            found.extend(row.and_then(|row| Some((basic, self.distance(row)?))));
        }
        let (chosen, _) = *found
            .iter()
            .rev()
            .max_by(|left, right| left.1.total_cmp(&right.1))?;
        found
            .iter()
            .filter(|it| it.0 != chosen)
            .for_each(|it| self.suspects.add(it.0));
        Some(chosen)
    }

    /// The square of the distance from the values to the bound that they violate in `row`, if they do.
    fn distance(&self, row: &Row) -> Option<f64> {
        let (_, bound) = self.violated(row, &row.numerator)?;
        let excess = bound.value.times(&row.denominator) - &row.numerator;
        let coefficients = row.terms.iter().map(|it| &it.1).chain([&row.denominator]);
        Some(excess.float().powi(2) / coefficients.map(|it| it.float().powi(2)).sum::<f64>())
    }

    /// The bound of the basic column that would be violated if the row had this `numerator`.
    #[inline]
    fn violated(&self, row: &Row, numerator: &IBig) -> Option<(Side, &Bound)> {
        [
            (Side::Lower, Ordering::Less),
            (Side::Upper, Ordering::Greater),
        ]
        .into_iter()
        .find_map(|(side, outside)| {
            let bound = self.bound(row.basic, side)?;
            (Tableau::compare(row, numerator, &bound.value) == outside).then_some((side, bound))
        })
    }

    /// A column without bounds never has to leave again. One with a large coefficient need not move far,
    /// and one in few rows is cheap to substitute.
    fn cost_of_entering(&self, (column, coefficient): &(Column, IBig)) -> impl Ord + use<> {
        let has_bound = self.bounds[*column].iter().any(Option::is_some);
        (
            has_bound,
            Reverse(coefficient.bits()),
            self.tableau.rows_with(*column).len(),
        )
    }

    /// A value of `column` that brings the basic column of `row` to `target`, and takes no other out
    /// of its bounds. It saves a pivot, which on a chain such as `a < b < c` would fill every row.
    fn harmless_value(&self, row: &Row, column: Column, target: &IBig) -> Option<IBig> {
        let coefficient =
            Some(row.coefficient(column)).filter(|it| it.is_unit() && row.denominator.is_one())?;
        let change = (target - &row.numerator) * coefficient;
        let value = self.tableau.value(column) + &change;
        let is_excluded = |side: Side| {
            self.bound(column, side)
                .is_some_and(|it| side.excludes(&it.value, &value))
        };
        let is_harmed = |other: &Row| {
            let numerator = &other.numerator + other.coefficient(column) * &change;
            self.violated(other, &numerator).is_some()
                && self.violated(other, &other.numerator).is_none()
        };
        let is_harmless = !Side::BOTH.into_iter().any(is_excluded)
            && !self.tableau.rows_with(column).any(is_harmed);
        is_harmless.then_some(value)
    }

    fn suspect_rows_with(&mut self, column: Column) {
        for row in self.tableau.rows_with(column) {
            if self.bounds[row.basic].iter().any(Option::is_some) {
                self.suspects.add(row.basic);
            }
        }
    }
}
