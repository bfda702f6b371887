//! Holds the relation, its builders and the synchronized iterators to a plain set of triples.

use std::collections::BTreeSet;

use fastrand::Rng;
use mata_core::*;

type Triples = BTreeSet<Transition>;

fn triple(source: State, symbol: Symbol, target: State) -> Transition {
    Transition {
        source,
        symbol,
        target,
    }
}

/// Symbols at both ends of the range, where off-by-one faults wrap.
fn symbol_range(rng: &mut Rng) -> (u32, u32) {
    let base = if rng.bool() { 0 } else { u32::MAX - 7 };
    let (a, b) = (rng.u32(0..8), rng.u32(0..8));
    (base + a.min(b), base + a.max(b))
}

fn random(rng: &mut Rng, states: u32, ranges: usize) -> (Delta, Triples) {
    let (mut edges, mut triples) = (EdgeList::new(), Triples::new());
    for _ in 0..ranges {
        let (p, q) = (State::new(rng.u32(..states)), State::new(rng.u32(..states)));
        let (first, last) = symbol_range(rng);
        let last = if rng.bool() { first } else { last };
        edges.push(p, Symbol::new(first)..=Symbol::new(last), q);
        triples.extend((first..=last).map(|a| triple(p, Symbol::new(a), q)));
    }
    (edges.finish(&Budget::new()).unwrap(), triples)
}

fn assert_holds(delta: &Delta, triples: &Triples) {
    assert_eq!(
        Vec::from_iter(delta.transitions()),
        Vec::from_iter(triples.iter().copied())
    );
    assert_eq!(delta.num_transitions(), triples.len() as u64);
    assert!(triples.iter().all(|t| t.symbol <= delta.symbol_bound()));
    let mut rebuilt = Delta::from_iter(triples.iter().copied());
    rebuilt.grow(delta.num_states());
    assert_eq!(delta, &rebuilt, "runs are maximal, however they were made");
    assert_eq!(delta.num_runs(), rebuilt.num_runs());
}

#[test]
fn random_edits_match_a_set_of_triples() {
    for seed in 0..40 {
        let rng = &mut Rng::with_seed(seed);
        let states = rng.u32(1..6);
        let (mut delta, mut triples) = random(rng, states, 5);
        for _ in 0..600 {
            let (p, q) = (State::new(rng.u32(..states)), State::new(rng.u32(..states)));
            let (first, last) = symbol_range(rng);
            let a = Symbol::new(if rng.bool() { first } else { last });
            assert_eq!(delta.contains(p, a, q), triples.contains(&triple(p, a, q)));
            match rng.u32(..40) {
                0 => {
                    delta.clear_post(p);
                    triples.retain(|t| t.source != p);
                }
                1 => {
                    delta.add_range(p, Symbol::new(first)..=Symbol::new(last), q);
                    triples.extend((first..=last).map(|a| triple(p, Symbol::new(a), q)));
                }
                2 => {
                    let other = random(rng, states, 8).0;
                    delta.add_post(p, other.post(q));
                    triples.extend(other.post(q).moves().map(|(a, r)| triple(p, a, r)));
                }
                3..20 => assert_eq!(delta.add(p, a, q), triples.insert(triple(p, a, q))),
                _ => assert_eq!(delta.remove(p, a, q), triples.remove(&triple(p, a, q))),
            }
            assert_holds(&delta, &triples);
        }
        let (mut front, mut all) = random(rng, 4, 30);
        let shift = |q: State| State::from_index(q.index() + front.num_states());
        all.extend(
            triples
                .iter()
                .map(|t| triple(shift(t.source), t.symbol, shift(t.target))),
        );
        front.append(&delta).unwrap();
        assert_holds(&front, &all);
    }
}

#[test]
fn wide_rows_and_long_lists_grow_and_shrink_in_turns() {
    for seed in 0..20 {
        let (rng, mut delta, mut triples) =
            (&mut Rng::with_seed(seed), Delta::new(), Triples::new());
        let (symbols, targets) = [(200, 3), (3, 200), (30, 30)][seed as usize % 3];
        for round in 0..1500 {
            let (p, q) = (State::new(rng.u32(..3)), State::new(rng.u32(..targets)));
            let a = Symbol::new(rng.u32(..symbols));
            match rng.u32(..10) + 5 * (round / 1000) {
                0 => {
                    delta.add_range(p, a..=Symbol::new(a.get() + 2), q);
                    triples.extend((0..3).map(|it| triple(p, Symbol::new(a.get() + it), q)));
                }
                1..8 => assert_eq!(delta.add(p, a, q), triples.insert(triple(p, a, q))),
                _ => assert_eq!(delta.remove(p, a, q), triples.remove(&triple(p, a, q))),
            }
            if round % 50 == 0 {
                assert_holds(&delta, &triples);
                let mut copy = Delta::new();
                copy.append(&delta).unwrap();
                assert_holds(&copy, &triples);
            }
        }
    }
}

