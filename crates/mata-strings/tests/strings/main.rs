//! Holds lengths, noodles and transducers to brute force on short words.

mod equations;
mod lengths;
mod noodles;
mod replace;
mod rewrite;
mod rounds;
mod sizes;
mod stabilization;
mod synchronous;
mod transducers;
mod unary;
mod utf8;

use std::collections::BTreeSet;

use fastrand::Rng;
use mata_algos::{all_words, words};
use mata_core::{Alphabet, Budget, Nfa, Symbol, Word};

const FREE: &Budget = &Budget::new();

fn word(text: &str) -> Word {
    text.chars().map(Symbol::from).collect()
}

/// Runs `check` with so many seeds.
fn for_seeds(count: u64, check: impl Fn(&mut Rng)) {
    (0..count).for_each(|seed| check(&mut Rng::with_seed(seed)));
}

/// A small automaton over the symbols 0 and 1, with two kinds of epsilon and useless states.
fn random_nfa(rng: &mut Rng, max_states: u32) -> Nfa {
    let mut nfa = Nfa::new().with_first_epsilon(Symbol::new(u32::MAX - 1));
    let count = rng.u32(1..=max_states);
    for _ in 0..rng.u32(count..=3 * count) {
        let symbol = if rng.u8(..8) == 0 {
            u32::MAX - rng.u32(..2)
        } else {
            rng.u32(..2)
        };
        nfa.add_transition(rng.u32(..count), symbol, rng.u32(..count));
    }
    for _ in 0..rng.u32(1..=2) {
        nfa.add_initial(rng.u32(..count));
        nfa.add_final(rng.u32(..count));
    }
    nfa
}

/// The accepted words of up to `max_length` symbols.
fn short_words(nfa: &Nfa, max_length: usize) -> BTreeSet<Word> {
    words(nfa).with_lengths(..=max_length).collect()
}

/// All words of up to `max_length` of the symbols `0..symbols`.
fn all_short_words(symbols: u32, max_length: usize) -> BTreeSet<Word> {
    short_words(&all_words(&Alphabet::integers(symbols)), max_length)
}
