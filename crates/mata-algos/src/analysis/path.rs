//! Paths and the words along them. To find an accepting run, the set of current states follows the
//! word, and each state remembers where it came from. That takes O(|word| · m) time and
//! O(|word| · n) memory.

use mata_core::{Budget, LimitError, Nfa, State, StateSet, Symbol, Word};

use crate::support::unlimited::unlimited;

/// A path through an automaton: `symbols()[i]` leads from `states()[i]` to `states()[i + 1]`.
///
/// ```
/// use mata_algos::{accepting_run, word_set};
/// use mata_core::{State, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let nfa = word_set(["ab", "ac"].map(word));
/// let path = accepting_run(&nfa, &word("ac")).unwrap();
/// assert_eq!(path.symbols(), word("ac"));
/// assert_eq!(path.states(), [0, 1, 3].map(State::new));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Path {
    states: Vec<State>,
    symbols: Vec<Symbol>,
}

impl Path {
    /// The states, in order. There is at least one.
    pub fn states(&self) -> &[State] {
        &self.states
    }

    /// The symbol of each step, epsilons included.
    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }
}

/// A path from an initial state to a final one that reads `word`, if the automaton accepts it.
///
/// ```
/// use mata_algos::{accepting_run, single_word};
/// use mata_core::State;
///
/// let word = ['a'.into(), 'b'.into()];
/// let run = accepting_run(&single_word(&word), &word).unwrap();
/// assert_eq!(run.states(), [0, 1, 2].map(State::new));
/// ```
pub fn accepting_run(nfa: &Nfa, word: &[Symbol]) -> Option<Path> {
    unlimited(|budget| try_accepting_run(nfa, word, budget))
}

/// A state after some prefix of the word, and the visit and symbol before it.
struct Visit {
    state: State,
    previous: Option<(usize, Symbol)>,
}

/// [`accepting_run`] within a budget.
///
/// ```
/// use mata_algos::{single_word, try_accepting_run};
/// use mata_core::{Budget, Limit, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let nfa = single_word(&word("abc"));
/// let small = Budget::new().with_max_states(2);
/// let error = try_accepting_run(&nfa, &word("abc"), &small).unwrap_err();
/// assert_eq!(error.limit(), Limit::States(2));
/// ```
pub fn try_accepting_run(
    nfa: &Nfa,
    word: &[Symbol],
    budget: &Budget,
) -> Result<Option<Path>, LimitError> {
    let mut meter = budget.meter("search for a run");
    let mut seen = nfa.initial().clone();
    let previous = None;
    let mut visits = Vec::from_iter(seen.iter().map(|state| Visit { state, previous }));
    let mut follow = |visits: &mut Vec<_>, seen: &mut StateSet, from, symbol, to: &[State]| {
        let (new, previous) = (to.iter().filter(|&&q| seen.insert(q)), Some((from, symbol)));
        visits.extend(new.map(|&state| Visit { state, previous }));
        meter.step(1 + to.len(), visits.len(), || size_of_val(&**visits))
    };

    // The visits from `layer` on are those after the symbols read so far.
    let (mut layer, mut symbols) = (0, word.iter());
    loop {
        let mut end = layer;
        while let Some(visit) = visits.get(end) {
            for run in nfa.epsilon_runs(visit.state) {
                follow(&mut visits, &mut seen, end, run.first, run.targets)?;
            }
            end += 1;
        }
        let Some(&symbol) = symbols.next() else { break };
        if symbol >= nfa.first_epsilon() || layer == end {
            return Ok(None);
        }
        seen.clear();
        for from in layer..end {
            let targets = nfa.post(visits[from].state).targets(symbol);
            follow(&mut visits, &mut seen, from, symbol, targets)?;
        }
        layer = end;
    }
    let last = visits[layer..].iter().find(|v| nfa.is_final(v.state));
    Ok(last.map(|last| path_to(last, &visits)))
}

fn path_to<'a>(mut visit: &'a Visit, visits: &'a [Visit]) -> Path {
    let (mut states, mut symbols) = (vec![visit.state], Vec::new());
    while let Some((previous, symbol)) = visit.previous {
        visit = &visits[previous];
        states.push(visit.state);
        symbols.push(symbol);
    }
    states.reverse();
    symbols.reverse();
    Path { states, symbols }
}

/// A word that leads through `states` in turn, or `None` if no transition joins two neighbours.
/// Each step takes its lowest symbol, and reads nothing if that is an epsilon.
///
/// ```
/// use mata_algos::{single_word, word_of_path};
/// use mata_core::{State, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let nfa = single_word(&word("abc"));
/// assert_eq!(word_of_path(&nfa, &[1, 2, 3].map(State::new)), Some(word("bc")));
/// assert_eq!(word_of_path(&nfa, &[0, 2].map(State::new)), None);
/// ```
pub fn word_of_path(nfa: &Nfa, states: &[State]) -> Option<Word> {
    let mut word = Word::new();
    for step in states.windows(2) {
        let mut runs = nfa.post(step[0]).runs();
        let run = runs.find(|run| run.targets.binary_search(&step[1]).is_ok())?;
        word.extend((run.first < nfa.first_epsilon()).then_some(run.first));
    }
    Some(word)
}