#[test]
fn lists_and_rows_that_grow_in_turns_are_seldom_copied() {
    for is_wide in [false, true] {
        let (mut delta, mut changes) = (Delta::new(), 0);
        delta.grow(20_000);
        for step in 0..20_000 {
            for source in 0..3 {
                let (before, symbol) = (delta.memory_usage(), if is_wide { step } else { 1 });
                delta.add(source.into(), symbol.into(), step.into());
                // A copy takes new storage, and packing gives some back.
                changes += usize::from(delta.memory_usage().abs_diff(before) > 100);
            }
        }
        assert_eq!(delta.num_transitions(), 60_000);
        assert!(changes < 100, "{changes}");
    }
}

#[test]
fn transitions_carry_their_epsilons_to_the_next_automaton() {
    let mut nfa = Nfa::new().with_first_epsilon(Symbol::new(100));
    nfa.add_transition(0, 100, 1);
    let (initial, finals) = (nfa.initial().clone(), nfa.finals().clone());
    assert_eq!(Nfa::from_parts(nfa.delta().clone(), initial, finals), nfa);
    *nfa.delta_mut() = Delta::new();
    assert_eq!(nfa.first_epsilon(), Symbol::new(100));
    let (delta, initial, finals) = nfa.clone().into_parts();
    assert_eq!(delta, Delta::new());
    assert_eq!(Nfa::from_parts(delta, initial, finals), nfa);
}

#[test]
fn endless_edits_use_bounded_memory() {
    let (rng, mut delta) = (&mut Rng::with_seed(1), Delta::new());
    for _ in 0..50_000 {
        let (p, a, q) = (
            rng.u32(..8).into(),
            rng.u32(..8).into(),
            rng.u32(..8).into(),
        );
        assert!(delta.add(p, a, q) || delta.remove(p, a, q));
        assert!(delta.memory_usage() < 20_000);
    }
}

#[test]
fn synchronized_iterators_match_symbol_by_symbol_lookup() {
    let mut any = ExistentialSync::new();
    for seed in 0..500 {
        let rng = &mut Rng::with_seed(seed);
        let ranges = rng.usize(..60);
        let (delta, triples) = random(rng, 5, ranges);
        assert_holds(&delta, &triples);
        let posts: Vec<_> = (0..rng.u32(2..5)).map(|q| delta.post(q.into())).collect();
        let symbols = (0..8).chain(u32::MAX - 7..=u32::MAX).map(Symbol::new);
        let table = symbols.map(|a| (a, Vec::from_iter(posts.iter().map(|post| post.targets(a)))));
        let each = |range: std::ops::RangeInclusive<Symbol>| {
            (range.start().get()..=range.end().get()).map(Symbol::new)
        };

        let (mut all, mut found) = (UniversalSync::new(), Vec::new());
        posts.iter().for_each(|&post| all.push_post(post));
        while let Some((range, targets)) = all.next_run() {
            found.extend(each(range).map(|a| (a, targets.to_vec())));
        }
        let shared = table
            .clone()
            .filter(|(_, row)| row.iter().all(|to| !to.is_empty()));
        assert_eq!(found, Vec::from_iter(shared));

        let pairs = posts[0].common_runs(posts[1]);
        let found = pairs.flat_map(|run| each(run.range()).map(move |a| (a, run.left, run.right)));
        let shared = table.clone().map(|(a, row)| (a, row[0], row[1]));
        assert!(found.eq(shared.filter(|(_, l, r)| !l.is_empty() && !r.is_empty())));

        any.clear();
        posts.iter().for_each(|&post| any.push_post(post));
        let mut found = Vec::new();
        while let Some(run) = any.next_run() {
            found.extend(run.symbols().map(|a| (a, run.targets.to_vec())));
        }
        let united = table.map(|(a, row)| (a, Vec::from(OrdVec::from(row.concat()))));
        assert_eq!(
            found,
            Vec::from_iter(united.filter(|(_, to)| !to.is_empty()))
        );
    }
}

#[test]
fn a_run_is_split_where_the_epsilons_begin() {
    let below = |by| Symbol::new(u32::MAX - by);
    let mut nfa = Nfa::new().with_first_epsilon(below(1));
    let state = nfa.add_state();
    nfa.delta_mut().add_range(state, below(3)..=below(0), state);
    assert!(
        nfa.letter_runs(state)
            .map(|run| run.range())
            .eq([below(3)..=below(2)])
    );
    assert!(
        nfa.epsilon_runs(state)
            .map(|run| run.range())
            .eq([below(1)..=below(0)])
    );
    assert_eq!(
        nfa.used_symbols(),
        Alphabet::from_iter([below(3), below(2)])
    );
    assert!(nfa.has_epsilon());
    nfa.delta_mut().clear_post(state);
    assert!(!nfa.has_epsilon());
}

