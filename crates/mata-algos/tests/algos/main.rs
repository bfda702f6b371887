//! Holds each algorithm to a naive oracle, on seeded random automata and on all tiny ones.

#[path = "../common/mod.rs"]
mod common;

mod binary;
mod large;
mod limits;
mod minimize;
mod query;
mod reduction;
mod robust;
mod unary;

use common::{Shape, all_tiny_automata};
use fastrand::Rng;
use mata_core::{Alphabet, Nfa};

fn for_random_automata(check: impl Fn(&Nfa, &Alphabet)) {
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let shape = Shape::random(rng);
        check(&shape.nfa(rng), &shape.alphabet);
    }
}

/// Runs `check` on random automata, and on every automaton of up to two states.
fn for_automata(check: impl Fn(&Nfa, &Alphabet)) {
    for_random_automata(&check);
    let alphabet = Alphabet::integers(2);
    all_tiny_automata().for_each(|nfa| check(&nfa, &alphabet));
}

/// Runs `check` on random pairs, and on every automaton of up to two states on either side, each
/// with a random partner of that size: all pairs would be four billion.
fn for_pairs(check: impl Fn(&Nfa, &Nfa, &Alphabet)) {
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let shape = Shape::random(rng);
        check(&shape.nfa(rng), &shape.nfa(rng), &shape.alphabet);
    }
    let (mut partners, alphabet) = (Vec::from_iter(all_tiny_automata()), Alphabet::integers(2));
    Rng::with_seed(0).shuffle(&mut partners);
    all_tiny_automata()
        .zip(&partners)
        .for_each(|(left, right)| check(&left, right, &alphabet));
}
