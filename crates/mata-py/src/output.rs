//! The ways out that automata, languages and transducers share: text, files, pictures and pickles.

use std::path::PathBuf;

use pyo3::prelude::*;

use crate::errors::os_error;

/// Writes a file so that a failure or an interrupt leaves the old one whole.
#[pyfunction]
pub(crate) fn write_atomically(py: Python, path: PathBuf, contents: &[u8]) -> PyResult<()> {
    let written = py.detach(|| mata::write_atomically(&path, contents));
    written.map_err(|error| os_error(&error, Some(&path.to_string_lossy())))
}

/// Adds the shared methods to a class. `$automaton` turns the object's value into an automaton,
/// given a budget.
macro_rules! output_methods {
    ($class:ident, $automaton:path) => {
        #[pymethods]
        impl $class {
            /// As .mata text of one section.
            #[pyo3(signature = (**limits))]
            fn to_mata(&self, py: Python, limits: Option<Keywords>) -> PyResult<String> {
                self.to_text(py, "mata", limits)
            }

            /// As text in `format`: "mata", "explicit", "ba", "timbuk", "att", "att-symbols",
            /// "foma", "hfst", "jflap", "dot" or "aalpy". A `WriteWarning` says what its own tools
            /// would misread.
            #[pyo3(signature = (format, **limits))]
            fn to_text(
                &self,
                py: Python,
                format: &str,
                limits: Option<Keywords>,
            ) -> PyResult<String> {
                let format = $crate::reading::format_named(format, mata::Format::can_be_written)?;
                let written = self.unary(py, limits, move |value, budget| {
                    mata::to_text(&*$automaton(value, budget)?, format, budget)
                })?;
                for message in written.warnings() {
                    $crate::reading::warn_as(py, "WriteWarning", message.clone())?;
                }
                Ok(written.into_text())
            }

            /// Writes a file in a format of `to_text`. A failure leaves the old file whole.
            #[pyo3(signature = (path, *, format = "mata", **limits))]
            fn save(
                &self,
                py: Python,
                path: PathBuf,
                format: &str,
                limits: Option<Keywords>,
            ) -> PyResult<()> {
                let text = self.to_text(py, format, limits)?;
                $crate::output::write_atomically(py, path, text.as_bytes())
            }

            /// As a picture in Graphviz's DOT language. `plot` has styles.
            #[pyo3(signature = (**limits))]
            fn to_dot(&self, py: Python, limits: Option<Keywords>) -> PyResult<String> {
                self.unary(py, limits, |value, budget| {
                    Ok::<_, mata::Error>($automaton(value, budget)?.try_to_dot(budget)?)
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
