//! Constructions that name their states, as a textbook does.

use mata_algos as algos;
use mata_core::{Budget, EdgeList, LimitError, Nfa, State, SymbolNames};
use mata_parse::Automaton;

use super::Language;

impl Language {
    /// The subset construction, with each state named by its set, such as `{q0,q1}`.
    ///
    /// The sets are closed under epsilons. Every reachable set is a state, except the empty one.
    /// [`complete`](Self::complete) adds a sink state in its place.
    ///
    /// ```
    /// use mata::{Budget, Language, State};
    ///
    /// let nfa = Language::from_mata("@NFA-explicit\n%Initial p\n%Final q\np a p\np a q")?;
    /// let dfa = nfa.determinize_with_subset_names(&Budget::new())?;
    /// assert_eq!(dfa.automaton().state_name(State::new(1)), "{p,q}");
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn determinize_with_subset_names(&self, budget: &Budget) -> Result<Self, LimitError> {
        let closed = with_closed_targets(self.nfa(), budget)?;
        let dfa = algos::subset_construction(&closed, budget)?;
        let members = Vec::from_iter(closed.states().map(|it| member(&self.automaton, it)));
        let (mut names, mut bytes) = (SymbolNames::new(), 0);
        let mut meter = budget.meter("naming states");
        for subset in &dfa.subsets {
            let listed = Vec::from_iter(subset.iter().map(|state| &*members[state.index()]));
            let name = format!("{{{}}}", listed.join(","));
            names.intern(&name);
            bytes += 64 + 2 * name.len();
            meter.step(name.len(), 0, || bytes)?;
        }
        Ok(self.with_state_names(dfa.nfa, names))
    }

    /// The same language, by an automaton in which every state reads every letter. What was missing
    /// leads to a new last state, which is called `sink` if the others have names.
    ///
    /// ```
    /// let language = mata::Language::from_regex("ab")?;
    /// assert_eq!(language.complete().nfa().num_states(), 4);
    /// # Ok::<(), mata::Error>(())
    /// ```
    #[must_use]
    pub fn complete(&self) -> Self {
        let mut nfa = self.nfa().clone();
        if algos::complete(&mut nfa, &self.legend().alphabet()).is_none() {
            return self.clone();
        } else if !self.automaton.has_state_names() {
            return self.derived(nfa);
        }
        let states = self.nfa().states();
        let mut names = SymbolNames::from_iter(states.map(|it| self.automaton.state_name(it)));
        let mut sink = String::from("sink");
        while names.symbol(&sink).is_some() {
            sink.push('_');
        }
        names.intern(&sink);
        self.with_state_names(nfa, names)
    }

    fn with_state_names(&self, nfa: Nfa, names: SymbolNames) -> Self {
        let automaton = Automaton::new(nfa, self.legend().clone());
        let automaton = automaton.expect("a result has the symbols of its operands");
        self.with_automaton(automaton.with_state_names(names))
    }
}

/// The name of `state` within a set. Quotes keep the names of different sets apart.
fn member(automaton: &Automaton, state: State) -> String {
    let name = automaton.state_name(state);
    match name.is_empty() || name.contains([',', '"']) {
        true => format!("{name:?}"),
        false => name,
    }
}

/// `nfa` without epsilons, where each step goes on to all the states that epsilons led to.
fn with_closed_targets(nfa: &Nfa, budget: &Budget) -> Result<Nfa, LimitError> {
    if !nfa.has_epsilon() {
        return Ok(nfa.clone());
    }
    let (mut edges, mut meter) = (EdgeList::new(), budget.meter("determinization"));
    for source in nfa.states() {
        for run in nfa.letter_runs(source) {
            let targets = algos::epsilon_closure(nfa, run.targets.iter().copied());
            (targets.iter()).for_each(|target| edges.push(source, run.range(), target));
            meter.step(targets.len(), 0, || edges.memory_usage())?;
        }
    }
    let mut delta = edges.finish(budget)?;
    delta.grow(nfa.num_states());
    let initial = algos::epsilon_closure(nfa, nfa.initial().iter());
    Ok(Nfa::from_parts(delta, initial, nfa.finals().clone()))
}
