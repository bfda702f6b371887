//! Labels that are ranges of characters, such as `a-z` and `\u0000-\uffff`.

use std::ops::RangeInclusive;

use hashbrown::HashMap;
use mata_core::{Alphabet, Symbol};

use super::graph::{Graph, value};
use super::labels::{class, set_label};
use super::lists::items;
use crate::formats::section::builder::Builder;
use crate::model::chars::{CharSet, Universe};
use crate::model::code_points;
use crate::text::error::ParseError;

const HIGH_SURROGATES: RangeInclusive<u32> = 0xd800..=0xdbff;
const LOW_SURROGATES: RangeInclusive<u32> = 0xdc00..=0xdfff;

/// The code of the character that `text` starts with, and the rest. brics writes `\u00e9`, and
/// Lucene `\U000000e9`.
fn bound(text: &str) -> Option<(u32, &str)> {
    let length = match text.as_bytes() {
        [b'\\', b'u', ..] => 6,
        [b'\\', b'U', ..] => 10,
        _ => {
            return text
                .chars()
                .next()
                .map(|it| (it.into(), &text[it.len_utf8()..]));
        }
    };
    let digits = text.get(2..length).filter(|it| !it.starts_with('+'))?;
    Some((u32::from_str_radix(digits, 16).ok()?, &text[length..]))
}

/// The codes of one character, or of two with a dash between them.
pub(super) fn range(text: &str) -> Option<RangeInclusive<u32>> {
    let (first, rest) = bound(text)?;
    let (last, rest) = rest
        .strip_prefix(['-', '–'])
        .map_or(Some((first, rest)), bound)?;
    (rest.is_empty() && first <= last && last <= char::MAX.into()).then_some(first..=last)
}

fn set_of(ranges: impl IntoIterator<Item = RangeInclusive<u32>>) -> CharSet {
    let symbols = ranges
        .into_iter()
        .map(|it| Symbol::new(*it.start())..=Symbol::new(*it.end()));
    code_points::characters(&Alphabet::from_ranges(symbols))
}

/// The characters of a range, a class such as `[a-z_]`, or a list of ranges.
pub(super) fn characters(text: &str) -> Option<CharSet> {
    match range(text) {
        Some(only) => Some(set_of([only])),
        None if text.starts_with('[') && text.ends_with(']') => class(text, Universe::Unicode),
        None => Some(set_of(
            items(text)?
                .into_iter()
                .map(range)
                .collect::<Option<Vec<_>>>()?,
        )),
    }
}

/// brics reads UTF-16, in which a character above U+FFFF takes two edges: one with a high
/// surrogate, and then one with a low surrogate. Each such path becomes one transition.
pub(super) fn join_surrogates<'t>(
    graph: &Graph<'t>,
    states: &[Option<u32>],
    builder: &mut Builder<'_, '_, 't>,
) -> Result<(), ParseError> {
    // The edges that read some of `units`, each with the offsets of those.
    let edges_with = |units: RangeInclusive<u32>| {
        graph.edges.iter().filter_map(move |edge| {
            let text = value(edge.attributes.label);
            let (own, base) = (
                range(&text).filter(|_| text.contains(r"\u"))?,
                *units.start(),
            );
            let (first, last) = (base.max(*own.start()), *units.end().min(own.end()));
            (first <= last).then(|| (edge, first - base, last - base))
        })
    };
    let mut seconds: HashMap<_, Vec<_>> = HashMap::new();
    edges_with(LOW_SURROGATES).for_each(|it| seconds.entry(it.0.source).or_default().push(it));
    for (edge, first, last) in edges_with(HIGH_SURROGATES) {
        for &(next, low, high) in seconds.get(&edge.target).into_iter().flatten() {
            let (Some(from), Some(to)) = (states[edge.source], states[next.target]) else {
                continue;
            };
            let blocks = (first..=last).map(|offset| 0x10000 + (offset << 10));
            let label = set_label(&set_of(blocks.map(|it| it + low..=it + high)), builder);
            builder
                .intake
                .meter
                .step((last - first) as usize, 0, || 0)?;
            (builder.section).use_label(label, edge.arrow, builder.intake.labels)?;
            builder.edge(from, Some(label), to)?;
        }
    }
    Ok(())
}
