//! Tuples of given lengths, inserted words, and equations that go through a transducer.

use std::collections::BTreeSet;

use mata_algos::{Direction, Reduction, accepts, all_words, words};
use mata_core::{Alphabet, Budget, Limit, Nfa, Symbol, Word};
use mata_strings::*;

use crate::transducers::{random, tuples};
use crate::{FREE, for_seeds, random_nfa, word};

#[test]
fn a_tuple_of_given_lengths_is_found_if_there_is_one() {
    for_seeds(400, |rng| {
        let tapes = rng.usize(1..=3);
        let (once, relation) = random(rng, tapes);
        let looped = once.star();
        for _ in 0..8 {
            let lengths = Vec::from_iter((0..tapes).map(|_| rng.usize(..3)));
            let fits = |tuple: &Vec<Word>| tuple.iter().map(Vec::len).eq(lengths.iter().copied());
            let found = once.tuple_of_lengths(&lengths, FREE).unwrap();
            assert_eq!(found.is_some(), relation.iter().any(fits));
            assert!(found.iter().all(|it| fits(it) && relation.contains(it)));

            let restricted = lengths
                .iter()
                .enumerate()
                .fold(looped.clone(), |all, (tape, &n)| {
                    let letter = mata_algos::word_set([[Symbol::new(0)], [Symbol::new(1)]]);
                    all.restrict(tape, &mata_algos::repeat(&letter, n..=n), FREE)
                        .unwrap()
                });
            let found = looped.tuple_of_lengths(&lengths, FREE).unwrap();
            assert_eq!(found.is_none(), restricted.is_empty());
            assert!(
                found
                    .iter()
                    .all(|it| fits(it) && looped.accepts(it, FREE).unwrap())
            );
        }
    });
}

#[test]
fn long_tuples_need_no_stack_and_stop_at_a_limit() {
    let double = replace_all(&word("a"), &word("aa"), &Alphabet::from_iter(['a']), FREE).unwrap();
    let found = double.tuple_of_lengths(&[50_000, 100_000], FREE).unwrap();
    assert_eq!(found.unwrap()[1], word(&"a".repeat(100_000)));
    assert_eq!(double.tuple_of_lengths(&[50_000, 99_999], FREE), Ok(None));
    let few = Budget::new().with_max_states(100);
    let error = double
        .tuple_of_lengths(&[usize::MAX, 1 << 40], &few)
        .unwrap_err();
    assert_eq!(error.limit_error().unwrap().limit(), Limit::States(100));
    assert!(double.tuple_of_lengths(&[1], FREE).is_err());
}

#[test]
fn inserted_words_and_identities_are_read_in_turn() {
    for_seeds(200, |rng| {
        let tapes = rng.usize(1..=3);
        let mut some_word =
            |_| Word::from_iter((0..rng.usize(..4)).map(|_| Symbol::new(rng.u32(..2))));
        let inserted = Vec::from_iter((0..tapes).map(&mut some_word));
        let alphabet = Alphabet::from_iter(['a', 'b', 'x']);
        let mut builder = TransducerBuilder::new(tapes).unwrap();
        builder.add_initial(0);
        builder.add_final(2);
        builder.insert_words(0, &inserted, 1).unwrap();
        builder.insert_identity(1, &alphabet, 2).unwrap();
        let reserved = Alphabet::from_iter([Symbol::MIN, Transducer::ANY]);
        assert!(builder.insert_identity(1, &reserved, 2).is_err());
        assert!(builder.insert_words(0, &inserted[1..], 1).is_err());
        let ended = |last| {
            inserted
                .iter()
                .map(|it| [&it[..], &[last]].concat())
                .collect()
        };
        assert_eq!(
            tuples(&builder.finish(FREE).unwrap()),
            alphabet.iter().map(ended).collect()
        );
    });
}

/// Every way to cut `whole` into one word of each of the `variables`.
fn splits(whole: &[Symbol], variables: &[Nfa]) -> Vec<Vec<Word>> {
    let Some((first, others)) = variables.split_first() else {
        return Vec::from_iter(whole.is_empty().then(Vec::new));
    };
    let cuts = (0..=whole.len()).filter(|&at| accepts(first, &whole[..at]));
    let ways = cuts.flat_map(|at| {
        let rests = splits(&whole[at..], others).into_iter();
        rests.map(move |rest| [vec![whole[..at].to_vec()], rest].concat())
    });
    ways.collect()
}

