//! Large automata take other tables than small ones, so each size is held to the oracle.

use std::collections::BTreeSet;

use fastrand::Rng;
use mata_algos::*;
use mata_core::*;

use crate::common::*;

/// The same automaton with its states scattered among `num_states`.
fn scattered(nfa: &Nfa, num_states: u32, rng: &mut Rng) -> Nfa {
    let mut names: Vec<_> = (0..num_states).map(State::new).collect();
    rng.shuffle(&mut names);
    let name = |state: State| names[state.index()];
    let mut result = Nfa::new().with_first_epsilon(nfa.first_epsilon());
    result.delta_mut().grow(names.len());
    for step in nfa.delta().transitions() {
        result.add_transition(name(step.source), step.symbol, name(step.target));
    }
    result.set_initial(nfa.initial().iter().map(name));
    result.set_finals(nfa.finals().iter().map(name));
    result
}

#[test]
fn sets_are_stepped_rightly_at_every_size() {
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let shape = Shape {
            alphabet: Alphabet::integers([2, 5, 40][seed as usize % 3]),
            max_states: 9,
            has_epsilons: false,
        };
        let size = [200, 256, 500, 600, 3000][seed as usize % 5];
        let [left, right] = [(); 2].map(|()| scattered(&shape.nfa(rng), size, rng));
        assert_same_language(&determinize(&left), &left);
        assert_language(&difference(&left, &right), &[&left, &right], |is_in| {
            is_in[0] && !is_in[1]
        });
    }
}

fn random(states: usize, density: f64, seed: u64) -> Nfa {
    let options = RandomOptions::new(states, 2).with_transition_density(density);
    let options = options.with_final_density(0.15).with_seed(seed);
    random_nfa(&options, &Budget::new()).unwrap()
}

#[test]
fn a_dense_product_has_each_pair_once_with_its_moves() {
    for seed in 0..12 {
        let (left, right) = (
            random(70 + seed as usize, 1.6, seed),
            random(90, 1.6, !seed),
        );
        let made = product(&left, &right, &ProductOptions::new(), &Budget::new()).unwrap();
        assert_eq!(BTreeSet::from_iter(&made.pairs).len(), made.pairs.len());
        for (state, &(p, q)) in made.nfa.states().zip(&made.pairs) {
            let moves = made.nfa.post(state).moves();
            let found = moves.map(|(symbol, target)| (symbol, made.pairs[target.index()]));
            let expected = left.post(p).moves().flat_map(|(symbol, p)| {
                let partners = right.post(q).targets(symbol).iter();
                partners.map(move |&q| (symbol, (p, q)))
            });
            assert_eq!(BTreeSet::from_iter(found), BTreeSet::from_iter(expected));
        }
    }
}

/// The states that `edges` lead to from `start`, by the naive fixpoint.
fn closure(start: &StateSet, edges: &[(State, State)]) -> Set {
    let mut set: Set = start.iter().collect();
    while (edges.iter()).fold(false, |grew, (from, to)| {
        set.contains(from) && set.insert(*to) || grew
    }) {}
    set
}

#[test]
fn useful_states_are_found_in_any_numbering() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let count = rng.u32(20..120);
        // Mostly short edges, as constructions number them, and in every third case any.
        let (back, ahead) = [(2, 4), (5, 3), (count, count)][seed as usize % 3];
        let mut nfa = Nfa::new();
        nfa.add_initial(0);
        for _ in 0..rng.u32(count..3 * count) {
            let source = rng.u32(..count);
            let target = rng.u32(source.saturating_sub(back)..=(source + ahead).min(count));
            nfa.add_transition(source, rng.u32(..2), target);
        }
        nfa.set_finals((0..rng.u32(1..4)).map(|_| State::new(rng.u32(..count))));
        let steps = || nfa.delta().transitions();
        let forward = Vec::from_iter(steps().map(|step| (step.source, step.target)));
        let backward = Vec::from_iter(steps().map(|step| (step.target, step.source)));
        let expected = &closure(nfa.initial(), &forward) & &closure(nfa.finals(), &backward);
        assert_eq!(
            Set::from_iter(&useful_states(&nfa)),
            expected,
            "seed {seed}"
        );
    }
}

/// These outlast the first rounds of a search, so their automata are reduced and multiplied.
#[test]
fn long_queries_agree_with_eager_evaluation() {
    let (alphabet, mut num_empty) = (Alphabet::integers(2), 0);
    for seed in 0..60 {
        let [a, b, c] = [0, 1, 2].map(|at| random(14, 1.7, 3 * seed + at));
        let (twice, product) = (union(&a, &a), intersect(&intersect(&a, &b), &c));
        let excluded = match seed % 3 {
            0 => minimize(&product),
            1 => determinize(&c),
            _ => random(30, 2.0, !seed),
        };
        let mut query = Query::new(&alphabet);
        let [a, b, c, not] = [&twice, &b, &c, &excluded].map(|nfa| query.automaton(nfa));
        let expr = query.and([a, b, c, !not]);
        let expected = shortest_word(&difference(&product, &excluded));
        let is_right = |word: &Word| accepts(&product, word) && !accepts(&excluded, word);
        let any = query.find_word(expr, &Budget::new()).unwrap();
        assert_eq!(any.as_ref().map(is_right), expected.as_ref().map(|_| true));
        let shortest = query.shortest_word(expr, &Budget::new()).unwrap();
        assert_eq!(
            shortest.as_ref().map(Vec::len),
            expected.as_ref().map(Vec::len)
        );
        num_empty += usize::from(any.is_none());
    }
    assert!((40..60).contains(&num_empty));
}

/// So many runs are fetched ahead of the search.
#[test]
fn a_scattered_dfa_that_outgrows_the_caches_is_trimmed_and_minimized() {
    const HALF: u32 = 70_001;
    let (rng, mut dfa) = (&mut Rng::with_seed(0), Nfa::new());
    // Residues in binary, twice over: each state is equivalent to its copy, and to no other.
    for state in 0..2 * HALF {
        for bit in 0..2 {
            dfa.add_transition(state, bit, (2 * state + bit) % (2 * HALF));
        }
    }
    dfa.set_initial([State::new(0)]);
    dfa.set_finals([0, HALF].map(State::new));
    let mut dfa = scattered(&dfa, 3 * HALF, rng);
    trim(&mut dfa);
    assert_eq!(dfa.num_states(), 2 * HALF as usize);
    let minimal = minimize(&dfa);
    assert_eq!(minimal.num_states(), HALF as usize);
    assert!(is_equivalent(&minimal, &dfa));
}
