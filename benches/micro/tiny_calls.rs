//! The tiny automata and the calls on them, which are timed and whose allocations are counted.

use std::hint::black_box;

use fastrand::Rng;
use mata::{Nfa, State, Symbol};

pub(crate) const SIZES: [u32; 3] = [3, 10, 30];
const PAIRS: usize = 256;

type Call = fn(&Nfa, &Nfa);

pub(crate) const CALLS: [(&str, Call); 7] = [
    ("clone", |left, _| drop(black_box(left.clone()))),
    ("clone and trim", |left, _| {
        mata::trim(black_box(&mut left.clone()))
    }),
    ("concat", |left, right| {
        drop(black_box(mata::concat(left, right)))
    }),
    ("intersect", |left, right| {
        drop(black_box(mata::intersect(left, right)))
    }),
    ("intersect_trimmed", |left, right| {
        drop(black_box(mata::intersect_trimmed(left, right)))
    }),
    ("reduce", |left, _| drop(black_box(mata::reduce(left)))),
    ("is_subset", |left, right| {
        _ = black_box(mata::is_subset(left, right))
    }),
];

/// Pairs of automata like those of regexes: a path, and some more edges under letters or classes. In
/// every other pair the second has all edges of the first.
pub(crate) fn operands(states: u32) -> Vec<[Nfa; 2]> {
    let rng = &mut Rng::with_seed(states.into());
    let pair = |at: usize| {
        let left = automaton(states, rng);
        let mut right = if at.is_multiple_of(2) {
            left.clone()
        } else {
            automaton(states, rng)
        };
        add_edge(&mut right, rng.u32(..states), rng.u32(..states), rng);
        [left, right]
    };
    (0..PAIRS).map(pair).collect()
}

fn automaton(states: u32, rng: &mut Rng) -> Nfa {
    let mut nfa = Nfa::new();
    nfa.add_initial(0);
    nfa.add_final(rng.u32(states * 2 / 3..states));
    for state in 0..states {
        add_edge(&mut nfa, state, (state + 1).min(states - 1), rng);
        if rng.bool() {
            let near = rng.u32(state.saturating_sub(2)..states.min(state + 3));
            add_edge(&mut nfa, state, near, rng);
        }
    }
    nfa
}

fn add_edge(nfa: &mut Nfa, source: u32, target: u32, rng: &mut Rng) {
    let letter = rng.char('a'..='d');
    let (first, last) = [(letter, letter), (letter, letter), ('a', 'z')][rng.usize(..3)];
    let symbols = Symbol::from(first)..=Symbol::from(last);
    nfa.delta_mut()
        .add_range(State::new(source), symbols, State::new(target));
}
