//! The functions from values to values, as the theories define them.

use std::cmp::Ordering;

use dashu_int::IBig;
use num_traits::{Euclid, Signed, ToPrimitive, Zero};

use crate::expr::Expr;
use crate::expr::no_answer::NoAnswer;
use crate::expr::op::Op;
use crate::expr::value::{LAST_CHARACTER, Value};
use crate::support::number::Number;

/// The value of `op` on `arguments`, none of which is a regex. Errors name `expr`.
pub(crate) fn apply(op: Op, arguments: &[&Value], expr: Expr) -> Result<Value, NoAnswer> {
    let value = match (op, arguments) {
        (Op::True | Op::False, _) => Some(Value::Bool(op == Op::True)),
        (Op::Equal, [first, rest @ ..]) => Some(Value::Bool(rest.iter().all(|it| it == first))),
        (Op::Distinct, _) => {
            let different = hashbrown::HashSet::<_>::from_iter(arguments);
            Some(Value::Bool(different.len() == arguments.len()))
        }
        (_, [Value::Bool(_), ..]) => of_truths(op, arguments).map(Value::Bool),
        // Two numbers need no list.
        (_, [Value::Int(left), Value::Int(right)]) => of_numbers(op, &[&left.0, &right.0], expr)?,
        (_, [Value::Int(_), ..]) => match arguments
            .iter()
            .map(|it| it.integer())
            .collect::<Option<Vec<_>>>()
        {
            Some(numbers) => of_numbers(op, &numbers, expr)?,
            None => None,
        },
        _ => {
            let texts = Vec::from_iter(arguments.iter().filter_map(|it| it.characters()));
            let numbers = Vec::from_iter(arguments.iter().filter_map(|it| it.integer()));
            of_texts(op, &texts, &numbers)?
        }
    };
    value.ok_or_else(|| NoAnswer::other_theory(expr))
}

fn of_truths(op: Op, arguments: &[&Value]) -> Option<bool> {
    let is_true = |value: &&Value| **value == Value::Bool(true);
    let (last, others) = arguments.split_last()?;
    Some(match op {
        Op::Not => !is_true(last),
        Op::And => arguments.iter().all(is_true),
        Op::Or => arguments.iter().any(is_true),
        Op::Xor => arguments.iter().copied().filter(is_true).count() % 2 == 1,
        Op::Implies => is_true(last) || !others.iter().all(is_true),
        _ => return None,
    })
}

/// What `op` asks of the order of two neighbours, if it compares numbers.
#[inline]
pub(super) fn comparison(op: Op) -> Option<fn(Ordering) -> bool> {
    Some(match op {
        Op::Equal => Ordering::is_eq,
        Op::AtMost => Ordering::is_le,
        Op::Less => Ordering::is_lt,
        Op::AtLeast => Ordering::is_ge,
        Op::Greater => Ordering::is_gt,
        _ => return None,
    })
}

fn of_numbers(op: Op, numbers: &[&IBig], expr: Expr) -> Result<Option<Value>, NoAnswer> {
    if let Some(holds) = comparison(op) {
        return Ok(Some(Value::Bool(
            numbers.windows(2).all(|it| holds(it[0].cmp(it[1]))),
        )));
    }
    let (first, rest) = (numbers[0], numbers[1..].iter().copied());
    Ok(Some(match op {
        Op::Add => Value::int(first + rest.sum::<IBig>()),
        Op::Subtract if numbers.len() == 1 => Value::int(-first),
        Op::Subtract => Value::int(first - rest.sum::<IBig>()),
        Op::Multiply => {
            NoAnswer::check_bits(numbers.iter().map(|it| it.bits()).sum())?;
            Value::int(first * rest.product::<IBig>())
        }
        Op::Divide | Op::Modulo if rest.clone().any(Zero::is_zero) => {
            return Err(NoAnswer::Outside(expr, "a division by zero"));
        }
        Op::Divide => Value::int(rest.fold(first.clone(), |all, it| all.div_euclid(it))),
        Op::Modulo => Value::int(first.rem_euclid(numbers[1])),
        Op::Abs => Value::int(first.abs()),
        Op::FromCode => Value::String(Vec::from_iter(
            first.to_u32().filter(|&it| it <= LAST_CHARACTER),
        )),
        Op::FromInt if first.is_negative() => Value::String(Vec::new()),
        Op::FromInt => Value::String(first.to_string().bytes().map(u32::from).collect()),
        _ => return Ok(None),
    }))
}

