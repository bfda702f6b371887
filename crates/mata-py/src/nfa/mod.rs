//! `Nfa`: its states and transitions. The other files add its algorithms.

mod analysis;
mod builders;
mod constructions;
mod output;
mod questions;
mod simulation;
mod words;

use std::ops::RangeInclusive;
use std::sync::Arc;

use mata::{Budget, EdgeList, Nfa, State, StateSet, Symbol};
use pyo3::prelude::*;
use pyo3::types::PyFrozenSet;

use crate::alphabet::PyAlphabet;
use crate::convert::{
    Size, StateArg, StatesArg, SymbolArg, collect, counted, extracted_by, numbers, state_set,
    symbol_range,
};
use crate::errors::Raise;
use crate::iterator::Lazy;
use crate::limits::run_linear;
use crate::memory::check_memory;
use crate::operand::Operand;
use crate::{convert, limits};
pub(crate) use simulation::{PySimulation, reduction};

/// A state's row, and its share of the tables of the linear algorithms, which take no budget.
const BYTES_PER_STATE: usize = 64;
/// Up to so many transitions are added one by one.
const SMALL_BATCH: usize = 1024;

/// A nondeterministic finite automaton over integer states and symbols.
///
/// `transitions` has (source, symbol, target) triples in any order. A symbol is an int below
/// 2**32 or a character, and a `range` there stands for all its symbols at the cost of one. The
/// states are `range(num_states)`: mentioning a state adds it with all below it.
///
/// `==` compares structure, not language. Methods with `**limits` take `timeout` in seconds,
/// `max_states` and `max_memory` in bytes, and raise `LimitError` with their operands unchanged.
#[pyclass(name = "Nfa", module = "mata", eq)]
#[derive(PartialEq)]
pub(crate) struct PyNfa(
    /// Shared with iterators, queries and noodles, and copied on a write.
    pub(crate) Arc<Nfa>,
);

impl From<Nfa> for PyNfa {
    fn from(nfa: Nfa) -> Self {
        Self(Arc::new(nfa))
    }
}

impl Operand for PyNfa {
    type Value<'a> = &'a Nfa;

    fn value(&self) -> &Nfa {
        &self.0
    }

    fn bytes(&self) -> usize {
        self.0.memory_usage()
    }
}

/// An automaton as it is now, whatever happens to it later.
pub(crate) struct NfaArg(pub(crate) Arc<Nfa>);
extracted_by!(NfaArg, |object| {
    Ok(Self(Arc::clone(&object.cast::<PyNfa>()?.try_borrow()?.0)))
});

impl Operand for NfaArg {
    type Value<'a> = &'a Nfa;

    fn value(&self) -> &Nfa {
        &self.0
    }

    fn bytes(&self) -> usize {
        self.0.memory_usage()
    }
}

type Edge = (State, RangeInclusive<Symbol>, State);

#[derive(Default)]
struct EdgesArg(Vec<Edge>);
extracted_by!(EdgesArg, |object| {
    let edges = collect(object, |item| {
        let [source, symbols, target] = convert::triple(item)?;
        let symbols = convert::symbols(&symbols)?;
        Ok((convert::state(&source)?, symbols, convert::state(&target)?))
    });
    edges.map(Self)
});

fn check_states(count: usize) -> PyResult<()> {
    let checked = Budget::new().meter("adding states").check(count, 0);
    checked.map_err(Raise::raise)?;
    check_memory("adding states", count.saturating_mul(BYTES_PER_STATE))
}

fn count_up_to(states: impl IntoIterator<Item = State>) -> usize {
    let highest = states.into_iter().max();
    highest.map_or(0, |state| state.index() + 1)
}

impl PyNfa {
    fn edit(&mut self) -> &mut Nfa {
        Arc::make_mut(&mut self.0)
    }

    /// The automaton, to edit, with at least `count` states.
    fn grown(&mut self, count: usize) -> PyResult<&mut Nfa> {
        let nfa = self.edit();
        if count > nfa.num_states() {
            check_states(count)?;
            nfa.delta_mut().try_grow(count).map_err(Raise::raise)?;
        }
        Ok(nfa)
    }

    fn edit_linear<T: Send>(
        &mut self,
        py: Python,
        operation: impl FnOnce(&mut Nfa) -> T + Send,
    ) -> T {
        run_linear(py, self.0.memory_usage(), || operation(self.edit()))
    }

