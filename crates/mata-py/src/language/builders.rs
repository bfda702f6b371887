//! Languages from transitions and from words.

use mata::chars::Universe;
use mata::{AutomatonBuilder, Language};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyInt, PyString};

use super::PyLanguage;
use crate::convert::{collect, triple};
use crate::limits::{Keywords, run, run_shared};
use crate::nfa::NfaArg;
use crate::operand::Operand;
use crate::reading::warn;
use crate::syntax::text_of;

/// A str, or an int for its digits.
fn name(object: &Bound<PyAny>) -> PyResult<String> {
    if object.is_instance_of::<PyString>() {
        return object.extract();
    }
    if object.is_exact_instance_of::<PyInt>() {
        return object.str()?.extract();
    }
    let message = format!("a name is a str or an int, not {object:?}");
    Err(PyTypeError::new_err(message))
}

/// One name, or any iterable of them.
fn names(states: &Bound<PyAny>) -> PyResult<Vec<String>> {
    match states.is_instance_of::<PyString>() || states.is_instance_of::<PyInt>() {
        true => Ok(vec![name(states)?]),
        false => collect(states, name),
    }
}

#[pymethods]
impl PyLanguage {
    /// The language of an automaton whose states and letters have names.
    ///
    /// `transitions` has (source, letter, target) triples, where the letter None or "" reads nothing.
    /// `initial` and `finals` are one state each, or any number. `alphabet` adds letters that a
    /// complement is relative to. A name is a str, or an int for its digits. A final state that
    /// nothing else names gets a `ParseWarning`.
    ///
    /// >>> steps = [("idle", "send", "busy"), ("busy", "ack", "idle")]
    /// >>> protocol = Language.from_transitions(steps, initial="idle", finals="idle")
    /// >>> ("send", "ack") in protocol, ("send", "send") in protocol
    /// (True, False)
    #[staticmethod]
    #[pyo3(signature = (transitions, initial, finals, *, alphabet = None, **limits))]
    fn from_transitions(
        transitions: &Bound<PyAny>,
        initial: &Bound<PyAny>,
        finals: &Bound<PyAny>,
        alphabet: Option<&Bound<PyAny>>,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        let mut builder = AutomatonBuilder::new();
        (names(initial)?.iter()).for_each(|state| builder.add_initial(state));
        collect(transitions, |transition| {
            let [source, letter, target] = triple(transition)?;
            let letter = (!letter.is_none()).then(|| name(&letter)).transpose()?;
            let letter = letter.as_deref().filter(|letter| !letter.is_empty());
            builder.add_transition(&name(&source)?, letter, &name(&target)?);
            Ok(())
        })?;
        let finals = names(finals)?;
        if let Some(state) = finals.iter().find(|it| !builder.has_state(it)) {
            let message = format!(
                "the final state {state:?} is not initial, and is in no transition; is it misspelled?"
            );
            warn(transitions.py(), message)?;
        }
        finals.iter().for_each(|state| builder.add_final(state));
        if let Some(alphabet) = alphabet {
            (collect(alphabet, name)?.iter()).for_each(|letter| builder.add_letter(letter));
        }
        let build = |budget: &_| Language::try_from(builder.finish(budget)?);
        run(transitions.py(), limits, build).map(Self)
    }

    /// The language of these `words`, by its minimal deterministic automaton. They are all str or
    /// all bytes, may repeat, and come in any order.
    ///
    /// >>> words = Language.from_words(["tap", "top", "taps", "tops"])
    /// >>> words.num_states, words.count_words()
    /// (5, 4)
    #[staticmethod]
    #[pyo3(signature = (words, **limits))]
    fn from_words(words: &Bound<PyAny>, limits: Option<Keywords>) -> PyResult<Self> {
        if text_of(words)?.is_some() {
            return Err(PyTypeError::new_err(
                "from_words takes a list of words, not one word",
            ));
        }
        let (mut text, mut are_bytes) = (String::new(), None);
        let spans = collect(words, |word| {
            let is_bytes = word.is_instance_of::<PyBytes>();
            let own = text_of(word)?.filter(|_| *are_bytes.get_or_insert(is_bytes) == is_bytes);
            let message = || format!("the words are all str or all bytes, and one is {word:?}");
            let start = text.len();
            text += &own.ok_or_else(|| PyTypeError::new_err(message()))?;
            Ok(start..text.len())
        })?;
        let universe = if are_bytes == Some(true) {
            Universe::Bytes
        } else {
            Universe::Unicode
        };
        run_shared(words.py(), limits, 16 * text.len(), move |budget| {
            let words = spans.iter().map(|span| &text[span.clone()]);
            Language::from_words(words, universe, budget).map(Self)
        })
    }

    /// The language of Unicode text whose code points `nfa` reads.
    #[staticmethod]
    #[pyo3(signature = (nfa, **limits))]
    fn from_code_points(py: Python, nfa: NfaArg, limits: Option<Keywords>) -> PyResult<Self> {
        nfa.unary(py, limits, |nfa, budget| {
            Language::from_code_points(nfa, Universe::Unicode, budget).map(Self)
        })
    }
}
