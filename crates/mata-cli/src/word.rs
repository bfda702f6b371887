//! Words as they are printed.

use mata::chars::{CharClasses, Universe};
use mata::{Language, Legend, LegendKind, Letter, Letters, Pattern};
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

/// What a question has found, if anything.
pub(crate) enum Witness {
    Text(Option<String>, Universe),
    /// Over the alphabet of the language.
    Letters(Option<Letters>, Language),
}

impl Witness {
    pub(crate) fn text(text: Option<String>, pattern: &Pattern) -> Self {
        Self::Text(text, pattern.universe())
    }

    pub(crate) fn letters(word: Option<Letters>, language: &Language) -> Self {
        Self::Letters(word, language.clone())
    }

    pub(crate) fn is_none(&self) -> bool {
        matches!(self, Self::Text(None, _) | Self::Letters(None, _))
    }

    /// The word as a part of a line: text is in quotes, and so is the empty word.
    pub(crate) fn delimited(&self) -> Option<String> {
        match self {
            Self::Text(text, universe) => text.as_ref().map(|text| escape::quoted(text, *universe)),
            Self::Letters(word, language) => word.as_ref().map(|word| match word.to_text() {
                Some(text) => escape::quoted(&text, universe(language.legend())),
                None => bare(word, language.legend()),
            }),
        }
    }

    pub(crate) fn answer_to_json(&self, answer: bool) -> Value {
        match self {
            Self::Text(text, _) => json!({"answer": answer, "witness": text}),
            Self::Letters(word, language) => {
                answer_to_json(answer, word.as_ref(), language.legend())
            }
        }
    }
}
