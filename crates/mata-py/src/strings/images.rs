//! `Transducer`: the images of automata and languages.

use mata::strings::{Transducer, TransducerError};
use mata::{Budget, Language, Nfa, SymbolNames};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use super::tape::{expect_nfa, table_for};
use super::transducer::PyTransducer;
use crate::alphabet::PySymbolNames;
use crate::language::PyLanguage;
use crate::limits::{Keywords, run_shared};
use crate::nfa::PyNfa;
use crate::operand::Operand;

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
    ///
    /// >>> undash = Transducer.replace_all("-", "", range(128))
    /// >>> list(undash.image(Language.from_regex("a-[bc]-?")))
    /// ['ab', 'ac']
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