    fn build(
        py: Python,
        edges: Vec<Edge>,
        initial: Vec<State>,
        finals: Vec<State>,
        num_states: usize,
    ) -> PyResult<Nfa> {
        let ends = edges.iter().flat_map(|edge| [edge.0, edge.2]);
        let marked = initial.iter().chain(&finals).copied();
        let num_states = count_up_to(ends.chain(marked)).max(num_states);
        check_states(num_states)?;
        let budget = limits::budget(None)?;
        let nfa = run_linear(py, (edges.len() + num_states) * size_of::<Edge>(), || {
            let mut list = EdgeList::with_capacity(edges.len());
            for (source, symbols, target) in edges {
                list.push(source, symbols, target);
            }
            let mut delta = list.finish(&budget)?;
            delta.try_grow(num_states)?;
            Ok(Nfa::from_parts(
                delta,
                StateSet::from(initial),
                StateSet::from(finals),
            ))
        });
        nfa.map_err(mata::LimitError::raise)
    }
}

#[pymethods]
impl PyNfa {
    #[new]
    #[pyo3(
        signature = (
            transitions = EdgesArg::default(), initial = StatesArg::default(),
            finals = StatesArg::default(), *, num_states = Size(0)
        ),
        text_signature = "(transitions=(), initial=(), finals=(), *, num_states=0)"
    )]
    fn new(
        py: Python,
        transitions: EdgesArg,
        initial: StatesArg,
        finals: StatesArg,
        num_states: Size,
    ) -> PyResult<Self> {
        Self::build(py, transitions.0, initial.0, finals.0, num_states.0).map(Self::from)
    }

    /// The number of states.
    #[getter]
    fn num_states(&self) -> usize {
        self.0.num_states()
    }

    /// The number of (source, symbol, target) triples. It takes linear time.
    #[getter]
    fn num_transitions(&self) -> u64 {
        self.0.delta().num_transitions()
    }

    /// The bytes that the automaton takes.
    #[getter]
    fn memory_usage(&self) -> usize {
        self.0.memory_usage()
    }

    /// The initial states. Assign any iterable to replace them.
    #[getter]
    fn initial<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyFrozenSet>> {
        state_set(py, self.0.initial())
    }

    #[setter]
    fn set_initial(this: &Bound<Self>, states: StatesArg) -> PyResult<()> {
        let count = count_up_to(states.0.iter().copied());
        this.try_borrow_mut()?.grown(count)?.set_initial(states.0);
        Ok(())
    }

    /// The final states. Assign any iterable to replace them.
    #[getter]
    fn finals<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyFrozenSet>> {
        state_set(py, self.0.finals())
    }

    #[setter]
    fn set_finals(this: &Bound<Self>, states: StatesArg) -> PyResult<()> {
        let count = count_up_to(states.0.iter().copied());
        this.try_borrow_mut()?.grown(count)?.set_finals(states.0);
        Ok(())
    }

    /// The lowest epsilon symbol, `EPSILON` at first. Every symbol from it up reads nothing.
    #[getter]
    fn first_epsilon(&self) -> u32 {
        self.0.first_epsilon().get()
    }

    #[setter]
    fn set_first_epsilon(&mut self, symbol: SymbolArg) {
        self.edit().set_first_epsilon(symbol.0);
    }

    /// Adds a state with no transitions, and returns it.
    fn add_state(&mut self) -> PyResult<usize> {
        let state = self.0.num_states();
        self.grown(state + 1).map(|_| state)
    }

    /// Adds states until there are at least `num_states`.
    fn grow(&mut self, num_states: Size) -> PyResult<()> {
        self.grown(num_states.0).map(drop)
    }

    /// Whether `state` is initial.
    fn is_initial(&self, state: StateArg) -> bool {
        self.0.initial().contains(state.0)
    }

    /// Whether `state` is final.
    fn is_final(&self, state: StateArg) -> bool {
        self.0.is_final(state.0)
    }

    /// Makes `state` initial, and says whether that is new.
    fn add_initial(&mut self, state: StateArg) -> PyResult<bool> {
        Ok(self.grown(state.0.index() + 1)?.add_initial(state.0))
    }

    /// Makes `state` final, and says whether that is new.
    fn add_final(&mut self, state: StateArg) -> PyResult<bool> {
        Ok(self.grown(state.0.index() + 1)?.add_final(state.0))
    }

    /// Makes `state` not initial, and says whether it was.
    fn remove_initial(&mut self, state: StateArg) -> bool {
        self.edit().remove_initial(state.0)
    }

    /// Makes `state` not final, and says whether it was.
    fn remove_final(&mut self, state: StateArg) -> bool {
        self.edit().remove_final(state.0)
    }

    /// Adds a transition, and says whether it was new.
    fn add_transition(
        &mut self,
        source: StateArg,
        symbol: SymbolArg,
        target: StateArg,
    ) -> PyResult<bool> {
        let nfa = self.grown(count_up_to([source.0, target.0]))?;
        Ok(nfa.add_transition(source.0, symbol.0, target.0))
    }

    /// Adds triples as the constructor takes them: all of them or, on an error, none.
    fn add_transitions(this: &Bound<Self>, transitions: EdgesArg) -> PyResult<()> {
        let edges = transitions.0;
        let count = count_up_to(edges.iter().flat_map(|edge| [edge.0, edge.2]));
        if edges.len() > SMALL_BATCH {
            // Sorting first touches each row once, and holds nested ranges to the memory limit.
            let batch = Self::build(this.py(), edges, Vec::new(), Vec::new(), 0)?;
            let mut this = this.try_borrow_mut()?;
            let delta = this.grown(count)?.delta_mut();
            for state in batch
                .states()
                .filter(|&state| !batch.post(state).is_empty())
            {
                delta.add_post(state, batch.post(state));
            }
            return Ok(());
        }
        let mut this = this.try_borrow_mut()?;
        let delta = this.grown(count)?.delta_mut();
        for (source, symbols, target) in edges {
            delta.add_range(source, symbols, target);
        }
        Ok(())
    }

    /// Removes a transition, and says whether it was there. Its states stay.
    fn remove_transition(&mut self, source: StateArg, symbol: SymbolArg, target: StateArg) -> bool {
        self.edit().delta_mut().remove(source.0, symbol.0, target.0)
    }

    /// Removes every transition that leaves `source`.
    fn clear_post(&mut self, source: StateArg) {
        self.edit().delta_mut().clear_post(source.0);
    }

    /// Whether the transition is there.
    fn has_transition(&self, source: StateArg, symbol: SymbolArg, target: StateArg) -> bool {
        self.0.delta().contains(source.0, symbol.0, target.0)
    }

    /// Whether any transition is an epsilon.
    fn has_epsilon(&self) -> bool {
        self.0.has_epsilon()
    }

    /// The targets of `source` under `symbol`, ascending.
    fn targets(&self, source: StateArg, symbol: SymbolArg) -> Vec<u32> {
        numbers(self.0.post(source.0).targets(symbol.0).iter().copied())
    }

    /// What leaves `source`, as ascending (range of symbols, targets) pairs. Neighbouring symbols
    /// with the same targets make one run, so fast algorithms work on these.
    fn runs<'py>(
        &self,
        py: Python<'py>,
        source: StateArg,
    ) -> PyResult<Vec<(Bound<'py, PyAny>, Vec<u32>)>> {
        let runs = self.0.post(source.0).runs();
        runs.map(|run| {
            Ok((
                symbol_range(py, run.range())?,
                numbers(run.targets.iter().copied()),
            ))
        })
        .collect()
    }

    /// Iterates over the (source, symbol, target) triples in ascending order: all of them, or
    /// those that have this `source`, this `target` or both.
    #[pyo3(signature = (*, source = None, target = None))]
    fn transitions(&self, source: Option<StateArg>, target: Option<StateArg>) -> Lazy {
        let nfa = Arc::clone(&self.0);
        let sources = source.map_or(0..nfa.num_states(), |q| q.0.index()..q.0.index() + 1);
        let wanted = move |state: &State| target.is_none_or(|target| target.0 == *state);
        let runs = sources.map(State::from_index).flat_map(move |source| {
            let runs = nfa.post(source).runs().filter_map(|run| {
                let targets: Arc<[State]> = run.targets.iter().copied().filter(wanted).collect();
                (!targets.is_empty()).then(|| (source, run.symbols(), targets))
            });
            runs.collect::<Vec<_>>()
        });
        Lazy::new(runs.flat_map(|(source, symbols, targets)| {
            symbols.flat_map(move |symbol| {
                let targets = Arc::clone(&targets);
                (0..targets.len()).map(move |at| (source.get(), symbol.get(), targets[at].get()))
            })
        }))
    }

    /// The symbols that some transition reads, epsilons aside.
    fn used_symbols(&self, py: Python) -> PyAlphabet {
        self.linear(py, Nfa::used_symbols).into()
    }

    /// An independent copy.
    fn copy(&self, py: Python) -> Self {
        self.linear(py, Nfa::clone).into()
    }

    fn __copy__(&self, py: Python) -> Self {
        self.copy(py)
    }

    #[pyo3(signature = (memo, /))]
    fn __deepcopy__(&self, memo: &Bound<PyAny>) -> Self {
        self.copy(memo.py())
    }

    fn __repr__(&self) -> String {
        let (nfa, transitions) = (&self.0, self.num_transitions());
        format!(
            "<Nfa: {}, {}, {} initial, {} final>",
            counted(nfa.num_states() as u64, "state"),
            counted(transitions, "transition"),
            nfa.initial().len(),
            nfa.finals().len(),
        )
    }
}
