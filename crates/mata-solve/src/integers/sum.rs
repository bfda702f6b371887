//! Linear terms, with coefficients of any size.

use std::ops::{Add, Mul, Neg, Sub};

use dashu_int::IBig;
use hashbrown::HashMap;

use crate::logic::variables::{Assignment, Var};
use crate::support::number::Number;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Sum {
    /// By ascending variables, with no coefficient of zero.
    pub(super) terms: Vec<(Var, IBig)>,
    pub(crate) constant: IBig,
}

impl Sum {
    pub(crate) fn number(constant: impl Into<IBig>) -> Self {
        Self {
            terms: Vec::new(),
            constant: constant.into(),
        }
    }

    pub(super) fn new(mut terms: Vec<(Var, IBig)>, constant: IBig) -> Self {
        terms.sort_by_key(|it| it.0);
        terms.dedup_by(|later, earlier| {
            let is_same = later.0 == earlier.0;
            if is_same {
                earlier.1 += &later.1;
            }
            is_same
        });
        terms.retain(|it| !it.1.is_zero());
        Self { terms, constant }
    }

    pub(crate) fn terms(&self) -> &[(Var, IBig)] {
        &self.terms
    }

    pub(crate) fn as_number(&self) -> Option<&IBig> {
        self.terms.is_empty().then_some(&self.constant)
    }

    pub(super) fn coefficient(&self, variable: Var) -> &IBig {
        static ZERO: IBig = IBig::ZERO;
        (self.terms.binary_search_by_key(&variable, |it| it.0))
            .map_or(&ZERO, |at| &self.terms[at].1)
    }

    pub(super) fn without(&self, variable: Var) -> Self {
        let terms = self.terms.iter().filter(|it| it.0 != variable);
        Self {
            terms: terms.cloned().collect(),
            constant: self.constant.clone(),
        }
    }

    pub(crate) fn value(&self, values: &Assignment) -> IBig {
        let terms = self
            .terms
            .iter()
            .filter_map(|it| Some(values.get(&it.0)? * &it.1));
        terms.sum::<IBig>() + &self.constant
    }

    /// Replaces each variable that has an entry in `terms` by that sum.
    pub(crate) fn substituted(&self, terms: &HashMap<Var, Self>) -> Self {
        let mut kept = self.clone();
        let replaced = kept.terms.extract_if(.., |it| terms.contains_key(&it.0));
        let replaced: Self = replaced.map(|it| &terms[&it.0] * &it.1).sum();
        kept + replaced
    }

    /// The number of bits in its largest number.
    pub(crate) fn bits(&self) -> u64 {
        (self.terms.iter().map(|it| it.1.bits())).fold(self.constant.bits(), u64::max)
    }

    pub(crate) fn memory_usage(&self) -> usize {
        let numbers = self.terms.iter().map(|it| &it.1).chain([&self.constant]);
        numbers.map(|it| 72 + it.bits() as usize / 8).sum()
    }
}

impl From<Var> for Sum {
    fn from(variable: Var) -> Self {
        Self {
            terms: vec![(variable, 1.into())],
            constant: IBig::ZERO,
        }
    }
}

impl std::iter::Sum for Sum {
    fn sum<I: Iterator<Item = Self>>(all: I) -> Self {
        let (mut terms, mut constant) = (Vec::new(), IBig::ZERO);
        for sum in all {
            terms.extend(sum.terms);
            constant += sum.constant;
        }
        Self::new(terms, constant)
    }
}

impl Add for Sum {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        self.terms.extend(other.terms);
        Self::new(self.terms, self.constant + other.constant)
    }
}

impl Sub for Sum {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.add(-other)
    }
}

impl Neg for Sum {
    type Output = Self;

    fn neg(mut self) -> Self {
        (self.terms.iter_mut()).for_each(|it| it.1 = -std::mem::take(&mut it.1));
        Self {
            constant: -self.constant,
            ..self
        }
    }
}

impl Mul<&IBig> for &Sum {
    type Output = Sum;

    fn mul(self, factor: &IBig) -> Sum {
        let terms = self.terms.iter().filter(|_| !factor.is_zero());
        Sum {
            terms: terms.map(|it| (it.0, &it.1 * factor)).collect(),
            constant: &self.constant * factor,
        }
    }
}
