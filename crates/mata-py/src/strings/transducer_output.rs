//! A `Transducer` to and from levels, text, pictures and pickles.

use std::path::PathBuf;

use mata::Budget;
use mata::strings::{Transducer, transducer_from_automaton, transducer_to_automaton};
use pyo3::prelude::*;

use super::transducer::{PyTransducer, made};
use crate::convert::{Size, collect};
use crate::limits::{Keywords, run};
use crate::nfa::{NfaArg, PyNfa};
use crate::operand::Operand;
use crate::output::{Writer, output_methods};
use crate::reading::{Source, read_numbered};

impl PyTransducer {
    fn load(py: Python, source: Source, limits: Option<Keywords>) -> PyResult<Self> {
        let automaton = read_numbered(py, source, limits)?;
        run(py, limits, |budget| {
            transducer_from_automaton(&automaton, budget)
        })
        .map(Self)
    }
}

#[pymethods]
impl PyTransducer {
    /// The transducer of an automaton whose state q reads the tape `levels[q]`, as in libmata.
    #[staticmethod]
    #[pyo3(signature = (nfa, levels, num_tapes, **limits))]
    fn from_levels(
        nfa: NfaArg,
        levels: &Bound<PyAny>,
        num_tapes: Size,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        let (py, levels) = (
            levels.py(),
            collect(levels, |level| level.extract::<u32>())?,
        );
        made(py, limits, |budget| {
            Transducer::from_levels(&nfa.0, &levels, num_tapes.0, budget)
        })
    }

    /// An automaton and its levels, from which `from_levels` makes this transducer again.
    #[pyo3(signature = (**limits))]
    fn to_levels(&self, py: Python, limits: Option<Keywords>) -> PyResult<(PyNfa, Vec<u32>)> {
        let (nfa, levels) = run(py, limits, |budget| self.0.to_levels(budget))?;
        Ok((nfa.into(), levels))
    }

    /// Reads .mata text with one @NFT-explicit section.
    #[staticmethod]
    #[pyo3(signature = (text, **limits))]
    fn from_mata(py: Python, text: &str, limits: Option<Keywords>) -> PyResult<Self> {
        Self::load(py, Source::Text(text), limits)
    }

    /// Like `from_mata`, from a file.
    #[staticmethod]
    #[pyo3(signature = (path, **limits))]
    fn from_file(py: Python, path: PathBuf, limits: Option<Keywords>) -> PyResult<Self> {
        Self::load(py, Source::File(&path), limits)
    }
}

fn write(transducer: &Transducer, writer: Writer, budget: &Budget) -> Result<String, mata::Error> {
    Ok(writer(
        &transducer_to_automaton(transducer, budget)?,
        budget,
    )?)
}

output_methods!(PyTransducer, write);
