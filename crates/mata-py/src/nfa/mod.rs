//! `Nfa`: its states and transitions. The other files add its edits and algorithms.

mod abstraction;
mod analysis;
mod builders;
mod constructions;
mod edits;
mod output;
mod questions;
mod simulation;
mod words;

use std::ops::RangeInclusive;
use std::sync::Arc;

use mata::{Budget, EdgeList, LimitError, Nfa, State, StateSet, Symbol};
use pyo3::prelude::*;

use crate::alphabet::PyAlphabet;
use crate::convert::{
    self, Size, StateArg, StatesArg, SymbolArg, collect, counted, extracted_by, symbol_range,
};
use crate::errors::Raise;
use crate::iterator::Lazy;
use crate::limits::{run_bounded, unwatched_budget};
use crate::memory::check_memory;
use crate::operand::{Operand, passes, shared_operand};
use crate::progress::Reporter;
use crate::results::{List, Numbers, listen, numbers};
pub(crate) use simulation::{PySimulation, reduction};

/// A state's row, and its share of the tables of the linear algorithms, which take no budget.
const BYTES_PER_STATE: usize = 64;

/// A nondeterministic finite automaton over integer states and symbols.
///
/// `transitions` has (source, symbol, target) triples in any order. A symbol is an int below
/// 2**32 or a character, and a `range` there stands for all its symbols at the cost of one. The
/// states are `range(num_states)`: mentioning a state adds it with all below it.
///
/// `==` compares structure, not language. Methods with `**limits` take `timeout` in seconds,
/// `max_states` and `max_memory` in bytes, and raise `LimitError` with their operands unchanged.
/// Those that take linear time have `timeout` alone.
///
/// >>> ends_in_a = Nfa([(0, "a", 0), (0, "b", 0), (0, "a", 1)], initial=[0], finals=[1])
/// >>> ends_in_a.accepts("ba"), ends_in_a.is_deterministic()
/// (True, False)
/// >>> list(ends_in_a.minimize().transitions())
/// [(0, 97, 1), (0, 98, 0), (1, 97, 1), (1, 98, 0)]
#[pyclass(name = "Nfa", module = "mata")]
pub(crate) struct PyNfa(
    /// Shared with iterators, queries and noodles, and copied on a write.
    pub(crate) Arc<Nfa>,
);

impl From<Nfa> for PyNfa {
    fn from(nfa: Nfa) -> Self {
        Self(Arc::new(nfa))
    }
}

shared_operand!(PyNfa, Nfa);

/// An automaton as it is now, whatever happens to it later.
pub(crate) struct NfaArg(pub(crate) Arc<Nfa>);
extracted_by!(NfaArg, |object| {
    Ok(Self(Arc::clone(&object.cast::<PyNfa>()?.try_borrow()?.0)))
});

shared_operand!(NfaArg, Nfa);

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

/// The transitions that leave `source`, if there is one, and enter `target`, if there is one.
fn triples(
    nfa: &Nfa,
    source: Option<State>,
    target: Option<State>,
) -> impl Iterator<Item = (u32, u32, u32)> + use<> {
    let wanted = |state: &State| target.is_none_or(|target| target == *state);
    let runs = source.into_iter().flat_map(|source| {
        nfa.post(source).runs().filter_map(move |run| {
            let targets: Arc<[State]> = run.targets.iter().copied().filter(wanted).collect();
            (!targets.is_empty()).then(|| (source, run.symbols(), targets))
        })
    });
    (Vec::from_iter(runs).into_iter()).flat_map(|(source, symbols, targets)| {
        symbols.flat_map(move |symbol| {
            let targets = Arc::clone(&targets);
            (0..targets.len()).map(move |at| (source.get(), symbol.get(), targets[at].get()))
        })
    })
}

passes! {
    impl PyNfa {
        /// The symbols that some transition reads, epsilons aside.
        fn used_symbols() -> PyAlphabet = Nfa::used_symbols;

        /// An independent copy.
        fn copy() -> Self = Nfa::clone;
    }
}

impl PyNfa {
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
        let bytes = (edges.len() + num_states) * size_of::<Edge>();
        run_bounded(
            py,
            unwatched_budget(None)?,
            Reporter::default(),
            (bytes, bytes),
            move |budget| {
                let mut list = EdgeList::with_capacity(edges.len());
                for (source, symbols, target) in edges {
                    list.push(source, symbols, target);
                }
                let mut delta = list.finish(budget)?;
                delta.try_grow(num_states)?;
                Ok::<_, LimitError>(Nfa::from_parts(
                    delta,
                    StateSet::from(initial),
                    StateSet::from(finals),
                ))
            },
        )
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
    fn num_transitions(&self, py: Python) -> PyResult<u64> {
        self.linear(py, None, |nfa| nfa.delta().num_transitions())
    }

    /// The bytes that the automaton takes.
    #[getter]
    fn memory_usage(&self) -> usize {
        self.0.memory_usage()
    }

    /// Whether `state` is initial.
    fn is_initial(&self, state: StateArg) -> bool {
        self.0.initial().contains(state.0)
    }

    /// Whether `state` is final.
    fn is_final(&self, state: StateArg) -> bool {
        self.0.is_final(state.0)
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
    fn targets(&self, source: StateArg, symbol: SymbolArg) -> Numbers {
        numbers(self.0.post(source.0).targets(symbol.0).iter().copied())
    }

    /// What leaves `source`, as ascending (range of symbols, targets) pairs. Neighbouring symbols
    /// with the same targets make one run, so fast algorithms work on these.
    fn runs<'py>(
        &self,
        py: Python<'py>,
        source: StateArg,
    ) -> PyResult<List<(Bound<'py, PyAny>, Numbers)>> {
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
        let (nfa, target) = (Arc::clone(&self.0), target.map(|it| it.0));
        let mut sources = source.map_or(0..nfa.num_states(), |q| q.0.index()..q.0.index() + 1);
        let mut row = triples(&nfa, None, target);
        Lazy::from_fn(move |py| {
            loop {
                if let Some(triple) = row.next() {
                    return Ok(Some(triple));
                }
                let Some(source) = sources.next() else {
                    return Ok(None);
                };
                listen(py, source)?;
                row = triples(&nfa, Some(State::from_index(source)), target);
            }
        })
    }

    /// The initial and the final states, in the order in which they became so.
    fn _marked(&self) -> (Numbers, Numbers) {
        (numbers(self.0.initial()), numbers(self.0.finals()))
    }

    fn __copy__(&self, py: Python) -> PyResult<Self> {
        self.copy(py, None)
    }

    #[pyo3(signature = (memo, /))]
    fn __deepcopy__(&self, memo: &Bound<PyAny>) -> PyResult<Self> {
        self.copy(memo.py(), None)
    }

    fn __eq__(&self, py: Python, other: &Self) -> PyResult<bool> {
        let other = other.share();
        self.linear(py, None, move |nfa| *nfa == *other.0)
    }

    fn __repr__(&self, py: Python) -> PyResult<String> {
        let (nfa, transitions) = (&self.0, self.num_transitions(py)?);
        Ok(format!(
            "<Nfa: {}, {}, {} initial, {} final>",
            counted(nfa.num_states() as u64, "state"),
            counted(transitions, "transition"),
            nfa.initial().len(),
            nfa.finals().len(),
        ))
    }
}

crate::operand::sized!(PyNfa);
