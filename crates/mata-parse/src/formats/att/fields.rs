//! Cutting AT&T text into automata, lines and fields.

use super::labels::Dialect;
use crate::formats::section::source::Source;
use crate::text::characters::is_digits;
use crate::text::error::ParseError;

const MOST_FIELDS: usize = 5;
/// The line between two automata.
pub(super) const SEPARATOR: &str = "--";

pub(crate) fn is_numbered_line(line: &str) -> bool {
    let fields = Vec::from_iter(line.split_whitespace().take(MOST_FIELDS + 1));
    match fields[..] {
        [state] => is_digits(state) || state == SEPARATOR,
        [state, weight] => is_digits(state) && weight.parse::<f64>().is_ok(),
        [source, target, ..] => is_digits(source) && is_digits(target),
        [] => false,
    }
}

/// The fields of an arc as foma and HFST write it, with a tab between any two. The last is the
/// weight, which may be empty.
pub(super) fn tabbed_arc(line: &str) -> Option<[&str; MOST_FIELDS]> {
    let mut parts = line.trim_end_matches('\t').split('\t');
    let fields = [(); MOST_FIELDS].map(|()| parts.next().unwrap_or_default());
    let [source, target, input, output, weight] = fields;
    let is_arc = is_digits(source) && is_digits(target) && !input.is_empty() && !output.is_empty();
    (is_arc && parts.next().is_none()).then_some([source, target, input, output, weight.trim()])
}

/// Whether the label is one blank, which only tabs around it can show.
pub(super) fn is_one_blank(label: &str) -> bool {
    label.parse().is_ok_and(char::is_whitespace)
}

/// The text of each automaton.
pub(super) fn automata(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let (text, mut end) = (rest.take()?, 0);
        for line in text.split_inclusive('\n') {
            if line.trim() == SEPARATOR {
                rest = Some(&text[end + line.len()..]);
                break;
            }
            end += line.len();
        }
        Some(&text[..end])
    })
}

/// Calls `visit` with the fields of each line of `text` that has any.
pub(super) fn each_line<'t>(
    source: Source<'t>,
    text: &'t str,
    dialect: Dialect,
    mut visit: impl FnMut(&[&'t str]) -> Result<(), ParseError>,
) -> Result<(), ParseError> {
    let needs_tabs = |arc: &[&str; MOST_FIELDS]| {
        dialect == Dialect::Foma || arc[2..4].iter().any(|it| is_one_blank(it))
    };
    let mut fields = Vec::new();
    for line in text.lines() {
        fields.clear();
        match tabbed_arc(line).filter(needs_tabs) {
            Some(arc) => fields.extend(arc.into_iter().filter(|it| !it.is_empty())),
            None => fields.extend(line.split_whitespace().take(MOST_FIELDS + 1)),
        }
        match fields[..] {
            [] => {}
            [.., extra] if fields.len() > MOST_FIELDS => {
                let message = "a line has at most a source, a target, two labels and a weight";
                return Err(source.error(extra, message));
            }
            _ => visit(&fields)?,
        }
    }
    Ok(())
}
