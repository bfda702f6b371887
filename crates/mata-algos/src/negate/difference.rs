//! Difference: the product of the left operand with the complement of the right one. The subset
//! construction of the right operand is carried out only for the sets that the product reaches.
//!
//! There can be n₁ · 2^n₂ pairs of a state and a set, and the time is linear in them and their
//! transitions, plus O(m₂) for each set.

use std::ops::Range;

use mata_core::{Budget, LimitError, Meter, Nfa, State};

use crate::analysis::shape::is_deterministic;
use crate::construct::epsilon::epsilon_free;
use crate::construct::union::try_union_in_place;
use crate::shrink::minimize::{Rival, with_rival};
use crate::support::explore::{Draft, Drafter, Exploration};
use crate::support::pair_table::{PairTable, pair_key};
use crate::support::subsets::LazyDfa;
use crate::support::unlimited::unlimited;

/// So many sets are expanded between two reports to the meter.
const SETS_AT_ONCE: usize = 128;
/// If the left operand has at most this many states, a large difference has more sets than states.
const FEW_STATES: usize = if cfg!(test) { 6 } else { 1 << 10 };

/// The words of `left` that are not words of `right`. The result is not trimmed.
///
/// If the sets of `right` grow many, its [minimization](crate::minimize) takes turns with them.
///
/// ```
/// use mata_algos::{difference, word_set, words};
/// use mata_core::Symbol;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let (left, right) = (word_set(["a", "b"].map(word)), word_set(["b", "c"].map(word)));
/// assert!(words(&difference(&left, &right)).eq(["a"].map(word)));
/// ```
pub fn difference(left: &Nfa, right: &Nfa) -> Nfa {
    unlimited(|budget| try_difference(left, right, budget))
}

/// [`difference`] within a budget.
///
/// ```
/// use mata_algos::{try_difference, word_set};
/// use mata_core::{Budget, Limit, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let (left, right) = (word_set(["a", "b"].map(word)), word_set(["b", "c"].map(word)));
/// let small = Budget::new().with_max_states(2);
/// let error = try_difference(&left, &right, &small).unwrap_err();
/// assert_eq!(error.limit(), Limit::States(2));
/// ```
pub fn try_difference(left: &Nfa, right: &Nfa, budget: &Budget) -> Result<Nfa, LimitError> {
    let left = &*epsilon_free(left, budget)?;
    with_rival(&*epsilon_free(right, budget)?, budget, |right, rival| {
        subtract(left, right, rival, &mut budget.meter("difference"))
    })
}

/// The difference, unless the `rival` is done first.
fn subtract(
    left: &Nfa,
    right: &Nfa,
    rival: &mut Rival<'_>,
    meter: &mut Meter<'_>,
) -> Result<Option<Nfa>, LimitError> {
    let (mut dfa, start) = LazyDfa::new(right);
    // The table is fastest if the first side of a pair has more values. The number of sets is not
    // known beforehand, so this is a guess.
    let order = PairOrder {
        has_set_first: left.num_states() <= FEW_STATES && !is_deterministic(right),
    };
    let (first_bound, second_bound) = order.arrange(left.num_states(), usize::MAX);
    let mut table = PairTable::new(first_bound, second_bound);
    for state in left.initial() {
        let (first, second) = order.arrange(state, start);
        table.intern(first, second);
    }
    let (mut search, mut sets) = (Exploration::new(table), Vec::new());
    while search.num_pending() > 0 {
        let states = search.next_states(meter);
        for pairs in search
            .numbering
            .numbered(states.clone())
            .chunks(SETS_AT_ONCE)
        {
            sets.extend(
                pairs
                    .iter()
                    .map(|&(first, second)| order.arrange(first, second).1),
            );
            dfa.expand_all(&mut sets, meter)?;
            meter.step(dfa.take_work(), 0, || {
                search.memory_usage() + dfa.memory_usage()
            })?;
        }
        search.step_over(
            states,
            &Subtraction {
                left,
                dfa: &dfa,
                order,
            },
            meter,
            |_| dfa.memory_usage(),
        )?;
        if rival.has_won(dfa.sets().num_chunks(), || {
            search.memory_usage() + dfa.memory_usage()
        })? {
            return Ok(None);
        }
    }
    search.finish(left.first_epsilon()).map(Some)
}

/// Whether the state or the set comes first in a pair.
#[derive(Clone, Copy)]
struct PairOrder {
    has_set_first: bool,
}

impl PairOrder {
    /// Swaps the two if the set comes first. That turns (state, set) into a pair of the table, and
    /// back.
    #[inline(always)]
    fn arrange<T>(self, one: T, other: T) -> (T, T) {
        if self.has_set_first {
            (other, one)
        } else {
            (one, other)
        }
    }
}

/// The rows of the pairs of a state and a set that is expanded.
struct Subtraction<'a> {
    left: &'a Nfa,
    dfa: &'a LazyDfa<&'a Nfa>,
    order: PairOrder,
}

impl Drafter<PairTable> for Subtraction<'_> {
    type Scratch = ();

    fn draft(
        &self,
        sources: &Vec<(State, State)>,
        places: Range<usize>,
        (): &mut (),
        draft: &mut Draft,
        meter: &mut Meter<'_>,
    ) -> Result<usize, LimitError> {
        let mut total = 0;
        let pairs = sources[places]
            .iter()
            .map(|&(first, second)| self.order.arrange(first, second));
        let is_final =
            |(state, set)| self.left.is_final(state) & !self.dfa.sets().is_accepting(set);
        draft.is_final.extend(pairs.clone().map(is_final));
        for (state, set) in pairs {
            let mut work = 1;
            for run in self.left.post(state).runs() {
                for step in self.dfa.moves_in(set, run.first, run.last) {
                    for &next in run.targets {
                        let (first, second) = self.order.arrange(next, step.target);
                        draft.keys.words.push(pair_key(first, second));
                    }
                    draft.end_run::<1>(step.first, step.last);
                    work += 1 + run.targets.len();
                }
            }
            draft.end_row();
            meter.step(work, 0, || draft.memory_usage())?;
            total += work;
        }
        Ok(total)
    }
}

/// The words of exactly one of the automata. The result is not trimmed.
///
/// ```
/// use mata_algos::{symmetric_difference, word_set, words};
/// use mata_core::Symbol;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let (left, right) = (word_set(["a", "b"].map(word)), word_set(["b", "c"].map(word)));
/// assert!(words(&symmetric_difference(&left, &right)).eq(["a", "c"].map(word)));
/// ```
pub fn symmetric_difference(left: &Nfa, right: &Nfa) -> Nfa {
    unlimited(|budget| try_symmetric_difference(left, right, budget))
}

/// [`symmetric_difference`] within a budget.
///
/// ```
/// use mata_algos::{try_symmetric_difference, word_set};
/// use mata_core::{Budget, Limit, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let (left, right) = (word_set(["a", "b"].map(word)), word_set(["b", "c"].map(word)));
/// let small = Budget::new().with_max_states(2);
/// let error = try_symmetric_difference(&left, &right, &small).unwrap_err();
/// assert_eq!(error.limit(), Limit::States(2));
/// ```
pub fn try_symmetric_difference(
    left: &Nfa,
    right: &Nfa,
    budget: &Budget,
) -> Result<Nfa, LimitError> {
    let mut result = try_difference(left, right, budget)?;
    try_union_in_place(&mut result, &try_difference(right, left, budget)?, budget)?;
    Ok(result)
}
