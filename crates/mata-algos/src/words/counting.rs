//! Exact numbers of words, by counting the paths of a DFA.
//!
//! Determinization can be exponential, and the problem is #P-complete (Kannan, Sweedyk and Mahaney,
//! "Counting and Random Generation of Strings in Regular Languages", 1995). After it, a total
//! takes one addition for each run of symbols, and a count by length as many for each length.

use std::mem::take;

use mata_core::{Budget, LimitError, Nfa, State};

use super::big_number::Count;
use super::unambiguous::{deterministic_up_to, without_weightless_letters};
use super::weights::Weights;
use crate::analysis::components::strongly_connected_components;
use crate::analysis::shape::is_finite;
use crate::support::unlimited::unlimited;

/// The number of accepted words, or `None` if there are infinitely many.
///
/// ```
/// use mata_algos::{count_words, repeat, word_set};
///
/// let letter = word_set(('a'..='z').map(|letter| [letter.into()]));
/// let count = count_words(&repeat(&letter, 0..=8)).unwrap();
/// assert_eq!(count.to_u64(), Some(217_180_147_159));
/// ```
pub fn count_words(nfa: &Nfa) -> Option<Count> {
    unlimited(|budget| try_count_words(nfa, budget))
}

/// [`count_words`] within a budget.
///
/// ```
/// use mata_algos::{star, try_count_words, word_set};
/// use mata_core::{Budget, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let nfa = word_set(["a", "b", "ab"].map(word));
/// assert_eq!(try_count_words(&nfa, &Budget::new())?, Some(3_u32.into()));
/// assert_eq!(try_count_words(&star(&nfa), &Budget::new())?, None);
/// # Ok::<(), mata_core::LimitError>(())
/// ```
pub fn try_count_words(nfa: &Nfa, budget: &Budget) -> Result<Option<Count>, LimitError> {
    count_weighted_words(nfa, &Weights::new(), budget)
}

/// The total weight of the accepted words, or `None` if it is infinite.
///
/// ```
/// use mata_algos::{Weights, count_weighted_words, single_word};
/// use mata_core::{Budget, Symbol};
///
/// let (letter, digit) = (Symbol::new(0), Symbol::new(1));
/// let weights = Weights::from_iter([(letter, 26_u32), (digit, 10)]);
/// let count = count_weighted_words(&single_word(&[letter, digit]), &weights, &Budget::new())?;
/// assert_eq!(count, Some(260_u32.into()));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
pub fn count_weighted_words(
    nfa: &Nfa,
    weights: &Weights,
    budget: &Budget,
) -> Result<Option<Count>, LimitError> {
    let nfa = without_weightless_letters(nfa, weights)?;
    if !is_finite(&nfa) {
        return Ok(None);
    }
    let dfa = deterministic_up_to(nfa, usize::MAX, budget)?.dfa;
    let mut meter = budget.meter("counting");
    meter.check(dfa.num_states(), dfa.memory_usage() + Paths::size_for(&dfa))?;
    let (mut paths, mut total) = (Paths::starting(&dfa), Count::ZERO);
    for &state in strongly_connected_components(&dfa).iter().flatten() {
        let count = paths.take(state);
        if dfa.is_final(state) {
            total += &count;
        }
        for run in dfa.post(state).runs() {
            let work = paths.add(run.targets[0], &count, &weights.of_run(run));
            meter.step(work, 0, || dfa.memory_usage() + paths.bytes)?;
        }
    }
    Ok(Some(total))
}

/// The total weight of the accepted words of each length up to `max_length`, indexed by length.
/// The list ends with its last count that is not zero.
///
/// ```
/// use mata_algos::{Count, Weights, all_words, count_words_by_length};
/// use mata_core::{Alphabet, Budget};
///
/// let bits = all_words(&Alphabet::integers(2));
/// let counts = count_words_by_length(&bits, 3, &Weights::new(), &Budget::new())?;
/// assert_eq!(counts, [1_u32, 2, 4, 8].map(Count::from));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
pub fn count_words_by_length(
    nfa: &Nfa,
    max_length: usize,
    weights: &Weights,
    budget: &Budget,
) -> Result<Vec<Count>, LimitError> {
    let dfa = deterministic_up_to(
        without_weightless_letters(nfa, weights)?,
        max_length,
        budget,
    )?
    .dfa;
    let mut meter = budget.meter("counting");
    meter.check(dfa.num_states(), dfa.memory_usage() + Paths::size_for(&dfa))?;
    let (mut paths, mut reached) = (Paths::starting(&dfa), dfa.initial().clone());
    let (mut counts, mut held) = (Vec::new(), dfa.memory_usage());
    let mut layer = Vec::new();
    while !reached.is_empty() && counts.len() <= max_length {
        layer.clear();
        layer.extend(reached.iter().map(|state| (state, paths.take(state))));
        let layer_bytes = layer.iter().map(|(_, count)| count.memory_usage());
        let layer_bytes = layer_bytes.sum::<usize>() + size_of_val(&*layer);
        let accepted = layer.iter().filter(|(state, _)| dfa.is_final(*state));
        let total: Count = accepted.map(|(_, count)| count).sum();
        held += size_of::<Count>() + total.memory_usage();
        counts.push(total);

        reached.clear();
        for (state, count) in &layer {
            for run in dfa.post(*state).runs() {
                reached.insert(run.targets[0]);
                let work = paths.add(run.targets[0], count, &weights.of_run(run));
                meter.step(work, counts.len(), || held + layer_bytes + paths.bytes)?;
            }
        }
    }
    while counts.pop_if(|count| count.is_zero()).is_some() {}
    Ok(counts)
}

/// For each state, the weight of the paths that have come to it and not yet gone on.
struct Paths {
    counts: Vec<Count>,
    bytes: usize,
}

impl Paths {
    fn size_for(dfa: &Nfa) -> usize {
        dfa.num_states() * size_of::<Count>()
    }

    fn starting(dfa: &Nfa) -> Self {
        let mut paths = Self {
            counts: vec![Count::ZERO; dfa.num_states()],
            bytes: Self::size_for(dfa),
        };
        let one = Count::from(1_u32);
        for state in dfa.initial() {
            paths.add(state, &one, &one);
        }
        paths
    }

    fn take(&mut self, state: State) -> Count {
        let count = take(&mut self.counts[state.index()]);
        self.bytes -= count.memory_usage();
        count
    }

    /// Returns the work it took.
    fn add(&mut self, state: State, count: &Count, weight: &Count) -> usize {
        let sum = &mut self.counts[state.index()];
        self.bytes -= sum.memory_usage();
        let work = sum.add_product(count, weight);
        self.bytes += sum.memory_usage();
        work
    }
}
