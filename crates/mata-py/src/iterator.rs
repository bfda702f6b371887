//! One Python iterator for all lazy results.

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::editing::exclusive;

type Next = dyn FnMut(Python) -> PyResult<Option<Py<PyAny>>> + Send + Sync;

/// A lazy iterator. Later edits of the automaton that it came from do not affect it.
#[pyclass(name = "Iterator", module = "mata._mata")]
pub(crate) struct Lazy(Box<Next>);

impl Lazy {
    pub(crate) fn new<T: for<'py> IntoPyObject<'py>>(
        mut items: impl Iterator<Item = T> + Send + Sync + 'static,
    ) -> Self {
        Self::from_fn(move |_| Ok(items.next()))
    }

    pub(crate) fn from_fn<T: for<'py> IntoPyObject<'py>>(
        mut next: impl FnMut(Python) -> PyResult<Option<T>> + Send + Sync + 'static,
    ) -> Self {
        Self(Box::new(move |py| {
            next(py)?.map(|item| item.into_py_any(py)).transpose()
        }))
    }
}

#[pymethods]
impl Lazy {
    fn __iter__(this: Bound<'_, Self>) -> Bound<'_, Self> {
        this
    }

    fn __next__(this: &Bound<Self>) -> PyResult<Option<Py<PyAny>>> {
        // `list` does not look for Ctrl-C while it drains an iterator.
        this.py().check_signals()?;
        (exclusive(this)?.0)(this.py())
    }
}