#[test]
fn noodles_through_a_transducer_give_exactly_the_solutions() {
    let solved = std::cell::Cell::new(0);
    for_seeds(600, |rng| {
        let ((first, _), (second, _)) = (random(rng, 2), random(rng, 2));
        let transducer = first.concat(&second, FREE).unwrap();
        let mut side = || Vec::from_iter((0..rng.usize(1..=2)).map(|_| random_nfa(rng, 2)));
        let (left, right) = (side(), side());
        let mut expected = BTreeSet::new();
        for pair in tuples(&transducer) {
            for xs in splits(&pair[0], &left) {
                expected.extend(
                    splits(&pair[1], &right)
                        .into_iter()
                        .map(|ys| [xs.clone(), ys]),
                );
            }
        }

        let sides = [&left, &right].map(Vec::from_iter);
        let mut noodles = transducer.noodlify(&sides[0], &sides[1], FREE).unwrap();
        let reductions = [Reduction::Simulation, Reduction::Residual];
        if let Some(reduction) = reductions.get(rng.usize(..4)) {
            noodles = noodles.with_reduction(reduction(
                [Direction::Forward, Direction::Backward][rng.usize(..2)],
            ));
        }
        let (mut found, mut distinct) = (BTreeSet::new(), BTreeSet::new());
        for noodle in noodles.map(Result::unwrap) {
            let pairs = |it: &Piece| (it.left(), it.right(), tuples(it.transducer().unwrap()));
            assert!(distinct.insert(Vec::from_iter(noodle.pieces().iter().map(pairs))));
            assert_eq!(noodle.pieces().len(), left.len() + right.len() - 1);
            let mut solutions =
                vec![[left.len(), right.len()].map(|count| vec![Word::new(); count])];
            for piece in noodle.pieces() {
                let pairs = tuples(piece.transducer().unwrap());
                for (tape, nfa) in [piece.nfa(), piece.right_nfa()].into_iter().enumerate() {
                    let on_tape = BTreeSet::from_iter(pairs.iter().map(|it| it[tape].clone()));
                    assert!(!on_tape.is_empty() && on_tape == words(nfa).collect());
                }
                let longer = solutions.iter().flat_map(|solution| {
                    pairs.iter().map(|pair| {
                        let mut solution = solution.clone();
                        solution[0][piece.left()].extend(&pair[0]);
                        solution[1][piece.right()].extend(&pair[1]);
                        solution
                    })
                });
                solutions = longer.collect();
            }
            let first_ys = BTreeSet::from_iter(solutions.iter().map(|it| it[1][0].clone()));
            assert_eq!(
                first_ys,
                words(&noodle.right_language(0, FREE).unwrap()).collect()
            );
            found.extend(solutions);
        }
        solved.set(solved.get() + usize::from(found.len() > 3));
        assert_eq!(found, expected);
    });
    assert!(solved.get() > 50);
}

#[test]
fn noodles_through_a_transducer_keep_its_loops() {
    let ascii = Alphabet::integers(128);
    let (any, escape) = (
        all_words(&ascii),
        replace_all(&word("<"), &word("&lt;"), &ascii, FREE).unwrap(),
    );
    let noodles = escape
        .noodlify(&[&any, &any], &[&any], FREE)
        .unwrap()
        .map(Result::unwrap);
    let solves = |noodle: Noodle| {
        let pairs = [["a<<", "a&lt;&lt;"], ["<bb", "&lt;bb"]].map(|pair| pair.map(word));
        let mut pieces = noodle.pieces().iter().zip(pairs);
        pieces.all(|(piece, pair)| piece.transducer().unwrap().accepts(&pair, FREE).unwrap())
    };
    assert!(noodles.into_iter().any(solves));
    assert!(
        escape
            .noodlify(&[&any], &[&any], &Budget::new().with_max_states(2))
            .is_err()
    );
    assert!(
        escape
            .project(&[0], FREE)
            .unwrap()
            .noodlify(&[], &[], FREE)
            .is_err()
    );
}

#[test]
fn cuts_fall_between_pairs_whichever_tape_comes_first() {
    let mut builder = TransducerBuilder::new(2).unwrap();
    builder.add_initial(0);
    builder.add_final(0);
    for letter in 0..26 {
        let pair = [letter, letter + 26].map(Symbol::new);
        builder.add_transition(0, &pair, 0).unwrap();
    }
    let upper = builder.finish(FREE).unwrap();
    let any = all_words(&Alphabet::integers(52));
    for transducer in [upper.invert(FREE).unwrap(), upper] {
        let count =
            |left: &[&Nfa], right: &[&Nfa]| transducer.noodlify(left, right, FREE).unwrap().count();
        assert_eq!(count(&[&any, &any], &[&any]), 1);
        assert_eq!(count(&[&any], &[&any, &any]), 1);
    }
}

#[test]
fn a_large_piece_has_its_own_inputs_and_outputs() {
    let (letters, long) = (
        Alphabet::integers(3),
        Vec::from_iter((0..200).map(|it| Symbol::new(it % 7 % 2))),
    );
    let expand = replace_all(&[Symbol::new(2)], &long, &letters, FREE).unwrap();
    let any = all_words(&letters);
    let noodles = expand.noodlify(&[&any], &[&any], FREE).unwrap();
    let noodle = noodles
        .with_reduction(Reduction::default())
        .next()
        .unwrap()
        .unwrap();
    let piece = &noodle.pieces()[0];
    assert!(mata_algos::is_equivalent(piece.nfa(), &any));
    assert!(mata_algos::is_equivalent(
        piece.right_nfa(),
        &all_words(&Alphabet::integers(2))
    ));
}
