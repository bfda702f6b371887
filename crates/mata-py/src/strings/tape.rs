//! Automata and languages as what a transducer reads and writes.

use std::sync::Arc;

use mata::strings::{Transducer, TransducerError};
use mata::{Budget, Language, LegendKind, Nfa, SymbolNames};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use super::transducer::PyTransducer;
use crate::alphabet::PySymbolNames;
use crate::convert::extracted_by;
use crate::language::PyLanguage;
use crate::limits::{Keywords, run_shared};
use crate::nfa::{NfaArg, PyNfa};
use crate::operand::{Operand, shared_operand};

/// An `Nfa`, or a `Language` as its code points.
pub(super) struct TapeArg(pub(super) Arc<Nfa>);
shared_operand!(TapeArg, Nfa);
extracted_by!(TapeArg, |object| Self::new(object, None));

impl TapeArg {
    /// A language of names gets the numbers that they have in a transducer's `table`.
    pub(super) fn new(object: &Bound<PyAny>, table: Option<&SymbolNames>) -> PyResult<Self> {
        let Ok(language) = object.cast::<PyLanguage>() else {
            return Ok(Self(expect_nfa(object)?.0));
        };
        let table = table_for(&language.get().0, table).cloned();
        let on_tape = move |it: &Language, budget: &Budget| it.on_tape(table.as_ref(), budget);
        Ok(Self(Arc::new(language.get().unary(
            object.py(),
            None,
            on_tape,
        )?)))
    }
}

/// The table by which to number the letters of `language`. A language of numbers needs none. One of
/// characters gets it too, so that the mismatch is reported.
fn table_for<'a>(language: &Language, table: Option<&'a SymbolNames>) -> Option<&'a SymbolNames> {
    table.filter(|_| language.legend().kind() != LegendKind::Numbers)
}

/// An `Nfa`, where a `Language` would have done too.
pub(crate) fn expect_nfa(object: &Bound<PyAny>) -> PyResult<NfaArg> {
    if object.is_instance_of::<PyNfa>() {
        return object.extract();
    }
    let message = format!(
        "expected an Nfa or a Language, not {}",
        object.get_type().name()?
    );
    Err(PyTypeError::new_err(message))
}

type OfNfa = fn(&Transducer, &Nfa, &Budget) -> Result<Nfa, TransducerError>;
type OfLanguage =
    fn(&Language, &Transducer, Option<&SymbolNames>, &Budget) -> Result<Language, mata::Error>;

impl PyTransducer {
    /// Answers an `Nfa` with an `Nfa`, and a `Language` with a `Language`.
    fn image_by<'py>(
        &self,
        words: &Bound<'py, PyAny>,
        names: Option<&PySymbolNames>,
        limits: Option<Keywords>,
        (of_nfa, of_language): (OfNfa, OfLanguage),
    ) -> PyResult<Bound<'py, PyAny>> {
        let (py, this, names) = (words.py(), self.share(), names.map(|it| it.0.clone()));
        if let Ok(language) = words.cast::<PyLanguage>() {
            let language = language.get().share();
            let result = run_shared(py, limits, this.bytes() + language.bytes(), move |budget| {
                let own_names = table_for(&language.0, this.0.table());
                of_language(
                    &language.0,
                    this.0.transducer(),
                    names.as_ref().or(own_names),
                    budget,
                )
            });
            return PyLanguage(result?).into_bound_py_any(py);
        }
        let nfa = expect_nfa(words)?;
        if names.is_some() {
            return Err(PyTypeError::new_err(
                "names go with a Language: an Nfa has numbers",
            ));
        }
        let result = run_shared(py, limits, this.bytes() + nfa.bytes(), move |budget| {
            of_nfa(this.0.transducer(), &nfa.0, budget)
        });
        PyNfa::from(result?).into_bound_py_any(py)
    }
}

#[pymethods]
impl PyTransducer {
    /// The outputs for the inputs in `language`: an `Nfa` for an `Nfa`, and for a `Language` one in the
    /// same kind of letters.
    ///
    /// A character is its code point. For a language of names, `names` says what the transducer's
    /// symbols are called. By default those are the names of its file, and if it has none, the
    /// language's names are read as characters.
    #[pyo3(signature = (language, *, names = None, **limits))]
    fn image<'py>(
        &self,
        language: &Bound<'py, PyAny>,
        names: Option<&PySymbolNames>,
        limits: Option<Keywords>,
    ) -> PyResult<Bound<'py, PyAny>> {
        self.image_by(
            language,
            names,
            limits,
            (Transducer::image, Language::image),
        )
    }

    /// Like `image`, the inputs that have some output in `language`.
    #[pyo3(signature = (language, *, names = None, **limits))]
    fn preimage<'py>(
        &self,
        language: &Bound<'py, PyAny>,
        names: Option<&PySymbolNames>,
        limits: Option<Keywords>,
    ) -> PyResult<Bound<'py, PyAny>> {
        self.image_by(
            language,
            names,
            limits,
            (Transducer::preimage, Language::preimage),
        )
    }
}
