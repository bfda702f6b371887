//! An automaton from named states and letters.

use std::sync::Arc;

use mata_core::{Budget, EdgeList, LimitError, Nfa, State, Symbol, SymbolNames};

use crate::model::automaton::{Automaton, Extras};
use crate::model::legend::names::natural_key;
use crate::model::state_names::StateNames;

/// Builds an [`Automaton`] whose states and letters have names. Mentioning one adds it.
///
/// States are numbered as they come, and letters in the order that a file gives them.
///
/// ```
/// use mata_core::Budget;
/// use mata_parse::AutomatonBuilder;
///
/// let mut builder = AutomatonBuilder::new();
/// builder.add_initial("idle");
/// builder.add_final("idle");
/// builder.add_transition("idle", Some("send"), "busy");
/// builder.add_transition("busy", Some("ack"), "idle");
/// assert!(builder.finish(&Budget::new())?.to_mata().ends_with("idle send busy\nbusy ack idle\n"));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct AutomatonBuilder {
    states: SymbolNames,
    letters: SymbolNames,
    transitions: Vec<(State, Option<Symbol>, State)>,
    initial: Vec<State>,
    finals: Vec<State>,
}

impl AutomatonBuilder {
    /// No states and no letters yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes `state` initial.
    pub fn add_initial(&mut self, state: &str) {
        let state = self.state(state);
        self.initial.push(state);
    }

    /// Makes `state` final.
    pub fn add_final(&mut self, state: &str) {
        let state = self.state(state);
        self.finals.push(state);
    }

    /// Adds a transition, which without a `letter` reads nothing.
    pub fn add_transition(&mut self, source: &str, letter: Option<&str>, target: &str) {
        let (source, target) = (self.state(source), self.state(target));
        let symbol = letter.map(|name| self.letters.intern(name));
        self.transitions.push((source, symbol, target));
    }

    /// Adds a letter to the alphabet, which a complement is relative to.
    pub fn add_letter(&mut self, letter: &str) {
        self.letters.intern(letter);
    }

    /// Shared with mata-py, and not a part of the API. Whether `state` has been mentioned.
    #[doc(hidden)]
    pub fn has_state(&self, state: &str) -> bool {
        self.states.symbol(state).is_some()
    }

    /// The automaton, with all its states.
    pub fn finish(self, budget: &Budget) -> Result<Automaton, LimitError> {
        let mut meter = budget.meter("construction");
        meter.check(self.states.len(), 0)?;
        let mut sorted = Vec::from_iter(self.letters.iter());
        sorted.sort_by_cached_key(|&(_, name)| natural_key(name));
        let (mut names, mut symbols) = (SymbolNames::new(), vec![Symbol::MIN; sorted.len()]);
        for (given, name) in sorted {
            symbols[given.index()] = names.intern(name);
        }
        let mut edges = EdgeList::with_capacity(self.transitions.len());
        for (source, letter, target) in self.transitions {
            let symbol = letter.map_or(Symbol::EPSILON, |given| symbols[given.index()]);
            edges.push(source, symbol..=symbol, target);
            meter.step(1, 0, || edges.memory_usage())?;
        }
        let mut delta = edges.finish(budget)?;
        delta.try_grow(self.states.len())?;
        Ok(Automaton {
            nfa: Nfa::from_parts(delta, self.initial.into(), self.finals.into()),
            legend: names.into(),
            extras: Some(Arc::new(Extras {
                states: Some(StateNames::listed(self.states)),
                ..Extras::default()
            })),
        })
    }

    fn state(&mut self, name: &str) -> State {
        State::new(self.states.intern(name).get())
    }
}
