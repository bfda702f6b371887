//! Euclid's algorithm, under a budget.
//!
//! It is quadratic in the digits, so on numbers of a million bits it takes seconds. The functions
//! of num-integer cannot be interrupted, and would overrun a time limit by that much.

use dashu_int::IBig;
use mata_core::{Budget, LimitError, Meter};
use num_integer::Integer;
use num_traits::{One, Signed};

use crate::support::number::Number;

const OPERATION: &str = "finding a common divisor";
/// Numbers of up to this many bits go to num-integer, which is faster and needs only microseconds.
const SMALL: u64 = 1024;

/// The units of work in one pass over `number`.
pub(super) fn work(number: &IBig) -> usize {
    (number.bits() / 64) as usize
}

fn divide(a: &IBig, b: &IBig, meter: &mut Meter<'_>) -> Result<(IBig, IBig), LimitError> {
    meter.step(1 + work(a), 0, || 0).map(|()| a.div_rem(b))
}

pub(super) fn gcd(a: &IBig, b: &IBig, budget: &Budget) -> Result<IBig, LimitError> {
    let is_large = |a: &IBig, b: &IBig| a.bits().max(b.bits()) > SMALL && !b.is_zero();
    if !is_large(a, b) {
        return Ok(a.gcd(b));
    }
    let (mut a, mut b, mut meter) = (a.clone(), b.clone(), budget.meter(OPERATION));
    while is_large(&a, &b) {
        let (_, remainder) = divide(&a, &b, &mut meter)?;
        (a, b) = (b, remainder);
    }
    Ok(a.gcd(&b))
}

/// The least common multiple of two positive numbers.
pub(super) fn lcm(a: &IBig, b: &IBig, budget: &Budget) -> Result<IBig, LimitError> {
    Ok(a / gcd(a, b, budget)? * b)
}

/// The greatest common divisor `g` of `a` and a positive `modulus`, and a factor `f` with
/// `f * a = g` modulo `modulus`. If `g` is 1, then `f` is the inverse of `a`.
pub(super) fn gcd_and_factor(
    a: &IBig,
    modulus: &IBig,
    budget: &Budget,
) -> Result<(IBig, IBig), LimitError> {
    debug_assert!(modulus.is_positive());
    // Each number is congruent to its factor times `a`.
    let mut larger = (modulus.clone(), IBig::ZERO);
    let mut smaller = (a.mod_floor(modulus), IBig::one());
    let mut meter = budget.meter(OPERATION);
    while !smaller.0.is_zero() {
        let (quotient, remainder) = divide(&larger.0, &smaller.0, &mut meter)?;
        let factor = larger.1 - quotient * &smaller.1;
        larger = std::mem::replace(&mut smaller, (remainder, factor));
    }
    Ok(larger)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_results_are_those_of_the_library() {
        let (mut rng, budget) = (fastrand::Rng::with_seed(0), Budget::new());
        for _ in 0..200 {
            let [common, a, b] = [(); 3].map(|()| {
                let bytes = Vec::from_iter((0..rng.usize(..150)).map(|_| rng.u8(..)));
                IBig::from_le_bytes(&bytes)
            });
            let (a, modulus) = (a * &common, (b * common).abs().max(IBig::one()));
            let expected = a.gcd(&modulus);
            assert_eq!(gcd(&a, &modulus, &budget), Ok(expected.clone()));
            let positive = a.abs() + 1;
            assert_eq!(
                lcm(&positive, &modulus, &budget),
                Ok(modulus.lcm(&positive))
            );
            let (divisor, factor) = gcd_and_factor(&a, &modulus, &budget).unwrap();
            assert!((factor * a - &divisor).is_multiple_of(&modulus));
            assert_eq!(divisor, expected);
        }
    }
}
