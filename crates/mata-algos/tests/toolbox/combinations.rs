//! Quotients, shuffles, edits, inserted words, and many automata at once.

use std::collections::BTreeSet;

use fastrand::Rng;
use mata_algos::*;
use mata_core::{Alphabet, Budget, CancelToken, Limit, Nfa, State, Symbol, Word};

use crate::common::{
    Oracle, Shape, assert_language, shortest_word_where, symbol_from_end, words_up_to,
};

const FREE: &Budget = &Budget::new();

fn for_shapes(count: u64, check: impl Fn(&mut Rng, &Shape)) {
    for seed in 0..count {
        let rng = &mut Rng::with_seed(seed);
        let shape = Shape::random(rng);
        check(rng, &shape);
    }
}

#[test]
fn a_quotient_has_the_words_that_some_affix_completes() {
    for_shapes(400, |rng, shape| {
        let (nfa, affixes) = (shape.nfa(rng), shape.nfa(rng));
        let left = Oracle::new(&left_quotient(&nfa, &affixes, FREE).unwrap());
        let right = Oracle::new(&right_quotient(&nfa, &affixes, FREE).unwrap());
        let meets = |other: Nfa| {
            shortest_word_where(&[&nfa, &other], &shape.alphabet, |is_in| {
                is_in[0] && is_in[1]
            })
        };
        for word in words_up_to(&shape.alphabet, 2) {
            let rest = single_word(&word);
            assert_eq!(
                left.accepts(&word),
                meets(concat(&affixes, &rest)).is_some()
            );
            assert_eq!(
                right.accepts(&word),
                meets(concat(&rest, &affixes)).is_some()
            );
        }
    });
}

#[test]
fn a_shuffle_has_the_words_that_deal_out_into_two() {
    for_shapes(300, |rng, shape| {
        let (left, right) = (shape.nfa(rng), shape.nfa(rng));
        let [mixed, left, right] =
            [&shuffle(&left, &right, FREE).unwrap(), &left, &right].map(Oracle::new);
        for word in words_up_to(
            &shape.alphabet,
            [6, 4, 3, 3][shape.alphabet.len() as usize - 1],
        ) {
            let hand = |deal: usize| -> Word {
                (0..word.len())
                    .filter(|at| deal >> at & 1 == 1)
                    .map(|at| word[at])
                    .collect()
            };
            let deals = |deal| left.accepts(&hand(deal)) && right.accepts(&hand(!deal));
            assert_eq!(mixed.accepts(&word), (0..1 << word.len()).any(deals));
        }
    });
}

fn levenshtein(a: &[Symbol], b: &[Symbol]) -> usize {
    match (a, b) {
        ([], rest) | (rest, []) => rest.len(),
        ([x, xs @ ..], [y, ys @ ..]) if x == y => levenshtein(xs, ys),
        ([_, xs @ ..], [_, ys @ ..]) => {
            1 + levenshtein(xs, ys)
                .min(levenshtein(xs, b))
                .min(levenshtein(a, ys))
        }
    }
}

#[test]
fn edits_reach_the_words_within_the_distance() {
    for_shapes(300, |rng, shape| {
        let (nfa, distance) = (shape.nfa(rng), rng.usize(..3));
        let near =
            Oracle::new(&within_edit_distance(&nfa, distance, &shape.alphabet, FREE).unwrap());
        let (own, mut accepted) = (
            Oracle::new(&nfa),
            words_up_to(&shape.alphabet, 2 + distance),
        );
        accepted.retain(|word| own.accepts(word));
        for word in words_up_to(&shape.alphabet, 2) {
            let is_near = accepted
                .iter()
                .any(|other| levenshtein(&word, other) <= distance);
            assert_eq!(near.accepts(&word), is_near);
        }
    });
}

