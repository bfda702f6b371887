//! Seeded automata.

use mata::{Budget, Nfa, RandomOptions, State, Symbol};

pub(crate) const SYMBOLS: u32 = 4;

/// A Tabakov-Vardi automaton with `density` transitions for each state and symbol.
pub(crate) fn random(states: usize, density: f64, seed: u64) -> Nfa {
    let options = RandomOptions::new(states, SYMBOLS)
        .with_transition_density(density)
        .with_final_density(0.1)
        .with_seed(seed);
    let mut nfa = mata::random_nfa(&options, &Budget::new()).expect("the sizes are small");
    // With few transitions, a single initial state may lead nowhere.
    nfa.set_initial((0..4).map(State::new));
    nfa
}

/// The words with `symbol` at `distance` before their last one. Its DFA has 2^(`distance` + 1)
/// states.
pub(crate) fn symbol_from_end(symbol: u32, distance: u32) -> Nfa {
    let mut nfa = Nfa::new();
    let any = || Symbol::new(0)..=Symbol::new(SYMBOLS - 1);
    nfa.add_initial(0);
    nfa.add_final(distance + 1);
    nfa.add_transition(0, symbol, 1);
    for (source, target) in (1..=distance).map(|q| (q, q + 1)).chain([(0, 0)]) {
        (nfa.delta_mut()).add_range(State::new(source), any(), State::new(target));
    }
    nfa
}

/// `nfa`, with an epsilon from every third state to the next.
pub(crate) fn with_epsilons(mut nfa: Nfa) -> Nfa {
    for source in (0..nfa.num_states() as u32 - 1).step_by(3) {
        nfa.add_transition(source, Symbol::EPSILON, source + 1);
    }
    nfa
}

/// An alternation of `count` words of eight letters.
pub(crate) fn keywords(count: usize) -> String {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut word = || (0..8).map(|_| rng.lowercase()).collect::<String>();
    (0..count).map(|_| word()).collect::<Vec<_>>().join("|")
}
