//! An `Nfa` to and from text, pictures, tables and pickles.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::path::PathBuf;

use mata::{Alphabet, Automaton, Budget, Nfa, Numbering, Reader, State, Symbol};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use super::{Edge, PyNfa};
use crate::alphabet::PyAlphabet;
use crate::convert::delegate;
use crate::errors::exception;
use crate::limits::{Keywords, run_linear};
use crate::operand::{Operand, operations};
use crate::output::output_methods;
use crate::reading::{Reading, Source, read};
use crate::results::List;
use crate::table::TableValue;

/// Version 1 of the pickled form. It is little-endian 32-bit numbers: the states, the first
/// epsilon, the counts of initial and final states, those states, and then (source, first symbol,
/// last symbol, target) to the end.
fn encode(nfa: &Nfa) -> Vec<u8> {
    let counts = [
        nfa.num_states(),
        nfa.first_epsilon().index(),
        nfa.initial().len(),
        nfa.finals().len(),
    ];
    let marked = nfa.initial().iter().chain(nfa.finals()).map(State::get);
    let edges = nfa.states().flat_map(|source| {
        nfa.post(source).runs().flat_map(move |run| {
            let edge = move |to: &State| [source.get(), run.first.get(), run.last.get(), to.get()];
            run.targets.iter().flat_map(edge)
        })
    });
    let numbers = counts
        .into_iter()
        .map(|count| count as u32)
        .chain(marked)
        .chain(edges);
    numbers.flat_map(u32::to_le_bytes).collect()
}

struct Decoded {
    num_states: usize,
    first_epsilon: Symbol,
    initial: Vec<State>,
    finals: Vec<State>,
    edges: Vec<Edge>,
}

fn decode(bytes: &[u8]) -> Option<Decoded> {
    let (numbers, []) = bytes.as_chunks::<4>() else {
        return None;
    };
    let numbers: Vec<_> = numbers.iter().copied().map(u32::from_le_bytes).collect();
    let (&[num_states, first_epsilon, num_initial, num_finals], rest) =
        numbers.split_first_chunk()?;
    let (initial, rest) = rest.split_at_checked(num_initial as usize)?;
    let (finals, rest) = rest.split_at_checked(num_finals as usize)?;
    let (edges, []) = rest.as_chunks::<4>() else {
        return None;
    };
    let state = |&id: &u32| (id < num_states).then_some(State::new(id));
    let edge = |[source, first, last, target]: &[u32; 4]| {
        let symbols = (first <= last).then_some(Symbol::new(*first)..=Symbol::new(*last))?;
        Some((state(source)?, symbols, state(target)?))
    };
    Some(Decoded {
        num_states: num_states as usize,
        first_epsilon: Symbol::new(first_epsilon),
        initial: initial.iter().map(state).collect::<Option<_>>()?,
        finals: finals.iter().map(state).collect::<Option<_>>()?,
        edges: edges.iter().map(edge).collect::<Option<_>>()?,
    })
}

fn edges(nfa: &Nfa) -> Vec<(u32, PyAlphabet, u32)> {
    let mut edges = Vec::new();
    for source in nfa.states() {
        let mut by_target = BTreeMap::<_, Vec<_>>::new();
        for run in nfa.post(source).runs() {
            for target in run.targets {
                by_target.entry(target.get()).or_default().push(run.range());
            }
        }
        edges.extend(
            by_target.into_iter().map(|(target, ranges)| {
                (source.get(), Alphabet::from_ranges(ranges).into(), target)
            }),
        );
    }
    edges
}

impl PyNfa {
    fn load(
        py: Python,
        source: Source,
        format: Option<&str>,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        let mut reading = Reading::new(format, "detect", limits)?;
        reading.options = reading.options.with_numbering(Numbering::Kept);
        let automaton = read(py, &[source], &reading, limits, Reader::finish_one)?;
        if automaton.tapes().is_some() || automaton.legend().kind() != mata::LegendKind::Numbers {
            let message = "only an @NFA-explicit section reads as a bare Nfa; \
                           Language and Transducer read the others";
            return Err(exception("ParseError", (message,)));
        }
        Ok(automaton.into_nfa().into())
    }
}

#[pymethods]
impl PyNfa {
    /// Reads .mata text in which `q7` is state 7 and `97` is symbol 97, as `to_mata` and libmata
    /// write it. For any other names or kinds of symbols, use `Language.from_mata`.
    #[staticmethod]
    #[pyo3(signature = (text, **limits))]
    fn from_mata(py: Python, text: &str, limits: Option<Keywords>) -> PyResult<Self> {
        Self::load(py, Source::Text(text), Some("mata"), limits)
    }

    /// Like `from_mata`, in any format of `Language.from_file`.
    #[staticmethod]
    #[pyo3(signature = (text, *, format = None, **limits))]
    fn from_text(
        py: Python,
        text: &str,
        format: Option<&str>,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        Self::load(py, Source::Text(text), format, limits)
    }

    /// Like `from_text`, from a file.
    #[staticmethod]
    #[pyo3(signature = (path, *, format = None, **limits))]
    fn from_file(
        py: Python,
        path: PathBuf,
        format: Option<&str>,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        Self::load(py, Source::File(&path), format, limits)
    }

    /// A networkx MultiDiGraph. Nodes have `initial` and `final`, and edges have `symbol`.
    fn to_networkx<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        delegate("mata._export", "to_networkx", this)
    }

    /// A pandas DataFrame of the transitions, with the columns source, symbol and target.
    fn to_pandas<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        delegate("mata._export", "to_pandas", this)
    }

    /// One (source, symbols, target) for each pair of states that transitions join, ascending.
    #[pyo3(signature = (*, timeout = None))]
    fn edges(&self, py: Python, timeout: Option<f64>) -> PyResult<List<(u32, PyAlphabet, u32)>> {
        self.linear(py, timeout, edges).map(List::from)
    }

    fn _encode<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        Ok(PyBytes::new(py, &self.linear(py, None, encode)?))
    }

    #[staticmethod]
    fn _decode(py: Python, payload: &[u8]) -> PyResult<Self> {
        let payload = payload.to_vec();
        let parts = run_linear(py, None, payload.len(), move || decode(&payload))?;
        let parts = parts.ok_or_else(|| PyValueError::new_err("its numbers do not fit"))?;
        let nfa = Self::build(
            py,
            parts.edges,
            parts.initial,
            parts.finals,
            parts.num_states,
        )?;
        Ok(nfa.with_first_epsilon(parts.first_epsilon).into())
    }
}

fn automaton(nfa: &Nfa, _: &Budget) -> Result<Cow<'static, Automaton>, mata::Error> {
    Ok(Cow::Owned(nfa.clone().into()))
}

output_methods!(PyNfa, automaton);

operations! {
    impl PyNfa {
        /// Its `Table`. A deterministic automaton keeps the numbers of its states, and any other is
        /// determinized first.
        fn to_table() -> TableValue = mata::to_table;
    }
}
