//! The form without jumps, and transducers with more tapes than a `Transducer` has.

use std::collections::BTreeSet;

use mata_core::{Alphabet, Budget, Nfa, Symbol, Word};
use mata_strings::*;

use crate::transducers::{random, tuples};
use crate::{FREE, for_seeds};

/// The tuples of a finite relation, each of whose transitions must lead to the next level.
fn walked(transducer: &WideTransducer) -> BTreeSet<Vec<Word>> {
    let ((nfa, levels), tapes) = (
        &*transducer.to_rounds(FREE).unwrap(),
        transducer.num_tapes(),
    );
    let mut pending = Vec::from_iter(nfa.initial().iter().map(|q| (q, vec![Word::new(); tapes])));
    let mut found = BTreeSet::new();
    while let Some((state, tuple)) = pending.pop() {
        let level = levels[state.index()] as usize;
        for (symbol, target) in nfa.post(state).moves() {
            assert_eq!(levels[target.index()] as usize, (level + 1) % tapes);
            let mut longer = tuple.clone();
            longer[level].extend((symbol != Symbol::EPSILON).then_some(symbol));
            pending.push((target, longer));
        }
        found.extend(nfa.is_final(state).then_some(tuple));
    }
    found
}

#[test]
fn rounds_have_the_tuples_and_lead_back() {
    for_seeds(400, |rng| {
        let tapes = rng.usize(1..=4);
        let (transducer, relation) = random(rng, tapes);
        let wide = WideTransducer::from(transducer);
        assert_eq!(walked(&wide), relation);
        let (nfa, levels) = &*wide.to_rounds(FREE).unwrap();
        assert_eq!(
            tuples(&Transducer::from_levels(nfa, levels, tapes, FREE).unwrap()),
            relation
        );
    });
}

#[test]
fn copied_letters_come_back_as_one_range() {
    let any = mata_algos::all_words(&Alphabet::integers(100));
    let copy = Transducer::identity(&any, 3, FREE).unwrap();
    let (nfa, levels) = copy.to_levels_without_jumps(FREE).unwrap();
    assert_eq!(
        Transducer::from_levels(&nfa, &levels, 3, FREE)
            .unwrap()
            .transitions()
            .count(),
        1
    );

    let every_letter = mata_algos::all_words(&Alphabet::integers(u32::MAX - 1));
    let huge = WideTransducer::from(Transducer::identity(&every_letter, 2, FREE).unwrap());
    assert!(huge.to_rounds(&Budget::new()).is_err());
}

#[test]
fn a_composition_of_any_width_has_the_tuples_that_agree() {
    let widest = std::cell::Cell::new(0);
    for_seeds(150, |rng| {
        let mut widened = || {
            let (transducer, _) = random(rng, 2);
            let count = [2, 3, 17, 31][rng.usize(..4)];
            let tapes = Vec::from_iter((0..count).map(|_| rng.usize(..2)));
            WideTransducer::from(transducer.project(&tapes, FREE).unwrap())
        };
        let operands = [widened(), widened(), widened()];
        let mut left = operands[0].clone();
        for right in &operands[1..] {
            let (i, j, keeps) = (
                rng.usize(..left.num_tapes()),
                rng.usize(..right.num_tapes()),
                rng.bool(),
            );
            let (mut expected, others) = (BTreeSet::new(), walked(right));
            for x in walked(&left) {
                for y in others.iter().filter(|y| x[i] == y[j]) {
                    let shared = &x[i..i + usize::from(keeps)];
                    expected.insert([&x[..i], &y[..j], shared, &x[i + 1..], &y[j + 1..]].concat());
                }
            }
            left = left.compose(i, right, j, keeps, FREE).unwrap();
            assert_eq!(walked(&left), expected);
            assert_eq!(walked(&left.reduce(FREE).unwrap()), expected);
            widest.set(widest.get().max(if expected.len() > 1 {
                left.num_tapes()
            } else {
                0
            }));
        }
    });
    assert!(widest.get() > 2 * Transducer::MAX_TAPES);

    let mut jumping = Nfa::new();
    jumping.add_transition(0, 'a', 0);
    let error = WideTransducer::from_levels(&jumping, &[0], 40, FREE).unwrap_err();
    assert!(
        error
            .to_string()
            .contains("does not lead to the next level")
    );
}
