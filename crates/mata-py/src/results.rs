//! Results that can have many millions of items, so that Ctrl-C has to be heard while they become
//! Python objects.

use mata::{Path, State, StateSet};
use pyo3::prelude::*;
use pyo3::types::frozenset::PyFrozenSetBuilder;
use pyo3::types::{PyFrozenSet, PyList};

/// So many items are converted between two looks for Ctrl-C.
const BATCH: usize = 1 << 14;

/// Looks for Ctrl-C now and then, while `count` goes up.
pub(crate) fn listen(py: Python, count: usize) -> PyResult<()> {
    match (count + 1).is_multiple_of(BATCH) {
        true => py.check_signals(),
        false => Ok(()),
    }
}

/// A `list`.
pub(crate) struct List<T>(Vec<T>);

/// A list of states or symbols.
pub(crate) type Numbers = List<u32>;

pub(crate) fn numbers<T: Into<u32>>(ids: impl IntoIterator<Item = T>) -> Numbers {
    ids.into_iter().map(Into::into).collect()
}

/// The states of a path, and the symbols between them.
pub(crate) type Run = (Numbers, Numbers);

pub(crate) fn run_of(path: Path) -> Run {
    let states = numbers(path.states().iter().copied());
    (states, numbers(path.symbols().iter().copied()))
}

impl<T> From<Vec<T>> for List<T> {
    fn from(items: Vec<T>) -> Self {
        Self(items)
    }
}

impl<T> FromIterator<T> for List<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self(items.into_iter().collect())
    }
}

impl<'py, T: IntoPyObject<'py>> IntoPyObject<'py> for List<T> {
    type Target = PyList;
    type Output = Bound<'py, PyList>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        let mut items = self.0.into_iter();
        let list = PyList::new(py, items.by_ref().take(BATCH))?;
        for (count, item) in items.enumerate() {
            list.append(item)?;
            listen(py, count)?;
        }
        Ok(list)
    }
}

/// A `frozenset` of states.
pub(crate) struct States(Vec<State>);

impl From<&[State]> for States {
    fn from(states: &[State]) -> Self {
        Self(states.to_vec())
    }
}

impl From<StateSet> for States {
    fn from(states: StateSet) -> Self {
        states.as_slice().into()
    }
}

impl<'py> IntoPyObject<'py> for States {
    type Target = PyFrozenSet;
    type Output = Bound<'py, PyFrozenSet>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        let mut set = PyFrozenSetBuilder::new(py)?;
        for (count, state) in self.0.into_iter().enumerate() {
            set.add(state.get())?;
            listen(py, count)?;
        }
        Ok(set.finalize())
    }
}
