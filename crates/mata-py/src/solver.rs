//! `solve`, `Solver` and `solve_mona`: SMT-LIB scripts and MONA programs.

use std::path::PathBuf;

use mata::solve::{
    self as smt, Answer, Example, MonaProgram, Response, ScriptError, Solver, Value, Verdict,
};
use mata::{Budget, Encoding, ParseError};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyBytes, PyDict, PyFrozenSet, PyInt, PyString};

use crate::editing::exclusive;
use crate::errors::Raise;
use crate::limits::{Keywords, run};
use crate::reading::warn;
use crate::signals::is_interrupted;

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

/// Decides a formula of WS1S or M2L-Str, in MONA's language. A limit makes the answer "unknown", and
/// a wrong program raises `ParseError`.
///
/// `program` is its text, or the `Path` of its file. Only one from a file can `include` others.
///
/// >>> solve_mona("var1 p; p > 2;").example.values
/// {'p': 3}
#[pyfunction]
#[pyo3(signature = (program, **limits))]
pub(crate) fn solve_mona<'py>(
    py: Python<'py>,
    program: &Bound<'py, PyAny>,
    limits: Option<Keywords>,
) -> PyResult<Bound<'py, PyAny>> {
    let analysis = run_mona(program, limits, |program, budget| program.solve(budget))?;
    (analysis.notes()).try_for_each(|note| warn(py, note.into()))?;
    let types = py.import("mata._types")?;
    let example =
        |it: &Example| types.call_method1("Example", (it.length(), values(py, it.values())?));
    let fields = (
        analysis.answer().to_string(),
        analysis.example().map(example).transpose()?,
        analysis.counterexample().map(example).transpose()?,
        analysis.reason().map(ToString::to_string),
        analysis.reason().is_some_and(|it| it.is_limit()),
    );
    types.call_method1("Analysis", fields)
}

/// Runs `operation` on the MONA program that `source` is the text or the path of.
pub(crate) fn run_mona<T: Send, E: Raise + Send>(
    source: &Bound<PyAny>,
    limits: Option<Keywords>,
    operation: impl FnOnce(MonaProgram, &Budget) -> Result<T, E> + Send,
) -> PyResult<T> {
    let py = source.py();
    if let Ok(text) = source.cast::<PyString>() {
        let program = MonaProgram::new(text.to_str()?);
        return run(py, limits, |budget| operation(program, budget));
    }
    let path: PathBuf = source.extract()?;
    let outcome = run(py, limits, |budget| {
        let bytes = mata::read_file(&path, budget)?;
        let text = mata::decode(&bytes, Encoding::default())?;
        let program = MonaProgram::new(text.as_str()).with_path(&path);
        Ok::<_, ParseError>(operation(program, budget))
    });
    outcome?.map_err(Raise::raise)
}

/// A solver that keeps its declarations, assertions and options from one script to the next.
///
/// >>> solver = Solver()
/// >>> _ = solver.run("(declare-const n Int) (assert (> n 5))")
/// >>> verdicts = solver.run("(push 1) (assert (< n 3)) (check-sat) (pop 1) (check-sat)")
/// >>> [verdict.answer for verdict in verdicts]
/// ['unsat', 'sat']
#[pyclass(name = "Solver", module = "mata")]
pub(crate) struct PySolver(Solver);

#[pymethods]
impl PySolver {
    #[new]
    fn new() -> Self {
        Self(Solver::new())
    }

    /// Carries out SMT-LIB commands, and returns their responses: a `Verdict` for each `check-sat`,
    /// and text for the others that have one.
    ///
    /// A wrong command stops it with `ParseError`. If another solver might have accepted that
    /// command, an assertion may be missing, so "sat" becomes "unknown" until the command's scope
    /// ends.
    #[pyo3(signature = (script, **limits))]
    fn run<'py>(
        this: &Bound<'py, Self>,
        script: &str,
        limits: Option<Keywords>,
    ) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let (py, solver) = (this.py(), &mut exclusive(this)?.0);
        let responses = run(py, limits, |budget| {
            let checked = |response| match response {
                Response::Error(error) => Err(error),
                other => Ok(other),
            };
            solver
                .run(script.as_bytes(), budget)
                .take_while(|_| !is_interrupted())
                .map(checked)
                .collect::<Result<Vec<_>, ScriptError>>()
        })?;
        let convert = |response: &Response| match response {
            Response::Verdict(own) => verdict(py, own),
            other => other.to_string().into_bound_py_any(py),
        };
        responses.iter().map(convert).collect()
    }

    /// The seconds that it has spent in each phase, and how often it has taken each kind of step.
    /// The names are those of `(get-info :all-statistics)`, and later releases may have others.
    ///
    /// >>> solver = Solver()
    /// >>> _ = solver.run("(check-sat) (check-sat)")
    /// >>> solver.statistics()["checks"]
    /// 2
    fn statistics<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyDict>> {
        let (solver, all) = (&exclusive(this)?.0, PyDict::new(this.py()));
        all.set_item("time", solver.statistics().time().as_secs_f64())?;
        for (phase, time) in solver.statistics().times() {
            all.set_item(format!("{phase}-time"), time.as_secs_f64())?;
        }
        for (event, count) in solver.statistics().counts() {
            all.set_item(event, count)?;
        }
        Ok(all)
    }
}

fn verdict<'py>(py: Python<'py>, verdict: &Verdict) -> PyResult<Bound<'py, PyAny>> {
    let model = values(py, verdict.model())?;
    let (answer, reason) = (verdict.answer(), verdict.reason());
    let fields = (
        answer.to_string(),
        (answer == Answer::Sat).then_some(model),
        reason.map(ToString::to_string),
        reason.is_some_and(|it| it.is_limit()),
    );
    py.import("mata._types")?.call_method1("Verdict", fields)
}

pub(crate) fn values<'py, 'v>(
    py: Python<'py>,
    pairs: impl Iterator<Item = (&'v str, &'v Value)>,
) -> PyResult<Bound<'py, PyDict>> {
    let all = PyDict::new(py);
    for (name, own) in pairs {
        all.set_item(name, value(py, own)?)?;
    }
    Ok(all)
}

fn value<'py>(py: Python<'py>, value: &Value) -> PyResult<Bound<'py, PyAny>> {
    match value {
        Value::Bool(holds) => holds.into_bound_py_any(py),
        Value::Int(number) => {
            let (digits, signed) = (
                PyBytes::new(py, &number.to_signed_le_bytes()),
                [("signed", true)].into_py_dict(py)?,
            );
            py.get_type::<PyInt>()
                .call_method("from_bytes", (digits, "little"), Some(&signed))
        }
        Value::String(characters) => {
            let units = Vec::from_iter(characters.iter().flat_map(|it| it.to_le_bytes()));
            PyBytes::new(py, &units).call_method1("decode", ("utf-32-le", "surrogatepass"))
        }
        Value::Set(members) => PyFrozenSet::new(py, members).map(Bound::into_any),
        other => other.to_string().into_bound_py_any(py),
    }
}
