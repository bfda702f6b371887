//! The same problem in better variables.
//!
//! Branching is lost on `1000x - 999y = 7`: each step moves the values by a thousandth. But its integer
//! solutions are just `x = 7 + 999t` and `y = 7 + 1000t`, and in `t` there is no equation left (Griggio,
//! "A Practical Approach to Satisfiability Modulo Linear Integer Arithmetic", 2012). Reducing the basis
//! does the same for a narrow range, such as `7 ≤ 1000x - 999y ≤ 9` (Aardal, Hurkens and Lenstra, "Solving
//! a System of Linear Diophantine Equations with Lower and Upper Bounds on the Variables", 2000).

use dashu_int::IBig;
use hashbrown::HashMap;
use num_integer::Integer;
use num_traits::Signed;

use super::reduction::{reduce, subtract_multiple};
use super::system::System;
use crate::integers::simplex::bounds::{Column, Conflict, Reason, Side, Terms};
use crate::integers::simplex::fuel::{Fuel, Halt};
use crate::support::number::Number;

/// A column of the original system.
struct Coordinate {
    column: Column,
    /// Its value where all new variables are zero.
    offset: IBig,
    bounds: [Option<IBig>; 2],
    /// The reasons for its bounds, and for the equations that were substituted into it.
    reasons: Vec<Reason>,
}

/// Each column is its offset, plus the sum of each new variable times its entry in that one's vector.
pub(super) struct Lattice {
    coordinates: Vec<Coordinate>,
    /// A vector for each new variable, with an entry for each coordinate.
    basis: Vec<Vec<IBig>>,
}

impl Lattice {
    /// The lattice of these `columns`, which have all variables of their slacks among them.
    pub(super) fn new(
        system: &mut System,
        columns: &[Column],
        fuel: &mut Fuel<'_>,
    ) -> Result<Self, Halt> {
        let variables = columns.iter().filter(|&&it| system.is_variable(it));
        let place: HashMap<Column, usize> = variables.copied().zip(0..).collect();
        let entries = place.len().saturating_mul(columns.len());
        fuel.burn(
            entries / 4,
            entries.saturating_mul(size_of::<IBig>() + 2 * size_of::<f64>()),
        )?;
        let mut basis = vec![vec![IBig::ZERO; columns.len()]; place.len()];
        let mut coordinates = Vec::new();
        for (at, &column) in columns.iter().enumerate() {
            for (variable, coefficient) in system.domains.sum(column) {
                basis[place[variable]][at] = coefficient.clone();
            }
            let mut reasons = Vec::new();
            let bounds = Side::BOTH.map(|side| {
                if system.is_variable(column) {
                    // What propagation knows of a variable could not be found again in the new ones.
                    reasons.extend(
                        system
                            .domains
                            .explain(vec![system.domains.latest(column, side)?]),
                    );
                    return system.domains.bound(column, side).cloned();
                }
                let bound = system.simplex.bound(column, side)?;
                reasons.push(bound.reason);
                Some(bound.value.clone())
            });
            if let Some(&own) = place.get(&column) {
                basis[own][at] = IBig::ONE;
            }
            fuel.burn(4 + reasons.len(), 0)?;
            coordinates.push(Coordinate {
                column,
                offset: IBig::ZERO,
                bounds,
                reasons,
            });
        }
        Ok(Self { coordinates, basis })
    }

    /// The greatest common divisor of the entries of a coordinate, and bounds on its multiples. Where
    /// the coordinate is a constant the divisor is 1, and the bounds are those on zero.
    fn multiples(&self, at: usize) -> (IBig, [Option<IBig>; 2]) {
        let mut divisor = IBig::ZERO;
        for entry in self
            .basis
            .iter()
            .map(|it| &it[at])
            .filter(|it| !it.is_zero())
        {
            divisor = divisor.gcd(entry);
            if divisor.is_one() {
                break;
            }
        }
        let (divisor, coordinate) = (divisor.max(IBig::ONE), &self.coordinates[at]);
        let bounds = Side::BOTH.map(|side| {
            let bound = coordinate.bounds[side as usize].as_ref()?;
            Some(side.divided(&(bound - &coordinate.offset), &divisor).1)
        });
        (divisor, bounds)
    }

    /// Removes a variable for each coordinate that has only one value, unless some has none.
    pub(super) fn solve_equations(
        &mut self,
        fuel: &mut Fuel<'_>,
    ) -> Result<Option<Conflict>, Halt> {
        loop {
            let variables = self.basis.len();
            for at in 0..self.coordinates.len() {
                fuel.burn(4 + self.basis.len() / 8, 0)?;
                let (divisor, mut bounds) = self.multiples(at);
                let is_constant = self.basis.iter().all(|it| it[at].is_zero());
                if is_constant {
                    let [lower, upper] = bounds.map(Option::unwrap_or_default);
                    bounds = [Some(lower.max(IBig::ZERO)), Some(upper.min(IBig::ZERO))];
                }
                match bounds {
                    [Some(lower), Some(upper)] if lower > upper => {
                        return Ok(Some(self.coordinates[at].reasons.clone()));
                    }
                    [Some(lower), Some(upper)] if lower == upper && !is_constant => {
                        self.fix(at, lower * divisor, fuel)?;
                    }
                    _ => {}
                }
            }
            if self.basis.len() == variables {
                return Ok(None);
            }
        }
    }

