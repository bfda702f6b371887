//! Making an automaton smaller without determinizing it: merging the states that a relation
//! cannot tell apart, and dropping moves into states that a sibling simulates (Bustan and Grumberg,
//! "Simulation-Based Minimization", 2003). The time is that of computing the relation.

use std::borrow::Cow;

use mata_core::{Budget, LimitError, Nfa, State};

use crate::analysis::shape::is_deterministic;
use crate::construct::reverse::try_reverse;
use crate::construct::trim::{trim, trim_with_renaming, trimmed};
use crate::shrink::quotient::quotient;
use crate::shrink::residual::canonical_residual;
use crate::shrink::simulation::{Direction, simulation};
use crate::support::graph;
use crate::support::partition::bisimulation;
use crate::support::unlimited::unlimited;

/// A way to make an automaton smaller.
///
/// ```
/// use mata_algos::{Direction, Reduction, reduce_with, single_word, union, word_set};
/// use mata_core::{Budget, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// // The second automaton accepts all the words of the first.
/// let nfa = union(&single_word(&word("ab")), &word_set(["ab", "ac"].map(word)));
/// let size = |method| reduce_with(&nfa, method, &Budget::new()).unwrap().nfa.num_states();
/// // Bisimulation merges the three final states. Simulation also drops the first automaton.
/// assert_eq!(size(Reduction::Bisimulation(Direction::Forward)), 5);
/// assert_eq!(size(Reduction::Simulation(Direction::Forward)), 3);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reduction {
    /// Merges states that simulate each other, and drops the transitions that others subsume.
    Simulation(Direction),
    /// Merges bisimilar states: weaker than simulation, in linear memory.
    Bisimulation(Direction),
    /// Builds the canonical residual automaton, which is never larger than the minimal
    /// deterministic one but can be larger than the input. It can take exponential time.
    Residual(Direction),
}

impl Default for Reduction {
    fn default() -> Self {
        Self::Simulation(Direction::Forward)
    }
}

/// The result of [`reduce_with`].
///
/// ```
/// use mata_algos::{Reduction, reduce_with, word_set};
/// use mata_core::{Budget, State, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let nfa = word_set(["a", "b"].map(word));
/// let reduced = reduce_with(&nfa, Reduction::default(), &Budget::new())?;
/// // The two final states have become one.
/// assert_eq!(reduced.renaming, [0, 1, 1].map(|state| Some(State::new(state))));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reduced {
    /// The trimmed automaton.
    pub nfa: Nfa,
    /// What became of each old state, if anything. [`Reduction::Residual`] makes new states, and
    /// keeps none.
    pub renaming: Vec<Option<State>>,
}

/// A trimmed automaton of the same language and no more states, by forward simulation.
///
/// ```
/// use mata_algos::{is_equivalent, reduce, single_word, union, word_set};
/// use mata_core::Symbol;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// // The second automaton accepts all the words of the first.
/// let nfa = union(&single_word(&word("ab")), &word_set(["ab", "ac"].map(word)));
/// let reduced = reduce(&nfa);
/// assert_eq!((nfa.num_states(), reduced.num_states()), (7, 3));
/// assert!(is_equivalent(&reduced, &nfa));
/// ```
pub fn reduce(nfa: &Nfa) -> Nfa {
    unlimited(|budget| try_reduce(nfa, budget))
}

/// [`reduce`] within a budget.
///
/// ```
/// use mata_algos::{single_word, try_reduce, union};
/// use mata_core::{Budget, Limit, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// // Two separate paths, for ab and for ac.
/// let nfa = union(&single_word(&word("ab")), &single_word(&word("ac")));
/// let small = Budget::new().with_max_states(2);
/// let error = try_reduce(&nfa, &small).unwrap_err();
/// assert_eq!(error.limit(), Limit::States(2));
/// ```
pub fn try_reduce(nfa: &Nfa, budget: &Budget) -> Result<Nfa, LimitError> {
    let input = trimmed(nfa);
    let (mut reduced, _) = merged(input.as_ref().unwrap_or(nfa), true, budget)?;
    match reduced.num_states() {
        ..=graph::TINY_STATES => trim(&mut reduced),
        // Every state still leads to a final one.
        _ => reduced.retain_states(&graph::reachable(&reduced).1),
    }
    Ok(reduced)
}

/// Like [`reduce`], by any method and with the map of states.
///
/// ```
/// use mata_algos::{Direction, Reduction, reduce_with, single_word, union};
/// use mata_core::{Budget, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// // Two separate paths, for ab and for ac.
/// let nfa = union(&single_word(&word("ab")), &single_word(&word("ac")));
/// // Backward, the states that the same words lead to are merged.
/// let method = Reduction::Bisimulation(Direction::Backward);
/// assert_eq!(reduce_with(&nfa, method, &Budget::new())?.nfa.num_states(), 4);
/// # Ok::<(), mata_core::LimitError>(())
/// ```
pub fn reduce_with(nfa: &Nfa, method: Reduction, budget: &Budget) -> Result<Reduced, LimitError> {
    use Reduction::{Bisimulation, Residual, Simulation};
    let (Simulation(direction) | Bisimulation(direction) | Residual(direction)) = method;
    let turned = |nfa| match direction {
        Direction::Forward => Ok(Cow::into_owned(nfa)),
        Direction::Backward => try_reverse(&nfa, budget),
    };
    let mut input = turned(Cow::Borrowed(nfa))?;
    let mut renaming = trim_with_renaming(&mut input);
    let (mut nfa, merged) = match method {
        Residual(_) => (canonical_residual(&input, budget)?, Vec::new()),
        _ => merged(&input, matches!(method, Simulation(_)), budget)?,
    };
    let kept = trim_with_renaming(&mut nfa);
    for name in &mut renaming {
        *name = name.and_then(|state| kept[merged.get(state.index())?.index()]);
    }
    Ok(Reduced {
        nfa: turned(Cow::Owned(nfa))?,
        renaming,
    })
}

/// The quotient of the trimmed `nfa`, by simulation or by bisimulation.
fn merged(
    nfa: &Nfa,
    by_simulation: bool,
    budget: &Budget,
) -> Result<(Nfa, Vec<State>), LimitError> {
    let (mut meter, is_dfa) = (budget.meter("reduction"), is_deterministic(nfa));
    // With one target a symbol, the states that simulate each other are the bisimilar ones. Those
    // are cheaper to find, unless a set of states fits in one word.
    if by_simulation && (!is_dfa || nfa.num_states() <= u64::BITS as usize) {
        let relation = simulation(nfa, Direction::Forward, budget)?;
        return quotient(
            nfa,
            |state| relation.class_of(state),
            Some(&relation),
            &mut meter,
        );
    }
    let classes = bisimulation(nfa, is_dfa, &mut meter)?;
    quotient(nfa, |state| classes.block_of(state), None, &mut meter)
}
