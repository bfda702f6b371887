//! Words as they are printed.

use mata::{Legend, Letter, Letters};
use serde_json::{Value, json};

use crate::escape;

/// The word as a line of a list.
pub(crate) fn bare(word: &Letters, legend: &Legend) -> String {
    escape::escaped(&word.to_string(), legend.universe().unwrap_or_default())
}

/// The word as a part of a line: text is in quotes, and so is the empty word.
pub(crate) fn delimited(word: &Letters, legend: &Legend) -> String {
    match word.to_text() {
        Some(text) => escape::quoted(&text, legend.universe().unwrap_or_default()),
        None => bare(word, legend),
    }
}

/// A string for characters, and else an array of names or of bit vectors.
pub(crate) fn to_json(word: &Letters, legend: &Legend) -> Value {
    match legend.universe() {
        Some(_) => word.to_string().into(),
        None => word.as_slice().iter().map(Letter::to_string).collect(),
    }
}

/// `object`, with what the bits in its words stand for.
pub(crate) fn with_variables(mut object: Value, legend: &Legend) -> Value {
    if let Some(variables) = legend.variables() {
        object["variables"] = json!(variables);
    }
    object
}

/// The answer to a question.
pub(crate) fn answer_to_json(answer: bool, witness: Option<&Letters>, legend: &Legend) -> Value {
    let witness = witness.map(|word| to_json(word, legend));
    with_variables(json!({"answer": answer, "witness": witness}), legend)
}

/// What a question has found, if anything.
pub(crate) struct Witness {
    pub(crate) word: Option<Letters>,
    pub(crate) legend: Legend,
}

impl Witness {
    pub(crate) fn delimited(&self) -> Option<String> {
        Some(delimited(self.word.as_ref()?, &self.legend))
    }

    pub(crate) fn answer_to_json(&self, answer: bool) -> Value {
        answer_to_json(answer, self.word.as_ref(), &self.legend)
    }
}
