//! Linear equations, each solved for one *basic* unknown, and values that satisfy them all.
//!
//! There are no fractions. A row is `denominator · basic = Σ coefficient · column` in integers, and an
//! unknown that is not basic always has an integer value.

use std::cmp::Ordering;

use dashu_int::IBig;
use num_integer::Integer;

use super::bounds::{Column, Terms};
use crate::support::number::{Number, two_products};

/// The bytes of a term, including its entry in `rows_with`.
const BYTES_PER_TERM: usize = 48;

#[derive(Clone, Debug, Default)]
pub(crate) struct Row {
    pub(crate) basic: Column,
    /// It is positive, and has no factor in common with all the coefficients.
    pub(crate) denominator: IBig,
    /// None of these columns is basic.
    pub(crate) terms: Terms,
    /// The value of the terms.
    pub(crate) numerator: IBig,
}

impl Row {
    #[inline]
    pub(crate) fn coefficient(&self, column: Column) -> &IBig {
        &self.terms[self.place_of(column)].1
    }

    #[inline]
    fn place_of(&self, column: Column) -> usize {
        self.terms.partition_point(|it| it.0 < column)
    }

    /// Whether the value of the basic unknown is an integer.
    #[inline]
    pub(crate) fn is_integral(&self) -> bool {
        self.denominator.is_one() || self.numerator.has_factor(&self.denominator)
    }

    fn cancel_common_factor(&mut self) {
        let mut factor = self.denominator.clone();
        for (_, coefficient) in &self.terms {
            if factor.is_one() {
                return;
            } else if !coefficient.has_factor(&factor) {
                factor = factor.gcd(coefficient);
            }
        }
        let numbers = self.terms.iter_mut().map(|it| &mut it.1);
        for number in numbers.chain([&mut self.denominator, &mut self.numerator]) {
            *number = number.over(&factor);
        }
    }
}

#[derive(Default)]
pub(crate) struct Tableau {
    rows: Vec<Row>,
    /// For each column, its row if it is basic.
    row_of: Vec<Option<usize>>,
    /// For each column, its value. That of a basic one is in its row, and is zero here.
    values: Vec<IBig>,
    /// For each column, the rows that have it among their terms.
    rows_with: Vec<Vec<usize>>,
    /// The bytes of all terms, about.
    held: usize,
    /// The bytes of the digits of all values. They can be far longer than the coefficients.
    digits: usize,
    spare: Terms,
}

impl Tableau {
    pub(crate) fn rows(&self) -> &[Row] {
        &self.rows
    }

    #[inline]
    pub(crate) fn row(&self, column: Column) -> Option<&Row> {
        self.row_of[column].map(|it| &self.rows[it])
    }

    pub(super) fn rows_with(&self, column: Column) -> impl ExactSizeIterator<Item = &Row> {
        self.rows_with[column].iter().map(|&it| &self.rows[it])
    }

    /// The value of a column that is not basic.
    #[inline]
    pub(crate) fn value(&self, column: Column) -> &IBig {
        debug_assert!(self.row_of[column].is_none());
        &self.values[column]
    }

    /// The integer nearest to the value of any column.
    pub(crate) fn rounded(&self, column: Column) -> IBig {
        match self.row(column) {
            Some(row) => row.numerator.div_round(&row.denominator),
            None => self.values[column].clone(),
        }
    }

    /// About the number of coefficients, where long ones count as several.
    pub(crate) fn size(&self) -> usize {
        self.held / BYTES_PER_TERM
    }

    pub(super) fn memory_usage(&self) -> usize {
        self.held + self.digits + 200 * self.values.len()
    }

    pub(super) fn add_column(&mut self) -> Column {
        self.row_of.push(None);
        self.values.push(IBig::ZERO);
        self.rows_with.push(Vec::new());
        self.values.len() - 1
    }

    /// A new basic column that equals `terms`.
    pub(super) fn add_row(&mut self, terms: &Terms) -> Column {
        debug_assert!(terms.is_sorted_by(|left, right| left.0 < right.0));
        let (basic, index) = (self.add_column(), self.rows.len());
        self.row_of[basic] = Some(index);
        self.rows.push(Row {
            basic,
            denominator: IBig::ONE,
            terms: terms.clone(),
            numerator: terms.iter().map(|it| &it.1 * &self.values[it.0]).sum(),
        });
        self.held += bytes_of(&self.rows[index]);
        self.digits += digits_of(&self.rows[index].numerator);
        for &(column, _) in terms.iter().filter(|it| self.row_of[it.0].is_none()) {
            self.rows_with[column].push(index);
        }
        for &(column, _) in terms {
            if let Some(source) = self.row_of[column] {
                self.substitute(index, source);
            }
        }
        basic
    }

    /// Gives a value to a column that is not basic. The basic ones follow.
    pub(super) fn set_value(&mut self, column: Column, value: IBig) {
        let change = &value - self.value(column);
        self.digits += digits_of(&value);
        self.digits -= digits_of(&std::mem::replace(&mut self.values[column], value));
        if !change.is_zero() {
            for &index in &self.rows_with[column] {
                let row = &mut self.rows[index];
                self.digits -= digits_of(&row.numerator);
                row.numerator =
                    two_products(&row.numerator, &IBig::ONE, row.coefficient(column), &change);
                self.digits += digits_of(&row.numerator);
            }
        }
    }

