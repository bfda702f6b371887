//! Minimal deterministic automata.
//!
//! The textbook method is the subset construction and then partition refinement. But the
//! construction can have millions of sets where the result has ten states, and no one way around
//! that always works. The result is unique, so several methods, the *racers*, take turns, and the
//! first to finish gives it.
//!
//! A deterministic input takes O(m log n) time. For any other, every method is exponential at
//! worst.

mod dfa;
mod grouping;
mod merge;
mod on_the_fly;
mod options;
mod race;
mod racer;
mod rival;
mod rounds;
mod standings;
#[cfg(test)]
mod tests;
mod tuning;
mod view;

use std::borrow::Cow;
use std::ops::ControlFlow;

use mata_core::{Budget, LimitError, Nfa};

use crate::analysis::shape::is_deterministic;
use crate::construct::determinize::{SubsetConstruction, try_determinize};
use crate::construct::epsilon::epsilon_free;
use crate::construct::reverse::try_reverse;
use crate::construct::trim::{trim, trimmed};
use crate::support::unlimited::unlimited;
use dfa::{by_refinement, by_rounds, minimize_dfa};
pub use options::{MinimizeMethod, MinimizeOptions};
use race::race;
pub(crate) use racer::Minimal;
use racer::{Goal, RaceInput, Racer};
pub(crate) use rival::{Rival, Winner, with_rival};
use tuning::Tuning;

/// The minimal deterministic automaton of the language, with no sink; that of the empty language
/// has no state. States are numbered breadth first, so equal languages give equal automata.
///
/// Where the subset construction is not done soon, other [methods](MinimizeMethod) take turns with
/// it.
///
/// ```
/// use mata_algos::{concat, minimize, word_set};
/// use mata_core::Symbol;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let nfa = word_set(["tap", "taps", "top", "tops"].map(word));
/// assert_eq!((nfa.num_states(), minimize(&nfa).num_states()), (8, 5));
/// // Another automaton of the same words has the same minimal one.
/// let other = concat(&word_set(["tap", "top"].map(word)), &word_set(["", "s"].map(word)));
/// assert_eq!(minimize(&other), minimize(&nfa));
/// ```
pub fn minimize(nfa: &Nfa) -> Nfa {
    unlimited(|budget| try_minimize(nfa, budget))
}

/// [`minimize`] within a budget.
///
/// ```
/// use mata_algos::{single_word, try_minimize, union};
/// use mata_core::{Budget, Limit, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// // Two separate paths, for ab and for ac.
/// let nfa = union(&single_word(&word("ab")), &single_word(&word("ac")));
/// let small = Budget::new().with_max_states(2);
/// let error = try_minimize(&nfa, &small).unwrap_err();
/// assert_eq!(error.limit(), Limit::States(2));
/// ```
pub fn try_minimize(nfa: &Nfa, budget: &Budget) -> Result<Nfa, LimitError> {
    minimize_with(nfa, &MinimizeOptions::new(), budget)
}

/// Like [`minimize`], by any method or on several threads.
///
/// In a race the limits on states and memory hold for all methods together. When they are reached
/// the largest drops out, and the others go on.
///
/// ```
/// use std::num::NonZero;
/// use mata_algos::{MinimizeMethod, MinimizeOptions, RandomOptions, minimize_with, random_nfa};
/// use mata_core::Budget;
///
/// let budget = Budget::new();
/// let nfa = random_nfa(&RandomOptions::new(30, 2), &budget)?;
/// let raced = MinimizeOptions::new().with_threads(NonZero::new(2).unwrap());
/// let backward = MinimizeOptions::new().with_method(MinimizeMethod::Backward);
/// assert_eq!(minimize_with(&nfa, &raced, &budget)?, minimize_with(&nfa, &backward, &budget)?);
/// # Ok::<(), mata_core::LimitError>(())
/// ```
pub fn minimize_with(
    nfa: &Nfa,
    options: &MinimizeOptions,
    budget: &Budget,
) -> Result<Nfa, LimitError> {
    let budget = &*options.applied_to(budget);
    Ok(minimal(nfa, Goal::Forward, options.method, &Tuning::DEFAULT, budget)?.dfa)
}

