//! Length-preserving transducers are held to their tuples of up to a few columns.

use std::collections::BTreeSet;

use fastrand::Rng;
use mata_algos::{all_words, is_equivalent, words};
use mata_core::{Alphabet, Budget, Limit, Nfa, State, Symbol, Word};
use mata_strings::*;

use crate::transducers::{random, tuples};
use crate::{FREE, all_short_words, for_seeds, word};

type Relation = BTreeSet<Vec<Word>>;

/// The tuples of words of up to `most` of the letters `0..letters`, read off the transitions.
pub(crate) fn short_tuples(transducer: &Transducer, letters: u32, most: usize) -> Relation {
    let transitions = Vec::from_iter(transducer.transitions());
    let start = |state| (state, vec![Word::new(); transducer.num_tapes()]);
    let mut pending = Vec::<(State, _)>::from_iter(transducer.initial().iter().map(start));
    let mut seen = BTreeSet::new();
    while let Some((state, tuple)) = pending.pop() {
        if tuple.iter().any(|it| it.len() > most) || !seen.insert((state, tuple.clone())) {
            continue;
        }
        for it in transitions.iter().filter(|it| it.source() == state) {
            let candidates = (0..letters).map(Symbol::new).chain([Symbol::EPSILON]);
            for letter in candidates.filter(|letter| it.letters().contains(letter)) {
                let mut longer = tuple.clone();
                it.tapes().for_each(|tape| longer[tape].push(letter));
                pending.push((it.target(), longer));
            }
        }
    }
    let accepted = seen
        .into_iter()
        .filter(|it| transducer.finals().contains(it.0));
    accepted.map(|it| it.1).collect()
}

/// A length-preserving transducer with loops, silent steps, copies, any-letter labels, and tapes
/// that run ahead. Each of its edges fills one or two columns, in a random order.
fn synchronous(rng: &mut Rng, tapes: usize) -> Transducer {
    let mut builder = TransducerBuilder::new(tapes).unwrap();
    builder.add_initial(0);
    builder.add_final(rng.u32(..2));
    let mut fresh = 2;
    for _ in 0..rng.usize(2..=5) {
        let mut due = vec![[1, 1, 1, 2, 0][rng.usize(..5)]; tapes];
        let mut source = rng.u32(..2);
        while due.iter().any(|&it| it > 0) {
            let on = Vec::from_iter((0..tapes).filter(|&tape| due[tape] > 0 && rng.bool()));
            on.iter().for_each(|&tape| due[tape] -= 1);
            if rng.u8(..4) == 0 {
                let label =
                    |tape| [Symbol::EPSILON, Transducer::ANY][usize::from(on.contains(&tape))];
                let labels = Word::from_iter((0..tapes).map(label));
                builder.add_transition(source, &labels, fresh).unwrap();
            } else {
                let first = rng.u32(..3);
                let letters = first.into()..=rng.u32(first..4).into();
                builder.add_copy(source, letters, &on, fresh).unwrap();
            }
            (source, fresh) = (fresh, fresh + 1);
        }
        let silence = vec![Symbol::EPSILON; tapes];
        builder
            .add_transition(source, &silence, rng.u32(..2))
            .unwrap();
    }
    builder.finish(FREE).unwrap()
}

/// The letter 4 stands for those that only an any-letter label reads.
const LETTERS: u32 = 5;

fn short(transducer: &Transducer) -> Relation {
    short_tuples(transducer, LETTERS, [4, 2, 2][transducer.num_tapes() - 1])
}

#[test]
fn boolean_operations_and_questions_agree_with_the_tuples() {
    for_seeds(120, |rng| {
        let tapes = [1, 2, 2, 2, 2, 2, 2, 3][rng.usize(..8)];
        let (t, u) = (synchronous(rng, tapes), synchronous(rng, tapes));
        let (first, second) = (short(&t), short(&u));
        let both = t.intersect(&u, FREE).unwrap();
        assert_eq!(short(&both), &first & &second);
        assert_eq!(short(&t.minimize(FREE).unwrap()), first);
        assert_eq!(short(&t.reduce(FREE).unwrap()), first);
        assert!(t.reduce(FREE).unwrap().num_states() <= t.num_states());

        let has = |it: &Transducer, tuple: &[Word]| it.accepts(tuple, FREE).unwrap();
        match t.subset_counterexample(&u, FREE).unwrap() {
            Some(tuple) => assert!(has(&t, &tuple) && !has(&u, &tuple)),
            None => assert!(first.is_subset(&second)),
        }
        match t.equivalence_counterexample(&u, FREE).unwrap() {
            Some(tuple) => assert_ne!(has(&t, &tuple), has(&u, &tuple)),
            None => assert_eq!(first, second),
        }
        assert_eq!(both.is_subset(&u, FREE), Ok(true));
        assert_eq!(t.is_equivalent(&t.minimize(FREE).unwrap(), FREE), Ok(true));

        let alphabet = Alphabet::integers(LETTERS);
        let rest = t.complement(&alphabet, FREE).unwrap();
        let others = short(&rest);
        assert!(others.is_disjoint(&first));
        let lengths = 0..=[4, 2, 2][tapes - 1];
        let all: u32 = lengths.map(|it| LETTERS.pow(it * tapes as u32)).sum();
        assert_eq!(others.len() + first.len(), all as usize);
        assert!(rest.intersect(&t, FREE).unwrap().is_empty());
    });
}

