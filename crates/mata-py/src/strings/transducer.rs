//! `Transducer`: building, combining and asking.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

use mata::Budget;
use mata::strings::{NamedTransducer, NewTape, Transducer, TransducerBuilder, TransducerError};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyString, PyTuple};

use super::tape::TapeArg;
use super::transitions::{self, add_transition};
use super::words;
use crate::convert::{Size, StatesArg, choice, collect, counted};
use crate::editing::Editable;
use crate::errors::Raise;
use crate::iterator::Lazy;
use crate::limits::{Keywords, run, run_shared};
use crate::nfa::PyNfa;
use crate::operand::{Operand, operations, passes, shared_operand};
use crate::results::{States, numbers};

/// A finite transducer: it accepts tuples of words, one word on each tape.
///
/// `transitions` has (source, labels, target) triples, with one label for each tape: a symbol,
/// `EPSILON` for none, `ANY`, or a whole word of them. A `range` or an `Alphabet` reads one of its
/// symbols, the same one on every tape that has it, so `(letters, letters)` is the identity; the
/// other labels of such a transition are `EPSILON`. With two tapes, tape 0 is the input and tape 1
/// the output.
///
/// What takes an `Nfa` takes a `Language` too, whose characters are their code points.
///
/// A transducer from a file keeps the `names` of its letters, and passes them on to the results of
/// operations. When two with names are combined, letters of one name are the same letter.
///
/// >>> letters = Alphabet("abc")
/// >>> escape = Transducer([(0, (letters, letters), 0), (0, ("<", "&lt;"), 0)], [0], [0])
/// >>> escape.apply("a<b"), escape.invert().apply("&lt;c")
/// ('a&lt;b', '<c')
#[pyclass(name = "Transducer", module = "mata")]
pub(crate) struct PyTransducer(pub(super) Arc<NamedTransducer>);
shared_operand!(PyTransducer, NamedTransducer);

impl From<NamedTransducer> for PyTransducer {
    fn from(named: NamedTransducer) -> Self {
        Self(Arc::new(named))
    }
}

impl From<Transducer> for PyTransducer {
    fn from(transducer: Transducer) -> Self {
        NamedTransducer::from(transducer).into()
    }
}

impl Editable for PyTransducer {
    fn edit(&mut self) -> &mut NamedTransducer {
        Arc::make_mut(&mut self.0)
    }

    fn holding(named: NamedTransducer) -> Self {
        named.into()
    }
}

pub(super) fn tuple(
    py: Python,
    words: Option<Vec<mata::Word>>,
) -> PyResult<Option<Bound<PyTuple>>> {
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
        fn is_empty() -> bool = |this| this.transducer().is_empty();

        /// Any number of accepted tuples in a row.
        fn star() -> Self = |this| this.with_transducer(this.transducer().star());
    }
}

