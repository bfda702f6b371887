//! Python values as states, symbols, words and options, and back.

use std::ops::Bound::{Included, Unbounded};
use std::ops::{self, RangeInclusive};

use mata::{Count, State, Symbol, Word};
use pyo3::exceptions::{PyOverflowError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::pyclass::CompareOp;
use pyo3::types::{PyBytes, PyInt, PyRange, PyRangeMethods, PyString};

use crate::memory::check_memory;
use crate::results::listen;

/// Implements `FromPyObject` by a function of a `&Bound<PyAny>`.
macro_rules! extracted_by {
    ($type:ty, $function:expr) => {
        impl<'py> FromPyObject<'_, 'py> for $type {
            type Error = PyErr;

            fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
                let function: fn(&Bound<'py, PyAny>) -> PyResult<Self> = $function;
                function(&object)
            }
        }
    };
}
pub(crate) use extracted_by;

fn number(object: &Bound<PyAny>, what: &str, max: u64) -> PyResult<u64> {
    match object.extract::<u64>() {
        Ok(number) if number <= max => Ok(number),
        Err(error) if !error.is_instance_of::<PyOverflowError>(object.py()) => {
            let kind = object.get_type().name()?;
            let message = format!("{what} is an int, not {kind}");
            Err(PyTypeError::new_err(message))
        }
        _ => {
            let message = format!("{what} is from 0 to {max}, not {object}");
            Err(PyValueError::new_err(message))
        }
    }
}

pub(crate) fn state(object: &Bound<PyAny>) -> PyResult<State> {
    let number = number(object, "a state", State::LIMIT as u64 - 1)?;
    Ok(State::new(number as u32))
}

/// A number, or a character for its code point.
pub(crate) fn symbol(object: &Bound<PyAny>) -> PyResult<Symbol> {
    if object.is_instance_of::<PyString>() {
        let character = object.extract::<char>().map_err(|_| {
            let message = format!("a symbol is an int or one character, not {object:?}");
            PyValueError::new_err(message)
        })?;
        return Ok(character.into());
    }
    let number = number(object, "a symbol", u32::MAX.into())?;
    Ok(Symbol::new(number as u32))
}

/// One symbol, or a `range` of neighbouring ones.
pub(crate) fn symbols(object: &Bound<PyAny>) -> PyResult<RangeInclusive<Symbol>> {
    let Ok(range) = object.cast::<PyRange>() else {
        return symbol(object).map(|symbol| symbol..=symbol);
    };
    if range.step()? != 1 {
        return Err(PyValueError::new_err("a range of symbols has step 1"));
    }
    if !range.is_truthy()? {
        return Ok(Symbol::EPSILON..=Symbol::MIN);
    }
    Ok(symbol(&range.get_item(0)?)?..=symbol(&range.get_item(-1)?)?)
}

/// Now and then, stops a list of `count` items at Ctrl-C or at the memory limit.
pub(crate) fn pace(py: Python, count: usize, item_bytes: usize) -> PyResult<()> {
    if !count.is_multiple_of(4096) {
        return Ok(());
    }
    py.check_signals()?;
    check_memory("making a list", count.saturating_mul(item_bytes))
}

/// Converts the items of any iterable. An endless one stops at Ctrl-C or at the memory limit.
pub(crate) fn collect<'py, T>(
    iterable: &Bound<'py, PyAny>,
    mut convert: impl FnMut(&Bound<'py, PyAny>) -> PyResult<T>,
) -> PyResult<Vec<T>> {
    let mut items = Vec::new();
    for item in iterable.try_iter()? {
        items.push(convert(&item?)?);
        // An item may own a small allocation, and most end up in a larger table.
        pace(iterable.py(), items.len(), size_of::<T>() + 32)?;
    }
    Ok(items)
}

/// Unpacks any sequence of three.
pub(crate) fn triple<'py>(object: &Bound<'py, PyAny>) -> PyResult<[Bound<'py, PyAny>; 3]> {
    object.extract().map_err(|_| {
        let message = format!("a transition is (source, symbol, target), not {object:?}");
        PyTypeError::new_err(message)
    })
}

/// Collects the `letters` of `text`, a str or bytes, if they fit in the memory limit.
pub(crate) fn letters_of<T, C: FromIterator<T>>(
    text: &Bound<PyAny>,
    letters: impl Iterator<Item = T>,
) -> PyResult<C> {
    check_memory("reading a word", text.len()?.saturating_mul(size_of::<T>()))?;
    let heard = |(count, letter)| listen(text.py(), count).map(|()| letter);
    letters.enumerate().map(heard).collect()
}

pub(crate) fn word(object: &Bound<PyAny>) -> PyResult<Word> {
    match object.cast::<PyString>() {
        Ok(text) => letters_of(text, text.to_str()?.chars().map(Symbol::from)),
        Err(_) => collect(object, symbol),
    }
}

/// A count, length or position.
#[derive(Clone, Copy)]
pub(crate) struct Size(pub(crate) usize);
extracted_by!(Size, |object| {
    number(object, "a size", usize::MAX as u64).map(|size| Self(size as usize))
});

