use std::collections::BTreeSet;

use mata_algos::*;
use mata_core::{Alphabet, Budget, Limit, Nfa, State, Symbol, Transition, Word};

use crate::common::{Oracle, assert_same_language, shortest_word_where};
use crate::for_cases;

/// Bit `k` says whether `word` splits into `k` words of `language`.
fn numbers_of_pieces(word: &[Symbol], language: &BTreeSet<Word>) -> u32 {
    let mut pieces = vec![0_u32; word.len() + 1];
    pieces[0] = 1;
    for end in 0..=word.len() {
        for start in (0..end).filter(|&start| language.contains(&word[start..end])) {
            pieces[end] |= pieces[start] << 1;
        }
        if language.contains(&[][..]) && pieces[end] != 0 {
            pieces[end] = u32::MAX << pieces[end].trailing_zeros();
        }
    }
    pieces[word.len()]
}

#[test]
fn repetition_accepts_the_words_that_split() {
    for_cases(|case| {
        let (nfa, language) = (&case.nfa, case.language());
        let pieces = case.short_words.iter();
        let pieces = Vec::from_iter(pieces.map(|word| numbers_of_pieces(word, &language)));
        for (result, allowed) in [
            (star(nfa), u32::MAX),
            (plus(nfa), !0b1),
            (optional(nfa), 0b11),
            (repeat(nfa, 2..), !0b11),
            (repeat(nfa, 2..=3), 0b1100),
            (repeat(nfa, ..1), 0b1),
            (repeat(nfa, 2..2), 0),
        ] {
            assert!(nfa.has_epsilon() || !result.has_epsilon());
            for (word, pieces) in case.short_words.iter().zip(&pieces) {
                let expected = pieces & allowed != 0;
                assert_eq!(accepts(&result, word), expected, "{allowed:b} {nfa:?}");
            }
        }
    });
}

#[test]
fn huge_repetitions_are_refused_at_once() {
    let a = single_word(&['a'.into()]);
    let error = try_repeat(&a, ..=usize::MAX, &Budget::new()).unwrap_err();
    assert_eq!(error.limit(), Limit::Ids);
    let error = try_repeat(&a, 1 << 30.., &Budget::new().with_max_memory(1 << 20));
    assert_eq!(error.unwrap_err().limit(), Limit::Memory(1 << 20));
    assert_eq!(repeat(&empty_word(), usize::MAX..), empty_word());
}

#[test]
fn closures_accept_what_can_be_completed() {
    for_cases(|case| {
        let (nfa, oracle) = (&case.nfa, Oracle::new(&case.nfa));
        let mut reached = oracle.start();
        for _ in nfa.states() {
            for symbol in case.alphabet.iter() {
                reached.extend(oracle.step(&reached, symbol));
            }
        }
        let ends_well = |&state: &State| {
            let mut from_there = nfa.clone();
            from_there.set_initial([state]);
            shortest_word_where(&[&from_there], case.alphabet, |is_in| is_in[0]).is_some()
        };
        let terminating: BTreeSet<_> = reached.iter().copied().filter(ends_well).collect();
        let (prefixes, suffixes) = (prefix_closure(nfa), suffix_closure(nfa));
        for word in case.short_words {
            let after = |start| word.iter().fold(start, |set, &a| oracle.step(&set, a));
            let is_prefix = !after(oracle.start()).is_disjoint(&terminating);
            assert_eq!(accepts(&prefixes, word), is_prefix, "{nfa:?}");
            let is_suffix = oracle.is_accepting(&after(reached.clone()));
            assert_eq!(accepts(&suffixes, word), is_suffix, "{nfa:?}");
        }
    });
}

#[test]
fn unifying_keeps_the_language() {
    for_cases(|case| {
        let (mut first, mut last) = (case.nfa.clone(), case.nfa.clone());
        let (start, end) = (unify_initial(&mut first), unify_finals(&mut last));
        assert_eq!(first.initial().as_slice(), [start]);
        assert_eq!(last.finals().as_slice(), [end]);
        assert!(transitions_to(&first, start).next().is_none() && last.post(end).is_empty());
        assert_same_language(&first, &case.nfa);
        assert_same_language(&last, &case.nfa);
    });
}

#[track_caller]
fn assert_relabelled(result: &Nfa, nfa: &Nfa, names: impl Fn(Symbol) -> Vec<Symbol>) {
    let mut expected = nfa.clone();
    nfa.states()
        .for_each(|q| expected.delta_mut().clear_post(q));
    for Transition {
        source,
        symbol,
        target,
    } in nfa.delta().transitions()
    {
        for name in names(symbol) {
            expected.add_transition(source, name, target);
        }
    }
    assert_eq!(result, &expected);
}

#[test]
fn relabelling_changes_each_transition() {
    for_cases(|case| {
        let (nfa, x) = (&case.nfa, Symbol::new(7));
        let is_epsilon = |symbol| symbol >= nfa.first_epsilon();
        assert_relabelled(&one_letter_abstraction(nfa, x), nfa, |symbol| {
            vec![if is_epsilon(symbol) { symbol } else { x }]
        });
        for parity in 0..2 {
            let kept: Alphabet = case.alphabet.iter().skip(parity).step_by(2).collect();
            assert_relabelled(&project(nfa, &kept), nfa, |symbol| {
                let stays = is_epsilon(symbol) || kept.contains(symbol);
                vec![if stays { symbol } else { Symbol::EPSILON }]
            });
            let (low, epsilon) = (case.alphabet.iter().next().unwrap(), Symbol::EPSILON);
            let mut pairs = vec![(epsilon, low)];
            pairs.extend(kept.iter().flat_map(|a| [(a, x), (a, low), (a, epsilon)]));
            assert_relabelled(&rename_symbols(nfa, pairs.clone()), nfa, |symbol| {
                let listed = pairs.iter().filter(|pair| pair.0 == symbol);
                let names = Vec::from_iter(listed.map(|pair| pair.1));
                if names.is_empty() {
                    vec![symbol]
                } else {
                    names
                }
            });
        }
    });
}
