//! `Solutions`: all that satisfies a formula.

use mata::solve::Solutions;
use pyo3::prelude::*;

use crate::convert::{BigInt, delegate};
use crate::iterator::Lazy;
use crate::limits::{Keywords, run, run_sized};
use crate::reading::warn;
use crate::solver::{run_mona, values};

/// All solutions of a formula, as one automaton. A solution gives a value to each free variable.
/// Iterating yields each solution once, as a dict, and may never end.
///
/// >>> list(Solutions.of_smtlib("(declare-const n Int) (assert (< 4 (* 2 n) 9))"))
/// [{'n': 3}, {'n': 4}]
#[pyclass(name = "Solutions", module = "mata", frozen)]
pub(crate) struct PySolutions(Solutions);

#[pymethods]
impl PySolutions {
    /// The solutions of an SMT-LIB script, given as to `solve`. Either all its constants are Ints
    /// and Bools, or just one is not defined by an equation, and that one is a String. Any other
    /// script, or a term that is not linear or regular, raises `ValueError`.
    #[staticmethod]
    #[pyo3(signature = (script, **limits))]
    fn of_smtlib(py: Python, script: &str, limits: Option<Keywords>) -> PyResult<Self> {
        run(py, limits, |budget| Solutions::of_smtlib(script, budget)).map(Self)
    }

    /// The examples of a MONA program, given as to `solve_mona`. In M2L-Str a last variable, `$`, is
    /// the positions of the string.
    #[staticmethod]
    #[pyo3(signature = (program, **limits))]
    fn of_mona(program: &Bound<PyAny>, limits: Option<Keywords>) -> PyResult<Self> {
        let solutions = run_mona(program, limits, |program, budget| program.solutions(budget))?;
        (solutions.notes()).try_for_each(|note| warn(program.py(), note.into()))?;
        Ok(Self(solutions))
    }

    /// The free variables, as they were declared.
    #[getter]
    fn variables(&self) -> Vec<&str> {
        self.0.variables().collect()
    }

    /// The states of the minimal automaton, with a rejecting sink unless the variable is a string.
    #[getter]
    fn num_states(&self) -> usize {
        self.0.num_states()
    }

    /// How many there are, or None if infinitely many. It lists none of them.
    #[pyo3(signature = (**limits))]
    fn count(&self, py: Python, limits: Option<Keywords>) -> PyResult<Option<BigInt>> {
        Ok(run(py, limits, |budget| self.0.count(budget))?.map(BigInt))
    }

    fn __iter__(&self, py: Python) -> PyResult<Lazy> {
        let mut listing = run(py, None, |budget| self.0.list(budget))?;
        let names = Vec::from_iter(self.0.variables().map(String::from));
        Ok(Lazy::from_fn(move |py| {
            let next = run_sized(py, None, 0, |budget| listing.try_next(budget))?;
            next.map(|own| {
                values(py, names.iter().map(String::as_str).zip(&own)).map(Bound::unbind)
            })
            .transpose()
        }))
    }

    /// The automaton as a section that `Language.from_mata` reads: over bits, or over characters for a
    /// string. Strings that have a surrogate are left out.
    #[pyo3(signature = (**limits))]
    fn to_mata(&self, py: Python, limits: Option<Keywords>) -> PyResult<String> {
        run(py, limits, |budget| self.0.to_mata(budget))
    }

    /// The automaton in Graphviz's DOT language.
    #[pyo3(signature = (**limits))]
    fn to_dot(&self, py: Python, limits: Option<Keywords>) -> PyResult<String> {
        run(py, limits, |budget| self.0.to_dot(budget))
    }

    fn __repr__(&self) -> String {
        format!(
            "<Solutions: {} variables, {} states>",
            self.0.variables().len(),
            self.num_states()
        )
    }

    #[pyo3(signature = (**_options))]
    fn _repr_mimebundle_<'py>(
        this: &Bound<'py, Self>,
        _options: Option<Keywords>,
    ) -> PyResult<Bound<'py, PyAny>> {
        delegate("mata._plotting", "inline_solutions", this)
    }
}