/// What `operations!` asks of an argument. Unlike an `Operand`, a size is passed by value.
impl Size {
    pub(crate) fn value(self) -> usize {
        self.0
    }

    pub(crate) fn share(self) -> Self {
        self
    }

    pub(crate) fn bytes(self) -> usize {
        0
    }
}

#[derive(Clone, Copy)]
pub(crate) struct StateArg(pub(crate) State);
extracted_by!(StateArg, |object| state(object).map(Self));

#[derive(Clone, Copy)]
pub(crate) struct SymbolArg(pub(crate) Symbol);
extracted_by!(SymbolArg, |object| symbol(object).map(Self));

#[derive(Default)]
pub(crate) struct StatesArg(pub(crate) Vec<State>);
extracted_by!(StatesArg, |object| collect(object, state).map(Self));

pub(crate) struct WordArg(pub(crate) Word);
extracted_by!(WordArg, |object| word(object).map(Self));

/// The value that goes with the string `given` for the option `name`.
pub(crate) fn choice<T: Copy>(name: &str, given: &str, choices: &[(&str, T)]) -> PyResult<T> {
    let found = choices.iter().find(|(text, _)| *text == given);
    found.map(|&(_, value)| value).ok_or_else(|| {
        let known: Vec<_> = choices
            .iter()
            .map(|(text, _)| format!("'{text}'"))
            .collect();
        let known = known.join(", ");
        PyValueError::new_err(format!("{name} is one of {known}, not '{given}'"))
    })
}

/// The lengths from `min` to `max`, which only a finite language can do without.
pub(crate) fn sampled_lengths(
    is_finite: impl FnOnce() -> PyResult<bool>,
    min: Size,
    max: Option<Size>,
) -> PyResult<RangeInclusive<usize>> {
    if max.is_none() && !is_finite()? {
        return Err(PyValueError::new_err(
            "sampling an infinite language needs a max_length",
        ));
    }
    Ok(min.0..=max.map_or(usize::MAX, |max| max.0))
}

/// `given`, or else a draw from Python's `random`.
pub(crate) fn seed_or_random(py: Python, given: Option<u64>) -> PyResult<u64> {
    match given {
        Some(seed) => Ok(seed),
        None => py
            .import("random")?
            .call_method1("getrandbits", (64,))?
            .extract(),
    }
}

pub(crate) fn symbol_range<'py>(
    py: Python<'py>,
    symbols: RangeInclusive<Symbol>,
) -> PyResult<Bound<'py, PyAny>> {
    let end = u64::from(symbols.end().get()) + 1;
    py.get_type::<PyRange>().call1((symbols.start().get(), end))
}

/// A Python `int` of any size.
pub(crate) struct BigInt(pub(crate) Count);
extracted_by!(BigInt, |object| {
    let number = object.cast::<PyInt>()?;
    let bytes = number
        .call_method0("bit_length")?
        .extract::<usize>()?
        .div_ceil(8);
    let digits = number.call_method1("to_bytes", (bytes, "little"))?;
    Ok(Self(Count::from_le_bytes(digits.extract()?)))
});

impl<'py> IntoPyObject<'py> for BigInt {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        let digits = PyBytes::new(py, &self.0.to_le_bytes());
        py.get_type::<PyInt>()
            .call_method1("from_bytes", (digits, "little"))
    }
}

/// Calls `function` of the Python half of the package on `object`.
pub(crate) fn delegate<'py>(
    module: &str,
    function: &str,
    object: &Bound<'py, PyAny>,
) -> PyResult<Bound<'py, PyAny>> {
    object
        .py()
        .import(module)?
        .call_method1(function, (object,))
}

/// `count` with `noun`, in the plural where needed.
pub(crate) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The numbers from `min` to `max`, or without end.
pub(crate) fn bounds(min: Size, max: Option<Size>) -> (ops::Bound<usize>, ops::Bound<usize>) {
    (
        Included(min.0),
        max.map_or(Unbounded, |max| Included(max.0)),
    )
}

/// The items of a mapping, or else `pairs` itself.
pub(crate) fn items<'py>(pairs: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    if pairs.hasattr("items")? {
        return pairs.call_method0("items");
    }
    Ok(pairs.clone())
}

/// `left <operator> right`, for two sets.
pub(crate) fn compare_sets<T>(
    operator: CompareOp,
    [left, right]: [&T; 2],
    is_equal: impl FnOnce() -> PyResult<bool>,
    within: impl Fn(&T, &T) -> PyResult<bool>,
) -> PyResult<bool> {
    Ok(match operator {
        CompareOp::Eq => is_equal()?,
        CompareOp::Ne => !is_equal()?,
        CompareOp::Le => within(left, right)?,
        CompareOp::Ge => within(right, left)?,
        CompareOp::Lt => within(left, right)? && !within(right, left)?,
        CompareOp::Gt => within(right, left)? && !within(left, right)?,
    })
}