    /// Makes the coordinate `at` the constant that is `change` above its offset.
    fn fix(&mut self, at: usize, change: IBig, fuel: &mut Fuel<'_>) -> Result<(), Halt> {
        // Euclid's algorithm on whole vectors, until only one has an entry here.
        let mut moving =
            Vec::from_iter((0..self.basis.len()).filter(|&it| !self.basis[it][at].is_zero()));
        while moving.len() > 1 {
            moving.sort_by_cached_key(|&it| self.basis[it][at].abs());
            let words = 1 + self.basis[moving[0]]
                .iter()
                .map(Number::bits)
                .max()
                .unwrap_or(0) as usize
                / 64;
            for &other in &moving[1..] {
                let factor = self.basis[other][at].div_round(&self.basis[moving[0]][at]);
                subtract_multiple(&mut self.basis, other, moving[0], &factor);
                fuel.burn(words * (4 + self.coordinates.len() / 4), 0)?;
            }
            moving.retain(|&it| !self.basis[it][at].is_zero());
        }
        let vector = self.basis.swap_remove(moving[0]);
        debug_assert!(change.is_multiple_of(&vector[at]));
        let (value, reasons) = (change / &vector[at], self.coordinates[at].reasons.clone());
        for (coordinate, entry) in self
            .coordinates
            .iter_mut()
            .zip(vector)
            .filter(|it| !it.1.is_zero())
        {
            coordinate.offset += entry * &value;
            coordinate.reasons.extend(&reasons);
            coordinate.reasons.sort_unstable();
            coordinate.reasons.dedup();
            fuel.burn(4 + coordinate.reasons.len() / 4, 0)?;
        }
        Ok(())
    }

    /// Reduces the basis. A coordinate counts the more, the closer its bounds in `system` are.
    pub(super) fn reduce(&mut self, system: &System, fuel: &mut Fuel<'_>) -> Result<(), Halt> {
        let float = |number: &IBig| number.float().abs();
        let widths = Vec::from_iter(
            self.coordinates
                .iter()
                .map(|it| system.domains.width(it.column)),
        );
        let bounds = self
            .coordinates
            .iter()
            .flat_map(|it| it.bounds.iter().flatten());
        // A range that is open counts as wider than all that the problem mentions.
        let open = 16.0
            * bounds
                .chain(widths.iter().flatten())
                .map(float)
                .fold(1.0, f64::max);
        let weights = Vec::from_iter(
            widths
                .iter()
                .map(|it| 1.0 / (1.0 + it.as_ref().map_or(open, float))),
        );
        reduce(&mut self.basis, &weights, fuel)
    }

    /// The bounds in the new variables, which are the first columns. No coordinate may be fixed.
    pub(super) fn to_system(&self, original: &System) -> Result<System, Conflict> {
        let mut system = original.with_same_premises();
        self.basis.iter().for_each(|_| _ = system.add_variable());
        for (at, coordinate) in self.coordinates.iter().enumerate() {
            let (divisor, bounds) = self.multiples(at);
            let entries = self.basis.iter().map(|it| &it[at] / &divisor).enumerate();
            let terms = Terms::from_iter(entries.filter(|it| !it.1.is_zero()));
            let (column, sign) = match &terms[..] {
                [] => continue,
                _ if bounds == [None, None] => continue,
                [only] => only.clone(),
                _ => (system.add_slack(terms), IBig::ONE),
            };
            let reason = system.consequence_of(coordinate.reasons.clone());
            for (side, bound) in Side::BOTH.into_iter().zip(bounds) {
                if let Some((side, value)) = bound.map(|it| side.divided(&it, &sign)) {
                    (system.assert(column, side, value, reason))
                        .map_err(|it| system.origins(it))?;
                }
            }
        }
        Ok(system)
    }

    /// Sets the `original` values of its columns from those of the `new` variables.
    pub(super) fn restore(&self, new: &[IBig], original: &mut [IBig]) {
        for (at, coordinate) in self.coordinates.iter().enumerate() {
            let moved: IBig = self
                .basis
                .iter()
                .zip(new)
                .map(|(vector, value)| &vector[at] * value)
                .sum();
            let value = &coordinate.offset + moved;
            debug_assert!(
                Side::BOTH
                    .iter()
                    .zip(&coordinate.bounds)
                    .all(|(side, bound)| {
                        bound.as_ref().is_none_or(|it| !side.excludes(it, &value))
                    })
            );
            original[coordinate.column] = value;
        }
    }
}
