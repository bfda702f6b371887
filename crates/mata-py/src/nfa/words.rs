//! Listing, counting and sampling the words of an `Nfa`.

use mata::{Weights, Words};
use pyo3::prelude::*;

use super::PyNfa;
use crate::convert::{
    self, BigInt, Size, SymbolArg, collect, extracted_by, sampled_lengths, seed_or_random,
};
use crate::iterator::Lazy;
use crate::limits::{Keywords, run_sized};
use crate::operand::{Operand, passes};
use crate::results::{List, Numbers, numbers};

struct WeightsArg(Weights);
extracted_by!(WeightsArg, |object| {
    let pairs = collect(&convert::items(object)?, |pair| {
        let (symbol, weight) = pair.extract::<(SymbolArg, BigInt)>()?;
        Ok((symbol.0, weight.0))
    });
    Ok(Self(pairs?.into_iter().collect()))
});

fn or_ones(weights: Option<WeightsArg>) -> Weights {
    weights.map_or_else(Weights::new, |weights| weights.0)
}

fn lazily(mut words: Words) -> Lazy {
    Lazy::from_fn(move |py| {
        let word = run_sized(py, None, 0, |budget| words.try_next(budget))?;
        Ok(word.map(numbers))
    })
}

passes! {
    impl PyNfa {
        /// Iterates over the accepted words of the least length, in lexicographic order.
        fn shortest_words() -> Lazy = |nfa| lazily(mata::shortest_words(nfa));

        /// The first of `shortest_words`, or None.
        fn shortest_word() -> Option<Numbers> = |nfa| mata::shortest_word(nfa).map(numbers);
    }
}

#[pymethods]
impl PyNfa {
    /// Iterates over the accepted words: shorter ones first, then in lexicographic order.
    #[pyo3(
        signature = (*, min_length = Size(0), max_length = None),
        text_signature = "($self, *, min_length=0, max_length=None)"
    )]
    fn words(&self, py: Python, min_length: Size, max_length: Option<Size>) -> PyResult<Lazy> {
        let lengths = convert::bounds(min_length, max_length);
        self.linear(py, None, move |nfa| {
            lazily(mata::words(nfa).with_lengths(lengths))
        })
    }

    /// The number of accepted words, or None if it is infinite.
    ///
    /// `weights` maps a symbol to the number of letters that it stands for, if that is not 1.
    #[pyo3(signature = (*, weights = None, **limits))]
    fn count_words(
        &self,
        py: Python,
        weights: Option<WeightsArg>,
        limits: Option<Keywords>,
    ) -> PyResult<Option<BigInt>> {
        let weights = or_ones(weights);
        let count = self.unary(py, limits, move |nfa, budget| {
            mata::count_weighted_words(nfa, &weights, budget)
        });
        Ok(count?.map(BigInt))
    }

    /// The number of accepted words of each length up to `max_length`. The list ends with its last
    /// count that is not zero.
    #[pyo3(signature = (max_length, *, weights = None, **limits))]
    fn count_words_by_length(
        &self,
        py: Python,
        max_length: Size,
        weights: Option<WeightsArg>,
        limits: Option<Keywords>,
    ) -> PyResult<List<BigInt>> {
        let weights = or_ones(weights);
        let counts = self.unary(py, limits, move |nfa, budget| {
            mata::count_words_by_length(nfa, max_length.0, &weights, budget)
        });
        Ok(counts?.into_iter().map(BigInt).collect())
    }

    /// An endless iterator of random accepted words of these lengths, each as likely as any other.
    /// It is empty if there is no such word. An infinite language needs a `max_length`. The same
    /// `seed` gives the same words.
    #[pyo3(
        signature = (*, min_length = Size(0), max_length = None, weights = None, seed = None, **limits),
        text_signature = "($self, *, min_length=0, max_length=None, weights=None, seed=None, **limits)"
    )]
    fn sample_words(
        &self,
        py: Python,
        min_length: Size,
        max_length: Option<Size>,
        weights: Option<WeightsArg>,
        seed: Option<u64>,
        limits: Option<Keywords>,
    ) -> PyResult<Lazy> {
        let lengths = sampled_lengths(
            || self.linear(py, None, mata::is_finite),
            min_length,
            max_length,
        )?;
        let (weights, seed) = (or_ones(weights), seed_or_random(py, seed)?);
        let samples = self.unary(py, limits, move |nfa, budget| {
            mata::sample_words(nfa, lengths.clone(), &weights, seed, budget)
        });
        Ok(Lazy::new(samples?.map(numbers)))
    }
}
