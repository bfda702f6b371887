//! Integers of any size. An [`IBig`] of up to 128 bits allocates nothing.

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use num_integer::Integer;
use num_traits::Signed;

pub(crate) trait Number {
    /// The binary digits of its magnitude.
    fn bits(&self) -> u64;

    /// Whether it is 1 or -1.
    fn is_unit(&self) -> bool;

    /// The number, if its magnitude is below 2^63.
    fn small(&self) -> Option<i64>;

    /// The nearest number in floating point, which may be infinite.
    fn float(&self) -> f64;

    /// These three are `*`, `/` and `% == 0` for inner loops, with small numbers in registers.
    fn times(&self, other: &Self) -> Self;

    fn over(&self, divisor: &Self) -> Self;

    fn has_factor(&self, divisor: &Self) -> bool;

    /// The integer nearest to its quotient by `divisor`.
    fn div_round(&self, divisor: &Self) -> Self;
}

impl Number for IBig {
    #[inline]
    fn bits(&self) -> u64 {
        self.bit_len() as u64
    }

    #[inline]
    fn is_unit(&self) -> bool {
        matches!(self.as_sign_words().1, [1])
    }

    #[inline]
    fn small(&self) -> Option<i64> {
        match self.as_sign_words() {
            (_, []) => Some(0),
            (sign, &[word]) => i64::try_from(word).ok().map(|it| sign * it),
            _ => None,
        }
    }

    #[inline]
    fn float(&self) -> f64 {
        self.small()
            .map_or_else(|| self.to_f64().value(), |it| it as f64)
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        match (self.small(), other.small()) {
            (Some(left), Some(right)) => (i128::from(left) * i128::from(right)).into(),
            _ => self * other,
        }
    }

    #[inline]
    fn over(&self, divisor: &Self) -> Self {
        match (self.small(), divisor.small()) {
            (Some(dividend), Some(divisor)) => (dividend / divisor).into(),
            _ => self / divisor,
        }
    }

    #[inline]
    fn has_factor(&self, divisor: &Self) -> bool {
        match (self.small(), divisor.small()) {
            (Some(dividend), Some(divisor)) => dividend % divisor == 0,
            _ => self.is_multiple_of(divisor),
        }
    }

    fn div_round(&self, divisor: &Self) -> Self {
        if divisor.is_negative() {
            return (-self).div_round(&-divisor);
        }
        (self + (divisor >> 1_usize)).div_floor(divisor)
    }
}

/// `a * b + c * d`. It is the inner loop of the simplex.
#[inline]
pub(crate) fn two_products(a: &IBig, b: &IBig, c: &IBig, d: &IBig) -> IBig {
    match (a.small(), b.small(), c.small(), d.small()) {
        (Some(a), Some(b), Some(c), Some(d)) => {
            (i128::from(a) * i128::from(b) + i128::from(c) * i128::from(d)).into()
        }
        _ => a * b + c * d,
    }
}
