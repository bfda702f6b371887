//! Membership, emptiness, inclusion, universality and equivalence of `Nfa`.

use mata::{InclusionMethod, Nfa, Symbol};
use pyo3::prelude::*;

use super::PyNfa;
use crate::alphabet::AlphabetArg;
use crate::convert::{WordArg, choice, numbers};
use crate::limits::{Keywords, run_linear};
use crate::operand::Operand;

type Witness = PyResult<Option<Vec<u32>>>;

fn inclusion_method(name: &str) -> PyResult<InclusionMethod> {
    let choices = [
        ("antichain", InclusionMethod::Antichain),
        ("naive", InclusionMethod::Naive),
    ];
    choice("method", name, &choices)
}

impl PyNfa {
    /// Runs an operation that follows `word` through the automaton.
    pub(super) fn read<T: Send>(
        &self,
        py: Python,
        word: &[Symbol],
        operation: impl FnOnce(&Nfa, &[Symbol]) -> T + Send,
    ) -> T {
        let work = self.0.memory_usage().saturating_mul(word.len() / 16 + 1);
        run_linear(py, work, || operation(&self.0, word))
    }
}

#[pymethods]
impl PyNfa {
    /// Whether `word` is accepted: a str, bytes or any iterable of symbols.
    fn accepts(&self, py: Python, word: WordArg) -> bool {
        self.read(py, &word.0, mata::accepts)
    }

    /// Whether some prefix of `word` is accepted, the empty one and `word` itself included.
    fn accepts_prefix(&self, py: Python, word: WordArg) -> bool {
        self.read(py, &word.0, mata::accepts_prefix)
    }

    /// Whether no word is accepted.
    fn is_empty(&self, py: Python) -> bool {
        self.linear(py, mata::is_empty)
    }

    /// Some accepted word, or None.
    fn find_word(&self, py: Python) -> Option<Vec<u32>> {
        self.linear(py, mata::find_word).map(numbers)
    }

    /// Whether every word of this automaton is a word of `other`.
    #[pyo3(signature = (other, **limits))]
    fn is_subset(&self, py: Python, other: &Self, limits: Option<Keywords>) -> PyResult<bool> {
        Ok(self
            .subset_counterexample(py, other, "antichain", limits)?
            .is_none())
    }

    /// Whether the automata accept the same words.
    #[pyo3(signature = (other, **limits))]
    fn is_equivalent(&self, py: Python, other: &Self, limits: Option<Keywords>) -> PyResult<bool> {
        Ok(self
            .equivalence_counterexample(py, other, "antichain", limits)?
            .is_none())
    }

    /// Whether every word over `alphabet` is accepted.
    #[pyo3(signature = (alphabet, **limits))]
    fn is_universal(
        &self,
        py: Python,
        alphabet: AlphabetArg,
        limits: Option<Keywords>,
    ) -> PyResult<bool> {
        Ok(self
            .universal_counterexample(py, alphabet, "antichain", limits)?
            .is_none())
    }

    /// A word of this automaton that is not a word of `other`, or None.
    ///
    /// `method` is "antichain", or "naive" to build the whole difference.
    #[pyo3(signature = (other, *, method = "antichain", **limits))]
    fn subset_counterexample(
        &self,
        py: Python,
        other: &Self,
        method: &str,
        limits: Option<Keywords>,
    ) -> Witness {
        let method = inclusion_method(method)?;
        let word = self.binary(py, other, limits, |smaller, larger, budget| {
            mata::subset_counterexample_with(smaller, larger, method, budget)
        });
        Ok(word?.map(numbers))
    }

    /// A word that exactly one of the automata accepts, or None.
    #[pyo3(signature = (other, *, method = "antichain", **limits))]
    fn equivalence_counterexample(
        &self,
        py: Python,
        other: &Self,
        method: &str,
        limits: Option<Keywords>,
    ) -> Witness {
        let method = inclusion_method(method)?;
        let word = self.binary(py, other, limits, |left, right, budget| {
            mata::equivalence_counterexample_with(left, right, method, budget)
        });
        Ok(word?.map(numbers))
    }

    /// A word over `alphabet` that is not accepted, or None.
    #[pyo3(signature = (alphabet, *, method = "antichain", **limits))]
    fn universal_counterexample(
        &self,
        py: Python,
        alphabet: AlphabetArg,
        method: &str,
        limits: Option<Keywords>,
    ) -> Witness {
        let method = inclusion_method(method)?;
        let word = self.unary(py, limits, |nfa, budget| {
            mata::universal_counterexample_with(nfa, &alphabet.0, method, budget)
        });
        Ok(word?.map(numbers))
    }
}
