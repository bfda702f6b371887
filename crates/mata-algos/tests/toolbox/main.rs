//! Holds the operators, analyses, word functions and builders to brute force.

#[path = "../common/mod.rs"]
mod common;

mod abstraction;
mod analysis;
mod builders;
mod combinations;
mod operators;
mod scale;
mod tables;
mod words;

use std::collections::BTreeSet;

use common::{Oracle, Shape, all_tiny_automata, words_up_to};
use mata_core::{Alphabet, Nfa, Word};

/// One automaton, with the short words over its alphabet in length order.
struct Case<'a> {
    nfa: Nfa,
    alphabet: &'a Alphabet,
    max_length: usize,
    short_words: &'a [Word],
}

impl Case<'_> {
    /// The short words that `nfa` accepts.
    fn accepted_by(&self, nfa: &Nfa) -> Vec<Word> {
        let oracle = Oracle::new(nfa);
        let words = self.short_words.iter();
        words.filter(|word| oracle.accepts(word)).cloned().collect()
    }

    fn language(&self) -> BTreeSet<Word> {
        self.accepted_by(&self.nfa).into_iter().collect()
    }
}

/// Runs `check` on every automaton of up to two states, and on larger random ones.
fn for_cases(check: impl Fn(&Case<'_>)) {
    let run = |automata: &mut dyn Iterator<Item = Nfa>, alphabet: &Alphabet, max_length| {
        let short_words = &words_up_to(alphabet, max_length);
        for nfa in automata {
            check(&Case {
                nfa,
                alphabet,
                max_length,
                short_words,
            });
        }
    };
    for seed in 0..600 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let shape = Shape::random(rng);
        let max_length = [9, 5, 4, 3][shape.alphabet.len() as usize - 1];
        run(
            &mut [shape.nfa(rng)].into_iter(),
            &shape.alphabet,
            max_length,
        );
    }
    run(&mut all_tiny_automata(), &Alphabet::integers(2), 3);
}
