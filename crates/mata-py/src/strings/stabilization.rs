//! `stabilize` and its cases. A variable is its number.

use std::collections::HashMap;
use std::sync::Arc;

use mata::strings::{StableCase, WordEquations, WordVariable};
use pyo3::exceptions::{PyIndexError, PyValueError};
use pyo3::prelude::*;

use super::tape::TapeArg;
use super::transducer::PyTransducer;
use crate::convert::{Size, collect, counted, items};
use crate::errors::Raise;
use crate::iterator::Lazy;
use crate::limits::{Keywords, run};
use crate::nfa::PyNfa;
use crate::results::{Numbers, numbers};

fn variable(all: &[WordVariable], number: &Bound<PyAny>) -> PyResult<WordVariable> {
    let Size(number) = number.extract()?;
    let missing = || format!("there is no variable {number} among {}", all.len());
    all.get(number)
        .copied()
        .ok_or_else(|| PyIndexError::new_err(missing()))
}

/// The items of a pair or a triple.
fn unpack<'py, const N: usize>(object: &Bound<'py, PyAny>) -> PyResult<[Bound<'py, PyAny>; N]> {
    let all = collect(object, |it| Ok(it.clone()))?.try_into();
    all.map_err(|it: Vec<_>| PyValueError::new_err(format!("expected {N} items, not {}", it.len())))
}

/// Splits a system of word equations into cases, and iterates over them. Every solution is in some
/// case, so a system without cases has no solution.
///
/// Variable i has the language `languages[i]`. Each of the `equations` is a pair of lists of
/// variables. Each of the `relations` is an input variable, a `Transducer` and an output variable.
/// List a variable in `measured` if you want to choose its length in a case.
///
/// Equations such as xy = yx can narrow each other's languages for ever, so a case ends after
/// `max_refinements` such steps. The limits hold for the whole iteration.
///
/// >>> x, y, z = map(Language.from_regex, ["a+", "b+", "ab|ba"])
/// >>> [case] = stabilize([x, y, z], [([0, 1], [2])])  # x y = z
/// >>> [bytes(word) for word in case.words()]
/// [b'a', b'b', b'ab']
/// >>> list(stabilize([x, y, z], [([0, 0], [2])]))  # x x = z
/// []
#[pyfunction]
#[pyo3(signature = (languages, equations, *, relations = None, measured = None, max_refinements = None, **limits))]
pub(crate) fn stabilize(
    languages: &Bound<PyAny>,
    equations: &Bound<PyAny>,
    relations: Option<&Bound<PyAny>>,
    measured: Option<&Bound<PyAny>>,
    max_refinements: Option<Size>,
    limits: Option<Keywords>,
) -> PyResult<Lazy> {
    let mut system = WordEquations::new();
    let own = collect(languages, |it| TapeArg::new(it, None))?;
    let all = Vec::from_iter(own.into_iter().map(|it| system.variable(it.0)));
    let side = |side: &Bound<PyAny>| collect(side, |it| variable(&all, it));
    for [left, right] in collect(equations, unpack)? {
        system.equate(&side(&left)?, &side(&right)?);
    }
    for [input, through, output] in relations.map_or(Ok(Vec::new()), |it| collect(it, unpack))? {
        let transducer = through
            .cast::<PyTransducer>()?
            .try_borrow()?
            .0
            .transducer()
            .clone();
        let (input, output) = (variable(&all, &input)?, variable(&all, &output)?);
        system
            .relate(input, transducer, output)
            .map_err(Raise::raise)?;
    }
    for variable in measured.map_or(Ok(Vec::new()), side)? {
        system.measure(variable);
    }
    let mut cases = run(languages.py(), limits, |budget| system.stabilize(budget))?;
    if let Some(Size(most)) = max_refinements {
        cases = cases.with_max_refinements(most);
    }
    Ok(Lazy::from_fn(move |py| {
        let case = py
            .detach(|| cases.next())
            .transpose()
            .map_err(Raise::raise)?;
        Ok(case.map(|case| PyStableCase {
            variables: case.variables().collect(),
            given: all.len(),
            case,
        }))
    }))
}

/// Some of the solutions of a system of word equations, from `stabilize`.
///
/// >>> x, y, z = map(Language.from_regex, ["a*", "b*", ".*"])
/// >>> [case] = stabilize([x, y, z], [([0, 1], [2])], measured=[0, 2])  # x y = z
/// >>> case.parts(2), bytes(case.words({0: 1, 1: 2})[2])
/// ([0, 1], b'abb')
#[pyclass(name = "StableCase", module = "mata", frozen)]
pub(crate) struct PyStableCase {
    case: StableCase,
    variables: Vec<WordVariable>,
    /// So many of the variables are those of the system.
    given: usize,
}

#[pymethods]
impl PyStableCase {
    /// Whether there is a solution for any lengths that the languages of the measured parts allow.
    /// Otherwise there may be fewer, or none.
    #[getter]
    fn is_exact(&self) -> bool {
        self.case.is_exact()
    }

    /// The variables that `variable` was split into, from left to right, or None if it was not
    /// split. They may be new variables, and may have parts of their own.
    fn parts(&self, variable: &Bound<PyAny>) -> PyResult<Option<Vec<usize>>> {
        let parts = self.case.parts(self::variable(&self.variables, variable)?);
        Ok(parts.map(|it| it.iter().map(|it| it.index()).collect()))
    }

    /// A language that has the word of `variable` in every solution of this case.
    fn language(&self, variable: &Bound<PyAny>) -> PyResult<PyNfa> {
        let language = self
            .case
            .language(self::variable(&self.variables, variable)?);
        Ok(PyNfa(Arc::clone(language)))
    }

    /// The word of each variable of the system in one solution, or None if it finds none.
    ///
    /// `lengths` may give the length of any measured variable that has no parts.
    #[pyo3(signature = (lengths = None, **limits))]
    fn words(
        &self,
        py: Python,
        lengths: Option<&Bound<PyAny>>,
        limits: Option<Keywords>,
    ) -> PyResult<Option<Vec<Numbers>>> {
        let entry = |entry: &Bound<PyAny>| {
            let [number, length] = unpack(entry)?;
            let own = variable(&self.variables, &number)?;
            if !self.case.is_measured(own) || self.case.parts(own).is_some() {
                let message = format!("variable {} is not measured, or has parts", own.index());
                return Err(PyValueError::new_err(message));
            }
            Ok((own, length.extract::<Size>()?.0))
        };
        let lengths = lengths.map_or(Ok(Vec::new()), |it| collect(&items(it)?, entry))?;
        let (lengths, wanted) = (
            HashMap::<_, _>::from_iter(lengths),
            &self.variables[..self.given],
        );
        let words = run(py, limits, |budget| {
            self.case
                .words(wanted, |it| lengths.get(&it).copied(), budget)
        })?;
        Ok(words.map(|it| it.into_iter().map(numbers).collect()))
    }

    fn __repr__(&self) -> String {
        format!(
            "<StableCase: {}>",
            counted(self.variables.len() as u64, "variable")
        )
    }
}
