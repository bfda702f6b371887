//! The atoms. In their normal form the coefficients have no common factor, and the first is positive.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::sum::Sum;
use crate::logic::formulas::{Formula, Formulas, Gate};

pub(crate) type Arithmetic<'a> = Formulas<'a, Linear>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Linear {
    pub(crate) sum: Sum,
    pub(crate) test: Test,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Test {
    Zero,
    Natural,
    /// Of a positive number.
    Multiple(BigInt),
}

impl Arithmetic<'_> {
    pub(crate) fn test(&mut self, mut sum: Sum, mut test: Test) -> Formula {
        let mut divisor = BigInt::ZERO;
        if let Test::Multiple(modulus) = &test {
            sum = reduced(sum, modulus);
            divisor.clone_from(modulus);
        }
        for (_, coefficient) in &sum.terms {
            divisor = match coefficient.magnitude().is_one() || divisor.is_one() {
                true => BigInt::one(),
                false => divisor.gcd(coefficient),
            };
        }
        if sum.terms.is_empty() {
            return Formula::constant(
                sum.constant.is_zero() || test == Test::Natural && sum.constant.is_positive(),
            );
        } else if !divisor.is_one() {
            if test != Test::Natural && !sum.constant.is_multiple_of(&divisor) {
                return Formula::FALSE;
            } else if let Test::Multiple(modulus) = &mut test {
                *modulus /= &divisor;
            }
            sum.terms.iter_mut().for_each(|it| it.1 /= &divisor);
            sum.constant = sum.constant.div_floor(&divisor);
        }
        let is_negative = sum.terms[0].1.is_negative();
        if is_negative {
            sum = -sum;
            sum.constant -= u8::from(test == Test::Natural);
        }
        if let Test::Multiple(modulus) = &test {
            let inverse = (sum.terms.len() == 1)
                .then(|| sum.terms[0].1.modinv(modulus))
                .flatten();
            sum = reduced(inverse.map(|it| &sum * &it).unwrap_or(sum), modulus);
        }
        let is_negated = is_negative && test == Test::Natural;
        self.add(Gate::Atom(Linear { sum, test }))
            .negated_if(is_negated)
    }

    /// That `sum` is between 0 and `most`.
    pub(crate) fn is_within(&mut self, sum: Sum, most: BigInt) -> Formula {
        let bounds = [Sum::number(most) - sum.clone(), sum].map(|it| self.test(it, Test::Natural));
        self.and(bounds)
    }

    pub(super) fn atom(&self, formula: Formula) -> Option<&Linear> {
        match self.gate(formula) {
            Gate::Atom(atom) => Some(atom),
            _ => None,
        }
    }
}

/// The same remainder, with the numbers nearest to zero.
fn reduced(mut sum: Sum, modulus: &BigInt) -> Sum {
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