    /// Solves the row of `leaving` for `entering`, and gives `leaving` this `value`. Returns its work.
    pub(super) fn pivot(&mut self, leaving: Column, entering: Column, value: IBig) -> usize {
        self.set_value(entering, IBig::ZERO);
        let index = self.row_of[leaving].take().expect("it is basic");
        // `d·leaving = a·entering + rest` becomes `-a·entering = rest - d·leaving`.
        let row = &mut self.rows[index];
        let (_, coefficient) = row.terms.remove(row.place_of(entering));
        let denominator = std::mem::replace(&mut row.denominator, -coefficient);
        self.digits -= digits_of(&row.numerator);
        row.numerator -= &denominator * &value;
        self.digits += digits_of(&row.numerator) + digits_of(&value);
        row.terms
            .insert(row.place_of(leaving), (leaving, -denominator));
        if row.denominator < IBig::ZERO {
            let numbers = row.terms.iter_mut().map(|it| &mut it.1);
            for number in numbers.chain([&mut row.denominator, &mut row.numerator]) {
                *number = -std::mem::take(number);
            }
        }
        (row.basic, self.row_of[entering], self.values[leaving]) = (entering, Some(index), value);
        self.rows_with[leaving].push(index);
        let others = std::mem::take(&mut self.rows_with[entering]);
        let others = others.into_iter().filter(|&it| it != index);
        others
            .map(|other| self.substitute(other, index))
            .sum::<usize>()
            + self.rows[index].terms.len()
    }

    /// In the row `target`, replaces the basic column of the row `source` by that row's terms.
    /// Returns the work that this took.
    fn substitute(&mut self, target: usize, source: usize) -> usize {
        let mut row = std::mem::take(&mut self.rows[target]);
        self.held = self.held.saturating_sub(bytes_of(&row));
        self.digits -= digits_of(&row.numerator);
        let source = &self.rows[source];
        let (_, factor) = row.terms.remove(row.place_of(source.basic));
        // The row is scaled so that the source's denominator divides its coefficient.
        let (scale, factor) = match source.denominator.is_one() {
            true => (IBig::ONE, factor),
            false => {
                let common = factor.gcd(&source.denominator);
                (source.denominator.over(&common), factor.over(&common))
            }
        };
        row.denominator = row.denominator.times(&scale);
        row.numerator = two_products(&row.numerator, &scale, &factor, &source.numerator);
        // Both lists of terms are sorted, so they are merged in one pass.
        let mut merged = std::mem::take(&mut self.spare);
        merged.reserve(row.terms.len() + source.terms.len());
        let mut own = row.terms.iter().peekable();
        for (column, coefficient) in &source.terms {
            while let Some((column, earlier)) = own.next_if(|it| it.0 < *column) {
                merged.push((*column, earlier.times(&scale)));
            }
            let rows = &mut self.rows_with[*column];
            let sum = match own.next_if(|it| it.0 == *column) {
                Some((_, earlier)) => two_products(earlier, &scale, &factor, coefficient),
                None => {
                    rows.push(target);
                    factor.times(coefficient)
                }
            };
            if !sum.is_zero() {
                merged.push((*column, sum));
            } else if let Some(at) = rows.iter().rposition(|&it| it == target) {
                rows.swap_remove(at);
            }
        }
        merged.extend(own.map(|it| (it.0, it.1.times(&scale))));
        row.terms.clear();
        self.spare = std::mem::replace(&mut row.terms, merged);
        let words = 1 + factor.bits().max(row.denominator.bits()) as usize / 64;
        row.cancel_common_factor();
        let work = (4 + row.terms.len() + source.terms.len()) * words * words
            + digits_of(&row.numerator) / 8;
        self.digits += digits_of(&row.numerator);
        self.held += bytes_of(&row);
        self.rows[target] = row;
        work
    }

    /// Compares the value of a basic column with an integer.
    #[inline]
    pub(super) fn compare(row: &Row, numerator: &IBig, with: &IBig) -> Ordering {
        match row.denominator.is_one() {
            true => numerator.cmp(with),
            false => numerator.cmp(&with.times(&row.denominator)),
        }
    }

    /// The invariants, for debug assertions.
    pub(super) fn is_consistent(&self, row: &Row) -> bool {
        let value: IBig = row.terms.iter().map(|it| &it.1 * self.value(it.0)).sum();
        let is_listed = |column| self.rows_with(column).any(|it| it.basic == row.basic);
        value == row.numerator
            && row.denominator > IBig::ZERO
            && row.terms.iter().all(|it| is_listed(it.0))
    }
}

#[inline]
fn digits_of(number: &IBig) -> usize {
    number.as_sign_words().1.len().saturating_sub(2) * size_of::<dashu_int::Word>()
}

/// An estimate of the row's bytes, as if every coefficient were as long as the first.
fn bytes_of(row: &Row) -> usize {
    let digits = row.terms.first().map_or(0, |it| it.1.bits() as usize / 8);
    row.terms.len() * (BYTES_PER_TERM + digits)
}
