//! Changing an `Nfa` in place.

use std::sync::Arc;
use std::time::Duration;

use mata::{Budget, LimitError, Nfa, State};
use pyo3::prelude::*;

use super::constructions::renaming;
use super::{EdgesArg, NfaArg, PyNfa, check_states, count_up_to};
use crate::alphabet::AlphabetArg;
use crate::convert::{Size, StateArg, StatesArg, SymbolArg, WordArg};
use crate::editing::{Editable, QUICK_EDIT_BYTES, exclusive};
use crate::errors::Raise;
use crate::limits::{Keywords, unwatched_budget};
use crate::memory::check_memory;
use crate::operand::Operand;
use crate::results::{List, States};

/// Up to so many transitions are added one by one.
const SMALL_BATCH: usize = 1024;
/// Appending more than this in place could keep the GIL for a good part of a second.
const MOST_APPENDED_BYTES: usize = 1 << 27;
/// A concatenation that takes longer in place starts again on a copy.
const TIME_IN_PLACE: Duration = Duration::from_millis(100);

impl Editable for PyNfa {
    fn edit(&mut self) -> &mut Nfa {
        Arc::make_mut(&mut self.0)
    }

    fn holding(nfa: Nfa) -> Self {
        nfa.into()
    }
}

impl PyNfa {
    /// The automaton, to edit, with at least `count` states.
    fn grown(&mut self, count: usize) -> PyResult<&mut Nfa> {
        let nfa = self.edit();
        if count > nfa.num_states() {
            check_states(count)?;
            nfa.delta_mut().try_grow(count).map_err(Raise::raise)?;
        }
        Ok(nfa)
    }

    fn absorb(
        this: &Bound<Self>,
        other: NfaArg,
        limits: Option<Keywords>,
        operation: fn(&mut Nfa, &Nfa, &Budget) -> Result<(), LimitError>,
    ) -> PyResult<()> {
        // A copy for each of many small operands would take quadratic time.
        let worth_no_copy =
            (exclusive(this)?.bytes() / 4).clamp(QUICK_EDIT_BYTES, MOST_APPENDED_BYTES);
        if other.bytes() <= worth_no_copy {
            let budget = unwatched_budget(limits)?;
            let time = budget
                .time_left()
                .unwrap_or(TIME_IN_PLACE)
                .min(TIME_IN_PLACE);
            if operation(
                exclusive(this)?.edit(),
                &other.0,
                &budget.with_timeout(time),
            )
            .is_ok()
            {
                return Ok(());
            }
        }
        Self::replace(this, |old| {
            old.binary(
                this.py(),
                &Self(other.0),
                limits,
                move |old, other, budget| {
                    let mut copy = old.clone();
                    operation(&mut copy, other, budget).map(|()| (copy, ()))
                },
            )
        })
    }
}

#[pymethods]
impl PyNfa {
    #[setter]
    fn set_initial(this: &Bound<Self>, states: StatesArg) -> PyResult<()> {
        let count = count_up_to(states.0.iter().copied());
        exclusive(this)?.grown(count)?.set_initial(states.0);
        Ok(())
    }

    #[setter]
    fn set_finals(this: &Bound<Self>, states: StatesArg) -> PyResult<()> {
        let count = count_up_to(states.0.iter().copied());
        exclusive(this)?.grown(count)?.set_finals(states.0);
        Ok(())
    }

    #[setter]
    fn set_first_epsilon(this: &Bound<Self>, symbol: SymbolArg) -> PyResult<()> {
        exclusive(this)?.edit().set_first_epsilon(symbol.0);
        Ok(())
    }

    /// The initial states. Assign any iterable to replace them.
    #[getter]
    fn initial(&self) -> States {
        self.0.initial().as_slice().into()
    }

    /// The final states. Assign any iterable to replace them.
    #[getter]
    fn finals(&self) -> States {
        self.0.finals().as_slice().into()
    }

    /// The lowest epsilon symbol, `EPSILON` at first. Every symbol from it up reads nothing.
    #[getter]
    fn first_epsilon(&self) -> u32 {
        self.0.first_epsilon().get()
    }

    /// Adds a state with no transitions, and returns it.
    fn add_state(this: &Bound<Self>) -> PyResult<usize> {
        let mut this = exclusive(this)?;
        let state = this.0.num_states();
        this.grown(state + 1).map(|_| state)
    }

    /// Adds states until there are at least `num_states`.
    fn grow(this: &Bound<Self>, num_states: Size) -> PyResult<()> {
        exclusive(this)?.grown(num_states.0).map(drop)
    }

    /// Makes `state` initial, and says whether that is new.
    fn add_initial(this: &Bound<Self>, state: StateArg) -> PyResult<bool> {
        Ok(exclusive(this)?
            .grown(state.0.index() + 1)?
            .add_initial(state.0))
    }

    /// Makes `state` final, and says whether that is new.
    fn add_final(this: &Bound<Self>, state: StateArg) -> PyResult<bool> {
        Ok(exclusive(this)?
            .grown(state.0.index() + 1)?
            .add_final(state.0))
    }

    /// Makes `state` not initial, and says whether it was.
    fn remove_initial(this: &Bound<Self>, state: StateArg) -> PyResult<bool> {
        Ok(exclusive(this)?.edit().remove_initial(state.0))
    }

    /// Makes `state` not final, and says whether it was.
    fn remove_final(this: &Bound<Self>, state: StateArg) -> PyResult<bool> {
        Ok(exclusive(this)?.edit().remove_final(state.0))
    }

