use mata_algos::*;
use mata_core::{Budget, Nfa, State, StateSet, Symbol, Transition};

use crate::common::{Oracle, Set};
use crate::for_cases;

/// The fewest letters on a path from one of `sources` to each state, by Bellman and Ford.
fn distances(nfa: &Nfa, edges: &[Transition], sources: &[State]) -> Vec<Option<u32>> {
    let start = |state| sources.contains(&state).then_some(0);
    let mut best = Vec::from_iter(nfa.states().map(start));
    for t in edges.iter().cycle().take(edges.len() * 6) {
        let cost = u32::from(t.symbol < nfa.first_epsilon());
        let through = best[t.source.index()].map(|distance| distance + cost);
        best[t.target.index()] = through.into_iter().chain(best[t.target.index()]).min();
    }
    best
}

fn set(states: &StateSet) -> Set {
    states.iter().collect()
}

#[test]
fn states_and_cycles_agree_with_path_search() {
    for_cases(|case| {
        let nfa = &case.nfa;
        let edges = Vec::from_iter(nfa.delta().transitions());
        let mut reversed = edges.clone();
        for t in &mut reversed {
            (t.source, t.target) = (t.target, t.source);
        }
        let forward = distances(nfa, &edges, nfa.initial().as_slice());
        let backward = distances(nfa, &reversed, nfa.finals().as_slice());
        assert_eq!(distances_from_initial(nfa), forward);
        assert_eq!(distances_to_final(nfa), backward);
        let known = |of: &[Option<u32>]| nfa.states().filter(|q| of[q.index()].is_some()).collect();
        let (reachable, terminating): (Set, Set) = (known(&forward), known(&backward));
        let useful = &reachable & &terminating;
        assert!(reachable_states(nfa).iter().eq(reachable.iter().copied()));
        assert!(terminating_states(nfa).iter().eq(terminating));
        assert!(useful_states(nfa).iter().eq(useful.iter().copied()));

        let from = Vec::from_iter(nfa.states().map(|q| distances(nfa, &edges, &[q])));
        let reaches = |p: State, q: State| from[p.index()][q.index()].is_some();
        let components = strongly_connected_components(nfa);
        assert_eq!(components.iter().flatten().count(), nfa.num_states());
        for (number, members) in components.iter().enumerate() {
            let mutual = |&q: &State| reaches(members[0], q) && reaches(q, members[0]);
            let expected: Set = nfa.states().filter(mutual).collect();
            assert_eq!(Set::from_iter(members.iter().copied()), expected);
            assert!(
                members
                    .iter()
                    .all(|&q| components.component_of(q) == number)
            );
        }
        let number = |state| components.component_of(state);
        assert!(edges.iter().all(|t| number(t.source) <= number(t.target)));

        let cyclic = Vec::from_iter(edges.iter().filter(|t| reaches(t.target, t.source)));
        assert_eq!(is_acyclic(nfa), cyclic.is_empty());
        assert_eq!(
            is_flat(nfa),
            cyclic.is_sorted_by(|a, b| a.source < b.source)
        );
        let pumps = |t: &&Transition| t.symbol < nfa.first_epsilon() && useful.contains(&t.source);
        assert_eq!(is_finite(nfa), !cyclic.iter().any(pumps));

        let reads = |q, a| edges.iter().any(|t| (t.source, t.symbol) == (q, a));
        let reads_all = |&q: &State| case.alphabet.iter().all(|a| reads(q, a));
        let expected = !reachable.is_empty() && reachable.iter().all(reads_all);
        assert_eq!(is_complete(nfa, case.alphabet), expected);
        for state in nfa.states() {
            let entering = edges.iter().copied().filter(|t| t.target == state);
            assert!(transitions_to(nfa, state).eq(entering));
        }
    });
}

#[test]
fn reading_and_runs_agree_with_the_oracle() {
    for_cases(|case| {
        let (nfa, oracle, language) = (&case.nfa, Oracle::new(&case.nfa), case.language());
        let closure = oracle.close(set(nfa.finals()));
        assert_eq!(set(&epsilon_closure(nfa, nfa.finals())), closure);
        for word in case.short_words {
            let after = word
                .iter()
                .fold(closure.clone(), |s, &a| oracle.step(&s, a));
            assert_eq!(set(&states_after(nfa, nfa.finals(), word)), after);
            let has_prefix = (0..=word.len()).any(|end| language.contains(&word[..end]));
            assert_eq!(accepts_prefix(nfa, word), has_prefix);

            let run = accepting_run(nfa, word);
            assert_eq!(run.is_some(), language.contains(word));
            let Some(run) = run else { continue };
            let (states, symbols) = (run.states(), run.symbols());
            assert!(nfa.initial().contains(states[0]) && nfa.is_final(states[symbols.len()]));
            let mut steps = states.windows(2).zip(symbols);
            assert!(steps.all(|(ends, &a)| nfa.delta().contains(ends[0], a, ends[1])));
            assert!(
                symbols
                    .iter()
                    .filter(|&&a| a < nfa.first_epsilon())
                    .eq(word)
            );
            assert!(oracle.accepts(&word_of_path(nfa, states).unwrap()));
        }
    });
}

#[test]
fn odd_arguments_get_plain_answers() {
    let nfa = single_word(&['a'.into(), Symbol::EPSILON]);
    assert_eq!(accepting_run(&nfa, &['a'.into(), Symbol::EPSILON]), None);
    assert_eq!(word_of_path(&nfa, &[State::new(0), State::new(2)]), None);
    assert!(epsilon_closure(&nfa, [State::new(u32::MAX)]).is_empty());
    assert!(try_accepting_run(&nfa, &['a'.into()], &Budget::new().with_max_states(1)).is_err());
}
