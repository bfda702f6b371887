//! Words as they are printed.

use mata::chars::{CharClasses, Universe};
use mata::{Legend, LegendKind, Letter, Letters};
use serde_json::{Value, json};

use crate::escape;

pub(crate) fn universe(legend: &Legend) -> Universe {
    legend
        .classes()
        .map_or(Universe::Unicode, CharClasses::universe)
}

/// The word as a line of a list.
pub(crate) fn bare(word: &Letters, legend: &Legend) -> String {
    escape::escaped(&word.to_string(), universe(legend))
}

/// The word as a part of a line: text is in quotes, and so is the empty word.
pub(crate) fn delimited(word: &Letters, legend: &Legend) -> String {
    match word.to_text() {
        Some(text) => escape::quoted(&text, universe(legend)),
        None => bare(word, legend),
    }
}

/// A string for characters, and else an array of names or of bit vectors.
pub(crate) fn to_json(word: &Letters, legend: &Legend) -> Value {
    match legend.kind() {
        LegendKind::Characters => word.to_string().into(),
        _ => word.as_slice().iter().map(Letter::to_string).collect(),
    }
}

/// The answer to a question.
pub(crate) fn answer_to_json(answer: bool, witness: Option<&Letters>, legend: &Legend) -> Value {
    let mut object =
        json!({"answer": answer, "witness": witness.map(|word| to_json(word, legend))});
    if let Some(variables) = legend.variables() {
        object["variables"] = json!(variables);
    }
    object
}
