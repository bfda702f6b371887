//! `Segmentation`, `noodlify` and their noodles.

use std::sync::Arc;

use mata::strings::{self, NamedTransducer, Noodle, Noodles, Piece, Segmentation};
use mata::{Budget, Nfa, SymbolNames};
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;

use super::tape::TapeArg;
use super::transducer::PyTransducer;
use crate::alphabet::AlphabetArg;
use crate::convert::{Size, StateArg, collect, counted, pace};
use crate::errors::Raise;
use crate::iterator::Lazy;
use crate::limits::{Keywords, run, run_linear};
use crate::nfa::{PyNfa, reduction};
use crate::operand::Operand;

/// The transducer that an equation goes through, whose names its pieces keep.
type Through = Option<Arc<NamedTransducer>>;

fn lazily<E: Raise + Send>(
    py: Python,
    through: Through,
    reduce: Option<&str>,
    direction: &str,
    limits: Option<Keywords>,
    start: impl FnOnce(&Budget) -> Result<Noodles, E> + Send,
) -> PyResult<Lazy> {
    let method = reduce
        .map(|method| reduction(method, direction))
        .transpose()?;
    let mut noodles = run(py, limits, start)?;
    if let Some(method) = method {
        noodles = noodles.with_reduction(method);
    }
    Ok(Lazy::from_fn(move |py| {
        let noodle = py.detach(|| noodles.next()).transpose();
        Ok(noodle
            .map_err(Raise::raise)?
            .map(|it| PyNoodle(it, through.clone())))
    }))
}

/// Iterates over the noodles of the word equation x1...xn = y1...ym. Both sides spell one word, and
/// a `Noodle` is one way to order the boundaries of their variables within that word.
///
/// `left` and `right` have the automaton of each occurrence of a variable. With one on the right,
/// this is the inclusion of x1...xn in its language. `reduce` and `direction` name a reduction for
/// the pieces, as in `Nfa.reduce`. The limits hold for the whole iteration.
///
/// >>> x, y, z = map(Language.from_regex, ["a*", "a*b", "aab"])
/// >>> noodles = noodlify([x, y], [z])
/// >>> sorted(bytes(noodle.left_language(0).shortest_word()) for noodle in noodles)
/// [b'', b'a', b'aa']
#[pyfunction]
#[pyo3(signature = (left, right, *, reduce = None, direction = "forward", **limits))]
pub(crate) fn noodlify(
    left: &Bound<PyAny>,
    right: &Bound<PyAny>,
    reduce: Option<&str>,
    direction: &str,
    limits: Option<Keywords>,
) -> PyResult<Lazy> {
    let (py, left, right) = (left.py(), side(left, None)?, side(right, None)?);
    lazily(py, None, reduce, direction, limits, |budget| {
        strings::noodlify(&borrowed(&left), &borrowed(&right), budget)
    })
}

fn side(variables: &Bound<PyAny>, table: Option<&SymbolNames>) -> PyResult<Vec<TapeArg>> {
    collect(variables, |language| TapeArg::new(language, table))
}

fn borrowed(side: &[TapeArg]) -> Vec<&Nfa> {
    side.iter().map(TapeArg::value).collect()
}

#[pymethods]
impl PyTransducer {
    /// Like `mata.noodlify`, where this transducer has the input x1...xn and the output y1...ym. Each
    /// piece has a `transducer`.
    #[pyo3(signature = (left, right, *, reduce = None, direction = "forward", **limits))]
    fn noodlify(
        &self,
        left: &Bound<PyAny>,
        right: &Bound<PyAny>,
        reduce: Option<&str>,
        direction: &str,
        limits: Option<Keywords>,
    ) -> PyResult<Lazy> {
        let (py, table) = (left.py(), self.0.table());
        let (left, right) = (side(left, table)?, side(right, table)?);
        lazily(
            py,
            Some(Arc::clone(&self.0)),
            reduce,
            direction,
            limits,
            |budget| {
                self.0
                    .transducer()
                    .noodlify(&borrowed(&left), &borrowed(&right), budget)
            },
        )
    }
}

/// One way in which the boundaries between the variables of a word equation can fall.
///
/// The boundaries of both sides cut the common word into `pieces`, and each has a language. Any
/// choice of a word for each piece is a solution.
///
/// >>> key, value, line = map(Language.from_regex, ["[a-z]+", "=.*", "id=7"])
/// >>> [noodle] = noodlify([key, value], [line])
/// >>> [bytes(piece.nfa.shortest_word()) for piece in noodle.pieces]
/// [b'id', b'=7']
#[pyclass(name = "Noodle", module = "mata", frozen)]
pub(crate) struct PyNoodle(Noodle, Through);

#[pymethods]
impl PyNoodle {
    /// The pieces, from the start of the word to its end. Any words of theirs make a solution.
    #[getter]
    fn pieces(&self) -> Vec<PyPiece> {
        self.0
            .pieces()
            .iter()
            .map(|it| PyPiece(it.clone(), self.1.clone()))
            .collect()
    }

    /// The words that this noodle allows for the variable at `position` on the left side.
    #[pyo3(signature = (position, **limits))]
    fn left_language(
        &self,
        py: Python,
        position: Size,
        limits: Option<Keywords>,
    ) -> PyResult<PyNfa> {
        run(py, limits, |budget| {
            self.0.left_language(position.0, budget)
        })
        .map(PyNfa::from)
    }

