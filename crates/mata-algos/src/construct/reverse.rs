//! Reversal: every transition is turned around, and the initial and final states swap. It takes
//! linear time, but ranges of symbols that overlap at one target are split.

use mata_core::{Budget, EdgeList, LimitError, Nfa};

use crate::support::unlimited::unlimited;

/// The automaton of the reversed words, on the same states.
///
/// ```
/// use mata_algos::{reverse, word_set, words};
/// use mata_core::Symbol;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let nfa = word_set(["ab", "abc"].map(word));
/// assert!(words(&reverse(&nfa)).eq(["ba", "cba"].map(word)));
/// ```
pub fn reverse(nfa: &Nfa) -> Nfa {
    unlimited(|budget| try_reverse(nfa, budget))
}

/// [`reverse`] within a budget.
///
/// ```
/// use mata_algos::{single_word, try_reverse};
/// use mata_core::{Budget, Limit, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let nfa = single_word(&word("abc"));
/// let small = Budget::new().with_max_states(3);
/// let error = try_reverse(&nfa, &small).unwrap_err();
/// assert_eq!(error.limit(), Limit::States(3));
/// ```
pub fn try_reverse(nfa: &Nfa, budget: &Budget) -> Result<Nfa, LimitError> {
    let mut meter = budget.meter("reversal");
    let mut edges = EdgeList::with_capacity(nfa.delta().num_runs());
    for source in nfa.states() {
        for run in nfa.post(source).runs() {
            for &target in run.targets {
                edges.push(target, run.range(), source);
            }
            meter.step(run.targets.len(), nfa.num_states(), || edges.memory_usage())?;
        }
    }
    let mut delta = edges.finish(budget)?;
    delta.grow(nfa.num_states());
    Ok(
        Nfa::from_parts(delta, nfa.finals().clone(), nfa.initial().clone())
            .with_first_epsilon(nfa.first_epsilon()),
    )
}
