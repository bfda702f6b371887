//! Functions of z3 that are read as terms of the standard's operators.

use hashbrown::HashMap;

use crate::expr::op::{Op, Sort};
use crate::expr::{Expr, Exprs};

/// `base` to the power of `exponent`, by repeated squaring: x⁵ is (x²)² · x. Like z3 and cvc5, it
/// takes 0⁰ to be 1.
pub(super) fn power(exprs: &mut Exprs, base: Expr, exponent: u64) -> Expr {
    let Some(highest) = exponent.checked_ilog2() else {
        return exprs.number(1.into());
    };
    (0..highest).rev().fold(base, |half, bit| {
        let square = exprs.apply(Op::Multiply, Sort::Int, &[half, half]);
        match (exponent >> bit) & 1 {
            0 => square,
            _ => exprs.apply(Op::Multiply, Sort::Int, &[square, base]),
        }
    })
}

/// The sum of the weights whose conditions hold. Without `weights`, each counts as 1.
pub(super) fn weighted_sum(exprs: &mut Exprs, conditions: &[Expr], weights: &[Expr]) -> Expr {
    let (zero, one) = (exprs.number(0.into()), exprs.number(1.into()));
    let weights = weights.iter().copied().chain(std::iter::repeat(one));
    let summand =
        |(&condition, weight)| exprs.apply(Op::Ite, Sort::Int, &[condition, weight, zero]);
    match Vec::from_iter(conditions.iter().zip(weights).map(summand))[..] {
        [only] => only,
        ref summands => exprs.apply(Op::Add, Sort::Int, summands),
    }
}

/// The value of `root`, if it is arithmetic on numerals and every step fits in 64 bits.
pub(crate) fn small_constant(exprs: &Exprs, root: Expr) -> Option<i64> {
    let (mut values, mut pending) = (HashMap::new(), vec![root]);
    while let Some(&expr) = pending.last() {
        if values.contains_key(&expr) {
            pending.pop();
            continue;
        }
        let (op, arguments, waiting) = (exprs.op(expr), exprs.arguments(expr), pending.len());
        let value = match (op, arguments) {
            (Op::Number, _) => i64::try_from(exprs.integer(expr)).ok()?,
            (Op::Length, &[text]) if exprs.op(text) == Op::Text => {
                i64::try_from(exprs.characters(text).len()).ok()?
            }
            _ if exprs.sort(expr) != Sort::Int || !exprs.is_ground(expr) => return None,
            _ => {
                pending.extend(arguments.iter().filter(|&it| !values.contains_key(it)));
                if pending.len() > waiting {
                    continue;
                }
                calculate(op, &Vec::from_iter(arguments.iter().map(|it| values[it])))?
            }
        };
        values.insert(expr, value);
    }
    values.get(&root).copied()
}

fn calculate(op: Op, numbers: &[i64]) -> Option<i64> {
    let (&first, rest) = numbers.split_first()?;
    let step = match op {
        Op::Abs => return first.checked_abs(),
        Op::Subtract if rest.is_empty() => return first.checked_neg(),
        Op::Subtract => i64::checked_sub,
        Op::Add => i64::checked_add,
        Op::Multiply => i64::checked_mul,
        Op::Divide => i64::checked_div_euclid,
        Op::Modulo => i64::checked_rem_euclid,
        _ => return None,
    };
    rest.iter().copied().try_fold(first, step)
}
