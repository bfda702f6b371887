use std::collections::BTreeSet;

use mata_algos::*;
use mata_core::{Alphabet, Budget, Limit, Symbol};

use crate::common::{Oracle, words_up_to};

#[test]
fn literal_automata_accept_their_words_alone() {
    let alphabet = Alphabet::from_iter([0, 1, u32::MAX - 1]);
    let short = words_up_to(&alphabet, 3);
    for seed in 0..200 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let listed = Vec::from_iter((0..rng.u8(..9)).map(|_| rng.choice(&short).unwrap()));
        let nfa = word_set(&listed);
        assert!(is_deterministic(&nfa));
        let oracle = Oracle::new(&nfa);
        assert!(
            short
                .iter()
                .all(|w| oracle.accepts(w) == listed.contains(&w))
        );
        assert_eq!(words(&nfa).count(), BTreeSet::from_iter(listed).len());
    }
    for word in &short {
        assert!(words(&single_word(word)).eq([word.clone()]));
    }
    assert!(words(&empty_word()).eq([vec![]]));
    assert!(words(&all_words(&alphabet)).take(short.len()).eq(short));
}

#[test]
fn random_automata_have_the_asked_size() {
    let budget = &Budget::new();
    for (density, per_symbol) in [(1.5, 15), (0.0, 0), (f64::NAN, 0), (-1.0, 0), (1e300, 100)] {
        let options = RandomOptions::new(10, 3).with_transition_density(density);
        let nfa = random_nfa(&options.with_final_density(0.3), budget).unwrap();
        assert_eq!((nfa.num_states(), nfa.finals().len()), (10, 3));
        for symbol in (0..3).map(Symbol::new) {
            let reading = nfa.delta().transitions().filter(|t| t.symbol == symbol);
            assert_eq!(reading.count(), per_symbol);
        }
    }
    let seeded = |seed| random_nfa(&RandomOptions::new(20, 2).with_seed(seed), budget);
    assert!(seeded(1) == seeded(1) && seeded(1) != seeded(2));
    for options in [
        RandomOptions::new(usize::MAX, 1),
        RandomOptions::new(9, u32::MAX),
    ] {
        assert_eq!(
            random_nfa(&options, budget).unwrap_err().limit(),
            Limit::Ids
        );
    }
}
