//! The lengths of the words of an `Nfa`.

use mata::strings;
use pyo3::prelude::*;

use crate::alphabet::PyAlphabet;
use crate::convert::Size;
use crate::limits::Keywords;
use crate::nfa::PyNfa;
use crate::operand::{Operand, passes};
use crate::results::{Numbers, numbers};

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
    ) -> PyResult<Option<Numbers>> {
        let word = self.unary(py, limits, move |nfa, budget| {
            strings::try_word_of_length(nfa, length.0, budget)
        });
        Ok(word?.map(numbers))
    }
}

passes! {
    impl PyNfa {
        /// The symbols that are accepted as words by themselves.
        fn one_symbol_words() -> PyAlphabet = strings::one_symbol_words;

        /// Whether the empty word is accepted, and no other.
        fn is_only_empty_word() -> bool = strings::is_only_empty_word;
    }
}
