//! `Transducer`: building, combining and asking.

use std::sync::Arc;

use mata::Budget;
use mata::strings::{self, NewTape, Transducer, TransducerBuilder, TransducerError};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyString, PyTuple};

use super::tape::TapeArg;
use super::transitions::add_transition;
use crate::alphabet::AlphabetArg;
use crate::convert::{self, Size, StatesArg, WordArg, choice, collect, counted};
use crate::editing::Editable;
use crate::errors::Raise;
use crate::limits::{Keywords, run};
use crate::nfa::PyNfa;
use crate::operand::{Operand, operations, passes, shared_operand};
use crate::results::numbers;

/// A finite transducer: it accepts tuples of words, one word on each tape.
///
/// `transitions` has (source, labels, target) triples, with one label for each tape: a symbol,
/// `EPSILON` for none, `ANY`, or a whole word of them. A `range` or an `Alphabet` reads one of its
/// symbols, the same one on every tape that has it, so `(letters, letters)` is the identity; the
/// other labels of such a transition are `EPSILON`. With two tapes, tape 0 is the input and tape 1
/// the output.
///
/// What takes an `Nfa` takes a `Language` too, whose characters are their code points.
#[pyclass(name = "Transducer", module = "mata")]
pub(crate) struct PyTransducer(pub(super) Arc<Transducer>);
shared_operand!(PyTransducer, Transducer);

impl From<Transducer> for PyTransducer {
    fn from(transducer: Transducer) -> Self {
        Self(Arc::new(transducer))
    }
}

impl Editable for PyTransducer {
    fn edit(&mut self) -> &mut Transducer {
        Arc::make_mut(&mut self.0)
    }

    fn holding(transducer: Transducer) -> Self {
        transducer.into()
    }
}

fn tuple(py: Python, words: Option<Vec<mata::Word>>) -> PyResult<Option<Bound<PyTuple>>> {
    words
        .map(|words| PyTuple::new(py, words.into_iter().map(numbers)))
        .transpose()
}

pub(super) fn made(
    py: Python,
    limits: Option<Keywords>,
    operation: impl FnOnce(&Budget) -> Result<Transducer, TransducerError> + Send,
) -> PyResult<PyTransducer> {
    run(py, limits, operation).map(PyTransducer::from)
}

passes! {
    impl PyTransducer {
        /// Whether no tuple is accepted.
        fn is_empty() -> bool = Transducer::is_empty;

        /// Any number of accepted tuples in a row.
        fn star() -> Self = Transducer::star;
    }
}

operations! {
    impl PyTransducer {
        /// The tuples of either transducer.
        fn union(other: &Self) -> Self = Transducer::union;

        /// A tuple of this transducer followed, tape by tape, by one of `other`.
        fn concat(other: &Self) -> Self = Transducer::concat;

        /// This transducer and then `other`: its last tape is the first of `other`.
        fn compose(other: &Self) -> Self = Transducer::compose;

        /// The tuples of both that agree on `tape` of this one and `other_tape` of `other`, without
        /// that word: first the remaining tapes of this one, then those of `other`.
        fn compose_on(tape: Size, other: &Self, other_tape: Size) -> Self = Transducer::compose_on;

        /// The tuples that have a word of `language` on `tape`.
        fn restrict(tape: Size, language: TapeArg) -> Self = Transducer::restrict;

        /// The words that accepted tuples have on `tape`.
        fn language(tape: Size) -> PyNfa = Transducer::language;

        /// The transducer with its tapes in reverse order: for two, the inverse relation.
        fn invert() -> Self = Transducer::invert;

        /// A usually smaller transducer of the same tuples, by simulation.
        fn reduce() -> Self = Transducer::reduce;
    }
}

