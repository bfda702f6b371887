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

    fn div_round(&self, divisor: &Self) -> Self {
        if divisor.is_negative() {
            return (-self).div_round(&-divisor);
        }
        (self + (divisor >> 1_usize)).div_floor(divisor)
    }
}