#[test]
fn equal_relations_over_few_letters_have_one_minimal_form() {
    let (alphabet, few) = (Alphabet::integers(4), all_words(&Alphabet::integers(4)));
    for_seeds(100, |rng| {
        let tapes = rng.usize(1..=3);
        let restricted = |t: Transducer, tape| t.restrict(tape, &few, FREE).unwrap();
        let t = (0..tapes).fold(synchronous(rng, tapes), restricted);
        let twice = t
            .complement(&alphabet, FREE)
            .unwrap()
            .complement(&alphabet, FREE);
        let minimal = t.minimize(FREE).unwrap();
        let again = twice.unwrap().minimize(FREE).unwrap();
        assert!(minimal.transitions().eq(again.transitions()));
        assert_eq!(minimal.finals(), again.finals());
    });
}

#[test]
fn wide_ranges_cost_what_narrow_ones_do() {
    let every = Alphabet::integers(Transducer::ANY.get());
    let identity = Transducer::identity(&all_words(&every), 2, FREE).unwrap();
    let looping = |add: &dyn Fn(&mut TransducerBuilder)| {
        let mut builder = TransducerBuilder::new(2).unwrap();
        builder.add_initial(0);
        builder.add_final(0);
        add(&mut builder);
        builder.finish(FREE).unwrap()
    };
    let anything = looping(&|it| it.add_transition(0, &[Transducer::ANY; 2], 0).unwrap());
    let small = &Budget::new().with_max_states(1000);
    assert_eq!(identity.minimize(small).unwrap().num_states(), 2);
    assert_eq!(identity.is_subset(&anything, small), Ok(true));
    let pair = anything.subset_counterexample(&identity, small).unwrap();
    assert!(pair.is_some_and(|it| it[0] != it[1]));
    let common = anything.intersect(&identity, small).unwrap();
    assert_eq!(common.is_equivalent(&identity, small), Ok(true));
    assert!(anything.complement(&every, small).unwrap().is_empty());

    // It moves each letter one place to the right, so it has to remember any of them.
    let shift = looping(&|it| {
        it.add_transition(0, &[Symbol::EPSILON, Symbol::MIN], 1)
            .unwrap();
        it.insert_identity(1, &every, 1).unwrap();
        it.add_transition(1, &[Transducer::ANY, Symbol::EPSILON], 0)
            .unwrap();
    });
    assert_eq!(shift.is_subset(&anything, small), Ok(true));
    assert_eq!(shift.is_subset(&identity, small), Ok(false));
    assert!(shift.reduce(small).is_ok());
    for result in [shift.minimize(FREE), identity.complement(&every, FREE)] {
        assert_eq!(
            result.unwrap_err().limit_error().unwrap().limit(),
            Limit::Ids
        );
    }
}

#[test]
fn unequal_lengths_are_found_and_named() {
    for_seeds(600, |rng| {
        let tapes = rng.usize(1..=3);
        let (t, relation) = random(rng, tapes);
        let is_even = |tuple: &Vec<Word>| tuple.iter().all(|it| it.len() == tuple[0].len());
        assert_eq!(
            t.star().is_length_preserving(),
            relation.iter().all(is_even)
        );
        if let Err(error) = t.minimize(FREE) {
            let lengths =
                |tuple: &Vec<Word>| format!("{:?}", Vec::from_iter(tuple.iter().map(Vec::len)));
            let mut uneven = relation.iter().filter(|it| !is_even(it));
            assert!(uneven.any(|it| error.to_string().contains(&lengths(it))));
        }
    });
    let rule = |by| replace_all(&word("a"), &word(by), &Alphabet::integers(128), FREE).unwrap();
    assert_eq!(
        rule("b")
            .is_subset(&rule(""), FREE)
            .unwrap_err()
            .to_string(),
        "the second transducer is not length-preserving: it accepts words of the lengths [1, 0], \
         and this operation is only for words of one length on all tapes"
    );
}

