use std::collections::BTreeMap;

use mata_algos::*;
use mata_core::{Alphabet, Budget, Limit, Nfa, Symbol, Word};

use crate::common::{Oracle, shortest_word_where, symbol_from_end};
use crate::for_cases;

#[test]
fn words_come_once_each_in_length_order() {
    for_cases(|case| {
        let (nfa, accepted) = (&case.nfa, case.accepted_by(&case.nfa));
        let short = words(nfa).take_while(|word| word.len() <= case.max_length);
        assert_eq!(Vec::from_iter(short), accepted, "{nfa:?}");
        let mut restarted = words(nfa);
        restarted.nth(3);
        let middle = accepted.iter().filter(|word| (1..3).contains(&word.len()));
        assert!(restarted.with_lengths(1..3).eq(middle.cloned()));

        let least = shortest_word_where(&[nfa], case.alphabet, |is_in| is_in[0]);
        assert_eq!(shortest_word(nfa), least);
        if let Some(first) = accepted.first() {
            let tied = accepted.iter().filter(|word| word.len() == first.len());
            assert!(shortest_words(nfa).eq(tied.cloned()));
        }
        let missing = shortest_word_where(&[nfa], case.alphabet, |is_in| !is_in[0]);
        let outside = universal_counterexample(nfa, case.alphabet);
        let is_accepted = outside.map(|word| Oracle::new(nfa).accepts(&word));
        assert_eq!(is_accepted, missing.map(|_| false));

        let total = is_finite(nfa).then(|| Count::from(words(nfa).count()));
        assert_eq!(count_words(nfa), total);
    });
}

/// The weights 0, 3, 1, 0 and so on, or the same from their second on.
fn weights_for(alphabet: &Alphabet, skip: usize) -> BTreeMap<Symbol, u64> {
    let weights = [0, 3, 1].into_iter().cycle().skip(skip);
    alphabet.iter().zip(weights).collect()
}

#[test]
fn counts_and_samples_follow_the_weights() {
    let budget = &Budget::new();
    for_cases(|case| {
        let (nfa, accepted) = (&case.nfa, case.accepted_by(&case.nfa));
        for table in [0, 1].map(|skip| weights_for(case.alphabet, skip)) {
            let listed = table.iter().filter(|entry| *entry.1 != 1);
            let weights: Weights = listed.map(|(&symbol, &weight)| (symbol, weight)).collect();
            let weight = |word: &Word| word.iter().map(|a| table[a]).product::<u64>();
            let mut expected = vec![0; case.max_length + 1];
            for word in &accepted {
                expected[word.len()] += weight(word);
            }
            let has_samples = expected[1..].iter().any(|&count| count > 0);
            while expected.pop_if(|count| *count == 0).is_some() {}
            let counts = count_words_by_length(nfa, case.max_length, &weights, budget).unwrap();
            assert_eq!(
                counts,
                Vec::from_iter(expected.into_iter().map(Count::from))
            );

            // No test automaton has over six live states, so longer words mean infinitely many.
            let counts = count_words_by_length(nfa, 12, &weights, budget).unwrap();
            let total = (counts.len() <= 6).then(|| counts.iter().sum());
            assert_eq!(count_weighted_words(nfa, &weights, budget), Ok(total));

            let samples = sample_words(nfa, 1..=case.max_length, &weights, 0, budget).unwrap();
            let samples = Vec::from_iter(samples.take(2));
            assert_eq!(samples.len(), if has_samples { 2 } else { 0 });
            for word in samples {
                assert!(accepted.contains(&word) && !word.is_empty() && weight(&word) > 0);
            }
        }
    });
}

