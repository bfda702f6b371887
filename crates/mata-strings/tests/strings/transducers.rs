//! Random acyclic transducers have finite relations, which are compared as sets of tuples.

use std::collections::BTreeSet;

use fastrand::Rng;
use mata_algos::{accepts, all_words, words};
use mata_core::{Alphabet, Budget, Limit, Nfa, State, Symbol, Word};
use mata_strings::*;

use crate::{FREE, all_short_words, for_seeds, random_nfa, short_words, word};

type Relation = BTreeSet<Vec<Word>>;

fn followed_by(first: &[Word], second: &[Word]) -> Vec<Word> {
    let both = first.iter().zip(second);
    both.map(|(a, b)| [&a[..], b].concat()).collect()
}

fn pairs<'a>(a: &'a Relation, b: &'a Relation) -> impl Iterator<Item = (&'a [Word], &'a [Word])> {
    a.iter()
        .flat_map(move |x| b.iter().map(move |y| (&x[..], &y[..])))
}

/// A transducer whose transitions lead to higher states, and its tuples.
pub(crate) fn random(rng: &mut Rng, tapes: usize) -> (Transducer, Relation) {
    let mut builder = TransducerBuilder::new(tapes).unwrap();
    let mut reaching = vec![Relation::new(); 4];
    builder.add_initial(0);
    reaching[0].insert(vec![Word::new(); tapes]);
    let mut relation = Relation::new();
    for source in 0..4 {
        if rng.bool() {
            builder.add_final(source);
            relation.extend(reaching[source as usize].clone());
        }
        for _ in 0..rng.u32(1..=2).min(3 - source) {
            let target = rng.u32(source + 1..4);
            let reads: Relation = if rng.bool() {
                let labels = (0..tapes).map(|_| [0, 1, u32::MAX][rng.usize(..3)].into());
                let labels: Word = labels.collect();
                builder.add_transition(source, &labels, target).unwrap();
                let read = |&a: &Symbol| Word::from_iter((a != Symbol::EPSILON).then_some(a));
                [labels.iter().map(read).collect()].into()
            } else {
                let on = Vec::from_iter((0..tapes).filter(|_| rng.bool()));
                let letters = [0, 1].map(Symbol::new);
                builder
                    .add_copy(source, letters[0]..=letters[1], &on, target)
                    .unwrap();
                let copy = |a| {
                    (0..tapes)
                        .map(|t| vec![a; on.contains(&t).into()])
                        .collect()
                };
                letters.map(copy).into()
            };
            let longer = pairs(&reaching[source as usize], &reads);
            let longer = Vec::from_iter(longer.map(|(a, b)| followed_by(a, b)));
            reaching[target as usize].extend(longer);
        }
    }
    (builder.finish(FREE).unwrap(), relation)
}

/// The tuples of a finite relation, read off its levels as `@NFT-explicit` defines them.
pub(crate) fn tuples(transducer: &Transducer) -> Relation {
    let (nfa, levels) = transducer.to_levels(FREE).unwrap();
    let tapes = transducer.num_tapes();
    assert!(Transducer::from_levels(&nfa, &levels, tapes, FREE).is_ok());
    let mut pending = Vec::from_iter(nfa.initial().iter().map(|q| (q, vec![Word::new(); tapes])));
    let (mut found, mut seen) = (Relation::new(), BTreeSet::new());
    while let Some((state, tuple)) = pending.pop() {
        if !seen.insert((state, tuple.clone())) {
            continue;
        }
        for (symbol, target) in nfa.post(state).moves() {
            let end = (levels[target.index()] as usize + tapes - 1) % tapes;
            let mut longer = tuple.clone();
            for word in &mut longer[levels[state.index()] as usize..=end] {
                word.extend((symbol != Symbol::EPSILON).then_some(symbol));
            }
            pending.push((target, longer));
        }
        found.extend(nfa.is_final(state).then_some(tuple));
    }
    found
}