fn assert_no_jumps(nfa: &Nfa, levels: &[u32], tapes: usize) {
    for source in nfa.states() {
        let next = (levels[source.index()] + 1) % tapes as u32;
        assert!(
            nfa.post(source)
                .successors()
                .all(|it| levels[it.index()] == next)
        );
    }
}

#[test]
fn the_form_without_jumps_goes_level_by_level() {
    for_seeds(600, |rng| {
        let tapes = rng.usize(1..=4);
        let (t, relation) = random(rng, tapes);
        let (nfa, levels) = t.to_levels_without_jumps(FREE).unwrap();
        assert_no_jumps(&nfa, &levels, tapes);
        let again = Transducer::from_levels(&nfa, &levels, tapes, FREE).unwrap();
        assert_eq!(tuples(&again), relation);
    });
    for_seeds(100, |rng| {
        let tapes = rng.usize(2..=3);
        let t = synchronous(rng, tapes);
        let (nfa, levels) = t.to_levels_without_jumps(FREE).unwrap();
        assert_no_jumps(&nfa, &levels, tapes);
        let again = Transducer::from_levels(&nfa, &levels, tapes, FREE).unwrap();
        assert!(!nfa.has_epsilon() && again.is_equivalent(&t, FREE).unwrap());

        let few = all_words(&Alphabet::integers(2));
        let t = (0..tapes).fold(t, |t, tape| t.restrict(tape, &few, FREE).unwrap());
        let interleaved = |tuple: Vec<Word>| {
            Word::from_iter((0..tuple[0].len() * tapes).map(|at| tuple[at % tapes][at / tapes]))
        };
        let [nfa, minimal] = [t.clone(), t.minimize(FREE).unwrap()]
            .map(|it| it.to_levels_without_jumps(FREE).unwrap().0);
        assert_eq!(
            BTreeSet::from_iter(words(&nfa).with_lengths(..=3 * tapes)),
            short_tuples(&t, 2, 3)
                .into_iter()
                .map(interleaved)
                .collect()
        );
        assert!(is_equivalent(&nfa, &minimal));
    });
}

#[test]
fn transducers_with_loops_compose_and_apply_as_their_tuples_do() {
    for_seeds(150, |rng| {
        let tapes = rng.usize(2..=3);
        let (t, u) = (synchronous(rng, tapes), synchronous(rng, 2));
        let (first, second, tape) = (short(&t), short(&u), rng.usize(..tapes));
        let composed = first.iter().flat_map(|a| {
            let partners = second
                .range(vec![a[tape].clone()]..)
                .take_while(|b| b[0] == a[tape]);
            partners.map(|b| [&a[..tape], &a[tape + 1..], &b[1..]].concat())
        });
        assert_eq!(
            short(&t.compose_on(tape, &u, 0, FREE).unwrap()),
            composed.collect()
        );
        for input in all_short_words(LETTERS, 2) {
            match u.apply(&input, FREE).unwrap() {
                Some(output) => assert!(second.contains(&vec![input, output])),
                None => assert!(second.iter().all(|pair| pair[0] != input)),
            }
        }
    });
}

#[test]
fn a_tape_may_run_far_ahead() {
    let (text, nothing) = (word(&"ab".repeat(150)), Word::new());
    let in_turn = |parts: &[[&Word; 2]]| {
        let mut builder = TransducerBuilder::new(2).unwrap();
        builder.add_initial(0);
        builder.add_final(parts.len() as u32);
        for (state, words) in (0..).zip(parts) {
            builder.insert_words(state, words, state + 1).unwrap();
        }
        builder.finish(FREE).unwrap()
    };
    let ahead = in_turn(&[[&text, &nothing], [&nothing, &text]]);
    assert_eq!(
        ahead.is_equivalent(&in_turn(&[[&text, &text]]), FREE),
        Ok(true)
    );
    // Only `minimize` pays for bringing the tapes into step.
    assert_eq!(ahead.reduce(FREE).unwrap().num_states(), ahead.num_states());
    assert_eq!(
        ahead.minimize(FREE).unwrap().num_states(),
        2 * text.len() + 1
    );
}