    /// The words that this noodle allows for the variable at `position` on the right side.
    #[pyo3(signature = (position, **limits))]
    fn right_language(
        &self,
        py: Python,
        position: Size,
        limits: Option<Keywords>,
    ) -> PyResult<PyNfa> {
        run(py, limits, |budget| {
            self.0.right_language(position.0, budget)
        })
        .map(PyNfa::from)
    }

    fn __repr__(&self) -> String {
        format!(
            "<Noodle: {}>",
            counted(self.0.pieces().len() as u64, "piece")
        )
    }
}

/// The language of the word between two neighbouring boundaries of a `Noodle`.
///
/// >>> left, right = [[Language.from_regex(it) for it in side] for side in (["ab", "c"], ["a", "bc"])]
/// >>> [noodle] = noodlify(left, right)
/// >>> [(bytes(it.nfa.shortest_word()), it.left, it.right) for it in noodle.pieces]
/// [(b'a', 0, 0), (b'b', 0, 1), (b'c', 1, 1)]
#[pyclass(name = "Piece", module = "mata", frozen)]
pub(crate) struct PyPiece(Piece, Through);

#[pymethods]
impl PyPiece {
    /// Its trimmed automaton. Noodles share the memory of equal pieces until one is edited.
    /// Where the equation goes through a transducer, it has the inputs.
    #[getter]
    fn nfa(&self) -> PyNfa {
        PyNfa(Arc::clone(self.0.nfa()))
    }

    /// Its words on the right side: those of `nfa`, or a transducer's outputs.
    #[getter]
    fn right_nfa(&self) -> PyNfa {
        PyNfa(Arc::clone(self.0.right_nfa()))
    }

    /// Which inputs go with which outputs, in a noodle of `Transducer.noodlify`. Else None.
    #[getter]
    fn transducer(&self) -> Option<PyTransducer> {
        Some(
            self.1
                .as_ref()?
                .with_transducer(self.0.transducer()?.clone())
                .into(),
        )
    }

    /// The position on the left side of the variable that it lies within.
    #[getter]
    fn left(&self) -> usize {
        self.0.left()
    }

    /// The position on the right side of the variable that it lies within.
    #[getter]
    fn right(&self) -> usize {
        self.0.right()
    }

    fn __repr__(&self) -> String {
        let states = counted(self.0.nfa().num_states() as u64, "state");
        format!(
            "<Piece of left {} and right {}: {states}>",
            self.left(),
            self.right()
        )
    }
}

/// An automaton cut into segments at the transitions under `separators`.
///
/// The segment at depth d has the states that are reached through d separators. It raises
/// `SegmentError` if some state is reached through different numbers of them.
///
/// >>> segments = Segmentation(Nfa.single_word("ab,c"), separators=",")
/// >>> segments.num_segments, segments.segment(1).accepts("c")
/// (2, True)
#[pyclass(name = "Segmentation", module = "mata", frozen)]
pub(crate) struct PySegmentation(
    Arc<Segmentation>,
    /// The bytes of its automaton.
    usize,
);

#[pymethods]
impl PySegmentation {
    #[new]
    fn new(py: Python, nfa: &PyNfa, separators: AlphabetArg) -> PyResult<Self> {
        let segmentation =
            nfa.linear(py, None, move |nfa| Segmentation::new(nfa, &separators.0))?;
        Ok(Self(
            Arc::new(segmentation.map_err(Raise::raise)?),
            nfa.bytes(),
        ))
    }

    /// The number of segments.
    #[getter]
    fn num_segments(&self) -> usize {
        self.0.num_segments()
    }

    /// The depth of `state`, or None if it is not reachable.
    fn depth_of(&self, state: StateArg) -> Option<usize> {
        self.0.depth_of(state.0)
    }

    /// The (source, symbol, target) triples from the segment at `depth` to the next.
    fn separators(&self, py: Python, depth: Size) -> PyResult<Vec<(u32, u32, u32)>> {
        let mut triples = Vec::new();
        for it in self.0.separators(depth.0) {
            triples.push((it.source.get(), it.symbol.get(), it.target.get()));
            pace(py, triples.len(), 128)?;
        }
        Ok(triples)
    }

    /// The segment at `depth`, from where separators enter it to where they leave it.
    fn segment(&self, py: Python, depth: Size) -> PyResult<PyNfa> {
        let missing = || PyIndexError::new_err(format!("there is no segment {}", depth.0));
        let this = Arc::clone(&self.0);
        run_linear(py, None, self.1, move || this.segment(depth.0))?
            .map(PyNfa::from)
            .ok_or_else(missing)
    }

    /// Iterates over a noodle for each choice of separators that an accepting run can take. The
    /// arguments are those of `noodlify`.
    #[pyo3(signature = (*, reduce = None, direction = "forward", **limits))]
    fn noodles(
        &self,
        py: Python,
        reduce: Option<&str>,
        direction: &str,
        limits: Option<Keywords>,
    ) -> PyResult<Lazy> {
        lazily(py, None, reduce, direction, limits, |budget| {
            self.0.noodles(budget)
        })
    }

    fn __repr__(&self) -> String {
        format!(
            "<Segmentation: {}>",
            counted(self.num_segments() as u64, "segment")
        )
    }
}
