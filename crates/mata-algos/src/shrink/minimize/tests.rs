//! Every method and the race, with thresholds so low that small automata reach every path.

use std::num::NonZero;

use fastrand::Rng;
use mata_core::{Budget, Limit, Nfa, State, Symbol};

use super::dfa::{by_rounds, minimize_dfa};
use super::racer::{Goal, RaceInput};
use super::rounds::representatives_by_rounds;
use super::standings::Standings;
use super::tuning::Tuning;
use super::{MinimizeMethod, minimal};
use crate::construct::builders::{single_word, word_set};
use crate::construct::concat::concat;
use crate::construct::determinize::determinize;
use crate::construct::repeat::{repeat, star};
use crate::construct::reverse::reverse;
use crate::construct::trim::trim;
use crate::support::partition::bisimulation;
use crate::support::simd::IS_PORTABLE;

/// An automaton with runs of symbols, epsilons, and copies of states that simulate the originals.
fn random_automaton(rng: &mut Rng) -> Nfa {
    let (states, symbols) = (rng.u32(2..14), rng.u32(1..5));
    let lowest = [0, 0, 1 << 20][rng.usize(..3)];
    // With many copies it needs the tables of a large automaton.
    let copies = if rng.u32(..40) == 0 { 60 } else { rng.u32(..3) };
    let mut nfa = Nfa::new();
    let state = |rng: &mut Rng| State::new(rng.u32(..states));
    for _ in 0..rng.u32(states..=2 * states * symbols) {
        let first = lowest + rng.u32(..symbols);
        let range = Symbol::new(first)..=Symbol::new(first + rng.u32(..5) / 4);
        nfa.delta_mut().add_range(state(rng), range, state(rng));
    }
    for _ in 0..rng.u32(..8) / 6 {
        nfa.add_transition(state(rng), Symbol::EPSILON, state(rng));
    }
    for _ in 0..rng.u32(1..3) {
        nfa.add_initial(state(rng));
        nfa.add_final(state(rng));
    }
    for step in Vec::from_iter(nfa.delta().transitions()) {
        for copy in (1..=copies).map(|copy| copy * states) {
            if rng.u32(..3) > 0 {
                nfa.add_transition(step.source, step.symbol, step.target.get() + copy);
                nfa.add_transition(step.source.get() + copy, step.symbol, step.target);
            }
        }
    }
    nfa
}

fn random_tuning(rng: &mut Rng) -> Tuning {
    Tuning {
        head_start: ([0, 30][rng.usize(..2)], 0),
        turn: 1 << rng.u32(..9),
        simulation_percent: [0, 1, 100][rng.usize(..3)],
        added_per_target: [0, usize::MAX][rng.usize(..2)],
        runs_for_rounds: [0, usize::MAX][rng.usize(..2)],
        sets_for_all_threads: [0, usize::MAX][rng.usize(..2)],
        leaf_size: [2, 3, 12][rng.usize(..3)],
    }
}

fn by_subsets(nfa: &Nfa) -> Nfa {
    let mut dfa = determinize(nfa);
    trim(&mut dfa);
    minimize_dfa(&dfa, &Tuning::DEFAULT, &Budget::new()).unwrap()
}

fn on_threads(budget: &Budget, threads: usize) -> Budget {
    budget.clone().with_threads(NonZero::new(threads).unwrap())
}

#[test]
fn every_method_gives_what_the_subset_construction_does() {
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let (nfa, tuning) = (random_automaton(rng), random_tuning(rng));
        let expected = by_subsets(&nfa);
        IS_PORTABLE.set(seed % 2 == 0);
        for &method in MinimizeMethod::ALL {
            let budget = on_threads(&Budget::new(), [1, 1, 1, 3][rng.usize(..4)]);
            let result = minimal(&nfa, Goal::Forward, method, &tuning, &budget);
            assert_eq!(result.unwrap().dfa, expected, "seed {seed}, {method:?}");
        }
    }
}