/// The minimal automaton of the words or of their reversals, whichever is found first.
pub(crate) fn minimal_in_either_direction(
    nfa: &Nfa,
    options: &MinimizeOptions,
    budget: &Budget,
) -> Result<Minimal, LimitError> {
    minimal(
        nfa,
        Goal::EitherDirection,
        options.method,
        &Tuning::DEFAULT,
        budget,
    )
}

/// The same automaton as [`minimize`] gives, by [`MinimizeMethod::Backward`]. It wins when
/// determinizing the input blows up and determinizing its reversal does not.
///
/// ```
/// use mata_algos::{minimize, minimize_brzozowski, single_word, union};
/// use mata_core::{Budget, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// // Two separate paths, for ab and for ac.
/// let nfa = union(&single_word(&word("ab")), &single_word(&word("ac")));
/// let minimal = minimize_brzozowski(&nfa, &Budget::new())?;
/// assert_eq!((minimal.num_states(), minimal), (3, minimize(&nfa)));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
pub fn minimize_brzozowski(nfa: &Nfa, budget: &Budget) -> Result<Nfa, LimitError> {
    let options = MinimizeOptions::new().with_method(MinimizeMethod::Backward);
    minimize_with(nfa, &options, budget)
}

fn minimal(
    nfa: &Nfa,
    goal: Goal,
    method: MinimizeMethod,
    tuning: &Tuning,
    budget: &Budget,
) -> Result<Minimal, LimitError> {
    let forward = |dfa| {
        let is_reversed = false;
        Minimal { dfa, is_reversed }
    };
    let is_large_dfa = tuning.takes_rounds(nfa) && is_deterministic(nfa);
    if is_large_dfa && let Some(dfa) = by_rounds(nfa, budget)? {
        return Ok(forward(dfa));
    }
    let mut nfa = trimmed(nfa).map_or(Cow::Borrowed(nfa), Cow::Owned);
    if is_large_dfa {
        return by_refinement(&nfa, budget).map(forward);
    }
    if is_deterministic(&nfa) {
        return minimize_dfa(&nfa, tuning, budget).map(forward);
    }
    if let Cow::Owned(mut free) = epsilon_free(&nfa, budget)? {
        trim(&mut free);
        nfa = Cow::Owned(free);
    }
    let input = |nfa: Cow<'_, Nfa>| RaceInput::new(nfa.into_owned(), goal, *tuning);
    let found = if method == MinimizeMethod::Race {
        let under_way = match head_start(&nfa, tuning, budget) {
            Ok(ControlFlow::Break(dfa)) => return Ok(forward(dfa)),
            Ok(ControlFlow::Continue(subsets)) => Ok(subsets),
            Err(error) if error.limit().is_on_size() => Err(error.limit()),
            Err(error) => return Err(error),
        };
        let input = input(nfa);
        let under_way = under_way.map(|subsets| Racer::resuming(&input, subsets));
        race(input, under_way, budget)?
    } else {
        Racer::new(method).run(&input(nfa), budget)?
    };
    if !found.is_reversed || goal == Goal::EitherDirection {
        return Ok(found);
    }
    let turned = try_determinize(&try_reverse(&found.dfa, budget)?, budget);
    turned
        .map(forward)
        .map_err(|error| LimitError::new("minimization", error.limit()))
}

/// Runs the plain subset construction alone, to the minimal automaton or until a race is due.
fn head_start(
    nfa: &Nfa,
    tuning: &Tuning,
    budget: &Budget,
) -> Result<ControlFlow<Nfa, SubsetConstruction>, LimitError> {
    let mut subsets = SubsetConstruction::new(nfa, None);
    let mut meter = budget.meter(MinimizeMethod::Subsets.operation());
    subsets.advance(nfa, tuning.head_start(nfa), &mut meter)?;
    if subsets.num_pending() > 0 {
        return Ok(ControlFlow::Continue(subsets));
    }
    let dfa = subsets.finish(nfa)?;
    minimize_dfa(&dfa, tuning, budget).map(ControlFlow::Break)
}
