//! Words in the user's own letters, as Python values.

use mata::chars::Universe;
use mata::{BitVector, Legend, LegendKind, Letter, Letters};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyBytes, PyString, PyTuple};

use crate::convert::{self, collect, letters_of};
use crate::results::listen;

/// The Python type of a language's words.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Spelling {
    Text,
    Bytes,
    Names,
    Numbers,
    BitVectors,
}

impl Spelling {
    pub(super) fn of(legend: &Legend) -> Self {
        match (legend.kind(), legend.universe()) {
            (_, Some(Universe::Bytes)) => Self::Bytes,
            (_, Some(_)) => Self::Text,
            (LegendKind::Numbers, _) => Self::Numbers,
            (LegendKind::BitVectors, _) => Self::BitVectors,
            _ => Self::Names,
        }
    }

    pub(super) fn noun(self) -> &'static str {
        match self {
            Self::Text => "characters",
            Self::Bytes => "bytes",
            Self::Names => "names",
            Self::Numbers => "numbers",
            Self::BitVectors => "bit vectors",
        }
    }

    pub(super) fn word(self, letters: Letters) -> Spelled {
        Spelled {
            spelling: self,
            letters,
        }
    }

    /// The letters of a str, of bytes, or of any iterable of letters.
    pub(super) fn letters(self, word: &Bound<PyAny>) -> PyResult<Letters> {
        if self != Self::BitVectors {
            if let Ok(text) = word.cast::<PyString>() {
                return letters_of(word, text.to_str()?.chars().map(Letter::Char));
            }
            if let Ok(bytes) = word.cast::<PyBytes>() {
                let characters = bytes.as_bytes().iter().copied().map(char::from);
                return letters_of(word, characters.map(Letter::Char));
            }
        }
        Ok(collect(word, |letter| self.letter(letter))?
            .into_iter()
            .collect())
    }

    fn letter(self, letter: &Bound<PyAny>) -> PyResult<Letter> {
        match self {
            Self::BitVectors => {
                let Ok(items) = letter.call_method0("items") else {
                    let message = format!("a bit vector is a dict of variables, not {letter:?}");
                    return Err(PyTypeError::new_err(message));
                };
                let bits = collect(&items, |item| {
                    let (name, value) = item.extract::<(String, Bound<PyAny>)>()?;
                    Ok((name, value.is_truthy()?))
                });
                Ok(Letter::Bits(bits?.into_iter().collect::<BitVector>()))
            }
            Self::Names if letter.is_instance_of::<PyString>() => {
                Ok(Letter::Name(letter.extract()?))
            }
            Self::Names | Self::Numbers => Ok(Letter::Name(convert::symbol(letter)?.to_string())),
            Self::Text | Self::Bytes => {
                let character = char::try_from(convert::symbol(letter)?.get());
                let invalid = |_| PyValueError::new_err(format!("{letter:?} is not a character"));
                character.map(Letter::Char).map_err(invalid)
            }
        }
    }
}

/// A word on its way to Python.
pub(crate) struct Spelled {
    spelling: Spelling,
    letters: Letters,
}

impl Spelled {
    pub(super) fn len(&self) -> usize {
        self.letters.len()
    }
}

impl<'py> IntoPyObject<'py> for Spelled {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        let letter = |letter: &Letter| match letter {
            Letter::Bits(vector) => {
                let pairs = vector.variables().iter().zip(vector.bits());
                Ok(pairs.into_py_dict(py)?.into_any())
            }
            Letter::Name(number) if self.spelling == Spelling::Numbers => {
                number.parse::<u32>()?.into_bound_py_any(py)
            }
            Letter::Name(name) => name.into_bound_py_any(py),
            other => other.to_string().into_bound_py_any(py),
        };
        match (self.spelling, self.letters.to_text()) {
            (Spelling::Text, Some(text)) => text.into_bound_py_any(py),
            (Spelling::Bytes, Some(text)) => {
                PyString::new(py, &text).call_method1("encode", ("latin-1",))
            }
            _ => {
                let letters = self.letters.as_slice().iter().enumerate();
                let letters =
                    letters.map(|(count, it)| listen(py, count).and_then(|()| letter(it)));
                Ok(PyTuple::new(py, letters.collect::<PyResult<Vec<_>>>()?)?.into_any())
            }
        }
    }
}
