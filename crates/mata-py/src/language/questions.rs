//! Membership and comparisons of `Language`. They build no automaton.

use mata::{Budget, ErrorKind, Language, Letters};
use pyo3::prelude::*;
use pyo3::pyclass::CompareOp;

use super::letters::{Spelled, Spelling};
use super::{PyLanguage, language_list};
use crate::convert::compare_sets;
use crate::limits::Keywords;
use crate::operand::{Operand, passes, variadic};
use crate::results::{Run, run_of};

type Witness = PyResult<Option<Spelled>>;

/// Aligns `languages` first, because their common alphabet decides the type of the witness.
pub(crate) fn ask(
    languages: &[&Language],
    budget: &Budget,
    question: impl FnOnce(&[&Language], &Budget) -> Result<Option<Letters>, mata::Error>,
) -> Result<Option<Spelled>, mata::Error> {
    let aligned = Language::align(languages, budget)?;
    let spelling = aligned
        .first()
        .map_or(Spelling::Text, |it| Spelling::of(it.legend()));
    let letters = question(&Vec::from_iter(&aligned), budget)?;
    Ok(letters.map(|letters| spelling.word(letters)))
}

/// Languages whose letters cannot be aligned are unequal.
fn are_equal(left: &Language, right: &Language, budget: &Budget) -> Result<bool, mata::Error> {
    match left.try_equivalence_counterexample(right, budget) {
        Err(error) if error.kind() == ErrorKind::Alphabet => Ok(false),
        answer => Ok(answer?.is_none()),
    }
}

passes! {
    impl PyLanguage {
        /// Whether it has no word: `not self`.
        fn is_empty() -> bool = Language::is_empty;

        /// Whether it has finitely many words.
        pub(super) fn is_finite() -> bool = Language::is_finite;

        /// Whether its automaton has at most one initial state, no epsilon, and no choice of targets.
        fn is_deterministic() -> bool = Language::is_deterministic;
    }
}

impl PyLanguage {
    fn own_word(
        &self,
        py: Python,
        timeout: Option<f64>,
        find: fn(&Language) -> Option<Letters>,
    ) -> Witness {
        let letters = self.linear(py, timeout, find)?;
        Ok(letters.map(|letters| self.spelling().word(letters)))
    }
}

#[pymethods]
impl PyLanguage {
    /// A shortest word, or None if it is empty.
    #[pyo3(signature = (*, timeout = None, printable = false))]
    pub(super) fn shortest_word(
        &self,
        py: Python,
        timeout: Option<f64>,
        printable: bool,
    ) -> Witness {
        (self.preferring(printable)).own_word(py, timeout, Language::shortest_word)
    }

    /// One of its words, or None if it is empty.
    #[pyo3(signature = (*, timeout = None, printable = false))]
    fn find_word(&self, py: Python, timeout: Option<f64>, printable: bool) -> Witness {
        (self.preferring(printable)).own_word(py, timeout, Language::find_word)
    }

    /// A path of `to_nfa()` that accepts `word`, as its states and the symbols between them, or None.
    /// `state_names` has the names of the states.
    #[pyo3(signature = (word, **limits))]
    fn accepting_run(
        &self,
        word: &Bound<PyAny>,
        limits: Option<Keywords>,
    ) -> PyResult<Option<Run>> {
        let letters = self.spelling().letters(word)?;
        let path = self.reading(word.py(), letters.len(), limits, |language, budget| {
            language.try_accepting_run(letters, budget)
        })?;
        Ok(path.map(run_of))
    }