#[test]
fn samples_are_uniform_over_words_and_not_runs() {
    let alphabet = Alphabet::integers(3);
    let nfa = union(&all_words(&alphabet), &symbol_from_end(1, 1));
    let finite = word_set(words(&nfa).with_lengths(..=2));
    let table = [2_u32, 1, 3];
    let weights = Weights::from_iter([(0_u32, table[0]), (2, table[2])]);
    for (nfa, lengths) in [(&nfa, 0..=2), (&finite, 0..=usize::MAX)] {
        let draws = |seed| sample_words(nfa, lengths.clone(), &weights, seed, &Budget::new());
        let mut seen = BTreeMap::<Word, u32>::new();
        for word in draws(1).unwrap().take(400 * (1 + 6 + 36)) {
            *seen.entry(word).or_default() += 1;
        }
        assert_eq!(seen.len(), 13);
        for (word, times) in seen {
            let expected = 400 * word.iter().map(|a| table[a.index()]).product::<u32>();
            assert!(times.abs_diff(expected) < 4 * expected.isqrt(), "{word:?}");
        }
        let first = |seed| Vec::from_iter(draws(seed).unwrap().take(20));
        assert!(first(1) == first(1) && first(1) != first(2));
    }
}

#[test]
fn huge_runs_and_weights_are_counted_exactly() {
    let mut any = single_word(&[Symbol::MIN]);
    let all = Symbol::MIN..=Symbol::EPSILON;
    any.delta_mut().add_range(0.into(), all, 1.into());
    assert_eq!(count_words(&any), Some(Count::power_of_two(32)));

    let weights = Weights::from_iter([(5_u32, Count::power_of_two(200))]);
    let thrice = repeat(&single_word(&[Symbol::new(5)]), 3..=3);
    let count = count_weighted_words(&thrice, &weights, &Budget::new()).unwrap();
    assert_eq!(count, Some(Count::power_of_two(600)));
    let mut samples = sample_words(&any, 0..=1, &weights, 0, &Budget::new()).unwrap();
    assert_eq!(samples.next(), Some(vec![Symbol::new(5)]));
    let big = Count::power_of_two(70);
    assert_eq!(Count::from_le_bytes(&big.to_le_bytes()), big);
}

#[test]
fn short_words_need_no_whole_dfa() {
    let (nfa, weights) = (
        union(&symbol_from_end(1, 60), &symbol_from_end(0, 2)),
        Weights::new(),
    );
    let budget = Budget::new().with_max_states(2000);
    let counts = count_words_by_length(&nfa, 5, &weights, &budget).unwrap();
    assert_eq!(counts, [0_u32, 0, 0, 4, 8, 16].map(Count::from));
    let mut samples = sample_words(&nfa, 5..=5, &weights, 0, &budget).unwrap();
    assert_eq!(samples.next().unwrap()[2], Symbol::MIN);
    assert_eq!(words(&symbol_from_end(1, 60)).nth(1000).unwrap().len(), 61);

    // Backward it has a small automaton. With its mirror image it has none in either direction.
    let counts = count_words_by_length(&nfa, 100, &weights, &budget).unwrap();
    assert_eq!(counts[64].to_u64(), Some(3 << 62));
    let sample = sample_words(&nfa, 70..=70, &weights, 0, &budget)
        .unwrap()
        .next()
        .unwrap();
    assert!(sample.len() == 70 && accepts(&nfa, &sample));
    let error =
        count_words_by_length(&union(&nfa, &reverse(&nfa)), 100, &weights, &budget).unwrap_err();
    assert_eq!(error.limit(), Limit::States(2000));
    let endless = all_words(&Alphabet::integers(2));
    assert!(sample_words(&endless, 0..=usize::MAX, &weights, 0, &Budget::new()).is_err());
    let small = Budget::new().with_max_memory(1 << 20);
    assert!(count_words_by_length(&endless, usize::MAX, &weights, &small).is_err());
}

#[test]
fn enumeration_goes_on_after_an_error() {
    let nfa: Nfa = all_words(&Alphabet::integers(1));
    let mut long = words(&nfa).with_lengths(50_000..);
    assert!(long.try_next(&Budget::new().with_max_states(100)).is_err());
    assert_eq!(long.next(), Some(vec![Symbol::MIN; 50_000]));
}
