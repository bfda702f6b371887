//! Which tool wrote a graph, and so how its labels read.

use std::borrow::Cow;

use super::graph::{Graph, Node, is_invisible, value};
use super::letters::Letters;
use super::strings::text_of;
use super::{guards, lists, ranges};
use crate::formats::section::intake::Intake;
use crate::model::chars::Universe;
use crate::model::options::DotLabels;
use crate::text::characters::is_digits;
use crate::text::error::{ParseError, abridged};

/// How the `labels` of `graph` read. What the file says counts first, then what the user has
/// `stated`, and then the habits of the known writers.
pub(super) fn letters<'t>(
    graph: &Graph<'t>,
    labels: &[&'t str],
    stated: DotLabels,
    intake: &mut Intake<'_, 't>,
) -> Result<Letters, ParseError> {
    if let Some(own) = own_letters(graph, intake)? {
        return Ok(own);
    }
    let texts = || labels.iter().map(|it| text_of(it));
    let has_node = |id: &str, shape: &str| {
        (graph.nodes.iter()).any(|it| text_of(it.id) == id && value(it.attributes.shape) == shape)
    };
    let (name, caption) = (value(graph.name), value(graph.label));
    // Walnut's caption is a statement after its free variables, such as `(m,n): m < n`.
    let is_walnut = has_node("qi", "point")
        && caption.starts_with('(')
        && caption.contains("):")
        && texts().all(|it| lists::walnut_letters(&it).is_some());
    let is_lucene_or_brics = name == "Automaton"
        && (graph.nodes.is_empty() || has_node("initial", "plaintext"))
        && texts().all(|it| ranges::range(&it).is_some());
    // ltlf2dfa keeps MONA's heading, and puts formulae in the place of its columns.
    let is_mona = name == "MONA_DFA";
    let guards = || match columns(texts()) {
        Some(rows) if is_mona || rows > 1 => Letters::Columns(rows),
        _ => Letters::Guards,
    };
    Ok(match stated {
        DotLabels::Letters => Letters::OneEach,
        DotLabels::Detect | DotLabels::Lists if is_walnut => Letters::Digits,
        DotLabels::Lists => Letters::Lists,
        DotLabels::Ranges => Letters::Ranges,
        DotLabels::Guards => guards(),
        DotLabels::Detect if is_lucene_or_brics => Letters::Ranges,
        DotLabels::Detect if is_mona => guards(),
        DotLabels::Detect => {
            let mut doubts = labels
                .iter()
                .filter_map(|&it| Some((it, likeness(&text_of(it))?)));
            if let Some((label, kind)) = doubts.next() {
                let message = format!(
                    "{} is read as one letter, though it looks like a {kind}; say whether DOT's \
                     labels are {kind}s or letters",
                    abridged(label)
                );
                intake.warn(label, message);
            }
            Letters::OneEach
        }
    })
}

fn own_letters(graph: &Graph<'_>, intake: &Intake<'_, '_>) -> Result<Option<Letters>, ParseError> {
    let is_old_marker =
        |node: &Node<'_>| node.id.starts_with("start") && is_invisible(node.attributes.style);
    let message = match &*value(graph.letters) {
        "names" => return Ok(Some(Letters::Names)),
        "characters" => return Ok(Some(Letters::Characters(Universe::Unicode))),
        "bytes" => return Ok(Some(Letters::Characters(Universe::Bytes))),
        "bit vectors" => return Ok(Some(Letters::BitVectors)),
        "tapes" => "this is a picture of a transducer, which is read only from .mata and AT&T text",
        "" if graph.name == Some("automaton") && graph.nodes.iter().any(is_old_marker) => {
            "this picture is only for viewing: it has no attribute `letters` to say how its labels read"
        }
        "" => return Ok(None),
        _ => "`letters` is one of: names, characters, bytes, bit vectors",
    };
    Err(intake
        .source
        .error(graph.letters.unwrap_or(graph.title), message))
}

/// The number of rows, if all labels are MONA's columns.
fn columns<'t>(texts: impl Iterator<Item = Cow<'t, str>>) -> Option<usize> {
    let mut counts = texts.map(|text| Some(guards::rows(&text)?.len()));
    counts.try_fold(0, |most, count| Some(most.max(count?)))
}

/// What else a label could be than one letter.
fn likeness(text: &str) -> Option<&'static str> {
    let is_long = text.chars().nth(1).is_some();
    let is_range = |text: &str| {
        let ends = ["..", "-", "–"].iter().find_map(|it| text.split_once(it));
        let is_end = |end: &str| is_digits(end.trim()) || end.trim().parse::<char>().is_ok();
        text.chars().nth(1).is_some() && ranges::range(text).is_some()
            || ends.is_some_and(|(first, last)| is_end(first) && is_end(last))
    };
    let has_operator = text.contains(['&', '|', '∧', '∨']) || text.starts_with(['~', '!', '¬']);
    let has_rows = text.contains(r"\n") && guards::rows(text).is_some();
    let items = lists::items(text).unwrap_or_default();
    match text {
        _ if !is_long => None,
        _ if is_range(text) || items.iter().any(|it| is_range(it)) => Some("range"),
        _ if has_operator || has_rows || text == "true" => Some("guard"),
        _ if text.contains([',', '\n']) || text.contains(r"\n") => Some("list"),
        _ => text.starts_with('[').then_some("range"),
    }
}
