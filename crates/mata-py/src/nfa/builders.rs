//! Ready-made automata.

use mata::RandomOptions;
use pyo3::prelude::*;

use super::{PyNfa, check_states};
use crate::alphabet::AlphabetArg;
use crate::convert::{self, Size, WordArg, collect, seed_or_random};
use crate::limits::{Keywords, run, run_linear};

#[pymethods]
impl PyNfa {
    /// The automaton of the empty word alone. `Nfa()` is the one that accepts nothing.
    #[staticmethod]
    fn empty_word() -> Self {
        mata::empty_word().into()
    }

    /// The automaton of `word` alone.
    #[staticmethod]
    fn single_word(py: Python, word: WordArg) -> PyResult<Self> {
        check_states(word.0.len() + 1)?;
        run_linear(py, None, word.0.len() * 16, move || {
            mata::single_word(&word.0).into()
        })
    }

    /// The automaton of `words`: their prefix tree.
    #[staticmethod]
    fn word_set(py: Python, words: &Bound<PyAny>) -> PyResult<Self> {
        let mut symbols = 0;
        let words = collect(words, |word| {
            let word = convert::word(word)?;
            symbols += word.len();
            check_states(symbols + 1).map(|()| word)
        })?;
        run_linear(py, None, symbols * 16, || mata::word_set(words).into())
    }

    /// The automaton of every word over `alphabet`.
    #[staticmethod]
    fn all_words(alphabet: AlphabetArg) -> Self {
        mata::all_words(&alphabet.0).into()
    }

    /// A random automaton in the Tabakov-Vardi model, over the symbols `range(num_symbols)`.
    ///
    /// Each symbol has `transition_density * num_states` transitions, and a `final_density` share
    /// of the states is final. The same `seed` gives the same automaton.
    #[staticmethod]
    #[pyo3(signature = (
        num_states, num_symbols, *, transition_density = 1.25, final_density = 0.5, seed = None,
        **limits
    ))]
    fn random(
        py: Python,
        num_states: Size,
        num_symbols: u32,
        transition_density: f64,
        final_density: f64,
        seed: Option<u64>,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        let options = RandomOptions::new(num_states.0, num_symbols)
            .with_transition_density(transition_density)
            .with_final_density(final_density)
            .with_seed(seed_or_random(py, seed)?);
        run(py, limits, |budget| mata::random_nfa(&options, budget)).map(Self::from)
    }
}
