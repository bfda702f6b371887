use fastrand::Rng;
use mata_algos::*;
use mata_core::*;

use crate::common::*;
use crate::for_automata;

/// `[p][q]` is whether `q` simulates `p`, or with `both_ways` whether they are bisimilar.
fn naive_fixpoint(nfa: &Nfa, both_ways: bool) -> Vec<Vec<bool>> {
    let mut related = vec![vec![true; nfa.num_states()]; nfa.num_states()];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (p, q) in nfa.states().flat_map(|p| nfa.states().map(move |q| (p, q))) {
            let answers = |(symbol, next): (Symbol, State)| {
                nfa.post(q)
                    .targets(symbol)
                    .iter()
                    .any(|reply| related[next.index()][reply.index()])
            };
            let holds = (!nfa.is_final(p) || nfa.is_final(q))
                && (!both_ways || related[q.index()][p.index()])
                && nfa.post(p).moves().all(answers);
            changed |= !holds && std::mem::take(&mut related[p.index()][q.index()]);
        }
    }
    related
}

fn check_simulation(nfa: &Nfa) {
    for (direction, turned) in [
        (Direction::Forward, nfa),
        (Direction::Backward, &reverse(nfa)),
    ] {
        let found = simulation(nfa, direction, &Budget::new()).unwrap();
        let expected = naive_fixpoint(turned, false);
        for p in nfa.states() {
            assert!(
                found
                    .simulators(p)
                    .eq(nfa.states().filter(|q| expected[p.index()][q.index()])),
                "{nfa:?}"
            );
            for q in nfa.states() {
                assert_eq!(found.simulates(q, p), expected[p.index()][q.index()]);
                let is_mutual = found.simulates(q, p) && found.simulates(p, q);
                assert_eq!(found.class_of(p) == found.class_of(q), is_mutual, "{nfa:?}");
            }
        }
    }
}

#[test]
fn simulation_is_the_naive_fixpoint() {
    all_tiny_automata().for_each(|nfa| check_simulation(&nfa));
    for seed in 0..3000 {
        let rng = &mut Rng::with_seed(seed);
        let shape = Shape {
            max_states: 24,
            ..Shape::random(rng)
        };
        let mut nfa = shape.nfa(rng);
        if seed % 2 == 0 || nfa.num_states() > 30 {
            trim(&mut nfa);
        }
        if seed % 3 == 0 {
            complete(&mut nfa, &shape.alphabet);
        }
        check_simulation(&nfa);
    }
}

#[test]
fn reductions_keep_the_language() {
    for_automata(|nfa, _| {
        let mut trimmed = nfa.clone();
        trim(&mut trimmed);
        for (direction, turn) in [
            (Direction::Forward, Nfa::clone as fn(&Nfa) -> Nfa),
            (Direction::Backward, reverse),
        ] {
            let by = |method: fn(Direction) -> Reduction| {
                let reduced = reduce_with(nfa, method(direction), &Budget::new()).unwrap();
                assert!(is_equivalent(&reduced.nfa, nfa), "{nfa:?}");
                assert_eq!(reduced.renaming.len(), nfa.num_states());
                reduced
            };
            let (simulated, bisimilar) = (by(Reduction::Simulation), by(Reduction::Bisimulation));
            let related = naive_fixpoint(&turn(&trimmed), true);
            assert_eq!(
                bisimilar.nfa.num_states(),
                std::collections::BTreeSet::from_iter(related).len()
            );
            assert!(simulated.nfa.num_states() <= bisimilar.nfa.num_states());

            let from = |nfa: &Nfa, state| {
                let mut copy = turn(nfa);
                copy.set_initial([state]);
                copy
            };
            for (old, new) in nfa.states().zip(&simulated.renaming) {
                assert!(
                    new.is_none_or(|new| is_equivalent(
                        &from(nfa, old),
                        &from(&simulated.nfa, new)
                    ))
                );
            }

            let (residual, minimal) = (by(Reduction::Residual).nfa, minimize(&turn(nfa)));
            assert!(residual.num_states() <= minimal.num_states());
            for state in residual.states() {
                let language = minimize(&from(&residual, state));
                let is_same = |other| {
                    let mut copy = minimal.clone();
                    copy.set_initial([other]);
                    is_equivalent(&copy, &language)
                };
                assert!(
                    minimal.states().any(is_same),
                    "each state's language is a residual"
                );
            }
        }
    });
}

#[test]
fn reductions_shrink() {
    let nfa = symbol_from_end(0, 6);
    assert_eq!(reduce(&union(&nfa, &nfa)), nfa);
    let residual = reduce_with(
        &determinize(&nfa),
        Reduction::Residual(Direction::Forward),
        &Budget::new(),
    );
    assert_eq!(residual.unwrap().nfa.num_states(), 8);
    let budget = Budget::new().with_max_memory(100_000);
    assert_eq!(
        try_reduce(&symbol_from_end(0, 5000), &budget)
            .unwrap_err()
            .limit(),
        Limit::Memory(100_000)
    );
}
