//! An automaton with one run for each word, so that counting runs counts words.

use mata_core::{Budget, DeltaBuilder, LimitError, Nfa, State, Symbol};

use super::weights::Weights;
use crate::analysis::shape::{is_deterministic, is_finite};
use crate::construct::determinize::try_determinize;
use crate::construct::product::try_intersect_trimmed;
use crate::construct::repeat::try_repeat;
use crate::construct::trim::trim;

/// A trimmed copy of `nfa` without the letters that weigh nothing.
pub(super) fn weighty_part(nfa: &Nfa, weights: &Weights) -> Result<Nfa, LimitError> {
    let mut part = nfa.clone();
    if let Some(support) = weights.support() {
        let mut builder = DeltaBuilder::new();
        for state in nfa.states() {
            for run in nfa.letter_runs(state) {
                for range in support.ranges_in(run.range()) {
                    builder.push(range, run.targets);
                }
            }
            for run in nfa.epsilon_runs(state) {
                builder.push(run.range(), run.targets);
            }
            builder.end_row();
        }
        *part.delta_mut() = builder.finish()?;
    }
    trim(&mut part);
    Ok(part)
}

/// A DFA for the trimmed `nfa`.
pub(super) fn deterministic(nfa: Nfa, budget: &Budget) -> Result<Nfa, LimitError> {
    if is_deterministic(&nfa) {
        return Ok(nfa);
    }
    try_determinize(&nfa, budget)
}

/// A DFA that agrees with the trimmed `nfa` on the words of up to `max_length` symbols.
pub(super) fn deterministic_up_to(
    nfa: Nfa,
    max_length: usize,
    budget: &Budget,
) -> Result<Nfa, LimitError> {
    if is_deterministic(&nfa) || has_only_words_up_to(&nfa, max_length) {
        return deterministic(nfa, budget);
    }
    // A small DFA serves every length. Short words may reach little of a large one.
    let small = (1 << 16) + 4 * nfa.num_states();
    match budget.try_within(small, |budget| try_determinize(&nfa, budget))? {
        Some(whole) => Ok(whole),
        None => deterministic(of_lengths(&nfa, 0, max_length, budget)?, budget),
    }
}

/// Whether it is plain that no accepted word is longer than `length`.
pub(super) fn has_only_words_up_to(nfa: &Nfa, length: usize) -> bool {
    length >= nfa.num_states() && is_finite(nfa)
}

/// A trimmed automaton of the accepted words of `min..=max` symbols, deterministic if `nfa` is.
pub(super) fn of_lengths(
    nfa: &Nfa,
    min: usize,
    max: usize,
    budget: &Budget,
) -> Result<Nfa, LimitError> {
    let (start, end) = (State::new(0), State::new(1));
    let mut letter = Nfa::new().with_first_epsilon(nfa.first_epsilon());
    letter.add_initial(start);
    letter.add_final(end);
    if let Some(last) = nfa.first_epsilon().previous() {
        letter.delta_mut().add_range(start, Symbol::MIN..=last, end);
    }
    try_intersect_trimmed(nfa, &try_repeat(&letter, min..=max, budget)?, budget)
}