#[pymethods]
impl PyTransducer {
    #[new]
    #[pyo3(
        signature = (transitions, initial, finals, *, num_tapes = Size(2), **limits),
        text_signature = "(transitions, initial, finals, *, num_tapes=2, **limits)"
    )]
    fn new(
        transitions: &Bound<PyAny>,
        initial: StatesArg,
        finals: StatesArg,
        num_tapes: Size,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        let mut builder = TransducerBuilder::new(num_tapes.0).map_err(Raise::raise)?;
        collect(transitions, |transition| {
            add_transition(&mut builder, num_tapes.0, transition)
        })?;
        initial
            .0
            .into_iter()
            .for_each(|state| builder.add_initial(state));
        finals
            .0
            .into_iter()
            .for_each(|state| builder.add_final(state));
        made(transitions.py(), limits, |budget| builder.finish(budget))
    }

    /// The transducer that has the same word of `language` on each tape.
    #[staticmethod]
    #[pyo3(
        signature = (language, *, num_tapes = Size(2), **limits),
        text_signature = "(language, *, num_tapes=2, **limits)"
    )]
    fn identity(
        py: Python,
        language: TapeArg,
        num_tapes: Size,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        language.unary(py, limits, move |language, budget| {
            Transducer::identity(language, num_tapes.0, budget).map(Self::from)
        })
    }

    /// SMT-LIB's str.replace on the words over `alphabet`: the first occurrence of `pattern` is
    /// replaced. An empty pattern occurs at the start.
    #[staticmethod]
    #[pyo3(signature = (pattern, replacement, alphabet, **limits))]
    fn replace(
        py: Python,
        pattern: WordArg,
        replacement: WordArg,
        alphabet: AlphabetArg,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        made(py, limits, |budget| {
            strings::replace(&pattern.0, &replacement.0, &alphabet.0, budget)
        })
    }

    /// SMT-LIB's str.replace_all: every occurrence, from left to right. An empty pattern changes
    /// nothing.
    #[staticmethod]
    #[pyo3(signature = (pattern, replacement, alphabet, **limits))]
    fn replace_all(
        py: Python,
        pattern: WordArg,
        replacement: WordArg,
        alphabet: AlphabetArg,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        made(py, limits, |budget| {
            strings::replace_all(&pattern.0, &replacement.0, &alphabet.0, budget)
        })
    }

    /// SMT-LIB's str.replace_re: the leftmost match of the automaton `pattern`, and the shortest
    /// one there.
    #[staticmethod]
    #[pyo3(signature = (pattern, replacement, alphabet, **limits))]
    fn replace_re(
        py: Python,
        pattern: TapeArg,
        replacement: WordArg,
        alphabet: AlphabetArg,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        made(py, limits, |budget| {
            strings::replace_re(&pattern.0, &replacement.0, &alphabet.0, budget)
        })
    }

    /// SMT-LIB's str.replace_re_all: each leftmost and shortest match that is not empty.
    #[staticmethod]
    #[pyo3(signature = (pattern, replacement, alphabet, **limits))]
    fn replace_re_all(
        py: Python,
        pattern: TapeArg,
        replacement: WordArg,
        alphabet: AlphabetArg,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        made(py, limits, |budget| {
            strings::replace_re_all(&pattern.0, &replacement.0, &alphabet.0, budget)
        })
    }

    /// The number of tapes.
    #[getter]
    fn num_tapes(&self) -> usize {
        self.0.num_tapes()
    }

    /// The number of states of the underlying automaton, as a measure of size.
    #[getter]
    fn num_states(&self) -> usize {
        self.0.num_states()
    }

    /// An accepted tuple of words, or None.
    #[pyo3(signature = (*, timeout = None))]
    fn find_tuple<'py>(
        &self,
        py: Python<'py>,
        timeout: Option<f64>,
    ) -> PyResult<Option<Bound<'py, PyTuple>>> {
        tuple(py, self.linear(py, timeout, Transducer::find_tuple)?)
    }

    /// An accepted tuple whose words have these `lengths`, one for each tape, or None.
    #[pyo3(signature = (lengths, **limits))]
    fn tuple_of_lengths<'py>(
        &self,
        lengths: &Bound<'py, PyAny>,
        limits: Option<Keywords>,
    ) -> PyResult<Option<Bound<'py, PyTuple>>> {
        let (py, lengths) = (
            lengths.py(),
            collect(lengths, |it| Ok(it.extract::<Size>()?.0))?,
        );
        let found = self.unary(py, limits, move |this, budget| {
            this.tuple_of_lengths(&lengths, budget)
        });
        tuple(py, found?)
    }

    /// Whether `words`, one for each tape, are accepted.
    #[pyo3(signature = (words, **limits))]
    fn accepts(&self, words: &Bound<PyAny>, limits: Option<Keywords>) -> PyResult<bool> {
        if words.is_instance_of::<PyString>() {
            return Err(PyTypeError::new_err(
                "expected one word for each tape, not one str",
            ));
        }
        let (py, words) = (words.py(), collect(words, convert::word)?);
        self.unary(py, limits, move |this, budget| this.accepts(&words, budget))
    }

    /// The transducer whose tape i is tape `tapes[i]` of this one.
    #[pyo3(signature = (tapes, **limits))]
    fn project(&self, tapes: &Bound<PyAny>, limits: Option<Keywords>) -> PyResult<Self> {
        let kept = collect(tapes, |tape| Ok(tape.extract::<Size>()?.0))?;
        self.unary(tapes.py(), limits, move |this, budget| {
            this.project(&kept, budget).map(Self::from)
        })
    }

    /// The transducer with a new tape at `position`, whose `content` is "any" word or the "empty"
    /// one.
    #[pyo3(signature = (position, content = "any", **limits))]
    fn insert_tape(
        &self,
        py: Python,
        position: Size,
        content: &str,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        let content = choice(
            "content",
            content,
            &[("any", NewTape::Any), ("empty", NewTape::Empty)],
        )?;
        self.unary(py, limits, move |this, budget| {
            this.insert_tape(position.0, content, budget)
                .map(Self::from)
        })
    }

    /// Removes, in place, the states that lie on no accepting run.
    #[pyo3(signature = (*, timeout = None))]
    fn trim(this: &Bound<Self>, timeout: Option<f64>) -> PyResult<()> {
        Self::edit_linear(this, timeout, Transducer::trim)
    }

    fn __repr__(&self) -> String {
        let tapes = counted(self.num_tapes() as u64, "tape");
        format!(
            "<Transducer: {tapes}, {}>",
            counted(self.num_states() as u64, "state")
        )
    }
}