    /// Adds a transition, and says whether it was new.
    fn add_transition(
        this: &Bound<Self>,
        source: StateArg,
        symbol: SymbolArg,
        target: StateArg,
    ) -> PyResult<bool> {
        let mut this = exclusive(this)?;
        let nfa = this.grown(count_up_to([source.0, target.0]))?;
        Ok(nfa.add_transition(source.0, symbol.0, target.0))
    }

    /// Adds triples as the constructor takes them: all of them or, on an error, none.
    fn add_transitions(this: &Bound<Self>, transitions: EdgesArg) -> PyResult<()> {
        let edges = transitions.0;
        let count = count_up_to(edges.iter().flat_map(|edge| [edge.0, edge.2]));
        if edges.len() <= SMALL_BATCH {
            let mut this = exclusive(this)?;
            let delta = this.grown(count)?.delta_mut();
            for (source, symbols, target) in edges {
                delta.add_range(source, symbols, target);
            }
            return Ok(());
        }
        // Sorting first touches each row once, and holds nested ranges to the memory limit.
        let batch = Self::build(this.py(), edges, Vec::new(), Vec::new(), 0)?;
        let is_worth_a_copy = batch.memory_usage() > exclusive(this)?.bytes() / 16;
        let bytes = usize::from(is_worth_a_copy) * batch.memory_usage();
        Self::edit_sized(this, None, bytes, move |nfa| {
            nfa.delta_mut().grow(count);
            for state in batch.states().filter(|&it| !batch.post(it).is_empty()) {
                nfa.delta_mut().add_post(state, batch.post(state));
            }
        })
    }

    /// Adds a path from `source` to `target` that reads `word`, through new states. For the empty
    /// word that is an epsilon transition.
    fn insert_word(
        this: &Bound<Self>,
        source: StateArg,
        word: WordArg,
        target: StateArg,
    ) -> PyResult<()> {
        let old = exclusive(this)?.0.num_states();
        check_states(old.max(count_up_to([source.0, target.0])) + word.0.len())?;
        Self::edit_sized(this, None, word.0.len() * 32, move |nfa| {
            mata::insert_word(nfa, source.0, &word.0, target.0);
        })
    }

    /// Removes a transition, and says whether it was there. Its states stay.
    fn remove_transition(
        this: &Bound<Self>,
        source: StateArg,
        symbol: SymbolArg,
        target: StateArg,
    ) -> PyResult<bool> {
        Ok(exclusive(this)?
            .edit()
            .delta_mut()
            .remove(source.0, symbol.0, target.0))
    }

    /// Removes every transition that leaves `source`.
    fn clear_post(this: &Bound<Self>, source: StateArg) -> PyResult<()> {
        exclusive(this)?.edit().delta_mut().clear_post(source.0);
        Ok(())
    }

    /// Removes, in place, the states that lie on no accepting run. The others keep their order.
    #[pyo3(signature = (*, timeout = None))]
    fn trim(this: &Bound<Self>, timeout: Option<f64>) -> PyResult<()> {
        Self::edit_linear(this, timeout, mata::trim)
    }

    /// Like `trim`, and returns the new number of each old state, or None.
    #[pyo3(signature = (*, timeout = None))]
    fn trim_with_renaming(this: &Bound<Self>, timeout: Option<f64>) -> PyResult<List<Option<u32>>> {
        Self::edit_linear(this, timeout, |nfa| renaming(mata::trim_with_renaming(nfa)))
    }

    /// Gives every state, in place, a transition under every symbol of `alphabet`. Returns the new
    /// sink state, or None if none was needed.
    #[pyo3(signature = (alphabet, *, timeout = None))]
    fn complete(
        this: &Bound<Self>,
        alphabet: AlphabetArg,
        timeout: Option<f64>,
    ) -> PyResult<Option<u32>> {
        let runs = (exclusive(this)?.0.num_states()).saturating_mul(alphabet.0.ranges().len());
        let bytes = runs.saturating_mul(16);
        check_memory("completion", bytes)?;
        let bytes = bytes.max(exclusive(this)?.bytes());
        Self::edit_sized(this, timeout, bytes, move |nfa| {
            mata::complete(nfa, &alphabet.0).map(State::get)
        })
    }

    /// Makes a new state the only initial one, and returns it. The language stays.
    #[pyo3(signature = (*, timeout = None))]
    fn unify_initial(this: &Bound<Self>, timeout: Option<f64>) -> PyResult<u32> {
        Self::edit_linear(this, timeout, mata::unify_initial).map(State::get)
    }

    /// Makes a new state the only final one, and returns it. The language stays.
    #[pyo3(signature = (*, timeout = None))]
    fn unify_finals(this: &Bound<Self>, timeout: Option<f64>) -> PyResult<u32> {
        Self::edit_linear(this, timeout, mata::unify_finals).map(State::get)
    }

    /// Like `union`, into this automaton, in time that depends on `other` alone.
    #[pyo3(signature = (other, **limits))]
    fn union_in_place(this: &Bound<Self>, other: NfaArg, limits: Option<Keywords>) -> PyResult<()> {
        Self::absorb(this, other, limits, mata::try_union_in_place)
    }

    /// Like `concat`, into this automaton.
    #[pyo3(signature = (other, **limits))]
    fn concat_in_place(
        this: &Bound<Self>,
        other: NfaArg,
        limits: Option<Keywords>,
    ) -> PyResult<()> {
        Self::absorb(this, other, limits, mata::try_concat_in_place)
    }
}
