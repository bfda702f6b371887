//! The operators on languages. Each runs a construction without limits, on owned or borrowed operands.

use std::ops::{Add, BitAnd, BitOr, BitXor, Not, Sub};

use mata_core::Budget;

use super::{Language, unlimited};
use crate::Error;

macro_rules! operators {
    ($($operator:ident, $method:ident, $budgeted:ident;)*) => {$(
        impl $operator<&Language> for &Language {
            type Output = Result<Language, Error>;

            fn $method(self, other: &Language) -> Self::Output {
                self.$budgeted(other, &Budget::new())
            }
        }

        impl $operator<&Language> for Language {
            type Output = Result<Language, Error>;

            fn $method(self, other: &Language) -> Self::Output {
                self.$budgeted(other, &Budget::new())
            }
        }

        impl $operator<Language> for &Language {
            type Output = Result<Language, Error>;

            fn $method(self, other: Language) -> Self::Output {
                self.$budgeted(&other, &Budget::new())
            }
        }

        impl $operator for Language {
            type Output = Result<Language, Error>;

            fn $method(self, other: Language) -> Self::Output {
                self.$budgeted(&other, &Budget::new())
            }
        }
    )*};
}

operators! {
    BitAnd, bitand, try_intersect;
    BitOr, bitor, try_union;
    Sub, sub, try_difference;
    BitXor, bitxor, try_symmetric_difference;
    Add, add, try_concat;
}

impl Not for &Language {
    type Output = Language;

    fn not(self) -> Language {
        unlimited(|budget| self.try_complement(budget))
    }
}

impl Not for Language {
    type Output = Language;

    fn not(self) -> Language {
        !&self
    }
}
