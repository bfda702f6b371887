//! The functions of integers. What is not linear becomes a new variable with a *definition*.

use dashu_int::IBig;
use hashbrown::HashSet;
use num_traits::Signed;

use super::translator::{Meaning, Translator};
use crate::expr::Expr;
use crate::expr::no_answer::NoAnswer;
use crate::expr::op::Op;
use crate::integers::linear::Test;
use crate::integers::sum::Sum;
use crate::logic::formulas::Formula;
use crate::logic::variables::{Kind, Var};
use crate::support::number::Number;

/// Arithmetic is done in each case of its arguments, unless that makes more cases than this.
const MOST_CASES: u32 = 32;

impl Translator<'_> {
    pub(super) fn sum(&mut self, sum: Sum) -> Result<Meaning, NoAnswer> {
        self.hold(&sum)?;
        Ok(Meaning::Sum(self.memory.sums.insert_full(sum).0 as u32))
    }

    pub(super) fn hold(&mut self, sum: &Sum) -> Result<(), NoAnswer> {
        NoAnswer::check_bits(sum.bits())?;
        self.memory.held += 32 + sum.memory_usage();
        self.step(sum.memory_usage() / 32)
    }

    pub(super) fn as_sum(&self, meaning: Meaning) -> Option<&Sum> {
        match meaning {
            Meaning::Sum(sum) => Some(&self.memory.sums[sum as usize]),
            _ => None,
        }
    }

    pub(super) fn number(&self, meaning: Meaning) -> Option<&IBig> {
        self.as_sum(meaning)?.as_number()
    }

    /// Returns `None` if `op` is supported only on constants.
    pub(super) fn of_sums(
        &mut self,
        op: Op,
        arguments: &[Meaning],
        expr: Expr,
    ) -> Result<Option<Meaning>, NoAnswer> {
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
            Op::Multiply => {
                let product = rest.try_fold(first, |all, it| product(&all, &it, expr))?;
                self.with_remainders(product, expr)?
            }
            Op::Divide | Op::Modulo => {
                rest.try_fold(first, |all, it| self.divide(op, all, &it, expr))?
            }
            Op::Abs => {
                let (is_natural, opposite) = (
                    self.test(first.clone(), Test::NonNegative)?,
                    self.sum(-first)?,
                );
                return Ok(Some(self.choice(is_natural, arguments[0], opposite)));
            }
            Op::Equal => {
                return self
                    .test(first - rest.sum(), Test::Zero)
                    .map(|it| Some(Meaning::Formula(it)));
            }
            Op::AtLeast | Op::Less | Op::AtMost | Op::Greater => {
                let difference = first - rest.sum();
                let excess = if matches!(op, Op::AtLeast | Op::Less) {
                    difference
                } else {
                    -difference
                };
                let is_natural = self.test(excess, Test::NonNegative)?;
                return Ok(Some(Meaning::Formula(
                    is_natural.negated_if(matches!(op, Op::Less | Op::Greater)),
                )));
            }
            Op::FromCode if first.as_number().is_none() => {
                return self.letter(first, expr).map(|it| Some(Meaning::Text(it)));
            }
            Op::FromInt if first.as_number().is_none() => {
                return self.numeral(first, expr).map(|it| Some(Meaning::Text(it)));
            }
            _ => return Ok(None),
        };
        self.sum(sum).map(Some)
    }

    /// `k * (div x k)` is `x - (mod x k)`. So a remainder that is written with `div` becomes a `mod`,
    /// which algebra can remove from under a quantifier.
    fn with_remainders(&mut self, mut sum: Sum, expr: Expr) -> Result<Sum, NoAnswer> {
        for (variable, coefficient) in sum.terms().to_vec() {
            if let Some((dividend, divisor)) = self.memory.quotients.get(&variable).cloned()
                && coefficient.is_multiple_of(&divisor)
            {
                let remainder = self.divide(
                    Op::Modulo,
                    dividend.clone(),
                    &Sum::number(divisor.clone()),
                    expr,
                )?;
                sum = sum - &Sum::from(variable) * &coefficient
                    + &(dividend - remainder) * &(coefficient / divisor);
            }
        }
        Ok(sum)
    }

    pub(super) fn test(&mut self, sum: Sum, test: Test) -> Result<Formula, NoAnswer> {
        // A remainder that is compared with a constant needs no variable.
        if let ([(variable, factor)], Test::Zero) = (sum.terms(), &test)
            && let Some((dividend, modulus)) = self.memory.remainders.get(variable).cloned()
            && factor.is_unit()
        {
            let value = -&sum.constant * factor;
            return match value.is_negative() || value >= modulus {
                true => Ok(Formula::FALSE),
                false => self.test(dividend - Sum::number(value), Test::Multiple(modulus)),
            };
        }
        Ok(
            (self.of_lengths(&sum, &test)?)
                .unwrap_or_else(|| self.circuit.formulas.test(sum, test)),
        )
    }

    fn divide(
        &mut self,
        op: Op,
        dividend: Sum,
        divisor: &Sum,
        expr: Expr,
    ) -> Result<Sum, NoAnswer> {
        let divisor = divisor
            .as_number()
            .ok_or(NoAnswer::Outside(expr, "a division by a variable"))?;
        if divisor.is_zero() {
            return Err(NoAnswer::Outside(expr, "a division by zero"));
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
        if let Some(known) = self.memory.lifted.get(&key).and_then(|&it| self.as_sum(it)) {
            return Ok(known.clone());
        }
        let (result, modulus) = (self.circuit.formulas.fresh(Kind::Integer), divisor.abs());
        let (remainder, is_remainder) = match op {
            Op::Divide => {
                self.memory
                    .quotients
                    .insert(result, (dividend.clone(), divisor.clone()));
                (dividend - &Sum::from(result) * divisor, Formula::TRUE)
            }
            _ => {
                self.memory
                    .remainders
                    .insert(result, (dividend.clone(), modulus.clone()));
                (
                    result.into(),
                    self.test(dividend - result.into(), Test::Multiple(modulus.clone()))?,
                )
            }
        };
        let room = Sum::number(modulus - 1) - remainder.clone();
        let all = [
            is_remainder,
            self.test(remainder, Test::NonNegative)?,
            self.test(room, Test::NonNegative)?,
        ];
        self.circuit
            .roles
            .definitions
            .insert(result, self.circuit.formulas.and(all));
        let meaning = self.sum(result.into())?;
        self.memory.lifted.insert(key, meaning);
        Ok(result.into())
    }

    /// The `arguments` of `op` with variables for their choices, if those have too many cases.
    pub(super) fn with_fewer_cases(
        &mut self,
        op: Op,
        arguments: &[Meaning],
        expr: Expr,
    ) -> Result<Option<Vec<Meaning>>, NoAnswer> {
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

    pub(super) fn is_integer(&self, mut meaning: Meaning) -> bool {
        while let Meaning::Choice(choice) = meaning {
            meaning = self.branches(choice).1;
        }
        matches!(meaning, Meaning::Sum(_))
    }

    /// `meaning` as a sum. A choice gets a variable.
    pub(super) fn named(&mut self, meaning: Meaning, expr: Expr) -> Result<Meaning, NoAnswer> {
        let key = (Op::Ite, vec![meaning]);
        if let Some(&known) = self
            .as_sum(meaning)
            .map(|_| &meaning)
            .or(self.memory.lifted.get(&key))
        {
            return Ok(known);
        }
        let variable: Var = self.circuit.formulas.fresh(Kind::Integer);
        let name = self.sum(variable.into())?;
        if let Meaning::Formula(definition) = self.lift(Op::Equal, &[name, meaning], expr)? {
            let range = self.range_of(variable, meaning);
            let definition = self.circuit.formulas.and([definition, range]);
            self.circuit.roles.definitions.insert(variable, definition);
        }
        self.memory.lifted.insert(key, name);
        Ok(name)
    }

    /// That `variable` is between the least and the greatest case of `choice`, if those are numbers.
    /// The simplex can use this before the SAT solver has picked a case.
    fn range_of(&mut self, variable: Var, choice: Meaning) -> Formula {
        let (mut numbers, mut pending, mut seen) = (Vec::new(), vec![choice], HashSet::new());
        while let Some(meaning) = pending.pop() {
            match (meaning, self.number(meaning)) {
                _ if !seen.insert(meaning) => {}
                (Meaning::Choice(choice), _) => {
                    let (_, then, otherwise) = self.branches(choice);
                    pending.extend([then, otherwise]);
                }
                (_, Some(number)) => numbers.push(number.clone()),
                (_, None) => return Formula::TRUE,
            }
        }
        numbers.sort_unstable();
        let (least, most) = (&numbers[0], &numbers[numbers.len() - 1]);
        self.circuit.formulas.is_within(
            Sum::from(variable) - Sum::number(least.clone()),
            most - least,
        )
    }
}

fn product(left: &Sum, right: &Sum, expr: Expr) -> Result<Sum, NoAnswer> {
    NoAnswer::check_bits(left.bits() + right.bits())?;
    match (left.as_number(), right.as_number()) {
        (Some(factor), _) => Ok(right * factor),
        (_, Some(factor)) => Ok(left * factor),
        _ => Err(NoAnswer::Outside(expr, "a product of two variables")),
    }
}
