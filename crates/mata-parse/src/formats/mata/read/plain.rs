//! The fast path: lines of ASCII without quotes or continuations, which is nearly all of them.
//!
//! Each function returns what the grammar would, or `None` to leave the line to the grammar. A
//! property test compares the two.

use mata_core::SymbolNames;

use super::grammar::Line;
use crate::model::bits::formula::{Formula, FormulaBuilder, Op};

const NAME: u8 = 1;
const VARIABLE: u8 = 2;
const BLANK: u8 = 4;
const OPERATOR: u8 = 8;

const CLASSES: [u8; 256] = {
    let mut classes = [0; 256];
    let mut byte = 0_u8;
    while byte < 128 {
        classes[byte as usize] = match byte {
            b' ' | b'\t' => BLANK,
            b'!' | b'&' | b'|' | b'(' | b')' => OPERATOR,
            b'"' | b'#' | b'\\' => 0,
            b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' | b'_' => NAME | VARIABLE,
            _ if byte.is_ascii_graphic() => NAME,
            _ => 0,
        };
        byte += 1;
    }
    classes
};

#[inline(always)]
fn is(byte: u8, class: u8) -> bool {
    CLASSES[usize::from(byte)] & class != 0
}

/// The first position from `at` on whose byte is not in `class`.
#[inline(always)]
fn skip(bytes: &[u8], mut at: usize, class: u8) -> usize {
    while at < bytes.len() && is(bytes[at], class) {
        at += 1;
    }
    at
}

/// The position after the last byte before `at` that is not in `class`.
#[inline(always)]
fn skip_back(bytes: &[u8], mut at: usize, class: u8) -> usize {
    while at > 0 && is(bytes[at - 1], class) {
        at -= 1;
    }
    at
}

/// The start of the next line, if only a comment is left of this one.
#[inline(always)]
fn line_end(bytes: &[u8], at: usize) -> Option<usize> {
    match bytes.get(at) {
        Some(b'\n') => Some(at + 1),
        Some(b'#') => Some(memchr::memchr(b'\n', &bytes[at..]).map_or(bytes.len(), |n| at + n + 1)),
        Some(_) => None,
        None => Some(at),
    }
}

/// The name at `at`, and where the blanks after it end.
#[inline(always)]
fn name(text: &str, at: usize) -> Option<(&str, usize)> {
    let end = skip(text.as_bytes(), at, NAME);
    let name = text.get(at..end).filter(|_| end > at)?;
    Some((name, skip(text.as_bytes(), end, BLANK)))
}

#[inline(always)]
fn source(text: &str) -> Option<(&str, usize)> {
    let start = skip(text.as_bytes(), 0, BLANK);
    name(text, start).filter(|(name, _)| !matches!(name.as_bytes()[0], b'@' | b'%'))
}

/// The source, symbol and target of the line at the start of `text`, and its length.
#[inline(always)]
pub(crate) fn explicit(text: &str) -> Option<([&str; 3], usize)> {
    let (source, at) = source(text)?;
    let (symbol, at) = name(text, at)?;
    let (target, at) = name(text, at)?;
    Some(([source, symbol, target], line_end(text.as_bytes(), at)?))
}

/// Like [`explicit`], with any text between source and target. The result is right only if that
/// text turns out to be a guard.
#[inline(always)]
pub(super) fn guarded(text: &str) -> Option<([&str; 3], usize)> {
    let bytes = text.as_bytes();
    let (source, guard_start) = source(text)?;
    let end = memchr::memchr2(b'\n', b'#', bytes).unwrap_or(bytes.len());
    let target_end = skip_back(bytes, end, BLANK);
    let target_start = skip_back(bytes, target_end, NAME);
    let guard_end = skip_back(bytes, target_start, BLANK);
    let guard = text.get(guard_start..guard_end)?;
    // Without a blank or an operator between them, a state and the guard could be one token.
    let parts = |at: usize| is(bytes[at], BLANK | OPERATOR);
    let is_clear = !guard.is_empty()
        && target_start < target_end
        && (parts(guard_start - 1) || parts(guard_start))
        && parts(target_start - 1);
    let target = text.get(target_start..target_end).filter(|_| is_clear)?;
    Some(([source, guard, target], line_end(bytes, end)?))
}

/// The blank line, section line or key line at the start of `text`, and its length.
pub(super) fn other(text: &str) -> Option<(Line<'_>, usize)> {
    let bytes = text.as_bytes();
    let start = skip(bytes, 0, BLANK);
    if let Some(end) = line_end(bytes, start) {
        return Some((Line::Blank, end));
    }
    let (head, at) = name(text, start).filter(|(head, _)| head.len() > 1)?;
    if !head.starts_with('%') {
        let end = line_end(bytes, at).filter(|_| head.starts_with('@'))?;
        return Some((Line::Section(head), end));
    }
    let (values, length) = tokens(&text[at..])?;
    Some((Line::Key(head, values), at + length))
}

/// The names and operators of the line at the start of `text`, and its length.
pub(super) fn tokens(text: &str) -> Option<(Vec<&str>, usize)> {
    let bytes = text.as_bytes();
    let (mut values, mut at) = (Vec::new(), skip(bytes, 0, BLANK));
    loop {
        if let Some(end) = line_end(bytes, at) {
            return Some((values, end));
        }
        let (value, next) = if is(bytes[at], OPERATOR) {
            (&text[at..=at], skip(bytes, at + 1, BLANK))
        } else {
            name(text, at)?
        };
        values.push(value);
        at = next;
    }
}

/// The formula that is all of `text`, for a `builder` that has been started.
// Most lines repeat a known guard, and their loop is faster without this inside.
#[inline(never)]
pub(super) fn formula(
    text: &str,
    builder: &mut FormulaBuilder,
    variables: &mut SymbolNames,
) -> Option<Formula> {
    let bytes = text.as_bytes();
    let mut at = 0;
    while let Some(&byte) = bytes.get(at) {
        let start = at;
        at += 1;
        if is(byte, OPERATOR) {
            builder.operator(byte, start).ok()?;
        } else if !is(byte, BLANK) {
            at = skip(bytes, at, VARIABLE);
            // The start of a name such as `x[0]` must not be recorded as a variable.
            if bytes
                .get(at)
                .is_some_and(|&next| !is(next, BLANK | OPERATOR))
            {
                return None;
            }
            let operand = match text.get(start..at)? {
                r"\true" => Op::Constant(true),
                r"\false" => Op::Constant(false),
                "true" | "false" => return None,
                name if is(byte, VARIABLE) => Op::Literal(variables.intern(name).get(), true),
                _ => return None,
            };
            builder.operand(operand).ok()?;
        }
    }
    builder.finish().ok()
}
