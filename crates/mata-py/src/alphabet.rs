//! `Alphabet` and `SymbolNames`.

use std::sync::Arc;

use mata::{Alphabet, Symbol, SymbolNames};
use pyo3::exceptions::PyKeyError;
use pyo3::prelude::*;
use pyo3::types::{PyRange, PyRangeMethods};

use crate::convert::{self, SymbolArg, collect, extracted_by, symbol_range};
use crate::iterator::Lazy;
use crate::operand::Operand;
use crate::output::pickled;

/// An immutable set of symbols, kept as ranges. A complement is taken over one of these.
///
/// `symbols` has ints, characters and ranges: `Alphabet("abc")`, `Alphabet(range(256))`,
/// `Alphabet([0, range(10, 20)])`. Whatever takes an alphabet takes such an iterable too.
///
/// >>> letters = Alphabet(["_", range(ord("a"), ord("z") + 1)])
/// >>> len(letters), ord("q") in letters, letters.ranges()
/// (27, True, [range(95, 96), range(97, 123)])
#[pyclass(name = "Alphabet", module = "mata", frozen, eq, hash)]
#[derive(PartialEq, Hash)]
pub(crate) struct PyAlphabet(pub(crate) Arc<Alphabet>);

impl From<Alphabet> for PyAlphabet {
    fn from(alphabet: Alphabet) -> Self {
        Self(Arc::new(alphabet))
    }
}

#[derive(Default)]
pub(crate) struct AlphabetArg(pub(crate) Arc<Alphabet>);
extracted_by!(AlphabetArg, |object| {
    if let Ok(alphabet) = object.cast::<PyAlphabet>() {
        return Ok(Self(Arc::clone(&alphabet.get().0)));
    }
    let ranges = match object.cast::<PyRange>() {
        Ok(range) if range.step()? == 1 => vec![convert::symbols(object)?],
        _ => collect(object, convert::symbols)?,
    };
    Ok(Self(Arc::new(Alphabet::from_ranges(ranges))))
});

impl Operand for AlphabetArg {
    type Value = Alphabet;

    fn value(&self) -> &Alphabet {
        &self.0
    }

    fn share(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

#[pymethods]
impl PyAlphabet {
    #[new]
    #[pyo3(signature = (symbols = AlphabetArg::default()), text_signature = "(symbols=())")]
    fn new(symbols: AlphabetArg) -> Self {
        Self(symbols.0)
    }

    /// The maximal ranges of symbols, ascending.
    fn ranges<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let ranges = self.0.ranges();
        ranges.map(|range| symbol_range(py, range)).collect()
    }

    fn __len__(&self) -> usize {
        usize::try_from(self.0.len()).unwrap_or(usize::MAX)
    }

    fn __contains__(&self, symbol: &Bound<PyAny>) -> bool {
        convert::symbol(symbol).is_ok_and(|symbol| self.0.contains(symbol))
    }

    fn __iter__(&self) -> Lazy {
        let ranges: Vec<_> = self.0.ranges().collect();
        let ranges = ranges.into_iter();
        Lazy::new(ranges.flat_map(|range| range.start().get()..=range.end().get()))
    }

    fn __or__(&self, other: &Self) -> Self {
        self.0.union(&other.0).into()
    }

    fn __repr__(&self) -> String {
        let parts = self.0.ranges().map(|range| match range.into_inner() {
            (first, last) if first == last => first.to_string(),
            (first, last) => format!("range({first}, {})", u64::from(last.get()) + 1),
        });
        format!("Alphabet([{}])", parts.collect::<Vec<_>>().join(", "))
    }
}

/// Names for the symbols 0, 1, 2 and so on, numbered in the order they are first seen.
///
/// `names[symbol]` is a name, and iteration gives the names in order.
///
/// >>> names = SymbolNames(["send", "ack"])
/// >>> names.intern("close"), names.symbol("ack"), names[0]
/// (2, 1, 'send')
#[pyclass(name = "SymbolNames", module = "mata", eq, mapping)]
#[derive(PartialEq)]
pub(crate) struct PySymbolNames(pub(crate) SymbolNames);

impl PySymbolNames {
    fn all(&self) -> Vec<String> {
        self.0.iter().map(|(_, name)| name.to_owned()).collect()
    }
}

#[pymethods]
impl PySymbolNames {
    #[new]
    #[pyo3(signature = (names = None), text_signature = "(names=())")]
    fn new(names: Option<&Bound<PyAny>>) -> PyResult<Self> {
        let names = names.map(|names| collect(names, |name| name.extract::<String>()));
        Ok(Self(names.transpose()?.into_iter().flatten().collect()))
    }

    /// The symbol called `name`, which is added if it is new.
    fn intern(&mut self, name: &str) -> u32 {
        self.0.intern(name).get()
    }

    /// The symbol called `name`, or None.
    fn symbol(&self, name: &str) -> Option<u32> {
        self.0.symbol(name).map(Symbol::get)
    }

    /// The symbols that have a name.
    #[getter]
    fn alphabet(&self) -> PyAlphabet {
        self.0.alphabet().into()
    }

    fn __getitem__(&self, symbol: SymbolArg) -> PyResult<&str> {
        let name = self.0.name(symbol.0);
        name.ok_or_else(|| PyKeyError::new_err(symbol.0.get()))
    }

    fn __len__(&self) -> usize {
        self.0.len()
    }

    fn __iter__(&self) -> Lazy {
        Lazy::new(self.all().into_iter())
    }

    fn __repr__(&self, py: Python) -> PyResult<String> {
        Ok(format!("SymbolNames({})", self.all().into_pyobject(py)?))
    }
}

pickled!(PyAlphabet);
pickled!(PySymbolNames);
