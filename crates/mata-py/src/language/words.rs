//! Listing, counting and sampling the words of a `Language`.

use mata::Language;
use pyo3::prelude::*;

use super::PyLanguage;
use crate::convert::{BigInt, Size, bounds, sampled_lengths, seed_or_random};
use crate::iterator::Lazy;
use crate::limits::{Keywords, run_sized};
use crate::operand::Operand;
use crate::results::List;

#[pymethods]
impl PyLanguage {
    /// Iterates over its words of these lengths, shorter ones first. `iter(self)` gives them all.
    #[pyo3(
        signature = (*, min_length = Size(0), max_length = None),
        text_signature = "($self, *, min_length=0, max_length=None)"
    )]
    fn words(&self, py: Python, min_length: Size, max_length: Option<Size>) -> PyResult<Lazy> {
        let words = self.unary(py, None, Language::try_words)?;
        let (mut words, spelling) = (
            words.with_lengths(bounds(min_length, max_length)),
            self.spelling(),
        );
        Ok(Lazy::from_fn(move |py| {
            let letters = run_sized(py, None, 0, |budget| words.try_next(budget))?;
            Ok(letters.map(|letters| spelling.word(letters)))
        }))
    }

    fn __iter__(&self, py: Python) -> PyResult<Lazy> {
        self.words(py, Size(0), None)
    }

    /// The exact number of its words, or None if it is infinite.
    #[pyo3(signature = (**limits))]
    fn count_words(&self, py: Python, limits: Option<Keywords>) -> PyResult<Option<BigInt>> {
        Ok(self
            .unary(py, limits, Language::try_count_words)?
            .map(BigInt))
    }

    /// The number of its words of each length up to `max_length`, without the final zeros.
    #[pyo3(signature = (max_length, **limits))]
    fn count_words_by_length(
        &self,
        py: Python,
        max_length: Size,
        limits: Option<Keywords>,
    ) -> PyResult<List<BigInt>> {
        let counts = self.unary(py, limits, move |language, budget| {
            language.count_words_by_length(max_length.0, budget)
        });
        Ok(counts?.into_iter().map(BigInt).collect())
    }

    /// An endless iterator of random words of these lengths, each as likely as any other. It is
    /// empty if there is no such word. An infinite language needs a `max_length`. The same `seed`
    /// gives the same words.
    #[pyo3(
        signature = (*, min_length = Size(0), max_length = None, seed = None, printable = false, **limits),
        text_signature = "($self, *, min_length=0, max_length=None, seed=None, printable=False, **limits)"
    )]
    fn sample_words(
        &self,
        py: Python,
        min_length: Size,
        max_length: Option<Size>,
        seed: Option<u64>,
        printable: bool,
        limits: Option<Keywords>,
    ) -> PyResult<Lazy> {
        let lengths = sampled_lengths(|| self.is_finite(py, None), min_length, max_length)?;
        let (seed, spelling) = (seed_or_random(py, seed)?, self.spelling());
        let samples = self
            .preferring(printable)
            .unary(py, limits, move |language, budget| {
                language.sample_words(lengths.clone(), seed, budget)
            });
        Ok(Lazy::new(
            samples?.map(move |letters| spelling.word(letters)),
        ))
    }
}
