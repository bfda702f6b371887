//! What can be read off the graph of an `Nfa`.

use pyo3::prelude::*;

use super::PyNfa;
use crate::alphabet::AlphabetArg;
use crate::convert::{StatesArg, WordArg};
use crate::limits::{Keywords, run_linear};
use crate::operand::{Operand, passes};
use crate::results::{List, Numbers, Run, States, numbers, run_of};

passes! {
    impl PyNfa {
        /// The states that some initial state reaches.
        fn reachable_states() -> States = mata::reachable_states;

        /// The states that reach some final state.
        fn terminating_states() -> States = mata::terminating_states;

        /// The states that are reachable and terminating: those that `trim` keeps.
        fn useful_states() -> States = mata::useful_states;

        /// `states`, and every state that epsilons lead to from them.
        fn epsilon_closure(states: StatesArg) -> States = |nfa| mata::epsilon_closure(nfa, states.0);

        /// For each state, the length of the shortest word that leads to it, or None.
        fn distances_from_initial() -> List<Option<u32>> = mata::distances_from_initial;

        /// For each state, the length of the shortest word that it accepts, or None.
        fn distances_to_final() -> List<Option<u32>> = mata::distances_to_final;

        /// The strongly connected components. No transition leads to an earlier one.
        fn strongly_connected_components() -> List<Numbers> = |nfa| {
            let components = mata::strongly_connected_components(nfa);
            List::from_iter(components.iter().map(|states| numbers(states.iter().copied())))
        };

        /// Whether there is at most one initial state, no epsilon and no choice of targets.
        fn is_deterministic() -> bool = mata::is_deterministic;

        /// Whether there is an initial state, and every reachable state reads all of `alphabet`.
        fn is_complete(alphabet: AlphabetArg) -> bool = move |nfa| mata::is_complete(nfa, &alphabet.0);

        /// Whether no state lies on a cycle.
        fn is_acyclic() -> bool = mata::is_acyclic;

        /// Whether no state lies on two different simple cycles.
        fn is_flat() -> bool = mata::is_flat;

        /// Whether finitely many words are accepted.
        fn is_finite() -> bool = mata::is_finite;
    }
}

#[pymethods]
impl PyNfa {
    /// The states that `word` leads to from `states`, with any epsilons around its symbols.
    #[pyo3(signature = (states, word, **limits))]
    fn states_after(
        &self,
        py: Python,
        states: StatesArg,
        word: WordArg,
        limits: Option<Keywords>,
    ) -> PyResult<States> {
        self.read(py, word, limits, |nfa, word, budget| {
            mata::try_states_after(nfa, states.0, word, budget).map(States::from)
        })
    }

    /// A path that accepts `word`, as its states and the symbols between them, or None.
    #[pyo3(signature = (word, **limits))]
    fn accepting_run(
        &self,
        py: Python,
        word: WordArg,
        limits: Option<Keywords>,
    ) -> PyResult<Option<Run>> {
        let path = self.read(py, word, limits, mata::try_accepting_run)?;
        Ok(path.map(run_of))
    }

    /// A word that leads through `states` in turn, or None if two neighbours are not joined.
    #[pyo3(signature = (states, *, timeout = None))]
    fn word_of_path(
        &self,
        py: Python,
        states: StatesArg,
        timeout: Option<f64>,
    ) -> PyResult<Option<Numbers>> {
        let (work, nfa) = (states.0.len().saturating_mul(64), self.share());
        run_linear(py, timeout, work, move || {
            mata::word_of_path(&nfa.0, &states.0).map(numbers)
        })
    }
}
