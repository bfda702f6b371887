//! Complement, difference, and the subsets and products under them, against the textbook loop and on several threads. In unit tests
//! the steps are so short that small automata reach every path.

use std::collections::{BTreeMap, BTreeSet};
use std::num::NonZero;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;

use fastrand::Rng;
use mata_core::{Alphabet, Budget, Limit, Nfa, State, Symbol};

use super::complement::{complement, try_complement};
use super::difference::{difference, try_difference};
use crate::analysis::shape::{is_complete, is_deterministic};
use crate::analysis::states::useful_states;
use crate::construct::determinize::{subset_construction, try_determinize};
use crate::construct::product::{intersect, try_intersect, try_intersect_trimmed};
use crate::shrink::minimize::minimize;
use crate::support::testing::{for_both_twins, random_language};

type Set = BTreeSet<State>;

fn on_threads(threads: usize) -> Budget {
    Budget::new().with_threads(NonZero::new(threads).unwrap())
}

/// Numbers keys as they come, symbol by symbol.
fn textbook<K: Ord + Clone>(
    mut keys: Vec<K>,
    symbols: &[Symbol],
    successors: impl Fn(&K, Symbol) -> Vec<K>,
    is_final: impl Fn(&K) -> bool,
) -> Nfa {
    let mut numbers = BTreeMap::from_iter(keys.iter().cloned().zip(0_u32..));
    let (mut nfa, mut next) = (Nfa::new(), 0);
    nfa.set_initial((0..keys.len()).map(State::from_index));
    while let Some(key) = keys.get(next as usize).cloned() {
        for &symbol in symbols {
            for target in successors(&key, symbol) {
                let number = *numbers.entry(target.clone()).or_insert_with(|| {
                    keys.push(target);
                    keys.len() as u32 - 1
                });
                nfa.add_transition(next, symbol, number);
            }
        }
        if is_final(&key) {
            nfa.add_final(next);
        }
        next += 1;
    }
    nfa
}

/// An automaton whose symbols may be few, many or high, and whose states may lie far apart. It comes
/// with its symbols, and some that it lacks.
fn operand(rng: &mut Rng, symbols: u32, lowest: u32) -> (Nfa, Vec<Symbol>) {
    let (states, stride) = (rng.u32(1..11), [1, 1, 5, 11, 25, 50, 120][rng.usize(..7)]);
    let (small, mut nfa) = (random_language(rng, states, symbols, 3), Nfa::new());
    let spread = |state: State| State::new(state.get() * stride);
    for step in small.delta().transitions() {
        nfa.add_transition(
            spread(step.source),
            step.symbol.get() + lowest,
            spread(step.target),
        );
    }
    nfa.set_initial(small.initial().iter().map(spread));
    nfa.set_finals(small.finals().iter().map(spread));
    let all = lowest.saturating_sub(1)..lowest + symbols + 1;
    (nfa, all.map(Symbol::new).collect())
}

fn shape(rng: &mut Rng) -> (u32, u32) {
    let symbols = [1, 2, 2, 3, 7, 12, 20, 140][rng.usize(..8)];
    (symbols, [0, 0, 97, 1 << 20][rng.usize(..4)])
}

fn after(nfa: &Nfa, set: &Set, symbol: Symbol) -> Set {
    let targets = set
        .iter()
        .flat_map(|&state| nfa.post(state).targets(symbol));
    targets.copied().collect()
}

#[test]
fn subsets_are_numbered_as_in_the_textbook() {
    for_both_twins(150, |rng| {
        let (symbols, lowest) = shape(rng);
        let (nfa, symbols) = operand(rng, symbols, lowest);
        let successors = |set: &Set, symbol| {
            Vec::from_iter(Some(after(&nfa, set, symbol)).filter(|it| !it.is_empty()))
        };
        let is_final = |set: &Set| set.iter().any(|&state| nfa.is_final(state));
        let expected = textbook(
            vec![nfa.initial().iter().collect()],
            &symbols,
            successors,
            is_final,
        );
        for threads in [1, rng.usize(2..5)] {
            let budget = on_threads(threads);
            assert_eq!(try_determinize(&nfa, &budget).unwrap(), expected);
            assert_eq!(subset_construction(&nfa, &budget).unwrap().nfa, expected);
        }
    });
}

