//! `solve` and `Solver`: SMT-LIB scripts.

use mata::solve::{self as smt, Answer, Response, ScriptError, Solver, Value, Verdict};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyBytes, PyDict, PyInt};

use crate::limits::{Keywords, run};

/// The verdict of the last `check-sat` of an SMT-LIB script, or on all of its assertions if it has
/// none. A limit makes the answer "unknown", and a wrong command raises `ParseError`.
///
/// >>> solve('(declare-const x String) (assert (= (str.++ x x) "abab"))').model
/// {'x': 'ab'}
#[pyfunction]
#[pyo3(signature = (script, **limits))]
pub(crate) fn solve<'py>(
    py: Python<'py>,
    script: &str,
    limits: Option<Keywords>,
) -> PyResult<Bound<'py, PyAny>> {
    verdict(py, &run(py, limits, |budget| smt::solve(script, budget))?)
}

/// A solver that keeps its declarations, assertions and options from one script to the next.
#[pyclass(name = "Solver", module = "mata")]
pub(crate) struct PySolver(Solver);

#[pymethods]
impl PySolver {
    #[new]
    fn new() -> Self {
        Self(Solver::new())
    }

    /// Carries out SMT-LIB commands, and returns their responses: a `Verdict` for each `check-sat`,
    /// and text for the others that have one. It stops at a wrong command, with `ParseError`.
    #[pyo3(signature = (script, **limits))]
    fn run<'py>(
        &mut self,
        py: Python<'py>,
        script: &str,
        limits: Option<Keywords>,
    ) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let responses = run(py, limits, |budget| {
            let checked = |response| match response {
                Response::Error(error) => Err(error),
                other => Ok(other),
            };
            self.0
                .run(script.as_bytes(), budget)
                .map(checked)
                .collect::<Result<Vec<_>, ScriptError>>()
        })?;
        let convert = |response: &Response| match response {
            Response::Verdict(own) => verdict(py, own),
            other => other.to_string().into_bound_py_any(py),
        };
        responses.iter().map(convert).collect()
    }
}

fn verdict<'py>(py: Python<'py>, verdict: &Verdict) -> PyResult<Bound<'py, PyAny>> {
    let model = PyDict::new(py);
    for (name, own) in verdict.model() {
        model.set_item(name, value(py, own)?)?;
    }
    let (answer, reason) = (verdict.answer(), verdict.reason());
    let fields = (
        answer.to_string(),
        (answer == Answer::Sat).then_some(model),
        reason.map(ToString::to_string),
        reason.is_some_and(|it| it.is_limit()),
    );
    py.import("mata._types")?.call_method1("Verdict", fields)
}

fn value<'py>(py: Python<'py>, value: &Value) -> PyResult<Bound<'py, PyAny>> {
    match value {
        Value::Bool(holds) => holds.into_bound_py_any(py),
        Value::Int(number) => {
            let (digits, signed) = (
                PyBytes::new(py, &number.to_le_bytes()),
                [("signed", true)].into_py_dict(py)?,
            );
            py.get_type::<PyInt>()
                .call_method("from_bytes", (digits, "little"), Some(&signed))
        }
        Value::String(characters) => {
            let units = Vec::from_iter(characters.iter().flat_map(|it| it.to_le_bytes()));
            PyBytes::new(py, &units).call_method1("decode", ("utf-32-le", "surrogatepass"))
        }
        other => other.to_string().into_bound_py_any(py),
    }
}
