//! What a `Transducer` can do if it is length-preserving.

use mata::strings::{NamedTransducer, Transducer, TransducerError};
use mata::{Budget, Word};
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use super::transducer::{PyTransducer, tuple};
use crate::alphabet::AlphabetArg;
use crate::limits::Keywords;
use crate::operand::{Operand, operations, passes};

type Question<T> = fn(&Transducer, &Transducer, &Budget) -> Result<T, TransducerError>;

/// Asks a `question` about two transducers, once equal names have equal numbers.
fn ask<T>(
    first: &NamedTransducer,
    second: &NamedTransducer,
    question: Question<T>,
    budget: &Budget,
) -> Result<T, TransducerError> {
    let [first, second] = first.align(second, budget)?;
    question(first.transducer(), second.transducer(), budget)
}

passes! {
    impl PyTransducer {
        /// Whether all words of an accepted tuple have the same length. Only then are there an
        /// intersection, a complement, inclusion, equivalence and a minimal form; else those raise
        /// `TransducerError`.
        fn is_length_preserving() -> bool = |this| this.transducer().is_length_preserving();
    }
}

operations! {
    impl PyTransducer {
        /// The tuples of both length-preserving transducers.
        fn intersect(other: &Self) -> Self =
            |this: &NamedTransducer, other, budget| this.combine(other, Transducer::intersect, budget);

        /// The tuples of words over `alphabet` that have one length, and that this length-preserving
        /// transducer does not accept.
        fn complement(alphabet: AlphabetArg) -> Self = |this: &NamedTransducer, alphabet, budget| {
            this.transducer().complement(alphabet, budget).map(|it| this.with_transducer(it))
        };

        /// The minimal deterministic form of a length-preserving transducer.
        fn minimize() -> Self =
            |this: &NamedTransducer, budget| this.transducer().minimize(budget).map(|it| this.with_transducer(it));

        /// Whether `other` has every tuple of this one. Both are length-preserving.
        fn is_subset(other: &Self) -> bool = |this, other, budget| {
            ask(this, other, Transducer::is_subset, budget)
        };

        /// Whether two length-preserving transducers have the same tuples.
        fn is_equivalent(other: &Self) -> bool = |this, other, budget| {
            ask(this, other, Transducer::is_equivalent, budget)
        };
    }
}

impl PyTransducer {
    fn counterexample<'py>(
        &self,
        py: Python<'py>,
        other: &Self,
        limits: Option<Keywords>,
        question: Question<Option<Vec<Word>>>,
    ) -> PyResult<Option<Bound<'py, PyTuple>>> {
        let found = self.binary(py, other, limits, move |this, other, budget| {
            ask(this, other, question, budget)
        })?;
        tuple(py, found)
    }
}

#[pymethods]
impl PyTransducer {
    /// A tuple of this transducer that `other` lacks, or None. Both are length-preserving.
    #[pyo3(signature = (other, **limits))]
    fn subset_counterexample<'py>(
        &self,
        py: Python<'py>,
        other: &Self,
        limits: Option<Keywords>,
    ) -> PyResult<Option<Bound<'py, PyTuple>>> {
        self.counterexample(py, other, limits, Transducer::subset_counterexample)
    }

    /// A tuple of exactly one of two length-preserving transducers, or None.
    #[pyo3(signature = (other, **limits))]
    fn equivalence_counterexample<'py>(
        &self,
        py: Python<'py>,
        other: &Self,
        limits: Option<Keywords>,
    ) -> PyResult<Option<Bound<'py, PyTuple>>> {
        self.counterexample(py, other, limits, Transducer::equivalence_counterexample)
    }
}
