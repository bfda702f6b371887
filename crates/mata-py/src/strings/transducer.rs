//! `Transducer`: building, combining and asking.

use mata::strings::{self, NewTape, Transducer, TransducerBuilder, TransducerError};
use mata::{Budget, State, Symbol};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyRange, PyString, PyTuple};

use crate::alphabet::AlphabetArg;
use crate::convert::{self, Size, StatesArg, WordArg, choice, collect, counted, numbers};
use crate::errors::{Raise, exception};
use crate::limits::{Keywords, run};
use crate::nfa::{NfaArg, PyNfa};
use crate::operand::{Operand, operations};

/// A finite transducer: it accepts tuples of words, one word on each tape.
///
/// `transitions` has (source, labels, target) triples, with one label for each tape: a symbol,
/// `EPSILON` for none, or `ANY`. A `range` of symbols reads one of them, the same one on every
/// tape that has that range; the other labels of such a transition are `EPSILON`. With two tapes,
/// tape 0 is the input and tape 1 the output.
#[pyclass(name = "Transducer", module = "mata")]
pub(crate) struct PyTransducer(pub(super) Transducer);

impl From<Transducer> for PyTransducer {
    fn from(transducer: Transducer) -> Self {
        Self(transducer)
    }
}

impl Operand for PyTransducer {
    type Value<'a> = &'a Transducer;

    fn value(&self) -> &Transducer {
        &self.0
    }

    /// Its size is not known, so its operations always release the GIL.
    fn bytes(&self) -> usize {
        usize::MAX
    }
}

pub(super) fn made(
    py: Python,
    limits: Option<Keywords>,
    operation: impl FnOnce(&Budget) -> Result<Transducer, TransducerError> + Send,
) -> PyResult<PyTransducer> {
    run(py, limits, operation).map(PyTransducer)
}

fn add_transition(
    builder: &mut TransducerBuilder,
    num_tapes: usize,
    (source, labels, target): (State, &Bound<PyAny>, State),
) -> PyResult<()> {
    let labels = collect(labels, |label| {
        Ok((label.is_instance_of::<PyRange>(), convert::symbols(label)?))
    })?;
    let Some((_, letters)) = labels.iter().find(|(is_range, _)| *is_range) else {
        let labels: Vec<_> = labels.iter().map(|(_, label)| *label.start()).collect();
        return builder
            .add_transition(source, &labels, target)
            .map_err(Raise::raise);
    };
    let silent = Symbol::EPSILON..=Symbol::EPSILON;
    let fits = labels
        .iter()
        .all(|(_, label)| label == letters || *label == silent);
    if !fits || labels.len() != num_tapes {
        let message = "a transition with a range has, for each tape, that range or EPSILON";
        return Err(exception("TransducerError", (message,)));
    }
    let tapes: Vec<_> = (0..num_tapes)
        .filter(|&tape| labels[tape].1 == *letters)
        .collect();
    builder
        .add_copy(source, letters.clone(), &tapes, target)
        .map_err(Raise::raise)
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
        fn restrict(tape: Size, language: NfaArg) -> Self = Transducer::restrict;

        /// The outputs for the inputs in `language`. For one input, pass its `Nfa.single_word`.
        fn image(language: NfaArg) -> PyNfa = Transducer::image;

        /// The inputs that have some output in `language`.
        fn preimage(language: NfaArg) -> PyNfa = Transducer::preimage;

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
            let [source, labels, target] = convert::triple(transition)?;
            let transition = (convert::state(&source)?, &labels, convert::state(&target)?);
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
        language: NfaArg,
        num_tapes: Size,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        made(py, limits, |budget| {
            Transducer::identity(&language.0, num_tapes.0, budget)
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
        pattern: NfaArg,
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
        pattern: NfaArg,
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

    /// Whether no tuple is accepted.
    fn is_empty(&self, py: Python) -> bool {
        py.detach(|| self.0.is_empty())
    }

    /// An accepted tuple of words, or None.
    fn find_tuple<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyTuple>>> {
        let words = py.detach(|| self.0.find_tuple());
        words
            .map(|words| PyTuple::new(py, words.into_iter().map(numbers)))
            .transpose()
    }

    /// Whether `words`, one for each tape, are accepted.
    #[pyo3(signature = (words, **limits))]
    fn accepts(&self, words: &Bound<PyAny>, limits: Option<Keywords>) -> PyResult<bool> {
        if words.is_instance_of::<PyString>() {
            return Err(PyTypeError::new_err(
                "expected one word for each tape, not one str",
            ));
        }
        let tuple = collect(words, convert::word)?;
        run(words.py(), limits, |budget| self.0.accepts(&tuple, budget))
    }

    /// Any number of accepted tuples in a row.
    fn star(&self, py: Python) -> Self {
        Self(py.detach(|| self.0.star()))
    }

    /// The transducer whose tape i is tape `tapes[i]` of this one.
    #[pyo3(signature = (tapes, **limits))]
    fn project(&self, tapes: &Bound<PyAny>, limits: Option<Keywords>) -> PyResult<Self> {
        let kept = collect(tapes, |tape| Ok(tape.extract::<Size>()?.0))?;
        made(tapes.py(), limits, |budget| self.0.project(&kept, budget))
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
        made(py, limits, |budget| {
            self.0.insert_tape(position.0, content, budget)
        })
    }

    /// Removes, in place, the states that lie on no accepting run.
    fn trim(&mut self, py: Python) {
        py.detach(|| self.0.trim());
    }

    fn __repr__(&self) -> String {
        let tapes = counted(self.num_tapes() as u64, "tape");
        format!(
            "<Transducer: {tapes}, {}>",
            counted(self.num_states() as u64, "state")
        )
    }
}