#[test]
fn running_out_of_ids_is_an_error() {
    let (a, too_high) = (Symbol::MIN, State::from_index(State::LIMIT));
    let mut builder = DeltaBuilder::new();
    builder.push(a..=a, &[too_high]);
    assert_eq!(builder.finish().unwrap_err().limit(), Limit::Ids);
    let mut edges = EdgeList::new();
    edges.push(too_high, a..=a, State::new(0));
    assert_eq!(
        edges.finish(&Budget::new()).unwrap_err().limit(),
        Limit::Ids
    );
    assert_eq!(
        Delta::new().try_grow(State::LIMIT + 1).unwrap_err().limit(),
        Limit::Ids
    );
}

#[test]
fn retained_states_keep_their_order_and_what_is_between_them() {
    for seed in 0..2000 {
        let rng = &mut Rng::with_seed(seed);
        let (states, ranges) = (rng.u32(1..8), rng.usize(..40));
        let (mut delta, mut triples) = random(rng, states, ranges);
        delta.grow(states as usize);
        for _ in 0..rng.usize(..3) {
            let (p, q) = (State::new(rng.u32(..states)), State::new(rng.u32(..states)));
            let symbol = Symbol::new(symbol_range(rng).0);
            delta.add(p, symbol, q);
            triples.insert(triple(p, symbol, q));
        }
        let mut some = || StateSet::from_iter((0..states).filter(|_| rng.bool()).map(State::new));
        let (initial, finals, dropped) = (some(), some(), some());
        let kept = Vec::from_iter(
            (0..states)
                .map(State::new)
                .filter(|&q| !dropped.contains(q)),
        );
        let name = |state| kept.binary_search(&state).ok().map(State::from_index);

        let mut nfa = Nfa::from_parts(delta, initial.clone(), finals.clone());
        nfa.retain_states(&Vec::from_iter(nfa.states().map(|q| name(q).is_some())));
        let renamed = |t: &Transition| Some(triple(name(t.source)?, t.symbol, name(t.target)?));
        assert_holds(nfa.delta(), &triples.iter().filter_map(renamed).collect());
        assert_eq!(nfa.num_states(), kept.len());
        assert!(nfa.initial().iter().eq(initial.iter().filter_map(name)));
        assert!(nfa.finals().iter().eq(finals.iter().filter_map(name)));
    }
}

#[test]
fn rows_in_flat_arrays_give_what_single_runs_do() {
    let rng = &mut Rng::with_seed(0);
    for _ in 0..2000 {
        let (mut by_runs, mut by_rows) = (DeltaBuilder::new(), DeltaBuilder::new());
        for _ in 0..2 {
            let (mut row_ends, mut runs, mut targets) = (Vec::new(), Vec::new(), Vec::new());
            let (most, lowest) = (rng.u32(1..4), [0, u32::MAX - 5][rng.usize(..2)]);
            for _ in 0..rng.usize(..4) {
                for symbol in (lowest..=lowest + 5).map(Symbol::new) {
                    let own = BTreeSet::from_iter(
                        (0..rng.u32(..=most)).map(|_| State::new(rng.u32(..3))),
                    );
                    by_runs.push(symbol..=symbol, &Vec::from_iter(own.clone()));
                    if !own.is_empty() {
                        targets.extend(own);
                        runs.push((symbol, symbol, targets.len() as u32));
                    }
                }
                by_runs.end_row();
                row_ends.push(runs.len() as u32);
            }
            by_rows.push_rows(&row_ends, &runs, &targets);
        }
        let (expected, found) = (by_runs.finish().unwrap(), by_rows.finish().unwrap());
        assert_eq!(found.symbol_bound(), expected.symbol_bound());
        assert_eq!((found.num_runs(), &found), (expected.num_runs(), &expected));
    }
}

#[test]
fn flat_arrays_that_are_out_of_order_are_refused() {
    let ([a, b], [p, q]) = ([0, 1].map(Symbol::new), [0, 1].map(State::new));
    let refuses = |ends: &[u32], runs: &[(Symbol, Symbol, u32)], targets: &[State]| {
        std::panic::catch_unwind(|| DeltaBuilder::new().push_rows(ends, runs, targets)).is_err()
    };
    assert!(refuses(&[2], &[(b, b, 1), (a, a, 2)], &[p, q]));
    assert!(refuses(&[1], &[(a, a, 2)], &[q, p]));
    assert!(refuses(&[2], &[(a, a, 2), (b, b, 2)], &[p, q]));
    assert!(refuses(&[1, 0], &[(a, a, 1)], &[p]));
    let mut builder = DeltaBuilder::new();
    builder.push_rows(&[1], &[(a, a, 1)], &[State::new(1 << 31)]);
    assert_eq!(builder.finish().unwrap_err().limit(), Limit::Ids);
}