#[test]
fn one_transducer_agrees_with_its_tuples() {
    for_seeds(600, |rng| {
        let tapes = rng.usize(1..=4);
        let (mut t, relation) = random(rng, tapes);
        assert_eq!(tuples(&t), relation);
        let (nfa, levels) = t.to_levels(FREE).unwrap();
        assert_eq!(
            tuples(&Transducer::from_levels(&nfa, &levels, tapes, FREE).unwrap()),
            relation
        );
        assert_eq!(tuples(&t.reduce(FREE).unwrap()), relation);
        assert_eq!(t.is_empty(), relation.is_empty());
        let witness = t.find_tuple().map(|tuple| relation.contains(&tuple));
        assert_eq!(witness, (!relation.is_empty()).then_some(true));
        for tuple in relation.iter().chain(&random(rng, tapes).1) {
            assert_eq!(t.accepts(tuple, FREE), Ok(relation.contains(tuple)));
        }

        let mapped = |change: &dyn Fn(&[Word]) -> Vec<Word>| -> Relation {
            relation.iter().map(|tuple| change(tuple)).collect()
        };
        let kept = Vec::from_iter((0..rng.usize(1..=3)).map(|_| rng.usize(..tapes)));
        let expected = mapped(&|tuple| kept.iter().map(|&i| tuple[i].clone()).collect());
        assert_eq!(tuples(&t.project(&kept, FREE).unwrap()), expected);
        let expected = mapped(&|tuple| tuple.iter().rev().cloned().collect());
        assert_eq!(tuples(&t.invert(FREE).unwrap()), expected);
        let at = rng.usize(..=tapes);
        let with = |word: &str| mapped(&|x| [&x[..at], &[crate::word(word)], &x[at..]].concat());
        assert_eq!(
            tuples(&t.insert_tape(at, NewTape::Empty, FREE).unwrap()),
            with("")
        );
        let free = t.insert_tape(at, NewTape::Any, FREE).unwrap();
        let fixed = free.restrict(at, &mata_algos::single_word(&word("xy")), FREE);
        assert_eq!(tuples(&fixed.unwrap()), with("xy"));

        let (tape, language) = (rng.usize(..tapes), random_nfa(rng, 3));
        let on_tape = BTreeSet::from_iter(relation.iter().map(|tuple| tuple[tape].clone()));
        assert_eq!(
            BTreeSet::from_iter(words(&t.language(tape, FREE).unwrap())),
            on_tape
        );
        let inside = relation
            .iter()
            .filter(|tuple| accepts(&language, &tuple[tape]));
        assert_eq!(
            tuples(&t.restrict(tape, &language, FREE).unwrap()),
            inside.cloned().collect()
        );
        t.trim();
        assert_eq!(tuples(&t), relation);
    });
}

#[test]
fn two_transducers_agree_with_their_tuples() {
    for_seeds(600, |rng| {
        let (m, n) = (rng.usize(1..=3), rng.usize(2..=3));
        let ((t, first), (u, second), (v, third)) =
            (random(rng, m), random(rng, n), random(rng, m));
        assert_eq!(tuples(&t.union(&v, FREE).unwrap()), &first | &third);
        let joined = pairs(&first, &third).map(|(a, b)| followed_by(a, b));
        assert_eq!(tuples(&t.concat(&v, FREE).unwrap()), joined.collect());
        let repeated = t.star();
        for (a, b) in pairs(&first, &first).take(5) {
            assert_eq!(repeated.accepts(&followed_by(a, b), FREE), Ok(true));
        }

        let composed = |i: usize, j: usize| -> Relation {
            let matching = pairs(&first, &second).filter(|(a, b)| a[i] == b[j]);
            matching
                .map(|(a, b)| [&a[..i], &a[i + 1..], &b[..j], &b[j + 1..]].concat())
                .collect()
        };
        let (i, j) = (rng.usize(..m), rng.usize(..n));
        assert_eq!(
            tuples(&t.compose_on(i, &u, j, FREE).unwrap()),
            composed(i, j)
        );
        assert_eq!(tuples(&t.compose(&u, FREE).unwrap()), composed(m - 1, 0));
    });
}

#[test]
fn images_and_identities_agree_with_membership() {
    for_seeds(300, |rng| {
        let ((t, relation), language) = (random(rng, 2), random_nfa(rng, 4));
        for (from, image) in [t.image(&language, FREE), t.preimage(&language, FREE)]
            .iter()
            .enumerate()
        {
            let inside = relation
                .iter()
                .filter(|tuple| accepts(&language, &tuple[from]));
            let expected = BTreeSet::from_iter(inside.map(|tuple| tuple[1 - from].clone()));
            assert_eq!(short_words(image.as_ref().unwrap(), 9), expected);
        }
        let (identity, short) = (
            Transducer::identity(&language, 2, FREE).unwrap(),
            all_short_words(2, 2),
        );
        for (x, y) in short.iter().flat_map(|x| short.iter().map(move |y| (x, y))) {
            assert_eq!(
                identity.accepts(&[x, y], FREE),
                Ok(x == y && accepts(&language, x))
            );
        }
    });
}

fn leveled(
    transitions: &[(u32, Symbol, u32)],
    levels: &[u32],
) -> Result<Transducer, TransducerError> {
    let mut nfa = Nfa::new();
    nfa.add_initial(0);
    nfa.add_final(0);
    for &(source, symbol, target) in transitions {
        nfa.add_transition(source, symbol, target);
    }
    Transducer::from_levels(&nfa, levels, 3, FREE)
}

