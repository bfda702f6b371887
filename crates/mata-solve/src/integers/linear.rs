//! The atoms. In their normal form the coefficients have no common factor, and the first is positive.

use dashu_int::IBig;
use mata_core::LimitError;
use num_integer::Integer;
use num_traits::{One, Signed};

use super::euclid::{gcd, gcd_and_factor, work};
use super::sum::Sum;
use crate::logic::formulas::{Formula, Formulas, Gate};
use crate::logic::variables::Assignment;
use crate::support::number::Number;
use crate::support::recursion::deeper;

pub(crate) type Arithmetic = Formulas<Linear>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Linear {
    pub(crate) sum: Sum,
    pub(crate) test: Test,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Test {
    Zero,
    NonNegative,
    /// Of a positive number.
    Multiple(IBig),
}

impl Arithmetic {
    /// The formula that `sum` passes the `test`.
    pub(crate) fn test(&mut self, mut sum: Sum, test: Test) -> Formula {
        if let Test::Multiple(modulus) = &test {
            sum = reduced(sum, modulus);
        }
        // At a limit the atom keeps its common factor. It means the same, and the next step stops.
        let divisor = self.common_factor(&sum, &test).unwrap_or_else(|error| {
            self.stopped = Some(error);
            IBig::one()
        });
        self.divided(sum, test, &divisor)
    }

    fn common_factor(&mut self, sum: &Sum, test: &Test) -> Result<IBig, LimitError> {
        let mut divisor = match test {
            Test::Multiple(modulus) => modulus.clone(),
            _ => IBig::ZERO,
        };
        self.step(work(&divisor) + work(&sum.constant) + 16 * sum.terms.len())?;
        for (_, coefficient) in &sum.terms {
            divisor = match coefficient.is_unit() || divisor.is_one() {
                true => IBig::one(),
                false => gcd(coefficient, &divisor, self.budget())?,
            };
        }
        Ok(divisor)
    }

    fn divided(&mut self, mut sum: Sum, mut test: Test, divisor: &IBig) -> Formula {
        if sum.terms.is_empty() {
            return Formula::constant(
                sum.constant.is_zero() || test == Test::NonNegative && sum.constant.is_positive(),
            );
        } else if !divisor.is_one() {
            if test != Test::NonNegative && !sum.constant.is_multiple_of(divisor) {
                return Formula::FALSE;
            } else if let Test::Multiple(modulus) = &mut test {
                *modulus /= divisor;
            }
            sum.terms.iter_mut().for_each(|it| it.1 /= divisor);
            sum.constant = sum.constant.div_floor(divisor);
        }
        let is_negative = sum.terms[0].1.is_negative();
        if is_negative {
            sum = -sum;
            sum.constant -= u8::from(test == Test::NonNegative);
        }
        if let Test::Multiple(modulus) = &test {
            if let [(_, factor)] = &sum.terms[..]
                && !factor.is_one()
            {
                match gcd_and_factor(factor, modulus, self.budget()) {
                    Ok((common, inverse)) if common.is_one() => sum = &sum * &inverse,
                    Err(error) if self.stopped.is_none() => self.stopped = Some(error),
                    _ => {}
                }
            }
            sum = reduced(sum, modulus);
        }
        let is_negated = is_negative && test == Test::NonNegative;
        self.add(Gate::Atom(Linear { sum, test }))
            .negated_if(is_negated)
    }

    pub(crate) fn at_least(&mut self, mut sum: Sum, least: impl Into<IBig>) -> Formula {
        sum.constant -= least.into();
        self.test(sum, Test::NonNegative)
    }

    /// Whether `values` satisfy a small formula that has no quantifier.
    pub(crate) fn holds(&self, formula: Formula, values: &Assignment) -> bool {
        let holds = match self.gate(formula) {
            Gate::And(inputs) => inputs.iter().all(|&it| deeper(|| self.holds(it, values))),
            Gate::Bool(variable) => values.get(variable).is_some_and(One::is_one),
            Gate::Atom(Linear { sum, test }) => match (sum.value(values), test) {
                (value, Test::Zero) => value.is_zero(),
                (value, Test::NonNegative) => !value.is_negative(),
                (value, Test::Multiple(modulus)) => value.has_factor(modulus),
            },
            Gate::Exists(..) => false,
        };
        holds != formula.is_negated()
    }

    /// That `sum` is between 0 and `most`.
    pub(crate) fn is_within(&mut self, sum: Sum, most: IBig) -> Formula {
        let bounds =
            [Sum::number(most) - sum.clone(), sum].map(|it| self.test(it, Test::NonNegative));
        self.and(bounds)
    }

    /// That `sum` is at least zero, and that it is at most zero.
    pub(super) fn both_sides(&mut self, sum: Sum) -> [Formula; 2] {
        [sum.clone(), -sum].map(|it| self.test(it, Test::NonNegative))
    }

    /// The lists of formulas that cannot hold together, if `equation` means that `sum` is zero.
    pub(super) fn as_two_bounds(&mut self, equation: Formula, sum: Sum) -> Vec<Vec<Formula>> {
        let [at_least, at_most] = self.both_sides(sum);
        vec![
            vec![equation, !at_least],
            vec![equation, !at_most],
            vec![!equation, at_least, at_most],
        ]
    }

    /// The sum that `literal` says is not zero, if it says that.
    pub(super) fn unequal(&self, literal: Formula) -> Option<&Sum> {
        let atom = literal.is_negated().then(|| self.atom(literal))??;
        (atom.test == Test::Zero).then_some(&atom.sum)
    }

    pub(super) fn atom(&self, formula: Formula) -> Option<&Linear> {
        match self.gate(formula) {
            Gate::Atom(atom) => Some(atom),
            _ => None,
        }
    }
}

/// The same remainder, with the numbers nearest to zero.
fn reduced(mut sum: Sum, modulus: &IBig) -> Sum {
    let half = modulus >> 1;
    for number in (sum.terms.iter_mut().map(|it| &mut it.1)).chain([&mut sum.constant]) {
        *number = number.mod_floor(modulus);
        if *number > half {
            *number -= modulus;
        }
    }
    sum.terms.retain(|it| !it.1.is_zero());
    sum
}
