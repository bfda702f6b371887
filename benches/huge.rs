//! Constructions that are far larger than the caches, on one thread and on two:
//! `cargo run --release -p mata-benches --example huge [FILTER]`.

use std::num::NonZero;
use std::time::Instant;

use mata::{Alphabet, Budget, LimitError, Nfa, RandomOptions};

const RUNS: usize = 3;

type Job = Box<dyn Fn(&Budget) -> Result<Nfa, LimitError>>;
type NamedJob = (&'static str, fn() -> Job);

/// So many copies of the automaton of `[ab]*a[ab]{distance}`, which make its sets wider.
fn from_end(distance: u32, copies: u32) -> Nfa {
    let mut nfa = Nfa::new();
    for copy in 0..copies {
        let state = |place: u32| place * copies + copy;
        nfa.add_initial(state(0));
        nfa.add_final(state(distance + 1));
        nfa.add_transition(state(0), 0, state(1));
        for (place, symbol) in (0..=distance).flat_map(|place| [(place, 0), (place, 1)]) {
            nfa.add_transition(state(place), symbol, state(place + place.min(1)));
        }
    }
    nfa
}

/// A complete DFA over two letters, in which about half of the states are final.
fn random_dfa(states: u32, seed: u64) -> Nfa {
    let (mut rng, mut dfa) = (fastrand::Rng::with_seed(seed), Nfa::new());
    dfa.add_initial(0);
    for state in 0..states {
        (0..2).for_each(|symbol| _ = dfa.add_transition(state, symbol, rng.u32(..states)));
        if rng.bool() {
            dfa.add_final(state);
        }
    }
    dfa
}

/// An automaton of all words that end in a third letter, with the states of `dfa`.
fn with_end_mark(mut dfa: Nfa) -> Nfa {
    let end = dfa.add_state();
    (0..end.get()).for_each(|state| _ = dfa.add_transition(state, 2, end));
    dfa.set_finals([end]);
    dfa
}

fn unary(nfa: Nfa, work: fn(&Nfa, &Budget) -> Result<Nfa, LimitError>) -> Job {
    Box::new(move |budget| work(&nfa, budget))
}

fn binary(operands: [Nfa; 2], work: fn(&Nfa, &Nfa, &Budget) -> Result<Nfa, LimitError>) -> Job {
    Box::new(move |budget| work(&operands[0], &operands[1], budget))
}

fn random_nfa() -> Nfa {
    let options = RandomOptions::new(200, 2)
        .with_transition_density(1.25)
        .with_seed(1);
    mata::random_nfa(&options, &Budget::new()).expect("it is small")
}

const JOBS: [NamedJob; 8] = [
    ("determinize `[ab]*a[ab]{22}`", || {
        unary(from_end(22, 1), mata::try_determinize)
    }),
    ("determinize a random NFA of 200 states", || {
        unary(random_nfa(), mata::try_determinize)
    }),
    ("determinize 40 copies of `[ab]*a[ab]{19}`", || {
        unary(from_end(19, 40), mata::try_determinize)
    }),
    ("complement `[ab]*a[ab]{22}`", || {
        unary(from_end(22, 1), |nfa, budget| {
            mata::try_complement(nfa, &Alphabet::integers(2), budget)
        })
    }),
    ("product of two random DFAs of 4,000 states", || {
        binary(
            [1, 2].map(|seed| random_dfa(4000, seed)),
            mata::try_intersect,
        )
    }),
    ("difference of `[ab]*a[ab]{3}` and `[ab]*a[ab]{20}`", || {
        binary([from_end(3, 1), from_end(20, 1)], mata::try_difference)
    }),
    ("inclusion of two random DFAs of 3,000 states", || {
        let [smaller, larger] = [1, 2].map(|seed| with_end_mark(random_dfa(3000, seed)));
        Box::new(move |budget| {
            mata::try_subset_counterexample(&smaller, &larger, budget).map(|_| Nfa::new())
        })
    }),
    ("minimize a random DFA of 8 million states", || {
        unary(random_dfa(8_000_000, 1), mata::try_minimize)
    }),
];

fn main() -> Result<(), LimitError> {
    let filter = std::env::args().nth(1).unwrap_or_default();
    println!("| work | states | one thread, s | two, s | speed-up |\n|---|--:|--:|--:|--:|");
    for (name, prepare) in JOBS.into_iter().filter(|(name, _)| name.contains(&filter)) {
        let (job, mut states, mut seconds) = (prepare(), 0, [[0.0; RUNS]; 2]);
        for (run, threads) in (0..RUNS).flat_map(|run| [(run, 1), (run, 2)]) {
            let budget = Budget::new().with_threads(NonZero::new(threads).expect("it is not zero"));
            let start = Instant::now();
            let result = job(&budget)?;
            seconds[threads - 1][run] = start.elapsed().as_secs_f64();
            states = result.num_states();
        }
        let [one, two] = seconds.map(|mut times| {
            times.sort_by(f64::total_cmp);
            times[RUNS / 2]
        });
        println!(
            "| {name} | {states} | {one:.2} | {two:.2} | {:.2}× |",
            one / two
        );
    }
    Ok(())
}
