//! Finding which format a file is in.

use super::format::Format;
use super::{att, ba, dot, jflap, timbuk, vtf, walnut};
use crate::text::characters::is_blank;

/// The initial states of a BA file stand before its first transition.
const MOST_OPENING_LINES: usize = 1000;

/// The format of `text`. An opening that only one format has, such as `digraph`, counts most. Next
/// comes `named`, the format that the name of the file stands for, and last the shape of its first
/// lines.
pub(super) fn detect(text: &str, named: Option<Format>) -> Option<Format> {
    let lines = text.lines().map(|line| line.trim_matches(is_blank));
    let lines = lines.filter(|line| !line.is_empty() && !line.starts_with('#'));
    let first = lines.clone().next().unwrap_or_default();
    let opens_section = ["@NFA", "@NFT", "@AFA", "@NTA"].iter().any(|title| {
        first
            .get(..4)
            .is_some_and(|it| it.eq_ignore_ascii_case(title))
    });
    if opens_section {
        let title = first.split(|it| is_blank(it) || it == '#').next();
        let is_vtf = vtf::is_likely(title.unwrap_or_default(), text, named);
        return Some(if is_vtf { Format::Vtf } else { Format::Mata });
    }
    if jflap::opens(first) {
        return Some(Format::Jflap);
    }
    if dot::opens(text) {
        return Some(Format::Dot);
    }
    if timbuk::opens(text) {
        return Some(Format::Timbuk);
    }
    let format = match named {
        Some(format) if format != Format::Mata => format,
        _ => by_shape(text, lines, named.is_some()).or(named)?,
    };
    Some(match format {
        Format::Att if att::shows_foma(text) => Format::Foma,
        _ => format,
    })
}

/// The format whose lines look like `lines`, which are those of `text` without blank lines and
/// comments.
fn by_shape<'t>(
    text: &str,
    lines: impl Iterator<Item = &'t str> + Clone,
    is_named_mata: bool,
) -> Option<Format> {
    let first = lines.clone().next()?;
    // The labels of foma may have a comma and an arrow.
    let is_foma = |line: &str| line.contains('\t') && att::is_numbered_line(line);
    let is_ba = |line| ba::is_transition(line) && !is_foma(line);
    if first.starts_with('@') {
        Some(Format::Mata)
    } else if timbuk::opens_in_another_order(text) && !lines.clone().nth(1).is_some_and(is_ba) {
        Some(Format::Timbuk)
    } else if lines.clone().take(MOST_OPENING_LINES).any(is_ba) {
        Some(Format::Ba)
    } else if first.starts_with('%') || is_named_mata {
        Some(Format::Mata)
    } else if walnut::opens(text) {
        Some(Format::Walnut)
    } else {
        (lines.take(3).all(att::is_numbered_line)).then_some(Format::Att)
    }
}
