//! Words on their way into a transducer and out of it.

use std::borrow::Cow;

use mata::{Symbol, SymbolNames, Word};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString, PyTuple};

use crate::convert::{self, collect};
use crate::results::numbers;

/// The Python type of an input word. The output gets the same one.
pub(super) enum Spelling {
    Text,
    Bytes,
    Numbers,
    Names,
}

/// The symbols of `word`. For a transducer with a table of `names`, a str is a name. The transducer
/// may pass on letters that it does not know, so a new name is added to a copy of the table.
pub(super) fn read(
    word: &Bound<PyAny>,
    names: Option<&mut Cow<SymbolNames>>,
) -> PyResult<(Word, Spelling)> {
    if let Some(names) = names {
        let mut spelling = Spelling::Names;
        let symbols = collect(word, |letter| match letter.cast::<PyString>() {
            Ok(name) => {
                let name = name.to_str()?;
                Ok((names.symbol(name)).unwrap_or_else(|| names.to_mut().intern(name)))
            }
            Err(_) => {
                spelling = Spelling::Numbers;
                convert::symbol(letter)
            }
        })?;
        return Ok((symbols, spelling));
    }
    let spelling = match word {
        _ if word.is_instance_of::<PyString>() => Spelling::Text,
        _ if word.is_instance_of::<PyBytes>() => Spelling::Bytes,
        _ => Spelling::Numbers,
    };
    Ok((convert::word(word)?, spelling))
}

impl Spelling {
    pub(super) fn write<'py>(
        &self,
        py: Python<'py>,
        word: Word,
        names: Option<&SymbolNames>,
    ) -> PyResult<Bound<'py, PyAny>> {
        fn all<T, C: FromIterator<T>>(
            word: &[Symbol],
            kind: &str,
            letter: impl Fn(Symbol) -> Option<T>,
        ) -> PyResult<C> {
            let unfit = |symbol| {
                PyValueError::new_err(format!(
                    "the transducer writes symbol {symbol}, which is no {kind}: \
                     give the word as a list of numbers"
                ))
            };
            word.iter()
                .map(|&it| letter(it).ok_or_else(|| unfit(it)))
                .collect()
        }
        match self {
            Self::Numbers => numbers(word).into_bound_py_any(py),
            Self::Text => all::<_, String>(&word, "character", |it| char::from_u32(it.get()))?
                .into_bound_py_any(py),
            Self::Bytes => {
                let bytes: Vec<u8> = all(&word, "byte", |it| it.get().try_into().ok())?;
                Ok(PyBytes::new(py, &bytes).into_any())
            }
            Self::Names => {
                let names: Vec<&str> = all(&word, "name", |it| names?.name(it))?;
                Ok(PyTuple::new(py, names)?.into_any())
            }
        }
    }
}
