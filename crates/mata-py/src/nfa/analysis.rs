//! What can be read off the graph of an `Nfa`.

use pyo3::prelude::*;
use pyo3::types::PyFrozenSet;

use super::PyNfa;
use crate::alphabet::AlphabetArg;
use crate::convert::{StatesArg, WordArg, numbers, state_set};
use crate::limits::Keywords;
use crate::operand::Operand;

type States<'py> = PyResult<Bound<'py, PyFrozenSet>>;

#[pymethods]
impl PyNfa {
    /// The states that some initial state reaches.
    fn reachable_states<'py>(&self, py: Python<'py>) -> States<'py> {
        state_set(py, &self.linear(py, mata::reachable_states))
    }

    /// The states that reach some final state.
    fn terminating_states<'py>(&self, py: Python<'py>) -> States<'py> {
        state_set(py, &self.linear(py, mata::terminating_states))
    }

    /// The states that are reachable and terminating: those that `trim` keeps.
    fn useful_states<'py>(&self, py: Python<'py>) -> States<'py> {
        state_set(py, &self.linear(py, mata::useful_states))
    }

    /// `states`, and every state that epsilons lead to from them.
    fn epsilon_closure<'py>(&self, py: Python<'py>, states: StatesArg) -> States<'py> {
        state_set(
            py,
            &self.linear(py, |nfa| mata::epsilon_closure(nfa, states.0)),
        )
    }

    /// The states that `word` leads to from `states`, with any epsilons around its symbols.
    fn states_after<'py>(&self, py: Python<'py>, states: StatesArg, word: WordArg) -> States<'py> {
        let reached = self.read(py, &word.0, |nfa, word| {
            mata::states_after(nfa, states.0, word)
        });
        state_set(py, &reached)
    }

    /// For each state, the length of the shortest word that leads to it, or None.
    fn distances_from_initial(&self, py: Python) -> Vec<Option<u32>> {
        self.linear(py, mata::distances_from_initial)
    }

    /// For each state, the length of the shortest word that it accepts, or None.
    fn distances_to_final(&self, py: Python) -> Vec<Option<u32>> {
        self.linear(py, mata::distances_to_final)
    }

    /// The strongly connected components. No transition leads to an earlier one.
    fn strongly_connected_components(&self, py: Python) -> Vec<Vec<u32>> {
        let components = self.linear(py, mata::strongly_connected_components);
        let components = components.iter();
        components
            .map(|states| numbers(states.iter().copied()))
            .collect()
    }

    /// Whether there is at most one initial state, no epsilon and no choice of targets.
    fn is_deterministic(&self, py: Python) -> bool {
        self.linear(py, mata::is_deterministic)
    }

    /// Whether there is an initial state, and every reachable state reads all of `alphabet`.
    fn is_complete(&self, py: Python, alphabet: AlphabetArg) -> bool {
        self.linear(py, |nfa| mata::is_complete(nfa, &alphabet.0))
    }

    /// Whether no state lies on a cycle.
    fn is_acyclic(&self, py: Python) -> bool {
        self.linear(py, mata::is_acyclic)
    }

    /// Whether no state lies on two different simple cycles.
    fn is_flat(&self, py: Python) -> bool {
        self.linear(py, mata::is_flat)
    }

    /// Whether finitely many words are accepted.
    fn is_finite(&self, py: Python) -> bool {
        self.linear(py, mata::is_finite)
    }

    /// A path that accepts `word`, as its states and the symbols between them, or None.
    #[pyo3(signature = (word, **limits))]
    fn accepting_run(
        &self,
        py: Python,
        word: WordArg,
        limits: Option<Keywords>,
    ) -> PyResult<Option<(Vec<u32>, Vec<u32>)>> {
        let path = self.unary(py, limits, |nfa, budget| {
            mata::try_accepting_run(nfa, &word.0, budget)
        })?;
        Ok(path.map(|path| {
            let states = numbers(path.states().iter().copied());
            (states, numbers(path.symbols().iter().copied()))
        }))
    }

    /// A word that leads through `states` in turn, or None if two neighbours are not joined.
    fn word_of_path(&self, states: StatesArg) -> Option<Vec<u32>> {
        mata::word_of_path(&self.0, &states.0).map(numbers)
    }
}
