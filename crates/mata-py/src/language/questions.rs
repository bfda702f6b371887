//! Membership and comparisons of `Language`. They build no automaton.

use mata::{Budget, Language, Letters};
use pyo3::prelude::*;
use pyo3::pyclass::CompareOp;

use super::letters::{Spelled, Spelling};
use super::{PyLanguage, language_list};
use crate::convert::compare_sets;
use crate::limits::{Keywords, run_linear, run_sized};
use crate::operand::Operand;

type Witness = PyResult<Option<Spelled>>;

/// Aligns `languages` first, because their common alphabet decides the type of the witness.
fn ask(
    py: Python,
    languages: &[&Language],
    limits: Option<Keywords>,
    question: impl Fn(&[&Language], &Budget) -> Result<Option<Letters>, mata::Error> + Sync,
) -> Witness {
    let bytes = languages.iter().map(|it| it.nfa().memory_usage()).sum();
    run_sized(py, limits, bytes, |budget| {
        let aligned = Language::align(languages, budget)?;
        let spelling = aligned
            .first()
            .map_or(Spelling::Text, |it| Spelling::of(it.legend()));
        let letters = question(&Vec::from_iter(&aligned), budget);
        letters.map(|letters| letters.map(|letters| spelling.word(letters)))
    })
}

#[pymethods]
impl PyLanguage {
    /// Whether `word` is in the language: `word in self`.
    fn accepts(&self, word: &Bound<PyAny>) -> PyResult<bool> {
        let letters = self.spelling().letters(word)?;
        let work = self.bytes().saturating_mul(letters.len() / 16 + 1);
        Ok(run_linear(word.py(), work, || self.0.accepts(letters)))
    }

    /// Whether it has no word: `not self`.
    fn is_empty(&self, py: Python) -> bool {
        self.linear(py, Language::is_empty)
    }

    /// Whether it has finitely many words.
    fn is_finite(&self, py: Python) -> bool {
        self.linear(py, Language::is_finite)
    }

    /// A shortest word, or None if it is empty.
    pub(super) fn shortest_word(&self, py: Python) -> Option<Spelled> {
        let letters = self.linear(py, Language::shortest_word);
        letters.map(|letters| self.spelling().word(letters))
    }

    /// Whether it has every word over its alphabet.
    #[pyo3(signature = (**limits))]
    fn is_universal(&self, py: Python, limits: Option<Keywords>) -> PyResult<bool> {
        Ok(self.universal_counterexample(py, limits)?.is_none())
    }

    /// Whether each of its words is a word of `other`: `self <= other`.
    #[pyo3(signature = (other, **limits))]
    fn is_subset(&self, py: Python, other: &Self, limits: Option<Keywords>) -> PyResult<bool> {
        Ok(self.subset_counterexample(py, other, limits)?.is_none())
    }

    /// Whether the two have the same words: `self == other`.
    #[pyo3(signature = (other, **limits))]
    fn is_equivalent(&self, py: Python, other: &Self, limits: Option<Keywords>) -> PyResult<bool> {
        Ok(self
            .equivalence_counterexample(py, other, limits)?
            .is_none())
    }

    /// A word over its alphabet that it does not have, or None.
    #[pyo3(signature = (**limits))]
    fn universal_counterexample(&self, py: Python, limits: Option<Keywords>) -> Witness {
        let letters = self.unary(py, limits, Language::try_universal_counterexample)?;
        Ok(letters.map(|letters| self.spelling().word(letters)))
    }

    /// A word of this language that is not a word of `other`, or None.
    #[pyo3(signature = (other, **limits))]
    fn subset_counterexample(&self, py: Python, other: &Self, limits: Option<Keywords>) -> Witness {
        ask(py, &[&self.0, &other.0], limits, |pair, budget| {
            pair[0].try_subset_counterexample(pair[1], budget)
        })
    }

    /// A word of exactly one of the two, or None.
    #[pyo3(signature = (other, **limits))]
    fn equivalence_counterexample(
        &self,
        py: Python,
        other: &Self,
        limits: Option<Keywords>,
    ) -> Witness {
        ask(py, &[&self.0, &other.0], limits, |pair, budget| {
            pair[0].try_equivalence_counterexample(pair[1], budget)
        })
    }

    /// A word that all of `languages` have, or None if they do not overlap.
    #[staticmethod]
    #[pyo3(signature = (languages, **limits))]
    fn common_word(languages: &Bound<PyAny>, limits: Option<Keywords>) -> Witness {
        let list = language_list(languages)?;
        ask(
            languages.py(),
            &Vec::from_iter(&list),
            limits,
            Language::try_common_word,
        )
    }

    fn __contains__(&self, word: &Bound<PyAny>) -> PyResult<bool> {
        self.accepts(word)
    }

    fn __bool__(&self, py: Python) -> bool {
        !self.is_empty(py)
    }

    fn __richcmp__(&self, py: Python, other: &Self, operator: CompareOp) -> PyResult<bool> {
        let is_equal = || self.is_equivalent(py, other, None);
        compare_sets(operator, [self, other], is_equal, |smaller, larger| {
            smaller.is_subset(py, larger, None)
        })
    }
}
