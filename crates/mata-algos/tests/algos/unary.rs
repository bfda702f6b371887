use std::collections::BTreeSet;

use mata_algos::*;
use mata_core::*;

use crate::common::*;
use crate::for_automata;

fn reached(from: &StateSet, edges: impl Iterator<Item = (State, State)>) -> Set {
    let (edges, mut set) = (Vec::from_iter(edges), Set::from_iter(from));
    while let Some(edge) = edges
        .iter()
        .find(|(p, q)| set.contains(p) && !set.contains(q))
    {
        set.insert(edge.1);
    }
    set
}

fn check_trim(nfa: &Nfa) {
    let forward = reached(
        nfa.initial(),
        nfa.delta().transitions().map(|t| (t.source, t.target)),
    );
    let backward = reached(
        nfa.finals(),
        nfa.delta().transitions().map(|t| (t.target, t.source)),
    );
    let useful = Vec::from_iter(forward.intersection(&backward).copied());
    let (mut trimmed, mut renamed) = (nfa.clone(), nfa.clone());
    trim(&mut trimmed);
    let renaming = trim_with_renaming(&mut renamed);
    assert_eq!((&trimmed, trimmed.num_states()), (&renamed, useful.len()));
    let name = |state: State| useful.binary_search(&state).ok().map(State::from_index);
    assert_eq!(renaming, Vec::from_iter(nfa.states().map(name)));
    let kept = nfa.delta().transitions().filter_map(|t| {
        Some(Transition {
            source: name(t.source)?,
            target: name(t.target)?,
            ..t
        })
    });
    assert!(trimmed.delta().transitions().eq(kept));
    assert_eq!(
        trimmed.initial(),
        &nfa.initial().iter().filter_map(name).collect()
    );
    assert_eq!(
        trimmed.finals(),
        &nfa.finals().iter().filter_map(name).collect()
    );
}

#[test]
fn trim_keeps_exactly_the_useful_states() {
    for_automata(|nfa, _| check_trim(nfa));
}

#[test]
fn trim_follows_paths_that_lead_back_towards_the_start() {
    let mut ladder = Nfa::new();
    ladder.add_initial(0);
    ladder.add_final(0);
    for state in 0..20_u32 {
        ladder.add_transition(state, 0_u32, state + 1);
        ladder.add_transition(state + 1, 1_u32, state);
        ladder.add_transition(state, 2_u32, 21);
    }
    check_trim(&ladder);
}

#[test]
fn emptiness_and_membership() {
    for_automata(|nfa, alphabet| {
        let oracle = Oracle::new(nfa);
        let expected = shortest_word_where(&[nfa], alphabet, |is_in| is_in[0]);
        assert_eq!(is_empty(nfa), expected.is_none());
        assert_eq!(
            find_word(nfa).map(|word| oracle.accepts(&word)),
            expected.map(|_| true)
        );
        for word in words_up_to(alphabet, 2) {
            assert_eq!(accepts(nfa, &word), oracle.accepts(&word));
        }
        assert!(!accepts(nfa, &[Symbol::EPSILON]));
    });
}

#[test]
fn epsilon_removal_and_reversal() {
    for_automata(|nfa, _| {
        let plain = remove_epsilon(nfa);
        assert!(!plain.has_epsilon() && plain.num_states() == nfa.num_states());
        assert_same_language(&plain, nfa);

        let reversed = reverse(nfa);
        let flipped = nfa.delta().transitions().map(|t| Transition {
            source: t.target,
            target: t.source,
            ..t
        });
        assert!(
            reversed
                .delta()
                .transitions()
                .eq(BTreeSet::from_iter(flipped))
        );
        assert_eq!(
            (reversed.initial(), reversed.finals()),
            (nfa.finals(), nfa.initial())
        );
        assert_eq!(&reverse(&reversed), nfa);
    });
}

#[test]
fn determinization_builds_the_reachable_subsets() {
    for_automata(|nfa, alphabet| {
        let Determinized {
            nfa: dfa, subsets, ..
        } = subset_construction(nfa, &Budget::new()).unwrap();
        assert!(is_deterministic(&dfa) && dfa == determinize(nfa));
        assert_same_language(&dfa, nfa);
        assert_eq!(BTreeSet::from_iter(&subsets).len(), dfa.num_states());
        let oracle = Oracle::new(nfa);
        let closed = |state: State| oracle.close(subsets[state.index()].iter().copied().collect());
        for (state, symbol) in dfa
            .states()
            .flat_map(|q| alphabet.iter().map(move |a| (q, a)))
        {
            let next = dfa
                .post(state)
                .targets(symbol)
                .first()
                .map_or(Set::new(), |&q| closed(q));
            assert_eq!(next, oracle.step(&closed(state), symbol));
        }
    });
}

#[test]
fn completion_complement_and_universality() {
    for_automata(|nfa, alphabet| {
        let is_total = |nfa: &Nfa, alphabet: &Alphabet| {
            nfa.states()
                .all(|q| alphabet.iter().all(|a| !nfa.post(q).targets(a).is_empty()))
        };
        let mut total = nfa.clone();
        assert_eq!(
            complete(&mut total, alphabet).is_none(),
            is_total(nfa, alphabet)
        );
        assert!(is_total(&total, alphabet));
        assert_same_language(&total, nfa);

        for alphabet in [alphabet, &alphabet.iter().step_by(2).collect()] {
            let other = complement(nfa, alphabet);
            assert!(is_deterministic(&other) && is_total(&other, alphabet));
            assert_eq!(&other.used_symbols(), alphabet);
            assert_eq!(
                shortest_word_where(&[nfa, &other], alphabet, |i| i[0] == i[1]),
                None
            );

            let missing = shortest_word_where(&[nfa], alphabet, |is_in| !is_in[0]);
            assert_eq!(is_universal(nfa, alphabet), missing.is_none());
            for method in [InclusionMethod::Antichain, InclusionMethod::Naive] {
                let found =
                    universal_counterexample_with(nfa, alphabet, method, &Budget::new()).unwrap();
                assert_eq!(
                    found.map(|word| accepts(&other, &word)),
                    missing.as_ref().map(|_| true)
                );
            }
        }
    });
}

#[test]
fn minimization_leaves_no_two_states_alike() {
    for_automata(|nfa, alphabet| {
        let minimal = minimize(nfa);
        assert!(is_deterministic(&minimal));
        assert_same_language(&minimal, nfa);
        assert_eq!(minimal, minimize_brzozowski(nfa, &Budget::new()).unwrap());
        assert_eq!(
            minimal,
            minimize(&complement(&complement(nfa, alphabet), alphabet))
        );
        let from = |state| {
            let mut copy = minimal.clone();
            copy.set_initial([state]);
            copy
        };
        for p in minimal.states().take(6) {
            assert!(!is_empty(&from(p)));
            for q in minimal.states().take(p.index()) {
                assert!(
                    shortest_word_where(&[&from(p), &from(q)], alphabet, |i| i[0] != i[1])
                        .is_some()
                );
            }
        }
    });
    assert_eq!(minimize(&symbol_from_end(0, 9)).num_states(), 1024);
}