    /// How `candidate` differs from this language, which is the reference: a `Comparison`.
    #[pyo3(signature = (candidate, *, printable = false, **limits))]
    fn compare<'py>(
        &self,
        py: Python<'py>,
        candidate: &Self,
        printable: bool,
        limits: Option<Keywords>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let words = (self.preferring(printable)).binary(
            py,
            candidate,
            limits,
            |reference, candidate, budget| {
                let both = Language::align(&[reference, candidate], budget)?;
                let found = both[0].compare(&both[1], budget)?;
                let spell = |word: &Letters| Spelling::of(both[0].legend()).word(word.clone());
                Ok::<_, mata::Error>((found.extra().map(spell), found.missing().map(spell)))
            },
        )?;
        py.import("mata._types")?.call_method1("Comparison", words)
    }

    /// Whether `word` is in the language: `word in self`.
    #[pyo3(signature = (word, **limits))]
    fn accepts(&self, word: &Bound<PyAny>, limits: Option<Keywords>) -> PyResult<bool> {
        let letters = self.spelling().letters(word)?;
        self.reading(word.py(), letters.len(), limits, |language, budget| {
            language.try_accepts(letters, budget)
        })
    }

    /// Whether it has every word over its alphabet.
    #[pyo3(signature = (**limits))]
    fn is_universal(&self, py: Python, limits: Option<Keywords>) -> PyResult<bool> {
        Ok(self.universal_counterexample(py, false, limits)?.is_none())
    }

    /// Whether each of its words is a word of `other`: `self <= other`.
    #[pyo3(signature = (other, **limits))]
    fn is_subset(&self, py: Python, other: &Self, limits: Option<Keywords>) -> PyResult<bool> {
        Ok(self
            .subset_counterexample(py, other, false, limits)?
            .is_none())
    }

    /// Whether the two have the same words. It differs from `self == other` only if their letters
    /// cannot be aligned: that is an `AlphabetError` here, and makes `==` false.
    #[pyo3(signature = (other, **limits))]
    fn is_equivalent(&self, py: Python, other: &Self, limits: Option<Keywords>) -> PyResult<bool> {
        Ok(self
            .equivalence_counterexample(py, other, false, limits)?
            .is_none())
    }

    /// A word over its alphabet that it does not have, or None.
    #[pyo3(signature = (*, printable = false, **limits))]
    fn universal_counterexample(
        &self,
        py: Python,
        printable: bool,
        limits: Option<Keywords>,
    ) -> Witness {
        let letters =
            self.preferring(printable)
                .unary(py, limits, Language::try_universal_counterexample)?;
        Ok(letters.map(|letters| self.spelling().word(letters)))
    }

    /// A word of this language that is not a word of `other`, or None.
    #[pyo3(signature = (other, *, printable = false, **limits))]
    fn subset_counterexample(
        &self,
        py: Python,
        other: &Self,
        printable: bool,
        limits: Option<Keywords>,
    ) -> Witness {
        self.preferring(printable)
            .binary(py, other, limits, |left, right, budget| {
                ask(&[left, right], budget, |pair, budget| {
                    pair[0].try_subset_counterexample(pair[1], budget)
                })
            })
    }

    /// A word of exactly one of the two, or None.
    #[pyo3(signature = (other, *, printable = false, **limits))]
    fn equivalence_counterexample(
        &self,
        py: Python,
        other: &Self,
        printable: bool,
        limits: Option<Keywords>,
    ) -> Witness {
        self.preferring(printable)
            .binary(py, other, limits, |left, right, budget| {
                ask(&[left, right], budget, |pair, budget| {
                    pair[0].try_equivalence_counterexample(pair[1], budget)
                })
            })
    }

    /// A word that all of `languages` have, or None if they do not overlap.
    #[staticmethod]
    #[pyo3(signature = (languages, *, printable = false, **limits))]
    fn common_word(languages: &Bound<PyAny>, printable: bool, limits: Option<Keywords>) -> Witness {
        let list = Vec::from_iter(
            language_list(languages)?
                .iter()
                .map(|it| it.preferring(printable)),
        );
        variadic(languages.py(), list, limits, |all, budget| {
            ask(all, budget, Language::try_common_word)
        })
    }

    fn __contains__(&self, word: &Bound<PyAny>) -> PyResult<bool> {
        self.accepts(word, None)
    }

    fn __bool__(&self, py: Python) -> PyResult<bool> {
        Ok(!self.is_empty(py, None)?)
    }

    fn __richcmp__(&self, py: Python, other: &Self, operator: CompareOp) -> PyResult<bool> {
        let is_equal = || self.binary(py, other, None, are_equal);
        compare_sets(operator, [self, other], is_equal, |smaller, larger| {
            smaller.is_subset(py, larger, None)
        })
    }
}
