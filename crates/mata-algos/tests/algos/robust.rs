//! Operations that determinize inside, on automata whose subsets are far too many.

use std::num::NonZero;

use mata_algos::*;
use mata_core::{Alphabet, Budget, Nfa, Symbol};

/// The words over two letters that have `symbol` at this `distance` before their last one.
fn from_end(symbol: u32, distance: usize) -> Nfa {
    let letter = word_set([[Symbol::new(0)], [Symbol::new(1)]]);
    let start = concat(
        &all_words(&Alphabet::integers(2)),
        &single_word(&[symbol.into()]),
    );
    concat(&start, &repeat(&letter, distance..=distance))
}

/// All words of over 40 letters, with 2⁴¹ sets of which none is inside another.
fn long_words() -> Nfa {
    union(&from_end(0, 40), &from_end(1, 40))
}

fn short_words() -> Nfa {
    repeat(&word_set([[Symbol::new(0)], [Symbol::new(1)]]), 0..=40)
}

/// One stops the plain construction early. Under the other it would go on for a long time.
fn budgets() -> [Budget; 2] {
    [5000, 1 << 24].map(|states| Budget::new().with_max_states(states))
}

#[test]
fn questions_are_answered() {
    let (alphabet, long) = (Alphabet::integers(2), long_words());
    let everything = union(&long, &short_words());
    for budget in &budgets() {
        assert_eq!(
            try_universal_counterexample(&everything, &alphabet, budget),
            Ok(None)
        );
        assert_eq!(
            try_subset_counterexample(&reverse(&long), &long, budget),
            Ok(None)
        );
        assert_eq!(
            try_equivalence_counterexample(&long, &reverse(&long), budget),
            Ok(None)
        );
        // One direction is hard and holds, and the other fails at once.
        let more = union(&long, &empty_word());
        assert_eq!(
            try_equivalence_counterexample(&reverse(&long), &more, budget),
            Ok(Some(vec![]))
        );
    }
}

#[test]
fn complement_and_difference_come_from_the_minimal_automaton() {
    let (alphabet, long, expected) = (
        Alphabet::integers(2),
        long_words(),
        minimize(&short_words()),
    );
    for budget in budgets() {
        let budget = &budget.with_threads(NonZero::new(2).unwrap());
        assert_eq!(
            minimize(&try_complement(&long, &alphabet, budget).unwrap()),
            expected
        );
        assert_eq!(
            minimize(&try_difference(&all_words(&alphabet), &long, budget).unwrap()),
            expected
        );
        let residual = reduce_with(
            &reverse(&long),
            Reduction::Residual(Direction::Forward),
            budget,
        );
        assert_eq!(residual.unwrap().nfa.num_states(), 42);
    }
}

#[test]
fn words_are_counted_and_sampled() {
    let (long, weights) = (long_words(), Weights::new());
    for budget in &budgets() {
        let counts = count_words_by_length(&long, 60, &weights, budget).unwrap();
        assert_eq!(
            [counts[40].to_u64(), counts[60].to_u64()],
            [Some(0), Some(1 << 60)]
        );
        let some = from_end(1, 40);
        let mut samples = sample_words(&some, 50..=90, &weights, 7, budget)
            .unwrap()
            .take(20);
        assert!(samples.all(|word| (50..=90).contains(&word.len()) && accepts(&some, &word)));
    }
}
