//! The parts of labels as we write them: names, classes and formulae.

use std::borrow::Cow;

use mata_core::Budget;

use crate::formats::mata::formula_label;
use crate::formats::section::builder::Builder;
use crate::formats::section::labels::Interval;
use crate::model::chars::{CharSet, Universe};
use crate::model::legend::labeller::{DASH, successor};
use crate::regex::{RegexOptions, compile};
use crate::text::error::{ParseError, ParseErrorKind, abridged};
use crate::text::quoting::unquoted;

/// `text` without the parts such as `ε` and `ε–ε3` at its end.
pub(super) fn without_epsilons(mut text: &str) -> &str {
    loop {
        let (before, last) = text.rsplit_once(", ").unwrap_or(("", text));
        let is_epsilons = last.starts_with('ε')
            && last
                .chars()
                .all(|it| it == 'ε' || it == DASH || it.is_ascii_digit());
        if !is_epsilons {
            return text;
        }
        text = before;
    }
}

/// The name that `text` starts with, and the rest.
fn split_name(text: &str) -> Option<(Cow<'_, str>, &str)> {
    let end = if text.starts_with('"') {
        let mut is_escaped = true;
        1 + text.bytes().position(|byte| {
            let is_end = byte == b'"' && !is_escaped;
            is_escaped = byte == b'\\' && !is_escaped;
            is_end
        })?
    } else {
        text.find([',', ' ', DASH]).unwrap_or(text.len())
    };
    (end > 0).then(|| (unquoted(&text[..end]), text[end..].trim_start()))
}

/// The names of a list such as `a, x–z, "b c"`.
pub(super) fn names(
    list: &str,
    place: &str,
    builder: &mut Builder<'_, '_, '_>,
) -> Result<Vec<String>, ParseError> {
    let (source, max) = (
        builder.section.source,
        builder.section.source.limits.symbols,
    );
    let malformed = || {
        source.error(
            place,
            "expected names and ranges, such as `a, x–z, \"b c\"`",
        )
    };
    let (mut names, mut rest, mut bytes) = (Vec::new(), list, 0);
    while !rest.is_empty() {
        let (first, after) = split_name(rest).ok_or_else(malformed)?;
        let (last, after) = match after.strip_prefix(DASH) {
            Some(after) => split_name(after).ok_or_else(malformed)?,
            None => (first.clone(), after),
        };
        let mut name = first.into_owned();
        while name != last {
            let next = successor(&name).filter(|next| next.len() <= last.len());
            names.push(std::mem::replace(&mut name, next.ok_or_else(malformed)?));
            if names.len() > max {
                return Err(source.too_many(place, "symbols or guards", max));
            }
            bytes += 64 + name.len();
            builder.intake.meter.step(8, 0, || bytes)?;
        }
        names.push(name);
        rest = match after {
            "" => after,
            _ => after.strip_prefix(',').ok_or_else(malformed)?.trim_start(),
        };
    }
    Ok(names)
}

pub(super) fn guard_label(
    formula: &str,
    place: &str,
    builder: &mut Builder<'_, '_, '_>,
) -> Result<u32, ParseError> {
    let (source, intake) = (builder.section.source, &mut *builder.intake);
    formula_label(formula, intake.labels, source.limits, &mut intake.meter).map_err(|error| {
        match error.kind() {
            ParseErrorKind::Limit => error.at(source.text, source.offset(place)),
            _ => source.error(
                place,
                format!("this label is no formula: {}", error.message()),
            ),
        }
    })
}

pub(super) fn class_label(
    pattern: &str,
    universe: Universe,
    place: &str,
    builder: &mut Builder<'_, '_, '_>,
) -> Result<u32, ParseError> {
    // No guard of a .mata file has a line ending.
    let key = format!("{universe:?}\n{pattern}");
    if let Some(label) = builder.intake.labels.intervals.find(&key) {
        return Ok(label);
    }
    let set = class(pattern, universe).ok_or_else(|| {
        let message = format!(
            "expected a class such as `[a-z]`, found `{}`",
            abridged(pattern)
        );
        builder.section.source.error(place, message)
    })?;
    (builder.intake.meter).step(1024 + 64 * pattern.len(), 0, || 0)?;
    Ok(label_under(&key, &set, builder))
}

pub(super) fn set_label(set: &CharSet, builder: &mut Builder<'_, '_, '_>) -> u32 {
    let key = format!("\n{:?}", Vec::from_iter(set.ranges()));
    let known = builder.intake.labels.intervals.find(&key);
    known.unwrap_or_else(|| label_under(&key, set, builder))
}

/// A new label for `set`, which is found again by `key`.
fn label_under(key: &str, set: &CharSet, builder: &mut Builder<'_, '_, '_>) -> u32 {
    let labels = &mut *builder.intake.labels;
    debug_assert_eq!(labels.classes.len(), labels.intervals.len());
    let ranges = set
        .ranges()
        .map(|range| [Some(*range.start()), Some(*range.end())]);
    labels
        .classes
        .push(Interval::Class(false, ranges.collect()));
    labels.intervals.intern(key)
}

/// The characters of a pattern that reads exactly one.
pub(super) fn class(pattern: &str, universe: Universe) -> Option<CharSet> {
    // The size leaves room for the ranges of `\pL`, and not for long repetitions.
    let options = RegexOptions::new()
        .with_universe(universe)
        .with_max_size(10_000 + pattern.len());
    let compiled = compile(pattern, &options, &Budget::new()).ok()?;
    let nfa = compiled.nfa();
    let (&[start], &[end]) = (nfa.initial().as_slice(), nfa.finals().as_slice()) else {
        return None;
    };
    let reads_one = start != end
        && nfa.post(end).is_empty()
        && nfa.post(start).runs().all(|run| run.targets == [end]);
    reads_one.then(|| compiled.classes().chars(nfa.used_symbols().ranges()))
}
