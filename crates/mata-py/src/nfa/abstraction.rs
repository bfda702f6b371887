//! Merging the states of an `Nfa`, as an abstraction does.

use std::collections::HashMap;

use mata::State;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyMapping;

use super::PyNfa;
use super::simulation::direction_named;
use crate::convert::{self, Size, collect, items};
use crate::limits::Keywords;
use crate::operand::Operand;
use crate::results::{Numbers, numbers};

#[pymethods]
impl PyNfa {
    /// The automaton in which each state q is renamed to `classes[q]`, so that the states of a
    /// class merge. It accepts the same words, and maybe more. If `classes` is a dict, a state that
    /// it lacks keeps its number.
    #[pyo3(signature = (classes, **limits))]
    fn merge_states(&self, classes: &Bound<PyAny>, limits: Option<Keywords>) -> PyResult<Self> {
        let (py, num_states) = (classes.py(), self.0.num_states());
        let classes: Vec<State> = if classes.cast::<PyMapping>().is_ok() {
            let pairs = collect(&items(classes)?, |pair| {
                Ok((
                    convert::state(&pair.get_item(0)?)?,
                    convert::state(&pair.get_item(1)?)?,
                ))
            })?;
            let given = HashMap::<_, _>::from_iter(pairs);
            let class = |state| given.get(&state).copied().unwrap_or(state);
            self.0.states().map(class).collect()
        } else {
            collect(classes, convert::state)?
        };
        if classes.len() != num_states {
            return Err(PyValueError::new_err(format!(
                "the number of classes is {}, and must be {num_states}: one for each state",
                classes.len()
            )));
        }
        self.unary(py, limits, move |nfa, budget| {
            mata::merge_states(nfa, |state| classes[state.index()], budget).map(Self::from)
        })
    }

    /// The class of each state, for `merge_states`. Two states are in one class if they accept the
    /// same words of up to `depth` symbols. With the direction "backward", the words that lead to
    /// them count instead.
    #[pyo3(signature = (depth, *, direction = "forward", **limits))]
    fn classes_up_to_depth(
        &self,
        py: Python,
        depth: Size,
        direction: &str,
        limits: Option<Keywords>,
    ) -> PyResult<Numbers> {
        let direction = direction_named(direction)?;
        self.unary(py, limits, move |nfa, budget| {
            mata::classes_up_to_depth(nfa, depth.0, direction, budget).map(numbers)
        })
    }
}
