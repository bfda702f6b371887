use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use mata_algos::*;
use mata_core::{Alphabet, Budget, CancelToken, Limit, Nfa, State, Symbol, Word};
use mata_strings::*;

use crate::{FREE, all_short_words, for_seeds, random_nfa, short_words, word};

const MAX_LENGTH: usize = 4;

/// Every way to take one word from each automaton, of up to `MAX_LENGTH` symbols in all.
fn choices<'a>(automata: impl IntoIterator<Item = &'a Nfa>) -> BTreeSet<Vec<Word>> {
    let mut tuples = BTreeSet::from([Vec::new()]);
    for nfa in automata {
        let words = all_short_words(2, MAX_LENGTH);
        let words = Vec::from_iter(words.into_iter().filter(|word| accepts(nfa, word)));
        let longer = tuples.iter().flat_map(|tuple: &Vec<Word>| {
            words
                .iter()
                .map(|word| [&tuple[..], std::slice::from_ref(word)].concat())
        });
        tuples = longer
            .filter(|tuple| tuple.concat().len() <= MAX_LENGTH)
            .collect();
    }
    tuples
}

/// The words of the variables of one side, given those of the pieces.
fn assignment(noodle: &Noodle, words: &[Word], side: fn(&Piece) -> usize) -> Vec<Word> {
    let mut values = Vec::new();
    for (piece, word) in noodle.pieces().iter().zip(words) {
        values.resize(side(piece) + 1, Word::new());
        values[side(piece)].extend(word);
    }
    values
}

fn piece_choices(noodle: &Noodle) -> BTreeSet<Vec<Word>> {
    choices(noodle.pieces().iter().map(|piece| &**piece.nfa()))
}

#[test]
fn noodles_give_exactly_the_solutions() {
    for_seeds(500, |rng| {
        let mut side = |most| Vec::from_iter((0..rng.usize(1..=most)).map(|_| random_nfa(rng, 3)));
        let (left, right) = (side(3), side(3));
        let mut expected = BTreeSet::new();
        let right_choices = choices(&right);
        for xs in choices(&left) {
            let equal = right_choices.iter().filter(|ys| ys.concat() == xs.concat());
            expected.extend(equal.map(|ys| (xs.clone(), ys.clone())));
        }

        let mut noodles = noodlify(&Vec::from_iter(&left), &Vec::from_iter(&right), FREE).unwrap();
        if rng.bool() {
            noodles = noodles.with_reduction(Reduction::default());
        }
        let (mut found, mut distinct) = (BTreeSet::new(), HashSet::new());
        for noodle in noodles.map(Result::unwrap) {
            let language = |it: &Piece| (it.left(), it.right(), minimize(it.nfa()));
            assert!(distinct.insert(Vec::from_iter(noodle.pieces().iter().map(language))));
            assert_eq!(noodle.pieces().len(), left.len() + right.len() - 1);
            for nfa in noodle.pieces().iter().map(Piece::nfa) {
                assert!(!is_empty(nfa) && useful_states(nfa).len() == nfa.num_states());
            }
            let first_x = noodle.left_language(0, FREE).unwrap();
            let first_y = noodle.right_language(0, FREE).unwrap();
            assert!(is_subset(&first_x, &left[0]) && is_subset(&first_y, &right[0]));
            for words in piece_choices(&noodle) {
                let [xs, ys] = [Piece::left, Piece::right].map(|s| assignment(&noodle, &words, s));
                assert!(accepts(&first_x, &xs[0]) && accepts(&first_y, &ys[0]));
                found.insert((xs, ys));
            }
        }
        assert_eq!(found, expected, "{left:?} = {right:?}");
    });
}

fn count(left: &[&Nfa], right: &[&Nfa]) -> usize {
    noodlify(left, right, FREE)
        .unwrap()
        .map(Result::unwrap)
        .count()
}

#[test]
fn the_same_solutions_do_not_come_again_and_again() {
    let (a, any) = (single_word(&word("a")), all_words(&Alphabet::integers(128)));
    assert_eq!(count(&[&a; 12], &[&a; 12]), 1);
    let abc = single_word(&word("abc"));
    assert_eq!(
        count(&[&any; 3], &[&union_all(&[&abc; 4], FREE).unwrap()]),
        10
    );
    assert_eq!(count(&[&any; 2], &[&any; 2]), 2);

    let double = replace_all(&word("a"), &word("aa"), &Alphabet::integers(128), FREE).unwrap();
    let through = double.noodlify(&[&a; 6], &[&a; 12], FREE).unwrap();
    assert_eq!(through.map(Result::unwrap).count(), 1);
}

/// The states after `a` and after `b` differ only in that the first is final.
#[test]
fn states_that_differ_only_in_being_final_make_one_cut() {
    let any = all_words(&Alphabet::integers(128));
    let texts = ["a", "ac", "acc", "bc", "bcc"].map(word);
    // x is empty, one letter, two letters, or all of the word.
    assert_eq!(count(&[&any, &any], &[&minimize(&word_set(texts))]), 4);
}

/// A simulation does not see that `a(b|c)` is `ab|ac`, from either end.
#[test]
fn pieces_of_one_language_are_joined_whatever_their_automata() {
    let text = |text| single_word(&word(text));
    let either = word_set([word("b"), word("c")]);
    let shared = concat_all(&[&text("a"), &either, &text("d")], FREE).unwrap();
    let apart = union(&text("abd"), &text("acd"));
    let ended = |nfa, last| concat_with_epsilon(nfa, &text(last), Symbol::EPSILON);
    let right = union(&ended(&shared, "x"), &ended(&apart, "y"));
    let letter = word_set([word("x"), word("y")]);
    assert_eq!(
        count(&[&all_words(&Alphabet::integers(128)), &letter], &[&right]),
        1
    );
}

