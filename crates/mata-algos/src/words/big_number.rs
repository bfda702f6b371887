//! Natural numbers of any size.

use std::fmt;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Mul};

use num_bigint::BigUint;

/// A natural number of any size, such as a number of words.
///
/// ```
/// use mata_algos::Count;
///
/// let count = Count::power_of_two(64) + Count::from(1_u32);
/// assert_eq!(count.to_string(), "18446744073709551617");
/// assert_eq!(count.to_u64(), None);
/// ```
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Count(pub(super) BigUint);

impl Count {
    /// Zero.
    pub const ZERO: Self = Self(BigUint::ZERO);

    /// Two to the power of `exponent`.
    pub fn power_of_two(exponent: u32) -> Self {
        Self(BigUint::from(1_u32) << exponent)
    }

    /// The number with these base-256 digits, the least significant first.
    pub fn from_le_bytes(bytes: &[u8]) -> Self {
        Self(BigUint::from_bytes_le(bytes))
    }

    /// The base-256 digits, the least significant first. Every big-number library reads these.
    ///
    /// ```
    /// use mata_algos::Count;
    ///
    /// assert_eq!(Count::from(258_u32).to_le_bytes(), [2, 1]);
    /// assert_eq!(Count::from_le_bytes(&[2, 1]).to_u64(), Some(258));
    /// ```
    pub fn to_le_bytes(&self) -> Vec<u8> {
        self.0.to_bytes_le()
    }

    /// The number, if it fits in 64 bits.
    pub fn to_u64(&self) -> Option<u64> {
        u64::try_from(&self.0).ok()
    }

    /// Whether this is zero.
    pub fn is_zero(&self) -> bool {
        self.0.bits() == 0
    }

    /// The 64-bit digits, which is what arithmetic costs.
    pub(super) fn digits(&self) -> usize {
        self.0.iter_u64_digits().len()
    }

    /// The bytes on the heap, with the allocator's share.
    pub(super) fn memory_usage(&self) -> usize {
        match self.digits() {
            0 => 0,
            digits => size_of::<u64>() * (digits + 3),
        }
    }

    /// Adds the product of `a` and `b`, and returns the work that took.
    pub(super) fn add_product(&mut self, a: &Self, b: &Self) -> usize {
        if b.0.bits() == 1 {
            self.0 += &a.0;
        } else {
            self.0 += &a.0 * &b.0;
        }
        1 + a.digits() * b.digits()
    }
}

macro_rules! from_unsigned {
    ($($unsigned:ty),*) => {$(
        impl From<$unsigned> for Count {
            fn from(number: $unsigned) -> Self {
                Self(number.into())
            }
        }
    )*};
}

from_unsigned!(u32, u64, u128, usize);

macro_rules! arithmetic {
    ($operator:ident, $method:ident) => {
        impl $operator for Count {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0))
            }
        }

        impl $operator for &Count {
            type Output = Count;

            fn $method(self, other: Self) -> Count {
                Count((&self.0).$method(&other.0))
            }
        }
    };
}

arithmetic!(Add, add);
arithmetic!(Mul, mul);

impl AddAssign<&Self> for Count {
    fn add_assign(&mut self, other: &Self) {
        self.0 += &other.0;
    }
}

impl Sum for Count {
    fn sum<I: Iterator<Item = Self>>(counts: I) -> Self {
        Self(counts.map(|count| count.0).sum())
    }
}

impl<'a> Sum<&'a Self> for Count {
    fn sum<I: Iterator<Item = &'a Self>>(counts: I) -> Self {
        Self(counts.map(|count| &count.0).sum())
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

impl fmt::Debug for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}
