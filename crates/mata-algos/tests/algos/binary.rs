use fastrand::Rng;
use mata_algos::*;
use mata_core::*;

use crate::common::*;
use crate::for_pairs;

#[test]
fn unions_and_differences() {
    for_pairs(|left, right, _| {
        let mut in_place = left.clone();
        union_in_place(&mut in_place, right);
        assert_eq!(in_place, union(left, right));
        assert_language(&in_place, &[left, right], |i| i[0] || i[1]);
        assert_language(&difference(left, right), &[left, right], |i| i[0] && !i[1]);
        assert_language(&symmetric_difference(left, right), &[left, right], |i| {
            i[0] != i[1]
        });
    });
}

#[test]
fn products() {
    for_pairs(|left, right, _| {
        let with = |epsilons| {
            let options = ProductOptions::new().with_epsilons(epsilons);
            product(left, right, &options, &Budget::new()).unwrap()
        };
        let (preserved, removed) = (intersect(left, right), with(ProductEpsilons::Remove).nfa);
        assert_language(&preserved, &[left, right], |i| i[0] && i[1]);
        assert_same_language(&removed, &preserved);
        assert!(!removed.has_epsilon());
        let mut trimmed = preserved;
        trim(&mut trimmed);
        assert_eq!(intersect_trimmed(left, right), trimmed);

        let Product { nfa, pairs, .. } = with(ProductEpsilons::Synchronize);
        for (state, &(p, q)) in nfa.states().zip(&pairs) {
            assert_eq!(nfa.is_final(state), left.is_final(p) && right.is_final(q));
            let moves = nfa
                .post(state)
                .moves()
                .map(|(a, next)| (a, pairs[next.index()]));
            let expected = left
                .post(p)
                .moves()
                .flat_map(|(a, p)| right.post(q).targets(a).iter().map(move |&q| (a, (p, q))));
            assert_eq!(OrdVec::from_iter(moves), OrdVec::from_iter(expected));
        }
    });
}

#[test]
fn pair_table_numbers_pairs_by_first_sight_at_every_density() {
    // Each small table gets the cells of the one before it.
    let sizes = [
        (300, 200),
        (200, 300),
        (7, 10),
        (3000, 200),
        (3000, 20_000),
        (300, 200),
    ];
    let rng = &mut Rng::with_seed(0);
    for (num_left, num_right) in sizes {
        let mut table = PairTable::new(num_left as usize, num_right as usize);
        let mut model = std::collections::BTreeMap::new();
        for _ in 0..40_000 {
            let pair = (
                State::new(rng.u32(..num_left)),
                State::new(rng.u32(..num_right / 5) * 5),
            );
            let next = State::from_index(model.len());
            assert_eq!(
                table.intern(pair.0, pair.1),
                *model.entry(pair).or_insert(next)
            );
        }
        assert!(
            model
                .iter()
                .all(|(pair, number)| table.pairs()[number.index()] == *pair)
        );
        if rng.bool() {
            assert_eq!(table.into_pairs().len(), model.len());
        }
    }
}

#[test]
fn concatenations() {
    for_pairs(|left, right, alphabet| {
        let (joined, mut in_place, mut budgeted) =
            (concat(left, right), left.clone(), left.clone());
        concat_in_place(&mut in_place, right);
        try_concat_in_place(&mut budgeted, right, &Budget::new()).unwrap();
        assert_eq!((&in_place, &budgeted), (&joined, &joined));
        assert!(!joined.has_epsilon() || left.has_epsilon() || right.has_epsilon());
        assert_same_language(&concat_with_epsilon(left, right, Symbol::EPSILON), &joined);
        let [left, right, joined] = [left, right, &joined].map(Oracle::new);
        for word in words_up_to(alphabet, 2) {
            let splits = |at| left.accepts(&word[..at]) && right.accepts(&word[at..]);
            assert_eq!(joined.accepts(&word), (0..=word.len()).any(splits));
        }
    });
}

#[test]
fn inclusion_and_equivalence() {
    for_pairs(|left, right, alphabet| {
        let extra = shortest_word_where(&[left, right], alphabet, |i| i[0] && !i[1]);
        let differing = shortest_word_where(&[left, right], alphabet, |i| i[0] != i[1]);
        assert_eq!(is_subset(left, right), extra.is_none());
        assert_eq!(is_equivalent(left, right), differing.is_none());
        assert!(is_subset(left, &union(right, &determinize(left))));
        for method in [InclusionMethod::Antichain, InclusionMethod::Naive] {
            let found = subset_counterexample_with(left, right, method, &Budget::new()).unwrap();
            let is_extra = |word: Word| accepts(left, &word) && !accepts(right, &word);
            assert_eq!(found.map(is_extra), extra.as_ref().map(|_| true));
            let found =
                equivalence_counterexample_with(left, right, method, &Budget::new()).unwrap();
            let differs = |word: Word| accepts(left, &word) != accepts(right, &word);
            assert_eq!(found.map(differs), differing.as_ref().map(|_| true));
        }
    });
}
