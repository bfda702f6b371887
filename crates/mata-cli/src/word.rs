//! Words as they are printed.

use std::borrow::Cow;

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

/// The answer to a question. The `witness` is JSON already.
pub(crate) fn answer_to_json(answer: bool, witness: Option<Value>, legend: &Legend) -> Value {
    with_variables(json!({"answer": answer, "witness": witness}), legend)
}

/// A word that a question finds, or asks about.
pub(crate) enum Word {
    /// A pattern's witness can have millions of characters, which take far more memory as letters.
    Text(String),
    Letters(Letters),
}

impl Word {
    pub(crate) fn to_text(&self) -> Cow<'_, str> {
        match self {
            Self::Text(text) => text.into(),
            Self::Letters(letters) => letters.to_string().into(),
        }
    }

    pub(crate) fn to_letters(&self) -> Letters {
        match self {
            Self::Text(text) => text.as_str().into(),
            Self::Letters(letters) => letters.clone(),
        }
    }
}

/// What a question has found, if anything.
pub(crate) struct Witness {
    pub(crate) word: Option<Word>,
    pub(crate) legend: Legend,
}

impl Witness {
    pub(crate) fn delimited(&self) -> Option<String> {
        Some(match self.word.as_ref()? {
            Word::Text(text) => escape::quoted(text, self.legend.universe().unwrap_or_default()),
            Word::Letters(letters) => delimited(letters, &self.legend),
        })
    }

    pub(crate) fn answer_to_json(&self, answer: bool) -> Value {
        let witness = self.word.as_ref().map(|word| match word {
            Word::Text(text) => text.as_str().into(),
            Word::Letters(letters) => to_json(letters, &self.legend),
        });
        answer_to_json(answer, witness, &self.legend)
    }
}
