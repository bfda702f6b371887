//! Operations that make a `Language`.

use mata::Language;
use pyo3::prelude::*;

use super::{PyLanguage, language_list};
use crate::convert::{Size, bounds};
use crate::limits::{Keywords, minimize_options};
use crate::operand::{Operand, operations, passes, variadic};
use crate::table::TableValue;

operations! {
    impl PyLanguage {
        /// The words of both: `self & other`.
        fn intersect(other: &Self) -> Self = Language::try_intersect;

        /// The words of either: `self | other`.
        fn union(other: &Self) -> Self = Language::try_union;

        /// The words that `other` lacks: `self - other`.
        fn difference(other: &Self) -> Self = Language::try_difference;

        /// The words of exactly one of the two: `self ^ other`.
        fn symmetric_difference(other: &Self) -> Self = Language::try_symmetric_difference;

        /// A word of this language followed by one of `other`: `self + other`.
        fn concat(other: &Self) -> Self = Language::try_concat;

        /// The other words over its alphabet: `~self`.
        fn complement() -> Self = Language::try_complement;

        /// Its words, read backward.
        fn reverse() -> Self = Language::try_reverse;

        /// The same language, by an automaton without epsilons.
        fn remove_epsilon() -> Self = Language::try_remove_epsilon;

        /// Its automaton as a `Table`, which is determinized first if it has to be. If its words are
        /// texts the table reads code points or bytes, and otherwise the symbols of `to_nfa()`.
        /// Call `minimize` first, for the smallest table.
        fn to_table() -> TableValue = Language::to_table;

        /// The same language, by an automaton that is reduced by simulation.
        fn reduce() -> Self = Language::try_reduce;

        /// What is left of its words when a word of `prefixes` is taken from their start.
        fn left_quotient(prefixes: &Self) -> Self = Language::left_quotient;

        /// What is left of its words when a word of `suffixes` is taken from their end.
        fn right_quotient(suffixes: &Self) -> Self = Language::right_quotient;

        /// The words that interleave one of its words with one of `other`.
        fn shuffle(other: &Self) -> Self = Language::shuffle;

        /// The words over its alphabet that are at most `distance` edits away from one of its
        /// words. An edit inserts, deletes or replaces a letter.
        fn within_edit_distance(distance: Size) -> Self = Language::within_edit_distance;

        /// The UTF-8 encodings of its words, as a language of bytes.
        fn encode_utf8() -> Self = Language::encode_utf8;

        /// The texts whose UTF-8 encodings are among its words of bytes.
        fn decode_utf8() -> Self = Language::decode_utf8;
    }
}

passes! {
    impl PyLanguage {
        /// The same language, by an automaton without useless states.
        fn trim() -> Self = Language::trim;

        /// The same language, by an automaton in which every state reads every letter. What was
        /// missing leads to a new last state.
        fn complete() -> Self = Language::complete;

        /// Any number of its words in a row, none included.
        fn star() -> Self = Language::star;

        /// One or more of its words in a row.
        fn plus() -> Self = Language::plus;

        /// Its words, and the empty word.
        fn optional() -> Self = Language::optional;
    }
}

#[pymethods]
impl PyLanguage {
    /// The words of any of the `languages`. It takes linear time, which folding `|` does not.
    #[staticmethod]
    #[pyo3(signature = (languages, **limits))]
    fn union_all(languages: &Bound<PyAny>, limits: Option<Keywords>) -> PyResult<Self> {
        variadic(
            languages.py(),
            language_list(languages)?,
            limits,
            Language::union_all,
        )
        .map(Self)
    }

    /// The concatenation of the `languages`. An empty list gives the language of the empty text.
    #[staticmethod]
    #[pyo3(signature = (languages, **limits))]
    fn concat_all(languages: &Bound<PyAny>, limits: Option<Keywords>) -> PyResult<Self> {
        variadic(
            languages.py(),
            language_list(languages)?,
            limits,
            Language::concat_all,
        )
        .map(Self)
    }

    /// The words that all the `languages` have. An empty list gives every text. To find just one
    /// such word, `common_word` does not have to build the intersection.
    #[staticmethod]
    #[pyo3(signature = (languages, **limits))]
    fn intersect_all(languages: &Bound<PyAny>, limits: Option<Keywords>) -> PyResult<Self> {
        variadic(
            languages.py(),
            language_list(languages)?,
            limits,
            Language::intersect_all,
        )
        .map(Self)
    }

    /// The same language, by a deterministic automaton. With `subset_names`, each state is named by
    /// its set of states, such as "{q0,q1}", and nothing is trimmed.
    #[pyo3(signature = (*, subset_names = false, **limits))]
    fn determinize(
        &self,
        py: Python,
        subset_names: bool,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        let construction = match subset_names {
            true => Language::determinize_with_subset_names,
            false => Language::try_determinize,
        };
        self.unary(py, limits, construction).map(Self)
    }

    /// The same language, by its minimal deterministic automaton. See `Nfa.minimize`.
    #[pyo3(signature = (*, method = "race", threads = None, **limits))]
    fn minimize(
        &self,
        py: Python,
        method: &str,
        threads: Option<Size>,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        let options = minimize_options(method, threads)?;
        self.unary(py, limits, move |language, budget| {
            language.minimize_with(&options, budget)
        })
        .map(Self)
    }

    /// The same language as `~self`, by a small automaton. See `Nfa.small_complement`.
    #[pyo3(signature = (*, method = "race", threads = None, **limits))]
    fn small_complement(
        &self,
        py: Python,
        method: &str,
        threads: Option<Size>,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        let options = minimize_options(method, threads)?;
        self.unary(py, limits, move |language, budget| {
            language.small_complement(&options, budget)
        })
        .map(Self)
    }

    /// From `min` to `max` of its words in a row. If `max` is None, there is no upper bound.
    #[pyo3(signature = (min, max, **limits))]
    fn repeat(
        &self,
        py: Python,
        min: Size,
        max: Option<Size>,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        self.unary(py, limits, move |language, budget| {
            language.try_repeat(bounds(min, max), budget)
        })
        .map(Self)
    }

    fn __and__(&self, py: Python, other: &Self) -> PyResult<Self> {
        self.intersect(py, other, None)
    }

    fn __or__(&self, py: Python, other: &Self) -> PyResult<Self> {
        self.union(py, other, None)
    }

    fn __sub__(&self, py: Python, other: &Self) -> PyResult<Self> {
        self.difference(py, other, None)
    }

    fn __xor__(&self, py: Python, other: &Self) -> PyResult<Self> {
        self.symmetric_difference(py, other, None)
    }

    fn __add__(&self, py: Python, other: &Self) -> PyResult<Self> {
        self.concat(py, other, None)
    }

    fn __invert__(&self, py: Python) -> PyResult<Self> {
        self.complement(py, None)
    }
}
