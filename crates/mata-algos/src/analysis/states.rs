//! Reachability and distances, by graph searches from the initial states or back from the final
//! ones. Each takes linear time.

use mata_core::{Nfa, State, StateSet, Transition};

use crate::support::graph;
use crate::support::graph::UNREACHABLE;

/// The states that some initial state reaches, ascending.
///
/// ```
/// use mata_algos::{reachable_states, single_word};
/// use mata_core::State;
///
/// // State 2 is a dead end, and state 3 is unreachable.
/// let mut nfa = single_word(&['a'.into()]);
/// nfa.add_transition(0, 'b', 2);
/// nfa.add_transition(3, 'c', 1);
/// assert_eq!(reachable_states(&nfa).as_slice(), [0, 1, 2].map(State::new));
/// ```
pub fn reachable_states(nfa: &Nfa) -> StateSet {
    let (_, is_reached) = graph::reachable(nfa);
    nfa.states().filter(|q| is_reached[q.index()]).collect()
}

/// The states that reach some final state, ascending.
///
/// ```
/// use mata_algos::{single_word, terminating_states};
/// use mata_core::State;
///
/// // State 2 is a dead end, and state 3 is unreachable.
/// let mut nfa = single_word(&['a'.into()]);
/// nfa.add_transition(0, 'b', 2);
/// nfa.add_transition(3, 'c', 1);
/// assert_eq!(terminating_states(&nfa).as_slice(), [0, 1, 3].map(State::new));
/// ```
#[doc(alias = "coreachable")]
pub fn terminating_states(nfa: &Nfa) -> StateSet {
    let distances = graph::distances_to_final(nfa);
    let terminates = |state: &State| distances[state.index()] != UNREACHABLE;
    nfa.states().filter(terminates).collect()
}

/// The states that are both reachable and terminating, ascending: those that
/// [`trim`](crate::trim) keeps.
///
/// ```
/// use mata_algos::{single_word, useful_states};
/// use mata_core::State;
///
/// // State 2 is a dead end, and state 3 is unreachable.
/// let mut nfa = single_word(&['a'.into()]);
/// nfa.add_transition(0, 'b', 2);
/// nfa.add_transition(3, 'c', 1);
/// assert_eq!(useful_states(&nfa).as_slice(), [0, 1].map(State::new));
/// ```
pub fn useful_states(nfa: &Nfa) -> StateSet {
    let is_useful = graph::useful(nfa);
    nfa.states().filter(|q| is_useful[q.index()]).collect()
}

/// For each state, the length of the shortest word that leads to it from an initial state.
///
/// ```
/// use mata_algos::{distances_from_initial, single_word};
///
/// // State 2 is a dead end, and state 3 is unreachable.
/// let mut nfa = single_word(&['a'.into()]);
/// nfa.add_transition(0, 'b', 2);
/// nfa.add_transition(3, 'c', 1);
/// assert_eq!(distances_from_initial(&nfa), [Some(0), Some(1), Some(1), None]);
/// ```
pub fn distances_from_initial(nfa: &Nfa) -> Vec<Option<u32>> {
    let edges = |state| {
        nfa.post(state).runs().flat_map(|run| {
            let is_free = run.last >= nfa.first_epsilon();
            run.targets.iter().map(move |&target| (target, is_free))
        })
    };
    let initial = nfa.initial().as_slice();
    where_reachable(graph::distances(nfa.num_states(), initial, edges))
}

/// For each state, the length of the shortest word that leads from it to a final state.
///
/// ```
/// use mata_algos::{distances_to_final, single_word};
///
/// let mut nfa = single_word(&['a'.into(), 'b'.into()]);
/// nfa.add_state();
/// assert_eq!(distances_to_final(&nfa), [Some(2), Some(1), Some(0), None]);
/// ```
pub fn distances_to_final(nfa: &Nfa) -> Vec<Option<u32>> {
    where_reachable(graph::distances_to_final(nfa))
}

/// The transitions that enter `target`, ordered by source and symbol. This looks at every run; for
/// many targets, use the posts of the [`reverse`](crate::reverse).
///
/// ```
/// use mata_algos::transitions_to;
/// use mata_core::{Nfa, State};
///
/// let mut nfa = Nfa::new();
/// nfa.add_transition(0, 'a', 1);
/// nfa.add_transition(2, 'b', 1);
/// assert!(transitions_to(&nfa, State::new(1)).map(|it| it.source).eq([0, 2].map(State::new)));
/// ```
pub fn transitions_to(nfa: &Nfa, target: State) -> impl Iterator<Item = Transition> {
    (nfa.states()).flat_map(move |source| transitions_between(nfa, source, target))
}

/// The transitions from `source` to `target`, ordered by symbol.
///
/// ```
/// use mata_algos::transitions_between;
/// use mata_core::{Nfa, State, Symbol};
///
/// let [p, q] = [0, 1].map(State::new);
/// let mut nfa = Nfa::new();
/// nfa.add_transition(p, 'a', q);
/// nfa.add_transition(p, 'b', p);
/// assert!(transitions_between(&nfa, p, q).map(|it| it.symbol).eq([Symbol::from('a')]));
/// ```
pub fn transitions_between(
    nfa: &Nfa,
    source: State,
    target: State,
) -> impl Iterator<Item = Transition> {
    let runs = nfa.post(source).runs();
    let entering = runs.filter(move |run| run.targets.binary_search(&target).is_ok());
    entering
        .flat_map(|run| run.symbols())
        .map(move |symbol| Transition {
            source,
            symbol,
            target,
        })
}

fn where_reachable(distances: Vec<u32>) -> Vec<Option<u32>> {
    let known = |distance| (distance != UNREACHABLE).then_some(distance);
    distances.into_iter().map(known).collect()
}
