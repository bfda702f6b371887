//! Merging states, equivalence up to a depth, and automata as keys.

use std::collections::BTreeSet;
use std::hash::{BuildHasher, RandomState};

use mata_algos::*;
use mata_core::{Budget, Limit, Nfa, State, Transition};

use crate::common::symbol_from_end;
use crate::for_cases;

const FREE: &Budget = &Budget::new();

#[test]
fn merging_renames_both_ends_of_each_transition() {
    for_cases(|case| {
        let (nfa, class) = (&case.nfa, |state: State| State::new(state.get() * 5 % 3));
        let merged = merge_states(nfa, class, FREE).unwrap();
        let expected = nfa.delta().transitions().map(|it| Transition {
            source: class(it.source),
            target: class(it.target),
            ..it
        });
        assert!(
            merged
                .delta()
                .transitions()
                .eq(BTreeSet::from_iter(expected))
        );
        assert_eq!(merged.initial(), &nfa.initial().iter().map(class).collect());
        assert_eq!(merged.finals(), &nfa.finals().iter().map(class).collect());
        assert!(is_subset(nfa, &merged));
        assert_eq!(&merge_states(nfa, |state| state, FREE).unwrap(), nfa);
    });
    let far = merge_states(&empty_word(), |_| State::new(u32::MAX), FREE);
    assert_eq!(far.unwrap_err().limit(), Limit::Ids);
}

#[test]
fn states_share_a_class_if_their_short_words_are_the_same() {
    for_cases(|case| {
        for direction in [Direction::Forward, Direction::Backward] {
            let languages = Vec::from_iter(case.nfa.states().map(|state| {
                let mut nfa = case.nfa.clone();
                match direction {
                    Direction::Forward => nfa.set_initial([state]),
                    Direction::Backward => nfa.set_finals([state]),
                }
                (case.accepted_by(&nfa), nfa)
            }));
            for depth in [0, 1, 2, case.max_length, usize::MAX] {
                let classes = classes_up_to_depth(&case.nfa, depth, direction, FREE).unwrap();
                let short = |at: usize| languages[at].0.iter().filter(|it| it.len() <= depth);
                for p in 0..classes.len() {
                    let next_free = classes[..p].iter().max().map_or(0, |it| it.index() + 1);
                    assert!(classes[p].index() <= next_free);
                    for q in 0..p {
                        let is_same = match depth {
                            usize::MAX => is_equivalent(&languages[p].1, &languages[q].1),
                            _ => short(p).eq(short(q)),
                        };
                        assert_eq!(classes[p] == classes[q], is_same);
                    }
                }
            }
        }
    });
    let (hard, few) = (symbol_from_end(0, 30), Budget::new().with_max_states(999));
    assert!(classes_up_to_depth(&hard, 5, Direction::Forward, &few).is_ok());
    assert!(classes_up_to_depth(&hard, 30, Direction::Forward, &few).is_err());
}

#[test]
fn equal_automata_hash_alike_however_they_were_built() {
    let hasher = RandomState::new();
    for_cases(|case| {
        let nfa = &case.nfa;
        let mut again = Nfa::new().with_first_epsilon(nfa.first_epsilon());
        again.delta_mut().grow(nfa.num_states());
        for it in Vec::from_iter(nfa.delta().transitions()).into_iter().rev() {
            again.add_transition(it.source, it.symbol, it.target);
        }
        again.set_initial(nfa.initial().iter().rev());
        again.set_finals(nfa.finals().iter().rev());
        assert!(&again == nfa && hasher.hash_one(&again) == hasher.hash_one(nfa));
        again.add_transition(0, 777, 0);
        assert_ne!(hasher.hash_one(&again), hasher.hash_one(nfa));
    });
}