#[test]
fn pairs_are_numbered_as_in_the_textbook() {
    for_both_twins(150, |rng| {
        let (symbols, lowest) = shape(rng);
        let [(left, symbols), (right, _)] = [(); 2].map(|()| operand(rng, symbols, lowest));
        let pairs = |ps: &[State], qs: &[State]| {
            Vec::from_iter(ps.iter().flat_map(|&p| qs.iter().map(move |&q| (p, q))))
        };
        let mut expected = textbook(
            pairs(left.initial().as_slice(), right.initial().as_slice()),
            &symbols,
            |&(p, q), symbol| pairs(left.post(p).targets(symbol), right.post(q).targets(symbol)),
            |&(p, q)| left.is_final(p) && right.is_final(q),
        );
        let budgets = [1, rng.usize(2..5)].map(on_threads);
        for budget in &budgets {
            assert_eq!(try_intersect(&left, &right, budget).unwrap(), expected);
        }
        let is_useful = useful_states(&expected);
        expected.retain_states(&Vec::from_iter(
            expected.states().map(|it| is_useful.contains(it)),
        ));
        for budget in &budgets {
            assert_eq!(
                try_intersect_trimmed(&left, &right, budget).unwrap(),
                expected
            );
        }
    });
}

/// Here minimization is a rival from the start, and wins some of the time.
#[test]
fn complement_and_difference_are_right_and_the_same_on_any_threads() {
    let smaller = AtomicUsize::new(0);
    for_both_twins(120, |rng| {
        let (symbols, lowest) = shape(rng);
        let [(left, symbols), (right, _)] = [(); 2].map(|()| operand(rng, symbols.min(20), lowest));
        let letters = Vec::from_iter(symbols.iter().copied().filter(|_| rng.u32(..5) > 0));
        let rejects = |set: &Set| !set.iter().any(|&state| right.is_final(state));
        let others = |letters: &[Symbol]| {
            let start = vec![right.initial().iter().collect()];
            textbook(
                start,
                letters,
                |set, symbol| vec![after(&right, set, symbol)],
                rejects,
            )
        };
        let (alphabet, several) = (
            Alphabet::from_iter(letters.iter().copied()),
            on_threads(rng.usize(2..5)),
        );
        let (found, plain) = (complement(&right, &alphabet), others(&letters));
        assert!(is_deterministic(&found) && is_complete(&found, &alphabet));
        assert_eq!(minimize(&found), minimize(&plain));
        assert_eq!(try_complement(&right, &alphabet, &several).unwrap(), found);
        smaller.fetch_add(
            usize::from(found.num_states() < plain.num_states()),
            Relaxed,
        );

        let found = difference(&left, &right);
        assert_eq!(
            minimize(&found),
            minimize(&intersect(&left, &others(&symbols)))
        );
        assert_eq!(try_difference(&left, &right, &several).unwrap(), found);
    });
    assert!(smaller.into_inner() > 0);
}

#[test]
fn limits_hold_on_several_threads_and_only_the_caller_reports() {
    // The 41st letter from the end is the first one.
    let mut nfa = Nfa::new();
    nfa.add_initial(0);
    nfa.add_final(41);
    nfa.add_transition(0, 0, 1);
    for (state, symbol) in (0..41).flat_map(|state| [(state, 0), (state, 1)]) {
        nfa.add_transition(state, symbol, if state == 0 { 0 } else { state + 1 });
    }
    let limit = |budget: Budget| try_determinize(&nfa, &budget).unwrap_err().limit();
    assert_eq!(
        limit(on_threads(3).with_max_states(5000)),
        Limit::States(5000)
    );
    assert_eq!(
        limit(on_threads(3).with_max_memory(1 << 18)),
        Limit::Memory(1 << 18)
    );
    let caller = thread::current().id();
    let reporting = on_threads(3).with_progress(move |_| {
        assert_eq!(thread::current().id(), caller);
        ControlFlow::Break(())
    });
    assert_eq!(limit(reporting), Limit::Cancelled);
}
