use fastrand::Rng;
use mata_algos::*;
use mata_core::*;

use crate::common::*;
use crate::for_pairs;

fn check(query: &Query<'_>, expr: Expr, eager: &Nfa, alphabet: &Alphabet) {
    let expected = shortest_word_where(&[eager], alphabet, |is_in| is_in[0]);
    let is_right = |word: &Word| accepts(eager, word) && word.iter().all(|&a| alphabet.contains(a));
    let any = query.find_word(expr, &Budget::new()).unwrap();
    assert_eq!(any.as_ref().map(is_right), expected.as_ref().map(|_| true));
    let shortest = query.shortest_word(expr, &Budget::new()).unwrap();
    assert_eq!(
        shortest.map(|w| (is_right(&w), w.len())),
        expected.map(|w| (true, w.len()))
    );
}

#[test]
fn random_expressions_agree_with_eager_evaluation() {
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let shape = Shape::random(rng);
        let automata: Vec<_> = (0..3).map(|_| shape.nfa(rng)).collect();
        // Now and then the automata read a symbol that the query does not allow.
        let alphabet = &shape
            .alphabet
            .iter()
            .skip(usize::from(seed % 7 == 0))
            .collect();
        let mut query = Query::new(alphabet);
        let mut parts: Vec<_> = automata
            .iter()
            .map(|nfa| (query.automaton(nfa), nfa.clone()))
            .collect();
        let everything = complement(&Nfa::new(), alphabet);
        for _ in 0..5 {
            let picked =
                Vec::from_iter((0..rng.usize(..4)).map(|_| &parts[rng.usize(..parts.len())]));
            let exprs = picked.iter().map(|part| part.0);
            let (expr, nfa) = match (rng.u8(..4), &picked[..]) {
                (0, [only, ..]) => (!only.0, complement(&only.1, alphabet)),
                (1, [a, b, ..]) => (query.xor(a.0, b.0), symmetric_difference(&a.1, &b.1)),
                (2, _) => (
                    query.or(exprs),
                    picked.iter().fold(Nfa::new(), |all, it| union(&all, &it.1)),
                ),
                _ => (
                    query.and(exprs),
                    picked
                        .iter()
                        .fold(everything.clone(), |all, it| intersect(&all, &it.1)),
                ),
            };
            check(&query, expr, &nfa, alphabet);
            parts.push((expr, minimize(&nfa)));
        }
    }
}

#[test]
fn inclusion_and_equivalence_agree_with_antichains() {
    for_pairs(|left, right, alphabet| {
        let (mut query, budget) = (Query::new(alphabet), &Budget::new());
        let (a, b) = (query.automaton(left), query.automaton(right));
        assert_eq!(
            query.subset_counterexample(a, b, budget).unwrap().is_none(),
            is_subset(left, right)
        );
        assert_eq!(
            query
                .equivalence_counterexample(a, b, budget)
                .unwrap()
                .is_none(),
            is_equivalent(left, right)
        );
    });
}

/// A word of all of `required` and none of `excluded`, found in a few nodes.
fn solve(required: &[Nfa], excluded: &[Nfa]) -> Option<Word> {
    let alphabet = Alphabet::integers(2);
    let mut query = Query::new(&alphabet);
    let mut parts: Vec<_> = required.iter().map(|nfa| query.automaton(nfa)).collect();
    parts.extend(excluded.iter().map(|nfa| !query.automaton(nfa)));
    let expr = query.and(parts);
    let word = query
        .find_word(expr, &Budget::new().with_max_states(200_000))
        .unwrap()?;
    assert!(required.iter().all(|nfa| accepts(nfa, &word)));
    assert!(!excluded.iter().any(|nfa| accepts(nfa, &word)));
    Some(word)
}

#[test]
fn what_is_easy_in_one_direction_is_easy() {
    for turn in [Nfa::clone, reverse] {
        let at = |symbol, distance| turn(&symbol_from_end(symbol, distance));
        let mut many: Vec<_> = (0..40).map(|distance| at(distance % 2, distance)).collect();
        assert!(solve(&many, &[]).is_some());
        many.push(at(0, 39));
        assert_eq!(solve(&many, &[]), None);
        assert_eq!(
            solve(
                &[at(0, 80), at(1, 90)],
                &[turn(&union(
                    &symbol_from_end(0, 85),
                    &symbol_from_end(1, 85)
                ))]
            ),
            None
        );
    }
}

#[test]
fn simulation_settles_what_is_hard_in_both_directions() {
    let half = symbol_from_end(0, 50);
    let hard = [concat(&half, &reverse(&symbol_from_end(1, 50)))];
    assert_eq!(solve(&hard, &hard), None);
}

#[test]
fn one_expression_on_both_sides_is_settled_by_its_form() {
    let hard = |symbol| {
        concat(
            &symbol_from_end(symbol, 40),
            &reverse(&symbol_from_end(1, 40)),
        )
    };
    let (automata, alphabet) = ([hard(0), hard(1), hard(0)], Alphabet::integers(2));
    let mut query = Query::new(&alphabet);
    let [x, z, twin] = automata.each_ref().map(|nfa| query.automaton(nfa));
    let (both, either, just_one) = (query.and([x, z]), query.or([x, z]), query.xor(x, z));
    let by_form = [
        (x, x),
        (both, x),
        (x, either),
        (both, both),
        (either, query.or([z, x])),
        (just_one, query.xor(z, x)),
        (just_one, either),
    ];
    for (smaller, larger) in by_form {
        let none = Budget::new().with_max_states(0);
        assert_eq!(
            query.subset_counterexample(smaller, larger, &none),
            Ok(None)
        );
    }
    // What is left after that is as easy as it is with two handles.
    let larger = query.and([x, twin]);
    let few = Budget::new().with_max_states(200_000);
    assert_eq!(query.subset_counterexample(x, larger, &few), Ok(None));
}

#[test]
fn deep_and_shared_expressions_need_no_stack() {
    let (nfa, alphabet) = (symbol_from_end(0, 1), Alphabet::integers(2));
    let mut query = Query::new(&alphabet);
    let leaf = query.automaton(&nfa);
    let deep = (0..100_000).fold(leaf, |expr, _| !query.and([expr, expr]));
    assert_eq!(
        query.equivalence_counterexample(deep, leaf, &Budget::new()),
        Ok(None)
    );
}

#[test]
fn a_query_stops_at_its_limits() {
    let (left, right) = (determinize(&symbol_from_end(0, 12)), symbol_from_end(0, 12));
    let alphabet = Alphabet::integers(2);
    let mut query = Query::new(&alphabet);
    let (a, b) = (query.automaton(&left), query.automaton(&right));
    for (budget, limit) in [
        (Budget::new().with_max_states(50), Limit::States(50)),
        (Budget::new().with_max_memory(1000), Limit::Memory(1000)),
    ] {
        assert_eq!(
            query
                .subset_counterexample(a, b, &budget)
                .unwrap_err()
                .limit(),
            limit
        );
    }
}
