//! The lengths of the words of an `Nfa`.

use mata::strings;
use pyo3::prelude::*;

use crate::alphabet::PyAlphabet;
use crate::convert::{Size, numbers};
use crate::limits::Keywords;
use crate::nfa::PyNfa;
use crate::operand::Operand;

#[pymethods]
impl PyNfa {
    /// The lengths of the accepted words, as a union of progressions.
    #[pyo3(signature = (**limits))]
    fn lengths<'py>(
        &self,
        py: Python<'py>,
        limits: Option<Keywords>,
    ) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let lengths = self.unary(py, limits, strings::try_lengths)?;
        let class = py.import("mata._types")?.getattr("Progression")?;
        let progressions = lengths.progressions().iter();
        progressions
            .map(|it| class.call1((it.first(), it.step(), it.last())))
            .collect()
    }

    /// The lexicographically least accepted word of `length` symbols, or None.
    #[pyo3(signature = (length, **limits))]
    fn word_of_length(
        &self,
        py: Python,
        length: Size,
        limits: Option<Keywords>,
    ) -> PyResult<Option<Vec<u32>>> {
        let word = self.unary(py, limits, |nfa, budget| {
            strings::try_word_of_length(nfa, length.0, budget)
        });
        Ok(word?.map(numbers))
    }

    /// The symbols that are accepted as words by themselves.
    fn one_symbol_words(&self, py: Python) -> PyAlphabet {
        self.linear(py, strings::one_symbol_words).into()
    }

    /// Whether the empty word is accepted, and no other.
    fn is_only_empty_word(&self, py: Python) -> bool {
        self.linear(py, strings::is_only_empty_word)
    }
}