#[test]
fn jumps_repeat_letters_and_not_the_any_symbol() {
    let (any, a) = (Transducer::ANY, Symbol::from('a'));
    let has = |t: &Transducer, tuple: [&str; 3]| t.accepts(&tuple.map(word), FREE).unwrap();
    let jumping = leveled(&[(0, a, 1), (1, any, 0), (0, 'b'.into(), 0)], &[0, 1]).unwrap();
    let mut builder = TransducerBuilder::new(3).unwrap();
    builder.add_initial(u32::MAX);
    builder.add_final(u32::MAX);
    builder
        .add_transition(u32::MAX, &[a, any, any], u32::MAX)
        .unwrap();
    builder
        .add_transition(u32::MAX, &word("bbb"), u32::MAX)
        .unwrap();
    let (nfa, levels) = jumping.to_levels(FREE).unwrap();
    assert_eq!(nfa.delta().num_transitions(), 4);
    let again = Transducer::from_levels(&nfa, &levels, 3, FREE).unwrap();
    assert_eq!(
        again.to_levels(FREE).unwrap().0.num_states(),
        nfa.num_states()
    );
    for t in [jumping, again, builder.finish(FREE).unwrap()] {
        assert!(
            has(&t, ["ab", "xb", "yb"]) && !has(&t, ["b", "b", "x"]) && !has(&t, ["a", "x", ""])
        );
    }
}

#[test]
fn any_letter_stays_one_transition_beside_other_letters() {
    for_seeds(100, |rng| {
        let label = |rng: &mut Rng| {
            [Transducer::ANY, 'a'.into(), 'b'.into(), Symbol::EPSILON][rng.usize(..4)]
        };
        let mut builder = TransducerBuilder::new(2).unwrap();
        builder.add_initial(0);
        builder.add_final(rng.u32(..2));
        for _ in 0..4 {
            let labels = [label(rng), label(rng)];
            builder
                .add_transition(rng.u32(..2), &labels, rng.u32(..2))
                .unwrap();
        }
        let transducer = builder.finish(FREE).unwrap();
        let (nfa, levels) = transducer.to_levels(FREE).unwrap();
        assert!(nfa.used_symbols().len() <= 3);
        let again = Transducer::from_levels(&nfa, &levels, 2, FREE).unwrap();
        let words = ["", "a", "b", "z", "az", "zb"].map(word);
        for tuple in words
            .iter()
            .flat_map(|x| words.iter().map(|y| [x.clone(), y.clone()]))
        {
            assert_eq!(
                again.accepts(&tuple, FREE),
                transducer.accepts(&tuple, FREE)
            );
        }
    });
}

#[test]
fn unfit_arguments_are_errors() {
    let a = Symbol::from('a');
    let message = |result: Result<Transducer, TransducerError>| result.unwrap_err().to_string();
    assert_eq!(
        message(leveled(&[(0, a, 1)], &[0])),
        "the number of levels is 1, and must be 2"
    );
    assert_eq!(
        message(leveled(&[(0, a, 1)], &[0, 3])),
        "state 1 has level 3, but the last tape is 2"
    );
    assert!(message(leveled(&[], &[1])).contains("must be 0"));
    let back = leveled(&[(0, a, 1), (1, a, 2)], &[0, 2, 1]).unwrap_err();
    assert_eq!(back.state(), Some(State::new(1)));
    assert!(TransducerBuilder::new(0).is_err() && TransducerBuilder::new(32).is_err());

    let wide = all_words(&Alphabet::integers(u32::MAX - 1));
    let [one, two, most] = [1, 2, 31].map(|n| Transducer::identity(&wide, n, FREE).unwrap());
    assert_eq!(
        message(two.project(&[2], FREE)),
        "there is no tape 2: the last is 1"
    );
    assert_eq!(
        message(one.compose(&one, FREE)),
        "a transducer has 1 to 31 tapes, not 0"
    );
    assert!(one.union(&two, FREE).is_err() && one.image(&wide, FREE).is_err());
    assert!(most.insert_tape(0, NewTape::Any, FREE).is_err());
    assert_eq!(
        most.compose(&two, FREE).unwrap().accepts(&[[a]; 31], FREE),
        Ok(true)
    );
    assert!(
        two.image(&all_words(&Alphabet::integers(u32::MAX)), FREE)
            .is_err()
    );

    let apart = two.insert_tape(1, NewTape::Empty, FREE).unwrap();
    assert_eq!(apart.to_levels(FREE).unwrap_err().limit(), Limit::Ids);
    let error = two
        .compose(&two, &Budget::new().with_max_states(1))
        .unwrap_err();
    assert_eq!(error.limit_error().unwrap().limit(), Limit::States(1));
}