#[test]
fn a_race_gives_it_in_either_direction_on_any_number_of_threads() {
    let mut reversed_wins = 0;
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(!seed);
        let (mut nfa, tuning) = (random_automaton(rng), random_tuning(rng));
        if seed % 40 == 0 {
            // A letter far from the end, which is far easier backward.
            let (start, end) = (
                single_word(&[Symbol::MIN]),
                word_set([[Symbol::MIN], [Symbol::new(1)]]),
            );
            nfa = concat(&concat(&star(&end), &start), &repeat(&end, 10..=10));
        }
        let expected = [by_subsets(&nfa), by_subsets(&reverse(&nfa))];
        for goal in [Goal::Forward, Goal::EitherDirection] {
            let budget = on_threads(&Budget::new(), rng.usize(1..6));
            let result = minimal(&nfa, goal, MinimizeMethod::Race, &tuning, &budget).unwrap();
            assert!(!result.is_reversed || goal == Goal::EitherDirection);
            assert_eq!(
                result.dfa,
                expected[usize::from(result.is_reversed)],
                "seed {seed}"
            );
            reversed_wins += usize::from(result.is_reversed);
        }
    }
    assert!(reversed_wins > 0);
}

#[test]
fn a_race_succeeds_within_the_limits_of_the_subset_construction_and_often_below() {
    let mut rescues = 0;
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed << 32);
        let (nfa, tuning) = (random_automaton(rng), random_tuning(rng));
        let (states, bytes) = (rng.usize(1..80), rng.usize(1..30_000));
        let (budget, limit) = match rng.bool() {
            true => (Budget::new().with_max_states(states), Limit::States(states)),
            false => (Budget::new().with_max_memory(bytes), Limit::Memory(bytes)),
        };
        let run = |method, threads| {
            minimal(
                &nfa,
                Goal::Forward,
                method,
                &tuning,
                &on_threads(&budget, threads),
            )
        };
        let alone = run(MinimizeMethod::Subsets, 1);
        match run(MinimizeMethod::Race, rng.usize(1..4)) {
            Ok(result) => {
                assert_eq!(result.dfa, by_subsets(&nfa), "seed {seed}");
                rescues += usize::from(alone.is_err());
            }
            Err(error) => {
                assert_eq!(error.limit(), limit);
                // Memory is looked at only now and then, so a short run can overstep it unseen.
                assert!(
                    alone.is_err() || limit == Limit::Memory(bytes),
                    "seed {seed}"
                );
            }
        }
    }
    assert!(rescues > 0);
}

#[test]
fn rounds_find_the_classes_of_partition_refinement_or_give_up() {
    let (budget, mut found) = (on_threads(&Budget::new(), 2), 0);
    let meter = &mut budget.meter("test");
    for seed in 0..300 {
        let mut dfa = determinize(&random_automaton(&mut Rng::with_seed(seed)));
        trim(&mut dfa);
        if dfa.num_states() == 0 {
            continue;
        }
        if let Some(leaders) = representatives_by_rounds(&dfa, meter).unwrap() {
            let classes = bisimulation(&dfa, true, meter).unwrap();
            for state in dfa.states() {
                let first = classes.members(classes.block_of(state)).iter().min();
                assert_eq!(
                    Some(&State::new(leaders[state.index()])),
                    first,
                    "seed {seed}"
                );
            }
            found += 1;
        }
    }
    assert!(found > 100);
    let chain = |length| representatives_by_rounds(&single_word(&vec![Symbol::MIN; length]), meter);
    assert_eq!(chain(20), Ok(Some(Vec::from_iter(0..22))));
    assert_eq!((chain(100), chain(20_000)), (Ok(None), Ok(None)));
}

#[test]
fn a_race_that_is_out_of_states_tries_a_simulation_only_if_that_is_cheap() {
    for (length, simulations) in [(100, 3), (60_000, 0)] {
        let chain = single_word(&vec![Symbol::MIN; length]);
        let input = RaceInput::new(chain, Goal::Forward, Tuning::DEFAULT);
        let (mut standings, mut started) = (Standings::new(&input, Err(Limit::States(9))), 0);
        while let Some((lane, _)) = standings.next_turn(&input) {
            standings.drop_out(lane, Limit::States(9));
            started += 1;
        }
        assert_eq!(started, 2 + simulations);
        assert_eq!(standings.finish().0.err(), Some(Limit::States(9)));
    }
}

#[test]
fn rounds_leave_out_the_useless_states_of_an_untrimmed_automaton() {
    let mut found = 0;
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let mut dfa = determinize(&random_automaton(rng));
        dfa.set_finals(dfa.states().filter(|_| rng.u32(..6) == 0));
        dfa.set_initial(dfa.states().nth(rng.usize(..4)));
        if dfa.delta().num_runs() > 0
            && let Some(minimal) = by_rounds(&dfa, &Budget::new()).unwrap()
        {
            assert_eq!(minimal, by_subsets(&dfa), "seed {seed}");
            found += 1;
        }
    }
    assert!(found > 100);
}
