//! Automata and languages as what a transducer reads and writes.

use std::sync::Arc;

use mata::{Budget, Language, LegendKind, Nfa, SymbolNames};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use crate::convert::extracted_by;
use crate::language::PyLanguage;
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
pub(super) fn table_for<'a>(
    language: &Language,
    table: Option<&'a SymbolNames>,
) -> Option<&'a SymbolNames> {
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
