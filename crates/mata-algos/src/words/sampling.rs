//! Uniform random words, by the recursive method (Hickey and Cohen, "Uniform Random Generation of
//! Strings in a Context-Free Language", 1983).
//!
//! Each state of an acyclic DFA knows how many words go on from it. A sample is then the word of
//! a random rank, found with one multiplication for each run of symbols beside its path.

use std::iter::FusedIterator;
use std::ops::RangeInclusive;

use fastrand::Rng;
use mata_core::{Budget, LimitError, Nfa, Word};
use num_bigint::BigUint;

use super::big_number::Count;
use super::unambiguous::{
    Unambiguous, deterministic_up_to, has_only_words_up_to, of_lengths, without_weightless_letters,
};
use super::weights::Weights;
use crate::analysis::components::strongly_connected_components;
use crate::analysis::shape::is_finite;

/// Endless independent draws from the accepted words whose length is in `lengths`, each word as
/// likely as its weight. If there is no such word, there are no draws.
///
/// With [`Weights::new`] all those words are equally likely, so most draws are of the greatest
/// length. `0..=usize::MAX` stands for the whole of a finite language, and is over every limit for
/// an infinite one. The same arguments give the same draws.
///
/// ```
/// use mata_algos::{Weights, all_words, sample_words};
/// use mata_core::{Alphabet, Budget};
///
/// let bytes = all_words(&Alphabet::integers(256));
/// let samples = sample_words(&bytes, 20..=20, &Weights::new(), 7, &Budget::new())?;
/// assert!(samples.take(5).all(|word| word.len() == 20));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
pub fn sample_words(
    nfa: &Nfa,
    lengths: RangeInclusive<usize>,
    weights: &Weights,
    seed: u64,
    budget: &Budget,
) -> Result<Samples, LimitError> {
    let (min, mut max) = lengths.into_inner();
    let nfa = without_weightless_letters(nfa, weights)?;
    let is_whole = min == 0 && has_only_words_up_to(&nfa, max);
    if is_finite(&nfa) {
        max = max.min(nfa.num_states());
    }
    let Unambiguous {
        mut dfa,
        is_reversed,
    } = deterministic_up_to(nfa, max, budget)?;
    if !is_whole {
        dfa = of_lengths(&dfa, min, max, budget)?;
    }

    let mut meter = budget.meter("sampling");
    let mut held = dfa.memory_usage() + dfa.num_states() * size_of::<Count>();
    meter.check(dfa.num_states(), held)?;
    let mut onward = vec![Count::ZERO; dfa.num_states()];
    for &state in strongly_connected_components(&dfa).iter().rev().flatten() {
        let mut count = Count::from(u32::from(dfa.is_final(state)));
        for run in dfa.post(state).runs() {
            let work = count.add_product(&onward[run.targets[0].index()], &weights.of_run(run));
            meter.step(work, 0, || held)?;
        }
        held += count.memory_usage();
        onward[state.index()] = count;
    }
    Ok(Samples {
        dfa,
        is_reversed,
        onward,
        weights: weights.clone(),
        rng: Rng::with_seed(seed),
    })
}

/// The iterator of [`sample_words`].
///
/// ```
/// use mata_algos::{Weights, sample_words, word_set};
/// use mata_core::{Budget, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let nfa = word_set(["heads", "tails"].map(word));
/// let tosses = sample_words(&nfa, 5..=5, &Weights::new(), 1, &Budget::new())?;
/// let heads = tosses.take(1000).filter(|toss| *toss == word("heads")).count();
/// assert!((400..600).contains(&heads));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Samples {
    /// Trimmed and acyclic.
    dfa: Nfa,
    /// Whether it reads the words backward.
    is_reversed: bool,
    /// The weight of the words that each state accepts.
    onward: Vec<Count>,
    weights: Weights,
    rng: Rng,
}

impl Iterator for Samples {
    type Item = Word;

    fn next(&mut self) -> Option<Word> {
        let mut state = self.dfa.initial().iter().next()?;
        let mut rank = random_below(&mut self.rng, &self.onward[state.index()].0)?;
        let mut word = Word::new();
        // The rank runs out at a final state, since the empty word comes after all that go on.
        'walk: loop {
            for run in self.dfa.post(state).runs() {
                let onward = &self.onward[run.targets[0].index()].0;
                let words = self.weights.of_run(run).0 * onward;
                if rank < words {
                    let offset = Count(&rank / onward);
                    rank -= &offset.0 * onward;
                    word.push(self.weights.locate(run, &offset));
                    state = run.targets[0];
                    continue 'walk;
                }
                rank -= words;
            }
            if self.is_reversed {
                word.reverse();
            }
            return Some(word);
        }
    }
}

impl FusedIterator for Samples {}

/// Draws as many bits as `bound` has until they are below it, which takes under two tries on
/// average.
fn random_below(rng: &mut Rng, bound: &BigUint) -> Option<BigUint> {
    let bits = Some(bound.bits()).filter(|&bits| bits > 0)?;
    let digits = bits.div_ceil(u32::BITS.into());
    let surplus = digits * u64::from(u32::BITS) - bits;
    let draw = || BigUint::new((0..digits).map(|_| rng.u32(..)).collect()) >> surplus;
    std::iter::repeat_with(draw).find(|number| number < bound)
}