fn of_texts(op: Op, texts: &[&[u32]], numbers: &[&IBig]) -> Result<Option<Value>, NoAnswer> {
    let digit = |&character: &u32| {
        character
            .checked_sub('0'.into())
            .filter(|&it| it < 10)
            .map(|it| char::from(b'0' + it as u8))
    };
    let position = |text: &[u32], number: &IBig| number.to_usize().filter(|&it| it <= text.len());
    Ok(Some(match (op, texts, numbers) {
        (Op::Length, [text], []) => Value::int(text.len()),
        (Op::TextLess, _, []) => Value::Bool(texts.windows(2).all(|it| it[0] < it[1])),
        (Op::TextAtMost, _, []) => Value::Bool(texts.is_sorted()),
        (Op::PrefixOf, [part, text], []) => Value::Bool(text.starts_with(part)),
        (Op::SuffixOf, [part, text], []) => Value::Bool(text.ends_with(part)),
        (Op::Contains, [text, part], []) => Value::Bool(occurrences(text, part).next().is_some()),
        (Op::At | Op::Substring, [text], [start, count @ ..]) => {
            let rest = position(text, start).map_or(&[][..], |start| &text[start..]);
            let count = match count {
                [count] if count.is_negative() => 0,
                [count] => count.to_usize().unwrap_or(usize::MAX),
                _ => 1,
            };
            Value::String(rest[..count.min(rest.len())].into())
        }
        (Op::IndexOf, [text, part], _) => {
            let start = numbers.first().map_or(Some(0), |it| position(text, it));
            let found =
                start.and_then(|start| Some(start + occurrences(&text[start..], part).next()?));
            found.map_or(Value::int(-1), Value::int)
        }
        (Op::ReplaceAll, [text, [], _], []) => Value::String(text.to_vec()),
        (Op::Replace | Op::ReplaceAll, [text, part, replacement], []) => {
            let spans = occurrences(text, part).map(|at| (at, at + part.len()));
            replaced(
                text,
                spans.take(if op == Op::Replace { 1 } else { usize::MAX }),
                replacement,
            )?
        }
        (Op::IsDigit, [text], []) => Value::Bool(matches!(text, [only] if digit(only).is_some())),
        (Op::ToCode, [[only]], []) => Value::int(*only),
        (Op::ToCode, [_], []) | (Op::ToInt, [[]], []) => Value::int(-1),
        (Op::ToInt, [text], []) => match text.iter().map(digit).collect::<Option<String>>() {
            Some(digits) => {
                let digits = digits.trim_start_matches('0');
                NoAnswer::check_bits(digits.len() as u64 * 10 / 3)?;
                Value::int(digits.parse::<IBig>().unwrap_or_default())
            }
            None => Value::int(-1),
        },
        _ => return Ok(None),
    }))
}

/// `text`, with `replacement` in place of each of the `spans`, which are in order.
pub(crate) fn replaced(
    text: &[u32],
    spans: impl Iterator<Item = (usize, usize)>,
    replacement: &[u32],
) -> Result<Value, NoAnswer> {
    let (mut result, mut copied) = (Vec::new(), 0);
    for (start, end) in spans {
        NoAnswer::check_length(result.len() + replacement.len() + text.len() - end)?;
        result.extend(text[copied..start].iter().chain(replacement));
        copied = end;
    }
    result.extend(&text[copied..]);
    Ok(Value::String(result))
}

/// Where `part` starts in `text`, from left to right and with no overlap. It searches bytes, since that
/// is linear. A character takes one, or else three, of which only the first has its top bit set.
fn occurrences(text: &[u32], part: &[u32]) -> impl Iterator<Item = usize> {
    let all_bits =
        text.iter().fold(0, |all, it| all | it) | part.iter().fold(0, |all, it| all | it);
    let width = if all_bits < 0x100 { 1 } else { 3 };
    let bytes = |text: &[u32]| match width {
        1 => Vec::from_iter(text.iter().map(|&it| it as u8)),
        _ => Vec::from_iter(
            text.iter()
                .flat_map(|it| [0x80 | it >> 14, it >> 7 & 0x7f, it & 0x7f].map(|it| it as u8)),
        ),
    };
    let (text, part, mut start) = (bytes(text), bytes(part), 0);
    std::iter::from_fn(move || {
        let found = start + memchr::memmem::find(text.get(start..)?, &part)?;
        start = found + part.len().max(width);
        Some(found / width)
    })
}
