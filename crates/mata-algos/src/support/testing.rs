//! What the unit tests share.

use fastrand::Rng;
use mata_core::{Nfa, State, Symbol};

use crate::support::simd::IS_PORTABLE;

/// Runs `check` on the vectorized loops, and again on their portable twins.
pub(crate) fn for_both_twins(seeds: u64, check: impl Fn(&mut Rng)) {
    for is_portable in [false, true] {
        IS_PORTABLE.set(is_portable);
        (0..seeds).for_each(|seed| check(&mut Rng::with_seed(seed)));
    }
}

pub(crate) fn random_automaton(rng: &mut Rng, states: u32, symbols: u32) -> Nfa {
    let mut nfa = Nfa::new();
    nfa.delta_mut().grow(states as usize);
    for _ in 0..states * symbols {
        let first = rng.u32(..symbols);
        let range = Symbol::new(first)..=Symbol::new(rng.u32(first..symbols).min(first + 2));
        let [source, target] = [(); 2].map(|()| State::new(rng.u32(..states)));
        nfa.delta_mut().add_range(source, range, target);
    }
    nfa
}

/// A random automaton with two initial states, of which about every `one_in`-th state is final.
pub(crate) fn random_language(rng: &mut Rng, states: u32, symbols: u32, one_in: u32) -> Nfa {
    let mut nfa = random_automaton(rng, states, symbols);
    nfa.set_initial([0, rng.u32(..states)].map(State::new));
    nfa.set_finals(
        (0..states)
            .filter(|_| rng.u32(..one_in) == 0)
            .map(State::new),
    );
    nfa
}
