//! An automaton with one run for each word, so that counting runs counts words.
//!
//! It is a deterministic automaton of the words or of their reversals. The subset construction
//! comes first, and if that is large, minimization takes turns with it. Both are exponential at
//! worst.

use mata_core::{Budget, DeltaBuilder, LimitError, Nfa, State, Symbol};

use super::weights::Weights;
use crate::analysis::shape::{is_deterministic, is_finite};
use crate::construct::determinize::{SubsetConstruction, try_determinize};
use crate::construct::epsilon::epsilon_free;
use crate::construct::product::try_intersect_trimmed;
use crate::construct::repeat::try_repeat;
use crate::construct::trim::trim;
use crate::shrink::minimize::{Rival, Winner, try_minimize};

/// A trimmed copy of `nfa` without the letters that weigh nothing.
pub(super) fn without_weightless_letters(nfa: &Nfa, weights: &Weights) -> Result<Nfa, LimitError> {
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

/// A DFA for some words or for their reversals, of which there are as many of each length.
pub(super) struct Unambiguous {
    pub(super) dfa: Nfa,
    pub(super) is_reversed: bool,
}

/// A DFA that agrees with the trimmed `nfa` on the words of up to `max_length` symbols.
pub(super) fn deterministic_up_to(
    nfa: Nfa,
    max_length: usize,
    budget: &Budget,
) -> Result<Unambiguous, LimitError> {
    let forward = |dfa| Unambiguous {
        dfa,
        is_reversed: false,
    };
    if is_deterministic(&nfa) {
        return Ok(forward(nfa));
    }
    // A small DFA serves every length.
    let small = (1 << 16) + 4 * nfa.num_states();
    if let Some(whole) = budget.try_within(small, |budget| try_determinize(&nfa, budget))? {
        // Each length costs a pass over it, with large numbers.
        let is_worth_minimizing = (8..usize::MAX).contains(&max_length) && whole.num_states() > 256;
        let minimal =
            is_worth_minimizing.then(|| budget.try_within(small, |it| try_minimize(&whole, it)));
        return Ok(forward(minimal.transpose()?.flatten().unwrap_or(whole)));
    }
    // Short words may reach little of a large one, and the minimal one may be small after all.
    let mut rival = Rival::in_either_direction(&nfa, budget);
    let outcome = (|| {
        let short = match has_only_words_up_to(&nfa, max_length) {
            true => epsilon_free(&nfa, budget)?.into_owned(),
            // Bounding the length copies each state once for each length, which counts as work
            // done.
            false if rival.has_won(nfa.num_states().saturating_mul(max_length), || 0)? => {
                return Ok(None);
            }
            false => of_lengths(&*epsilon_free(&nfa, budget)?, 0, max_length, budget)?,
        };
        rival.against(
            SubsetConstruction::new(&short, None),
            &short,
            &mut budget.meter("determinization"),
        )
    })();
    Ok(match rival.settle(outcome)? {
        Winner::Construction(dfa) => forward(dfa),
        Winner::Rival(found) => Unambiguous {
            dfa: found.dfa,
            is_reversed: found.is_reversed,
        },
    })
}

/// A quick test that no accepted word is longer than `length`. It may say no although that is true.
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
