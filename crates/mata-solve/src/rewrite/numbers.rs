//! The functions of integers. What is not linear becomes a new variable with a *definition*.

use dashu_int::IBig;
use num_traits::{Signed, Zero};

use super::{Meaning, Translator};
use crate::expr::Expr;
use crate::expr::op::Op;
use crate::expr::stop::Stop;
use crate::integers::linear::Test;
use crate::integers::sum::Sum;
use crate::logic::formulas::Formula;
use crate::logic::variables::{Kind, Var};
use crate::support::number::Number;

/// Arithmetic is done in each case of its arguments, unless that makes more cases than this.
const MOST_CASES: u32 = 32;

impl Translator<'_> {
    pub(super) fn sum(&mut self, sum: Sum) -> Result<Meaning, Stop> {
        self.hold(&sum)?;
        Ok(Meaning::Sum(self.sums.insert_full(sum).0 as u32))
    }

    pub(super) fn hold(&mut self, sum: &Sum) -> Result<(), Stop> {
        Stop::check_bits(sum.bits())?;
        self.held += 32 + sum.memory_usage();
        self.step(sum.memory_usage() / 32)
    }

    fn as_sum(&self, meaning: Meaning) -> Option<&Sum> {
        match meaning {
            Meaning::Sum(sum) => Some(&self.sums[sum as usize]),
            _ => None,
        }
    }

    pub(super) fn number(&self, meaning: Meaning) -> Option<&IBig> {
        self.as_sum(meaning)?.as_number()
    }

    /// There is none for what only constants have a meaning under.
    pub(super) fn of_sums(
        &mut self,
        op: Op,
        arguments: &[Meaning],
        expr: Expr,
    ) -> Result<Option<Meaning>, Stop> {
        let Some(mut sums) = arguments
            .iter()
            .map(|&it| self.as_sum(it).cloned())
            .collect::<Option<Vec<_>>>()
        else {
            return Ok(None);
        };
        let (is_unary, first) = (sums.len() == 1, sums.remove(0));
        let mut rest = sums.into_iter();
        let sum = match op {
            Op::Subtract if is_unary => -first,
            Op::Subtract => first - rest.sum(),
            Op::Add => first + rest.sum(),
            Op::Multiply => rest.try_fold(first, |all, it| product(&all, &it, expr))?,
            Op::Divide | Op::Modulo => {
                rest.try_fold(first, |all, it| self.divide(op, all, &it, expr))?
            }
            Op::Abs => {
                let (is_natural, opposite) = (
                    self.test(first.clone(), Test::NonNegative, expr)?,
                    self.sum(-first)?,
                );
                return Ok(Some(self.choice(is_natural, arguments[0], opposite)));
            }
            Op::Equal => {
                return self
                    .test(first - rest.sum(), Test::Zero, expr)
                    .map(|it| Some(Meaning::Formula(it)));
            }
            Op::AtLeast | Op::Less | Op::AtMost | Op::Greater => {
                let difference = first - rest.sum();
                let excess = if matches!(op, Op::AtLeast | Op::Less) {
                    difference
                } else {
                    -difference
                };
                let is_natural = self.test(excess, Test::NonNegative, expr)?;
                return Ok(Some(Meaning::Formula(
                    is_natural.negated_if(matches!(op, Op::Less | Op::Greater)),
                )));
            }
            _ => return Ok(None),
        };
        self.sum(sum).map(Some)
    }

    fn test(&mut self, sum: Sum, test: Test, expr: Expr) -> Result<Formula, Stop> {
        // A remainder that is compared with a constant needs no variable.
        if let ([(variable, factor)], Test::Zero) = (sum.terms(), &test)
            && let Some((dividend, modulus)) = self.remainders.get(variable).cloned()
            && factor.is_unit()
        {
            let value = -&sum.constant * factor;
            return match value.is_negative() || value >= modulus {
                true => Ok(Formula::FALSE),
                false => self.test(dividend - Sum::number(value), Test::Multiple(modulus), expr),
            };
        }
        Ok((self.of_lengths(&sum, &test, expr)?)
            .unwrap_or_else(|| self.circuit.formulas.test(sum, test)))
    }

    fn divide(&mut self, op: Op, dividend: Sum, divisor: &Sum, expr: Expr) -> Result<Sum, Stop> {
        let divisor = divisor
            .as_number()
            .ok_or(Stop::Outside(expr, "a division by a variable"))?;
        if divisor.is_zero() {
            return Err(Stop::Outside(expr, "a division by zero"));
        } else if let Some(number) = dividend.as_number() {
            use num_traits::Euclid;
            return Ok(Sum::number(if op == Op::Divide {
                number.div_euclid(divisor)
            } else {
                number.rem_euclid(divisor)
            }));
        }
        let key = (
            op,
            vec![
                self.sum(dividend.clone())?,
                self.sum(Sum::number(divisor.clone()))?,
            ],
        );
        if let Some(known) = self.lifted.get(&key).and_then(|&it| self.as_sum(it)) {
            return Ok(known.clone());
        }
        let (result, modulus) = (self.circuit.formulas.fresh(Kind::Integer), divisor.abs());
        let (remainder, is_remainder) = match op {
            Op::Divide => (dividend - &Sum::from(result) * divisor, Formula::TRUE),
            _ => {
                self.remainders
                    .insert(result, (dividend.clone(), modulus.clone()));
                (
                    result.into(),
                    self.test(
                        dividend - result.into(),
                        Test::Multiple(modulus.clone()),
                        expr,
                    )?,
                )
            }
        };
        let room = Sum::number(modulus - 1) - remainder.clone();
        let all = [
            is_remainder,
            self.test(remainder, Test::NonNegative, expr)?,
            self.test(room, Test::NonNegative, expr)?,
        ];
        self.definitions
            .insert(result, self.circuit.formulas.and(all));
        let meaning = self.sum(result.into())?;
        self.lifted.insert(key, meaning);
        Ok(result.into())
    }

    /// The `arguments` of `op` with variables for their choices, if those have too many cases.
    pub(super) fn with_fewer_cases(
        &mut self,
        op: Op,
        arguments: &[Meaning],
        expr: Expr,
    ) -> Result<Option<Vec<Meaning>>, Stop> {
        let cases = Vec::from_iter(
            arguments
                .iter()
                .map(|&it| self.cases(it))
                .filter(|&it| it > 1),
        );
        let adds = matches!(
            op,
            Op::Add | Op::Subtract | Op::Divide | Op::Modulo | Op::Abs
        );
        let compares = matches!(
            op,
            Op::Equal | Op::AtMost | Op::Less | Op::AtLeast | Op::Greater
        ) && cases.len() > 1;
        if !(adds || compares)
            || cases.into_iter().fold(1, u32::saturating_mul) <= MOST_CASES
            || !self.is_integer(arguments[0])
        {
            return Ok(None);
        }
        arguments
            .iter()
            .map(|&it| self.named(it, expr))
            .collect::<Result<_, _>>()
            .map(Some)
    }

    fn is_integer(&self, mut meaning: Meaning) -> bool {
        while let Meaning::Choice(choice) = meaning {
            meaning = self.branches(choice).1;
        }
        matches!(meaning, Meaning::Sum(_))
    }

    fn named(&mut self, meaning: Meaning, expr: Expr) -> Result<Meaning, Stop> {
        let key = (Op::Ite, vec![meaning]);
        if let Some(&known) = self
            .as_sum(meaning)
            .map(|_| &meaning)
            .or(self.lifted.get(&key))
        {
            return Ok(known);
        }
        let variable: Var = self.circuit.formulas.fresh(Kind::Integer);
        let name = self.sum(variable.into())?;
        if let Meaning::Formula(definition) = self.lift(Op::Equal, &[name, meaning], expr)? {
            self.definitions.insert(variable, definition);
        }
        self.lifted.insert(key, name);
        Ok(name)
    }
}

fn product(left: &Sum, right: &Sum, expr: Expr) -> Result<Sum, Stop> {
    Stop::check_bits(left.bits() + right.bits())?;
    match (left.as_number(), right.as_number()) {
        (Some(factor), _) => Ok(right * factor),
        (_, Some(factor)) => Ok(left * factor),
        _ => Err(Stop::Outside(expr, "a product of two variables")),
    }
}