#[test]
fn the_highest_letter_is_no_boundary() {
    let highest = Symbol::new(u32::MAX - 1);
    let (any, one) = (
        all_words(&Alphabet::integers(u32::MAX)),
        single_word(&[highest]),
    );
    let noodles = noodlify(&[&any, &any], &[&one, &one], FREE).unwrap();
    let first = |it: Noodle| shortest_word(&it.left_language(0, FREE).unwrap()).unwrap();
    let mut firsts = Vec::from_iter(noodles.map(Result::unwrap).map(first));
    firsts.sort();
    assert_eq!(firsts, [0, 1, 2].map(|length| vec![highest; length]));
}

#[test]
fn segments_are_what_was_joined() {
    for_seeds(500, |rng| {
        let separator = Symbol::new(2);
        let mut parts = Vec::from_iter((0..rng.usize(1..=3)).map(|_| random_nfa(rng, 3)));
        parts.retain(|part| !is_empty(part));
        let Some(first) = parts.first() else { return };
        let join = |joined, part| concat_with_epsilon(&joined, part, separator);
        let joined = parts[1..].iter().fold(first.clone(), join);
        let segmentation = Segmentation::new(&joined, &Alphabet::from_iter([separator])).unwrap();
        assert_eq!(segmentation.num_segments(), parts.len());
        assert_eq!(segmentation.segment(parts.len()), None);
        for (depth, part) in parts.iter().enumerate() {
            assert!(is_equivalent(&segmentation.segment(depth).unwrap(), part));
            let leaves = |state| segmentation.depth_of(state) == Some(depth);
            let cutting = joined.delta().transitions();
            let cutting = cutting.filter(|t| t.symbol == separator && leaves(t.source));
            assert!(segmentation.separators(depth).eq(cutting));
        }
        let noodles = segmentation.noodles(FREE).unwrap().map(Result::unwrap);
        let found = BTreeSet::from_iter(noodles.flat_map(|noodle| piece_choices(&noodle)));
        assert_eq!(found, choices(&parts));
    });
}

#[test]
fn a_separator_on_a_cycle_is_an_error() {
    let separators = Alphabet::from_iter([1_u32]);
    let error = Segmentation::new(&all_words(&Alphabet::integers(2)), &separators).unwrap_err();
    assert_eq!(error.state(), State::new(0));
}

#[test]
fn an_empty_side_is_the_empty_word() {
    let any = all_words(&Alphabet::integers(2));
    let noodles = Vec::from_iter(noodlify(&[&any], &[], FREE).unwrap().map(Result::unwrap));
    assert_eq!(noodles.len(), 1);
    assert_eq!(
        short_words(noodles[0].pieces()[0].nfa(), 3),
        BTreeSet::from([vec![]])
    );
}

#[test]
fn noodles_are_lazy_and_share_their_pieces() {
    let any = all_words(&Alphabet::integers(2));
    let long = single_word(&[Symbol::MIN; 200]);
    // There are more than 10^30 noodles.
    let token = CancelToken::new();
    let budget = Budget::new().with_cancel_token(token.clone());
    let mut noodles = noodlify(&[&any; 30], &[&long], &budget).unwrap();
    let [first, second] = [(); 2].map(|()| noodles.next().unwrap().unwrap());
    assert!(Arc::ptr_eq(
        first.pieces()[0].nfa(),
        second.pieces()[0].nfa()
    ));
    token.cancel();
    assert_eq!(
        noodles.next().unwrap().unwrap_err().limit(),
        Limit::Cancelled
    );
    assert!(noodles.next().is_none());

    let small = Budget::new().with_max_memory(1 << 20);
    let mut noodles = noodlify(&[&any; 3], &[&long], &small).unwrap();
    assert_eq!(
        noodles.find_map(Result::err).unwrap().limit(),
        Limit::Memory(1 << 20)
    );
}

#[test]
fn noodles_like_libmatas_have_the_same_solutions_and_keep_the_empty_word_in_a_loop() {
    let solutions = |noodles: Noodles| {
        let mut found = BTreeSet::new();
        for noodle in noodles.map(Result::unwrap) {
            let mut started = vec![<[Word; 4]>::default()];
            for piece in noodle.pieces() {
                let mut longer = Vec::new();
                for word in short_words(piece.nfa(), 3) {
                    for mut words in started.clone() {
                        words[piece.left()].extend(&word);
                        words[2 + piece.right()].extend(&word);
                        longer.extend((words[0].len() + words[1].len() <= 3).then_some(words));
                    }
                }
                started = longer;
            }
            found.extend(started);
        }
        found
    };
    for_seeds(300, |rng| {
        let nfas = [(); 4].map(|()| random_nfa(rng, 3));
        let (left, right) = ([&nfas[0], &nfas[1]], [&nfas[2], &nfas[3]]);
        let theirs = solutions(noodlify_like_libmata(&left, &right, FREE).unwrap());
        assert_eq!(theirs, solutions(noodlify(&left, &right, FREE).unwrap()));
    });

    let any = all_words(&Alphabet::integers(2));
    let noodles = Vec::from_iter(
        noodlify_like_libmata(&[&any, &any], &[&any, &any], FREE)
            .unwrap()
            .map(Result::unwrap),
    );
    assert_eq!(noodles.len(), 2);
    assert!(
        noodles
            .iter()
            .flat_map(Noodle::pieces)
            .all(|it| accepts(it.nfa(), &[]))
    );
}
