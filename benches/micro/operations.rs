//! One benchmark or two for each operation on automata.

use criterion::measurement::WallTime;
use criterion::{BatchSize, BenchmarkGroup, Criterion, SamplingMode};
use mata::{Alphabet, Budget, Direction, Nfa, Query, Reduction, Symbol};

use crate::workloads::{SYMBOLS, random, symbol_from_end, with_epsilons};

pub(crate) struct Group<'a>(BenchmarkGroup<'a, WallTime>);

impl<'a> Group<'a> {
    pub(crate) fn new(criterion: &'a mut Criterion, name: &str) -> Self {
        let mut group = criterion.benchmark_group(name);
        group.sampling_mode(SamplingMode::Flat);
        Self(group)
    }

    pub(crate) fn time<T>(&mut self, name: &str, work: impl Fn() -> T) {
        self.0.bench_function(name, |b| b.iter(&work));
    }

    /// Times `work` on a copy that is made off the clock.
    fn time_in_place<T>(&mut self, name: &str, nfa: &Nfa, work: impl Fn(&mut Nfa) -> T) {
        self.0.bench_function(name, |b| {
            b.iter_batched_ref(|| nfa.clone(), &work, BatchSize::LargeInput);
        });
    }
}

pub(crate) fn linear(criterion: &mut Criterion) {
    let (left, right) = (random(20_000, 0.6, 1), random(20_000, 0.6, 2));
    let alphabet = Alphabet::integers(SYMBOLS);
    let (mut trimmed, mut empty) = (left.clone(), left.clone());
    mata::trim(&mut trimmed);
    let unreachable = empty.add_state();
    empty.set_finals([unreachable]);

    let mut group = Group::new(criterion, "linear");
    group.time("clone", || left.clone());
    group.time_in_place("trim", &left, mata::trim);
    group.time_in_place("trim/all useful", &trimmed, mata::trim);
    group.time("union", || mata::union(&left, &right));
    group.time_in_place("union_in_place", &left, |nfa| {
        mata::union_in_place(nfa, &right)
    });
    group.time("concat", || mata::concat(&left, &right));
    group.time_in_place("concat_in_place", &left, |nfa| {
        mata::concat_in_place(nfa, &right)
    });
    group.time_in_place("complete", &left, |nfa| mata::complete(nfa, &alphabet));
    group.time("star", || mata::star(&left));
    group.time("reverse", || mata::reverse(&left));
    group.time("is_empty", || mata::is_empty(&empty));
    group.time("components", || mata::strongly_connected_components(&left));
}

pub(crate) fn constructions(criterion: &mut Criterion) {
    let (left, right) = (random(200, 1.0, 1), random(200, 1.0, 2));
    let (small, blowup) = (random(30, 1.25, 3), symbol_from_end(0, 13));
    let silent = with_epsilons(random(20_000, 0.6, 1));
    let alphabet = Alphabet::integers(SYMBOLS);

    let mut group = Group::new(criterion, "construct");
    group.time("intersect", || mata::intersect(&left, &right));
    group.time("determinize/random", || mata::determinize(&small));
    group.time("determinize/blowup", || mata::determinize(&blowup));
    group.time("complement", || mata::complement(&small, &alphabet));
    group.time("difference", || {
        mata::difference(&symbol_from_end(1, 8), &blowup)
    });
    group.time("remove_epsilon", || mata::remove_epsilon(&silent));
}

pub(crate) fn reductions(criterion: &mut Criterion) {
    let unlimited = Budget::new();
    let (small, large) = (random(20, 1.25, 3), random(1_000, 0.8, 4));
    let dfa = mata::determinize(&random(30, 1.25, 3));
    let doubled = mata::union(&large, &large);

    let mut group = Group::new(criterion, "reduce");
    group.time("minimize", || mata::minimize(&dfa));
    group.time("minimize_brzozowski", || {
        mata::minimize_brzozowski(&small, &unlimited)
    });
    group.time("simulation", || {
        mata::simulation(&large, Direction::Forward, &unlimited)
    });
    for (name, method, nfa) in [
        (
            "by simulation",
            Reduction::Simulation(Direction::Forward),
            &doubled,
        ),
        (
            "by bisimulation",
            Reduction::Bisimulation(Direction::Forward),
            &doubled,
        ),
        (
            "to residuals",
            Reduction::Residual(Direction::Forward),
            &small,
        ),
    ] {
        group.time(name, || mata::reduce_with(nfa, method, &unlimited));
    }
}

pub(crate) fn questions(criterion: &mut Criterion) {
    let (unlimited, alphabet) = (Budget::new(), Alphabet::integers(SYMBOLS));
    let nfa = random(40, 1.25, 5);
    let (larger, reduced) = (mata::union(&random(40, 1.25, 6), &nfa), mata::reduce(&nfa));
    let small = random(20, 1.25, 3);
    let everything = mata::union(&small, &mata::complement(&small, &alphabet));
    let endings: Vec<_> = (0..8)
        .map(|n| symbol_from_end(n % SYMBOLS, 20 + n))
        .collect();
    let word: Vec<_> = (0..10_000).map(|n| Symbol::new(n % 7 % SYMBOLS)).collect();

    let mut group = Group::new(criterion, "ask");
    group.time("accepts", || mata::accepts(&endings[0], &word));
    group.time("is_subset", || mata::is_subset(&nfa, &larger));
    group.time("is_equivalent", || mata::is_equivalent(&nfa, &reduced));
    group.time("is_universal", || {
        mata::is_universal(&everything, &alphabet)
    });
    group.time("lazy query", || {
        let mut query = Query::new(&alphabet);
        let mut operands: Vec<_> = endings.iter().map(|nfa| query.automaton(nfa)).collect();
        operands[0] = !operands[0];
        let all = query.and(operands);
        query.find_word(all, &unlimited)
    });
    group.time("words", || mata::words(&nfa).take(1_000).count());
}
