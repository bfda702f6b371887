use mata_algos::{accepts, determinize, repeat, single_word, star, states_after, union, words};
use mata_core::{Budget, Limit, Nfa, StateSet, Symbol};
use mata_strings::*;

use crate::{for_seeds, random_nfa};

#[test]
fn lengths_agree_with_stepping_through_the_automaton() {
    for_seeds(3000, |rng| {
        let mut nfa = random_nfa(rng, 9);
        // Fewer transitions make longer periods.
        for t in Vec::from_iter(nfa.delta().transitions()) {
            if rng.u8(..3) == 0 {
                nfa.delta_mut().remove(t.source, t.symbol, t.target);
            }
        }
        let found = lengths(&nfa);
        assert_eq!(found, lengths(&determinize(&nfa)));
        let mut states = states_after(&nfa, nfa.initial(), &[]);
        for length in 0..100 {
            let expected = states.iter().any(|state| nfa.is_final(state));
            assert_eq!(found.contains(length), expected, "{length} in {found}");
            if length < 8 {
                let word = word_of_length(&nfa, length);
                assert_eq!(word.is_some(), expected);
                assert!(word.is_none_or(|word| word.len() == length && accepts(&nfa, &word)));
            }
            let after = [0, 1].map(|a| states_after(&nfa, &states, &[Symbol::new(a)]));
            states = StateSet::from_iter(after.iter().flatten());
        }
        assert_eq!(is_only_empty_word(&nfa), words(&nfa).take(2).eq([vec![]]));
        let letters = (0..2).map(Symbol::new).filter(|&a| accepts(&nfa, &[a]));
        assert_eq!(one_symbol_words(&nfa), letters.collect());
    });
}

#[test]
fn progressions_are_few() {
    let chain = |length| single_word(&vec![Symbol::MIN; length]);
    let cycles = |lengths: &[usize]| {
        let stars = lengths.iter().map(|&length| star(&chain(length)));
        stars.fold(Nfa::new(), |all, one| union(&all, &one))
    };
    assert_eq!(lengths(&cycles(&[2, 3])).to_string(), "{0+2k, 0+3k}");
    assert_eq!(
        lengths(&repeat(&chain(1), 3..=1000)).to_string(),
        "{3+1k<=1000}"
    );
    assert_eq!(lengths(&Nfa::new()).progressions(), []);
    let primes = cycles(&[2, 3, 5, 7, 11, 13, 17, 19, 23, 29]);
    let error = try_lengths(&primes, &Budget::new().with_max_states(1000)).unwrap_err();
    assert_eq!(error.limit(), Limit::States(1000));
}
