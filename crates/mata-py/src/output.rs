//! The ways out that automata, languages and transducers share: text, files, pictures and pickles.

use std::path::PathBuf;

use mata::{Automaton, Budget, LimitError};
use pyo3::prelude::*;

use crate::errors::os_error;

/// A file format, by the method that writes it.
pub(crate) type Writer = fn(&Automaton, &Budget) -> Result<String, LimitError>;

/// Writes a file so that a failure or an interrupt leaves the old one whole.
#[pyfunction]
pub(crate) fn write_atomically(py: Python, path: PathBuf, contents: &[u8]) -> PyResult<()> {
    let written = py.detach(|| mata::write_atomically(&path, contents));
    written.map_err(|error| os_error(&error, Some(&path.to_string_lossy())))
}

/// Adds the shared methods to a class. `$write` turns the object's value into text, given a
/// [`Writer`] and a budget.
macro_rules! output_methods {
    ($class:ident, $write:path) => {
        #[pymethods]
        impl $class {
            /// As .mata text of one section.
            #[pyo3(signature = (**limits))]
            fn to_mata(&self, py: Python, limits: Option<Keywords>) -> PyResult<String> {
                self.unary(py, limits, |value, budget| {
                    $write(value, mata::Automaton::try_to_mata, budget)
                })
            }

            /// Writes a .mata file. A failure leaves the old file whole.
            #[pyo3(signature = (path, **limits))]
            fn save(&self, py: Python, path: PathBuf, limits: Option<Keywords>) -> PyResult<()> {
                $crate::output::write_atomically(py, path, self.to_mata(py, limits)?.as_bytes())
            }

            /// As a picture in Graphviz's DOT language. `plot` has styles.
            #[pyo3(signature = (**limits))]
            fn to_dot(&self, py: Python, limits: Option<Keywords>) -> PyResult<String> {
                self.unary(py, limits, |value, budget| {
                    $write(value, mata::Automaton::try_to_dot, budget)
                })
            }

            #[pyo3(signature = (**_options))]
            fn _repr_mimebundle_<'py>(
                this: &Bound<'py, Self>,
                _options: Option<Keywords>,
            ) -> PyResult<Bound<'py, PyAny>> {
                $crate::convert::delegate("mata._plotting", "inline", this)
            }
        }

        $crate::output::pickled!($class);
    };
}
pub(crate) use output_methods;

/// Lets `mata._pickling` pickle a class.
macro_rules! pickled {
    ($class:ident) => {
        #[pymethods]
        impl $class {
            fn __reduce__<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
                $crate::convert::delegate("mata._pickling", "reduce", this)
            }
        }
    };
}
pub(crate) use pickled;
