//! Membership, emptiness, inclusion, universality and equivalence of `Nfa`.

use mata::{Budget, InclusionMethod, LimitError, Nfa, Symbol, Word};
use pyo3::prelude::*;

use super::PyNfa;
use crate::alphabet::AlphabetArg;
use crate::convert::{WordArg, choice};
use crate::limits::Keywords;
use crate::operand::{Operand, passes};
use crate::results::{Numbers, numbers};

type Witness = PyResult<Option<Numbers>>;
type Search = fn(&Nfa, &Nfa, InclusionMethod, &Budget) -> Result<Option<Word>, LimitError>;

fn inclusion_method(name: &str) -> PyResult<InclusionMethod> {
    let choices = [
        ("antichain", InclusionMethod::Antichain),
        ("naive", InclusionMethod::Naive),
    ];
    choice("method", name, &choices)
}

impl PyNfa {
    fn counterexample(
        &self,
        py: Python,
        other: &Self,
        method: &str,
        limits: Option<Keywords>,
        search: Search,
    ) -> Witness {
        let method = inclusion_method(method)?;
        let word = self.binary(py, other, limits, move |left, right, budget| {
            search(left, right, method, budget)
        });
        Ok(word?.map(numbers))
    }
}

impl PyNfa {
    /// Runs an operation that follows `word` through the automaton.
    pub(super) fn read<T: Send + 'static>(
        &self,
        py: Python,
        WordArg(word): WordArg,
        limits: Option<Keywords>,
        operation: impl FnOnce(&Nfa, &[Symbol], &Budget) -> Result<T, LimitError> + Send + 'static,
    ) -> PyResult<T> {
        self.reading(py, word.len(), limits, move |nfa, budget| {
            operation(nfa, &word, budget)
        })
    }
}

passes! {
    impl PyNfa {
        /// Whether no word is accepted.
        fn is_empty() -> bool = mata::is_empty;

        /// Some accepted word, or None.
        fn find_word() -> Option<Numbers> = |nfa| mata::find_word(nfa).map(numbers);
    }
}

#[pymethods]
impl PyNfa {
    /// Whether `word` is accepted: a str, bytes or any iterable of symbols.
    #[pyo3(signature = (word, **limits))]
    fn accepts(&self, py: Python, word: WordArg, limits: Option<Keywords>) -> PyResult<bool> {
        self.read(py, word, limits, mata::try_accepts)
    }

    /// Whether some prefix of `word` is accepted, the empty one and `word` itself included.
    #[pyo3(signature = (word, **limits))]
    fn accepts_prefix(
        &self,
        py: Python,
        word: WordArg,
        limits: Option<Keywords>,
    ) -> PyResult<bool> {
        self.read(py, word, limits, mata::try_accepts_prefix)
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
        let search = mata::subset_counterexample_with;
        self.counterexample(py, other, method, limits, search)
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
        let search = mata::equivalence_counterexample_with;
        self.counterexample(py, other, method, limits, search)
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
        let word = self.unary(py, limits, move |nfa, budget| {
            mata::universal_counterexample_with(nfa, &alphabet.0, method, budget)
        });
        Ok(word?.map(numbers))
    }
}