operations! {
    impl PyTransducer {
        /// The tuples of either transducer.
        fn union(other: &Self) -> Self =
            |this: &NamedTransducer, other, budget| this.combine(other, Transducer::union, budget);

        /// A tuple of this transducer followed, tape by tape, by one of `other`.
        fn concat(other: &Self) -> Self =
            |this: &NamedTransducer, other, budget| this.combine(other, Transducer::concat, budget);

        /// This transducer and then `other`: its last tape is the first of `other`.
        fn compose(other: &Self) -> Self =
            |this: &NamedTransducer, other, budget| this.combine(other, Transducer::compose, budget);

        /// The tuples of both that agree on `tape` of this one and `other_tape` of `other`, without
        /// that word: first the remaining tapes of this one, then those of `other`.
        fn compose_on(tape: Size, other: &Self, other_tape: Size) -> Self =
            |this: &NamedTransducer, tape, other, other_tape, budget| {
                this.combine(other, |a, b, it| a.compose_on(tape, b, other_tape, it), budget)
            };

        /// The words that accepted tuples have on `tape`.
        fn language(tape: Size) -> PyNfa =
            |this: &NamedTransducer, tape, budget| this.transducer().language(tape, budget);

        /// The transducer with its tapes in reverse order: for two, the inverse relation.
        fn invert() -> Self =
            |this: &NamedTransducer, budget| this.transducer().invert(budget).map(|it| this.with_transducer(it));

        /// A usually smaller transducer of the same tuples, by simulation or as `minimize` makes it.
        fn reduce() -> Self =
            |this: &NamedTransducer, budget| this.transducer().reduce(budget).map(|it| this.with_transducer(it));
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

    /// The number of tapes.
    #[getter]
    fn num_tapes(&self) -> usize {
        self.0.transducer().num_tapes()
    }

    /// The number of states of the underlying automaton, as a measure of size.
    #[getter]
    fn num_states(&self) -> usize {
        self.0.transducer().num_states()
    }

    /// The name of each symbol, if the transducer comes from a file with names. Else None.
    #[getter]
    fn names(&self) -> Option<BTreeMap<u32, String>> {
        let names = self.0.names()?.into_iter();
        Some(names.map(|(symbol, name)| (symbol.get(), name)).collect())
    }

    /// The initial states.
    #[getter]
    fn initial(&self) -> States {
        self.0.transducer().initial().as_slice().into()
    }

    /// The final states.
    #[getter]
    fn finals(&self) -> States {
        self.0.transducer().finals().as_slice().into()
    }

    /// Iterates over (source, labels, target) triples, as the constructor takes them. A transition
    /// reads one letter of a `range`, the same on each tape that has it, and `EPSILON` on the others.
    fn transitions(&self) -> Lazy {
        transitions::listed(self.0.transducer())
    }

    /// An output for the input `word`, or None. For several outputs, take an `image`.
    ///
    /// It is a str for a str, bytes for bytes, and else a list of numbers. If the letters have names
    /// that are no characters, a word of names gives a tuple of names.
    #[pyo3(signature = (word, **limits))]
    fn apply<'py>(
        &self,
        word: &Bound<'py, PyAny>,
        limits: Option<Keywords>,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        let (py, mut names) = (word.py(), self.0.table().map(Cow::Borrowed));
        let (input, spelling) = words::read(word, names.as_mut())?;
        let output = self.reading(py, input.len(), limits, move |this, budget| {
            this.transducer().apply(&input, budget)
        });
        output?
            .map(|it| spelling.write(py, it, names.as_deref()))
            .transpose()
    }

    /// An accepted tuple of words, or None.
    #[pyo3(signature = (*, timeout = None))]
    fn find_tuple<'py>(
        &self,
        py: Python<'py>,
        timeout: Option<f64>,
    ) -> PyResult<Option<Bound<'py, PyTuple>>> {
        tuple(
            py,
            self.linear(py, timeout, |this| this.transducer().find_tuple())?,
        )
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
            this.transducer().tuple_of_lengths(&lengths, budget)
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
        let mut names = self.0.table().map(Cow::Borrowed);
        let tuple = collect(words, |word| Ok(words::read(word, names.as_mut())?.0))?;
        self.unary(words.py(), limits, move |this, budget| {
            this.transducer().accepts(&tuple, budget)
        })
    }

    /// The tuples that have a word of `language` on `tape`.
    #[pyo3(signature = (tape, language, **limits))]
    fn restrict(
        &self,
        tape: Size,
        language: &Bound<PyAny>,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        let (py, language) = (language.py(), TapeArg::new(language, self.0.table())?);
        let (this, bytes) = (self.share(), self.bytes() + language.bytes());
        run_shared(py, limits, bytes, move |budget| {
            let restricted = this.0.transducer().restrict(tape.0, &language.0, budget);
            restricted.map(|it| this.0.with_transducer(it).into())
        })
    }

    /// The transducer whose tape i is tape `tapes[i]` of this one.
    #[pyo3(signature = (tapes, **limits))]
    fn project(&self, tapes: &Bound<PyAny>, limits: Option<Keywords>) -> PyResult<Self> {
        let kept = collect(tapes, |tape| Ok(tape.extract::<Size>()?.0))?;
        self.unary(tapes.py(), limits, move |this, budget| {
            this.transducer()
                .project(&kept, budget)
                .map(|it| this.with_transducer(it).into())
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
            this.transducer()
                .insert_tape(position.0, content, budget)
                .map(|it| this.with_transducer(it).into())
        })
    }

    /// Removes, in place, the states that lie on no accepting run.
    #[pyo3(signature = (*, timeout = None))]
    fn trim(this: &Bound<Self>, timeout: Option<f64>) -> PyResult<()> {
        Self::edit_linear(this, timeout, NamedTransducer::trim)
    }

    fn __repr__(&self) -> String {
        let tapes = counted(self.num_tapes() as u64, "tape");
        format!(
            "<Transducer: {tapes}, {}>",
            counted(self.num_states() as u64, "state")
        )
    }
}

crate::operand::sized!(PyTransducer);