#[test]
fn an_edit_brings_in_only_letters_of_the_alphabet() {
    let [a, x] = ['a', 'x'].map(Symbol::from);
    let letters = Alphabet::from_iter([a, Symbol::EPSILON]);
    let near = within_edit_distance(&single_word(&[x]), 1, &letters, FREE).unwrap();
    let expected = [vec![], vec![a], vec![x], vec![a, x], vec![x, a]];
    assert_eq!(Vec::from_iter(words(&near)), expected);
}

#[test]
fn many_automata_combine_as_their_words_do() {
    for_shapes(400, |rng, shape| {
        let automata = Vec::from_iter((0..rng.usize(1..5)).map(|_| shape.nfa(rng)));
        let all = Vec::from_iter(&automata);
        assert_language(&union_all(&all, FREE).unwrap(), &all, |is_in| {
            is_in.contains(&true)
        });
        let common = intersect_all(&all, FREE).unwrap();
        assert_language(&common, &all, |is_in| !is_in.contains(&false));
        assert_eq!(useful_states(&common).len(), common.num_states());
        let folded = all.iter().fold(empty_word(), |left, it| concat(&left, it));
        assert_language(&concat_all(&all, FREE).unwrap(), &[&folded], |it| it[0]);
    });
    assert_eq!(concat_all(&[], FREE), Ok(empty_word()));
    assert!(is_empty(&union_all(&[], FREE).unwrap()));
    assert!(accepts(
        &intersect_all(&[], FREE).unwrap(),
        &[Symbol::new(u32::MAX - 1)]
    ));
}

#[test]
fn an_inserted_word_is_the_only_new_way_between_two_states() {
    for_shapes(400, |rng, shape| {
        let (old, words) = (shape.nfa(rng), words_up_to(&shape.alphabet, 3));
        let [source, target] = [0, 1].map(|_| State::new(rng.u32(..8)));
        let (word, mut new) = (&words[rng.usize(..words.len())], old.clone());
        insert_word(&mut new, source, word, target);

        let mut expected = old.clone();
        let (offset, mut at) = (200, 200);
        expected.add_transition(source, Symbol::EPSILON, offset);
        for &symbol in word {
            expected.add_transition(at, symbol, at + 1);
            at += 1;
        }
        expected.add_transition(at, Symbol::EPSILON, target);
        assert_language(&new, &[&expected], |is_in| is_in[0]);
        assert_eq!(new.has_epsilon(), old.has_epsilon() || word.is_empty());

        let all = BTreeSet::from_iter(new.delta().transitions());
        let between = all
            .into_iter()
            .filter(|it| (it.source, it.target) == (source, target));
        assert!(transitions_between(&new, source, target).eq(between));
    });
}

#[test]
fn they_stop_at_their_limits() {
    let (nfa, bits) = (&symbol_from_end(0, 300), &Alphabet::integers(2));
    let few = &Budget::new().with_max_states(400);
    for result in [
        left_quotient(nfa, nfa, few),
        right_quotient(nfa, &reverse(nfa), few),
        shuffle(nfa, nfa, few),
        within_edit_distance(nfa, usize::MAX, bits, few),
        union_all(&[nfa, nfa], few),
        intersect_all(&[nfa, nfa], few),
        concat_all(&[nfa, nfa], few),
    ] {
        assert_eq!(result.unwrap_err().limit(), Limit::States(400));
    }
    let (token, word) = (CancelToken::new(), &[Symbol::MIN; 1000]);
    let cancelled = &Budget::new().with_cancel_token(token.clone());
    token.cancel();
    let options = RandomOptions::new(200_000, 2).with_final_density(0.001);
    let large = random_nfa(&options, FREE).unwrap();
    let [mut watched, mut plain] = [large.clone(), large.clone()];
    assert!(try_trim(&mut watched, cancelled).is_err() && watched == large);
    try_trim(&mut watched, FREE).unwrap();
    trim(&mut plain);
    assert!(watched == plain && plain != large);
    assert!(try_accepts(nfa, word, cancelled).is_err());
    assert!(try_accepts_prefix(nfa, word, cancelled).is_err());
    assert!(try_states_after(nfa, nfa.initial(), word, cancelled).is_err());
}
