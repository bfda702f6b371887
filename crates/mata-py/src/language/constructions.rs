//! Operations that make a `Language`.

use mata::{Budget, Language};
use pyo3::prelude::*;

use super::PyLanguage;
use crate::convert::{Size, bounds};
use crate::limits::{Keywords, run_sized};

impl PyLanguage {
    fn binary(
        &self,
        py: Python,
        other: &Self,
        limits: Option<Keywords>,
        operation: fn(&Language, &Language, &Budget) -> Result<Language, mata::Error>,
    ) -> PyResult<Self> {
        let bytes = self.bytes() + other.bytes();
        run_sized(py, limits, bytes, |budget| {
            operation(&self.0, &other.0, budget)
        })
        .map(Self)
    }
}

#[pymethods]
impl PyLanguage {
    /// The words of both: `self & other`.
    #[pyo3(signature = (other, **limits))]
    fn intersect(&self, py: Python, other: &Self, limits: Option<Keywords>) -> PyResult<Self> {
        self.binary(py, other, limits, Language::try_intersect)
    }

    /// The words of either: `self | other`.
    #[pyo3(signature = (other, **limits))]
    fn union(&self, py: Python, other: &Self, limits: Option<Keywords>) -> PyResult<Self> {
        self.binary(py, other, limits, Language::try_union)
    }

    /// The words that `other` lacks: `self - other`.
    #[pyo3(signature = (other, **limits))]
    fn difference(&self, py: Python, other: &Self, limits: Option<Keywords>) -> PyResult<Self> {
        self.binary(py, other, limits, Language::try_difference)
    }

    /// The words of exactly one of the two: `self ^ other`.
    #[pyo3(signature = (other, **limits))]
    fn symmetric_difference(
        &self,
        py: Python,
        other: &Self,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        self.binary(py, other, limits, Language::try_symmetric_difference)
    }

    /// A word of this language followed by one of `other`: `self + other`.
    #[pyo3(signature = (other, **limits))]
    fn concat(&self, py: Python, other: &Self, limits: Option<Keywords>) -> PyResult<Self> {
        self.binary(py, other, limits, Language::try_concat)
    }

    /// The other words over its alphabet: `~self`.
    #[pyo3(signature = (**limits))]
    fn complement(&self, py: Python, limits: Option<Keywords>) -> PyResult<Self> {
        self.unary(py, limits, Language::try_complement).map(Self)
    }

    /// Its words, read backward.
    #[pyo3(signature = (**limits))]
    fn reverse(&self, py: Python, limits: Option<Keywords>) -> PyResult<Self> {
        self.unary(py, limits, Language::try_reverse).map(Self)
    }

    /// The same language, by a deterministic automaton.
    #[pyo3(signature = (**limits))]
    fn determinize(&self, py: Python, limits: Option<Keywords>) -> PyResult<Self> {
        self.unary(py, limits, Language::try_determinize).map(Self)
    }

    /// The same language, by its minimal deterministic automaton.
    #[pyo3(signature = (**limits))]
    fn minimize(&self, py: Python, limits: Option<Keywords>) -> PyResult<Self> {
        self.unary(py, limits, Language::try_minimize).map(Self)
    }

    /// The same language, by an automaton that is reduced by simulation.
    #[pyo3(signature = (**limits))]
    fn reduce(&self, py: Python, limits: Option<Keywords>) -> PyResult<Self> {
        self.unary(py, limits, Language::try_reduce).map(Self)
    }

    /// The same language, by an automaton without useless states.
    fn trim(&self, py: Python) -> Self {
        Self(self.linear(py, Language::trim))
    }

    /// Any number of its words in a row, none included.
    fn star(&self, py: Python) -> Self {
        Self(self.linear(py, Language::star))
    }

    /// One or more of its words in a row.
    fn plus(&self, py: Python) -> Self {
        Self(self.linear(py, Language::plus))
    }

    /// Its words, and the empty word.
    fn optional(&self, py: Python) -> Self {
        Self(self.linear(py, Language::optional))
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
        self.unary(py, limits, |language, budget| {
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
