//! Simulation, and the reductions of an `Nfa`.

use mata::{Direction, Reduction, Simulation, State};
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;

use super::PyNfa;
use super::constructions::renaming;
use crate::convert::{StateArg, choice, counted};
use crate::limits::Keywords;
use crate::operand::Operand;
use crate::results::{List, Numbers, numbers};

pub(super) fn direction_named(name: &str) -> PyResult<Direction> {
    let choices = [
        ("forward", Direction::Forward),
        ("backward", Direction::Backward),
    ];
    choice("direction", name, &choices)
}

pub(crate) fn reduction(method: &str, direction: &str) -> PyResult<Reduction> {
    let direction = direction_named(direction)?;
    let choices = [
        ("simulation", Reduction::Simulation(direction)),
        ("bisimulation", Reduction::Bisimulation(direction)),
        ("residual", Reduction::Residual(direction)),
    ];
    choice("method", method, &choices)
}

#[pymethods]
impl PyNfa {
    /// The greatest simulation of the automaton or, "backward", of its reversal.
    #[pyo3(signature = (*, direction = "forward", **limits))]
    fn simulation(
        &self,
        py: Python,
        direction: &str,
        limits: Option<Keywords>,
    ) -> PyResult<PySimulation> {
        let direction = direction_named(direction)?;
        self.unary(py, limits, move |nfa, budget| {
            mata::simulation(nfa, direction, budget)
        })
        .map(PySimulation)
    }

    /// A trimmed and usually smaller automaton of the same language.
    ///
    /// `method` is "simulation", "bisimulation" or "residual"; `direction` is "forward" or
    /// "backward".
    #[pyo3(signature = (*, method = "simulation", direction = "forward", **limits))]
    fn reduce(
        &self,
        py: Python,
        method: &str,
        direction: &str,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        let method = reduction(method, direction)?;
        let reduced = self.unary(py, limits, move |nfa, budget| {
            mata::reduce_with(nfa, method, budget)
        });
        Ok(reduced?.nfa.into())
    }

    /// Like `reduce`, with the new number of each old state, or None.
    #[pyo3(signature = (*, method = "simulation", direction = "forward", **limits))]
    fn reduce_with_renaming(
        &self,
        py: Python,
        method: &str,
        direction: &str,
        limits: Option<Keywords>,
    ) -> PyResult<(Self, List<Option<u32>>)> {
        let method = reduction(method, direction)?;
        let reduced = self.unary(py, limits, move |nfa, budget| {
            mata::reduce_with(nfa, method, budget)
        })?;
        Ok((reduced.nfa.into(), renaming(reduced.renaming)))
    }
}

/// The result of `Nfa.simulation`: which states simulate which.
///
/// Going forward, q simulates p if q is final whenever p is, and can answer each transition of p
/// with one that reads the same symbol and leads to a state that simulates its target. So q accepts
/// every word that p does.
///
/// >>> nfa = Nfa([(0, "a", 2), (1, "a", 2), (1, "b", 2)], initial=[0, 1], finals=[2])
/// >>> nfa.simulation().simulators(0), nfa.simulation().simulators(1)
/// ([0, 1], [1])
#[pyclass(name = "Simulation", module = "mata", frozen)]
pub(crate) struct PySimulation(Simulation);

impl PySimulation {
    fn known(&self, StateArg(state): StateArg) -> PyResult<State> {
        if state.index() < self.0.num_states() {
            return Ok(state);
        }
        Err(PyIndexError::new_err(format!(
            "the automaton has no state {state}"
        )))
    }
}

#[pymethods]
impl PySimulation {
    /// The number of states of the automaton.
    #[getter]
    fn num_states(&self) -> usize {
        self.0.num_states()
    }

    /// The number of classes of states that simulate each other.
    #[getter]
    fn num_classes(&self) -> usize {
        self.0.num_classes()
    }

    /// Whether `larger` simulates `smaller`.
    fn simulates(&self, larger: StateArg, smaller: StateArg) -> PyResult<bool> {
        Ok(self.0.simulates(self.known(larger)?, self.known(smaller)?))
    }

    /// The states that simulate `state`, ascending, itself included.
    fn simulators(&self, state: StateArg) -> PyResult<Numbers> {
        Ok(numbers(self.0.simulators(self.known(state)?)))
    }

    /// The class of `state`, below `num_classes`.
    fn class_of(&self, state: StateArg) -> PyResult<usize> {
        Ok(self.0.class_of(self.known(state)?))
    }

    fn __repr__(&self) -> String {
        let states = counted(self.num_states() as u64, "state");
        format!("<Simulation: {states} in {} classes>", self.num_classes())
    }
}
