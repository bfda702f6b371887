//! Arithmetic on one length. A comparison with a constant is a membership.

use mata_parse::regex::terms::TermId;
use num_bigint::{BigInt, BigUint};
use num_traits::{Euclid, Signed, Zero};

use super::{Meaning, Translator};
use crate::expr::Expr;
use crate::expr::op::Op;
use crate::expr::stop::Stop;
use crate::strings::circuit::Formula;
use crate::strings::texts::TextId;

/// `factor` times the length of `text`, plus `constant`. There is a text unless the factor is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Sum {
    text: Option<TextId>,
    factor: BigInt,
    constant: BigInt,
}

impl Sum {
    pub(super) fn constant(constant: BigInt) -> Self {
        Self {
            constant,
            ..Self::default()
        }
    }

    pub(super) fn length(text: TextId) -> Self {
        Self {
            text: Some(text),
            factor: 1.into(),
            constant: BigInt::ZERO,
        }
    }

    fn new(text: Option<TextId>, factor: BigInt, constant: BigInt) -> Self {
        Self {
            text: text.filter(|_| !factor.is_zero()),
            factor,
            constant,
        }
    }

    fn plus(self, other: &Self, expr: Expr) -> Result<Self, Stop> {
        match (self.text, other.text) {
            (Some(own), Some(other)) if own != other => Err(Stop::Outside(
                expr,
                "arithmetic on the lengths of two strings",
            )),
            (own, text) => Ok(Self::new(
                own.or(text),
                self.factor + &other.factor,
                self.constant + &other.constant,
            )),
        }
    }

    fn minus(self, other: &Self, expr: Expr) -> Result<Self, Stop> {
        Ok(self.negated().plus(other, expr)?.negated())
    }

    fn negated(self) -> Self {
        Self::new(self.text, -self.factor, -self.constant)
    }

    fn times(self, other: &Self, expr: Expr) -> Result<Self, Stop> {
        Stop::check_bits(self.bits() + other.bits())?;
        let factor = self.factor * &other.constant + &self.constant * &other.factor;
        match (self.text, other.text) {
            (Some(_), Some(_)) => Err(Stop::Outside(expr, "a product of two lengths")),
            (own, text) => Ok(Self::new(
                own.or(text),
                factor,
                self.constant * &other.constant,
            )),
        }
    }

    fn bits(&self) -> u64 {
        self.factor.bits().max(self.constant.bits())
    }
}

impl Translator<'_> {
    pub(super) fn sum(&mut self, sum: Sum) -> Result<Meaning, Stop> {
        Stop::check_bits(sum.bits())?;
        self.held += 100 + sum.bits() as usize / 4;
        self.step(sum.bits() as usize / 64)?;
        Ok(Meaning::Sum(self.sums.insert_full(sum).0 as u32))
    }

    fn as_sum(&self, meaning: Meaning) -> Option<&Sum> {
        match meaning {
            Meaning::Sum(sum) => Some(&self.sums[sum as usize]),
            _ => None,
        }
    }

    pub(super) fn number(&self, meaning: Meaning) -> Option<&BigInt> {
        self.as_sum(meaning)
            .filter(|it| it.text.is_none())
            .map(|it| &it.constant)
    }

    /// There is none for what only constants have a meaning under.
    pub(super) fn of_sums(
        &mut self,
        op: Op,
        arguments: &[Meaning],
        expr: Expr,
    ) -> Result<Option<Meaning>, Stop> {
        let Some(sums) = arguments
            .iter()
            .map(|&it| self.as_sum(it))
            .collect::<Option<Vec<_>>>()
        else {
            return Ok(None);
        };
        let fold = |operation: fn(Sum, &Sum, Expr) -> _| {
            sums[1..]
                .iter()
                .try_fold(sums[0].clone(), |all, it| operation(all, it, expr))
        };
        let formula = match op {
            Op::Subtract if sums.len() == 1 => {
                return self.sum(sums[0].clone().negated()).map(Some);
            }
            Op::Subtract => return self.sum(fold(Sum::minus)?).map(Some),
            Op::Add => return self.sum(fold(Sum::plus)?).map(Some),
            Op::Multiply => return self.sum(fold(Sum::times)?).map(Some),
            Op::Equal => self.is_zero(fold(Sum::minus)?)?,
            Op::AtLeast => self.is_natural(fold(Sum::minus)?)?,
            Op::Less => !self.is_natural(fold(Sum::minus)?)?,
            Op::AtMost => self.is_natural(fold(Sum::minus)?.negated())?,
            Op::Greater => !self.is_natural(fold(Sum::minus)?.negated())?,
            _ => return Ok(None),
        };
        Ok(Some(Meaning::Formula(formula)))
    }

    fn is_zero(
        &mut self,
        Sum {
            text,
            factor,
            constant,
        }: Sum,
    ) -> Result<Formula, Stop> {
        let Some(text) = text else {
            return Ok(Formula::constant(constant.is_zero()));
        };
        match (-&constant / &factor)
            .to_biguint()
            .filter(|_| (constant % factor).is_zero())
        {
            Some(length) => self.has_length(text, &length, &length),
            None => Ok(Formula::FALSE),
        }
    }

    /// That the sum is not negative.
    fn is_natural(
        &mut self,
        Sum {
            text,
            factor,
            constant,
        }: Sum,
    ) -> Result<Formula, Stop> {
        let Some(text) = text else {
            return Ok(Formula::constant(!constant.is_negative()));
        };
        // A positive factor gives a lower bound, which is the negation of an upper one.
        let room: BigInt = if factor.is_positive() {
            -constant - 1
        } else {
            constant
        };
        let is_short = match room.div_euclid(&factor.abs()).to_biguint() {
            Some(most) => self.has_length(text, &BigUint::ZERO, &most)?,
            None => Formula::FALSE,
        };
        Ok(is_short.negated_if(factor.is_positive()))
    }

    fn has_length(
        &mut self,
        text: TextId,
        least: &BigUint,
        most: &BigUint,
    ) -> Result<Formula, Stop> {
        let regex = self.regexes.repeat(TermId::ANY_CHAR, least, Some(most));
        self.member(text, regex)
    }
}
