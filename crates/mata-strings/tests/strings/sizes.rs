//! Compositions stay small, and give each tuple no more paths than their operands do.

use std::collections::BTreeMap;

use mata_core::{Alphabet, Budget, State, Symbol, Word};
use mata_strings::*;

use crate::transducers::random;
use crate::{FREE, for_seeds, word};

/// How many accepting paths each tuple of an acyclic transducer has.
pub(crate) fn paths(transducer: &Transducer) -> BTreeMap<Vec<Word>, usize> {
    let transitions = Vec::from_iter(transducer.transitions());
    let start = |state| (state, vec![Word::new(); transducer.num_tapes()]);
    let mut pending = Vec::<(State, _)>::from_iter(transducer.initial().iter().map(start));
    let mut counts = BTreeMap::new();
    while let Some((state, tuple)) = pending.pop() {
        for transition in transitions.iter().filter(|it| it.source() == state) {
            for letter in transition.letters().start().get()..=transition.letters().end().get() {
                let mut longer = tuple.clone();
                (transition.tapes()).for_each(|tape| longer[tape].push(letter.into()));
                pending.push((transition.target(), longer));
            }
        }
        if transducer.finals().contains(state) {
            *counts.entry(tuple).or_default() += 1;
        }
    }
    counts
}

#[test]
fn a_composition_has_at_most_one_path_for_each_pair_of_paths() {
    for_seeds(1500, |rng| {
        let (m, n) = (rng.usize(2..=3), rng.usize(2..=3));
        let (first, second) = (random(rng, m).0, random(rng, n).0);
        let (i, j) = (rng.usize(..m), rng.usize(..n));
        let mut most = BTreeMap::<_, usize>::new();
        let second_paths = paths(&second);
        for (a, count) in paths(&first) {
            for (b, other) in second_paths.iter().filter(|(b, _)| a[i] == b[j]) {
                let tuple = [&a[..i], &a[i + 1..], &b[..j], &b[j + 1..]].concat();
                *most.entry(tuple).or_default() += count * other;
            }
        }
        let found = paths(&first.compose_on(i, &second, j, FREE).unwrap());
        assert!(found.keys().eq(most.keys()));
        assert!(found.values().zip(most.values()).all(|(a, b)| a <= b));
    });
}

#[test]
fn a_chain_of_replacements_grows_by_a_few_states_for_each() {
    let (ascii, letters) = (
        Alphabet::integers(128),
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMN",
    );
    let replacements: [fn(&str) -> String; 4] = [
        |_| "#".into(),
        |pair| pair.chars().rev().collect(),
        |pair| pair[..1].into(),
        |pair| format!("<{}>", pair.as_bytes()[0]),
    ];
    for replacement in replacements {
        let pairs = (0..20).map(|at| &letters[2 * at..][..2]);
        let rule =
            |pair| replace_all(&word(pair), &word(&replacement(pair)), &ascii, FREE).unwrap();
        let rules = Vec::from_iter(pairs.clone().map(rule));
        let inverses = rules.iter().rev().map(|it| it.invert(FREE).unwrap());
        let compose = |first: Transducer, second: Transducer| first.compose(&second, FREE).unwrap();
        let from_left = rules.iter().cloned().reduce(compose).unwrap();
        let from_right = rules.iter().rev().cloned().reduce(|a, b| compose(b, a));
        let backward = inverses.reduce(compose).unwrap().invert(FREE).unwrap();

        let text = "xabcdcabdefMN";
        let expected = pairs.fold(text.to_string(), |it, pair| {
            it.replace(pair, &replacement(pair))
        });
        for chain in [from_left, from_right.unwrap(), backward] {
            assert!(chain.num_states() <= 20 * 14, "{}", chain.num_states());
            assert_eq!(chain.apply(&word(text), FREE), Ok(Some(word(&expected))));
        }
    }
}

#[test]
fn replacing_a_word_takes_a_few_states_for_each_letter() {
    // The limit holds for the states on the way, too.
    let few = Budget::new().with_max_states(6 * 300);
    for text in ["a".repeat(300), "a".repeat(299) + "b", "abaab".repeat(60)] {
        let rule = replace_all(&word(&text), &word("x"), &Alphabet::integers(128), &few).unwrap();
        assert_eq!(
            rule.apply(&word(&format!("{text}c{text}")), FREE),
            Ok(Some(word("xcx")))
        );
    }
}

/// Swaps at most one pair of neighbours, over the letters 0 and 1.
fn one_swap() -> Transducer {
    let [a, b] = [0, 1].map(Symbol::new);
    let mut builder = TransducerBuilder::new(2).unwrap();
    builder.add_initial(0);
    for state in [0, 1] {
        builder.add_final(state);
        builder.add_copy(state, a..=b, &[0, 1], state).unwrap();
    }
    builder.insert_words(0, &[[a, b], [b, a]], 1).unwrap();
    builder.insert_words(0, &[[b, a], [a, b]], 1).unwrap();
    builder.finish(FREE).unwrap()
}

#[test]
fn squares_are_no_larger_than_those_of_libmata() {
    let size_in_levels = |it: &Transducer| it.to_levels(FREE).unwrap().0.num_states();
    let square = |it: &Transducer| it.compose(it, FREE).unwrap();
    let (mut power, mut inverse) = (one_swap(), one_swap().invert(FREE).unwrap());
    // libmata's sizes, which are those of the form with levels.
    for (composed, reduced) in [(38, 26), (258, 122), (3346, 1006)] {
        (power, inverse) = (square(&power), square(&inverse));
        assert!(size_in_levels(&power) <= composed && power.num_states() <= 3346);
        assert_eq!(inverse.num_states(), power.num_states());
        (power, inverse) = (power.reduce(FREE).unwrap(), inverse.reduce(FREE).unwrap());
        assert!(size_in_levels(&power) <= reduced);
    }
    // The 1 moves by one place with each swap.
    let with_one_at = |at| Word::from_iter((0..10).map(|it| u32::from(it == at).into()));
    let moves_by = |places| power.accepts(&[with_one_at(0), with_one_at(places)], FREE);
    assert_eq!((moves_by(8), moves_by(9)), (Ok(true), Ok(false)));
}
