//! The vectorized loops, and their portable twins, against sets of the standard library.

use std::collections::BTreeSet;

use fastrand::Rng;
use mata_core::{Budget, Nfa, State, Symbol};

use super::batch::{Batch, LANES};
use super::*;
use crate::support::testing::{for_both_twins, random_automaton};

type Set = BTreeSet<State>;

fn random_set(rng: &mut Rng, states: u32, percent: u32) -> Vec<State> {
    let kept = (0..states).filter(|_| rng.u32(..100) < percent);
    kept.map(State::new).collect()
}

fn successors_of(nfa: &Nfa, set: &[Chunk], symbol: Symbol) -> Set {
    let targets = members(set).flat_map(|state| nfa.post(state).targets(symbol));
    targets.copied().collect()
}

#[test]
fn sets_are_stepped_alike_one_by_one_and_in_batches() {
    for_both_twins(30, |rng| {
        let states = [5, 64, 130, 300, 513, 700][rng.usize(..6)];
        let (symbols, percent) = ([1, 3, 8, 9, 20][rng.usize(..5)], [3, 60][rng.usize(..2)]);
        let nfa = random_automaton(rng, states, symbols);
        let (mut dfa, _) = LazyDfa::new(&nfa);
        let budget = Budget::new();
        for _ in 0..2 {
            let ids = Vec::from_iter(
                (0..BATCH_SIZE).map(|_| dfa.intern(&random_set(rng, states, percent))),
            );
            dfa.expand_all(&mut ids.clone(), &mut budget.meter("test"))
                .unwrap();
            for id in ids.into_iter().step_by(5) {
                for symbol in (0..symbols).map(Symbol::new) {
                    let step = dfa.moves_in(id, symbol, symbol).next().unwrap();
                    let found = Set::from_iter(members(dfa.sets().get(step.target)));
                    assert_eq!(found, successors_of(&nfa, dfa.sets().get(id), symbol));
                }
            }
        }
    });
}

#[test]
fn a_batch_of_any_size_has_the_successors_of_each_set() {
    for_both_twins(20, |rng| {
        let (states, symbols) = (rng.u32(20..300), rng.u32(1..20));
        let nfa = random_automaton(rng, states, symbols);
        let (segments, mut store) = (Segments::new(&nfa).unwrap(), SetStore::new(&nfa));
        let count = rng.usize(1..=BATCH_SIZE);
        let ids =
            Vec::from_iter((0..count).map(|_| store.intern_states(&random_set(rng, states, 50))));
        let mut batch = Batch::default();
        batch.compute(
            &nfa,
            &segments,
            ids.iter().map(|&id| store.get(id).iter().copied()),
        );
        for (place, &id) in ids.iter().enumerate() {
            let (segment, stepped) = (
                rng.usize(..segments.len()),
                batch.successors(place).unwrap(),
            );
            let found = (0..stepped.num_chunks).flat_map(|index| {
                Chunk::new(
                    index,
                    stepped.get(index, segment / LANES).0[segment % LANES],
                )
                .states()
            });
            let (symbol, _) = segments.symbols(segment..segment + 1);
            assert_eq!(
                Set::from_iter(found),
                successors_of(&nfa, store.get(id), symbol)
            );
        }
    });
}

#[test]
fn the_index_finds_a_subset_exactly_if_there_is_one() {
    for_both_twins(8, |rng| {
        let (states, percent) = [(24, 50), (40, 25), (400, 2), (400, 98)][rng.usize(..4)];
        let leaf_size = [2, 20, SubsetIndex::MAX_LEAF_SIZE][rng.usize(..3)];
        let mut store = SetStore::new(&random_automaton(rng, states, 1));
        let (mut index, mut family, mut hits) = (SubsetIndex::default(), Vec::<SetId>::new(), 0);
        for round in 0..800 {
            let mut asked = random_set(rng, states, percent);
            if round % 4 == 3 {
                asked.extend(members(store.get(family[rng.usize(..family.len())])));
            }
            let (asked, mut row) = (store.intern_states(&asked), vec![0; 7]);
            add_to_row(store.get(asked), &mut row);
            let is_inside = |&id: &SetId| is_subset(store.get(id), store.get(asked));
            match index.find(&row, &store, &mut 0) {
                Some(found) => {
                    assert!(family.contains(&found) && is_inside(&found));
                    hits += 1;
                }
                None => {
                    assert!(!family.iter().any(is_inside));
                    index.insert(asked, &store, leaf_size, &mut 0);
                    family.push(asked);
                }
            }
        }
        assert!(hits >= 200);
    });
}

#[test]
fn a_pruning_store_keeps_the_members_that_are_below_no_other() {
    for_both_twins(10, |rng| {
        let states = rng.u32(2..400);
        let is_below = |smaller: State, larger: State| {
            smaller != larger && (larger.get() + 1).is_multiple_of(smaller.get() + 1)
        };
        let nfa = random_automaton(rng, states, 1);
        let mut dominance = Dominance::new(nfa.num_states());
        for larger in nfa.states() {
            for smaller in nfa.states().filter(|&it| is_below(it, larger)) {
                dominance.add(smaller, larger);
                assert!(crate::support::rows::contains(
                    dominance.below(larger),
                    smaller
                ));
            }
        }
        let mut store = SetStore::new(&nfa).pruned_by(Some(dominance.into()));
        let set = random_set(rng, states, 30);
        let id = store.intern_states(&set);
        let is_kept = |state: &&State| !set.iter().any(|&other| is_below(**state, other));
        assert!(members(store.get(id)).eq(set.iter().filter(is_kept).copied()));
    });
}
