//! Generators of small automata, and an oracle that shares no code with the algorithms.

#![allow(dead_code, reason = "each test binary uses a part")]

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use fastrand::Rng;
use mata_core::{Alphabet, Nfa, State, Symbol, Transition, Word};

pub(crate) type Set = BTreeSet<State>;

/// An automaton as a plain map, run symbol by symbol.
pub(crate) struct Oracle {
    targets: BTreeMap<(State, Symbol), Set>,
    epsilons: Vec<Transition>,
    initial: Set,
    finals: Set,
}

impl Oracle {
    pub(crate) fn new(nfa: &Nfa) -> Self {
        let (epsilons, letters): (Vec<_>, Vec<_>) = nfa
            .delta()
            .transitions()
            .partition(|t| t.symbol >= nfa.first_epsilon());
        let mut targets = BTreeMap::<_, Set>::new();
        for t in letters {
            targets
                .entry((t.source, t.symbol))
                .or_default()
                .insert(t.target);
        }
        let (initial, finals) = (
            nfa.initial().iter().collect(),
            nfa.finals().iter().collect(),
        );
        Self {
            targets,
            epsilons,
            initial,
            finals,
        }
    }

    pub(crate) fn close(&self, mut set: Set) -> Set {
        let leaves =
            |t: &Transition, set: &Set| set.contains(&t.source) && !set.contains(&t.target);
        while let Some(t) = self.epsilons.iter().find(|t| leaves(t, &set)) {
            set.insert(t.target);
        }
        set
    }

    pub(crate) fn start(&self) -> Set {
        self.close(self.initial.clone())
    }

    pub(crate) fn step(&self, set: &Set, symbol: Symbol) -> Set {
        let targets = set
            .iter()
            .filter_map(|&state| self.targets.get(&(state, symbol)));
        self.close(targets.flatten().copied().collect())
    }

    pub(crate) fn is_accepting(&self, set: &Set) -> bool {
        !set.is_disjoint(&self.finals)
    }

    pub(crate) fn accepts(&self, word: &[Symbol]) -> bool {
        self.is_accepting(
            &word
                .iter()
                .fold(self.start(), |set, &symbol| self.step(&set, symbol)),
        )
    }
}

/// A shortest word over `alphabet` for which `wanted` holds, given which automata accept it.
/// It is exact: a breadth-first search over all tuples of sets.
pub(crate) fn shortest_word_where(
    automata: &[&Nfa],
    alphabet: &Alphabet,
    wanted: impl Fn(&[bool]) -> bool,
) -> Option<Word> {
    let oracles: Vec<_> = automata.iter().map(|nfa| Oracle::new(nfa)).collect();
    let start: Vec<_> = oracles.iter().map(Oracle::start).collect();
    let mut seen = BTreeSet::from([start.clone()]);
    let mut queue = VecDeque::from([(start, Word::new())]);
    while let Some((sets, word)) = queue.pop_front() {
        let both = || oracles.iter().zip(&sets);
        if wanted(&Vec::from_iter(
            both().map(|(oracle, set)| oracle.is_accepting(set)),
        )) {
            return Some(word);
        }
        for symbol in alphabet.iter() {
            let next: Vec<_> = both()
                .map(|(oracle, set)| oracle.step(set, symbol))
                .collect();
            if seen.insert(next.clone()) {
                queue.push_back((next, [&word[..], &[symbol]].concat()));
            }
        }
    }
    None
}

/// The symbols that any of the automata reads.
pub(crate) fn symbols_of(automata: &[&Nfa]) -> Alphabet {
    automata
        .iter()
        .fold(Alphabet::new(), |all, nfa| all.union(&nfa.used_symbols()))
}

/// Asserts that `result` accepts exactly the words for which `expected` holds, given which of
/// `operands` accept them.
#[track_caller]
pub(crate) fn assert_language(result: &Nfa, operands: &[&Nfa], expected: impl Fn(&[bool]) -> bool) {
    let all = [&[result], operands].concat();
    let wrong = shortest_word_where(&all, &symbols_of(&all), |is_in| {
        is_in[0] != expected(&is_in[1..])
    });
    assert_eq!(wrong, None, "{result:?} from {operands:?}");
}

#[track_caller]
pub(crate) fn assert_same_language(result: &Nfa, original: &Nfa) {
    assert_language(result, &[original], |is_in| is_in[0]);
}

/// Every word over `alphabet` of up to `max_len` symbols, shortest first.
pub(crate) fn words_up_to(alphabet: &Alphabet, max_len: usize) -> Vec<Word> {
    let mut words = vec![Word::new()];
    let mut next = 0;
    while let Some(word) = words.get(next).filter(|word| word.len() < max_len).cloned() {
        words.extend(
            alphabet
                .iter()
                .map(|symbol| [&word[..], &[symbol]].concat()),
        );
        next += 1;
    }
    words
}

/// What the random automata of one test case have in common.
pub(crate) struct Shape {
    pub(crate) alphabet: Alphabet,
    pub(crate) max_states: u32,
    pub(crate) has_epsilons: bool,
}

impl Shape {
    /// Up to four symbols: low ones, or huge ones that run straight into two epsilons.
    pub(crate) fn random(rng: &mut Rng) -> Self {
        let count = rng.u32(1..=4);
        let first = if rng.u8(..4) == 0 {
            u32::MAX - 1 - count
        } else {
            0
        };
        Self {
            alphabet: (first..first + count).collect(),
            max_states: 6,
            has_epsilons: rng.u8(..3) == 0,
        }
    }

    pub(crate) fn nfa(&self, rng: &mut Rng) -> Nfa {
        let mut nfa = Nfa::new().with_first_epsilon(Symbol::new(u32::MAX - 1));
        let count = rng.u32(..=self.max_states);
        // Spread states now and then, so that sets span several machine words.
        let stride = if rng.u8(..4) == 0 { 23 } else { 1 };
        let state = |rng: &mut Rng| State::new(stride * rng.u32(..count));
        let symbols: Vec<_> = self.alphabet.iter().collect();
        for _ in 0..rng.u32(count..=3 * count) {
            let (source, target, first) = (state(rng), state(rng), rng.usize(..symbols.len()));
            let last = if rng.bool() {
                first
            } else {
                rng.usize(first..symbols.len())
            };
            nfa.delta_mut()
                .add_range(source, symbols[first]..=symbols[last], target);
            if self.has_epsilons && rng.u8(..4) == 0 {
                nfa.add_transition(state(rng), u32::MAX - rng.u32(..2), target);
            }
        }
        for _ in 0..count.min(rng.u32(..12).div_ceil(8)) {
            nfa.add_initial(state(rng));
        }
        for _ in 0..count.min(rng.u32(..12).div_ceil(4)) {
            nfa.add_final(state(rng));
        }
        nfa
    }
}

/// Every automaton of up to two states over the symbols 0 and 1, and epsilon: 65,569 of them.
pub(crate) fn all_tiny_automata() -> impl Iterator<Item = Nfa> {
    (0..=2_u32).flat_map(|count| {
        (0..1_u32 << (3 * count * count + 2 * count)).map(move |mut bits| {
            let mut take = || (bits & 1 == 1, bits >>= 1).0;
            let mut nfa = Nfa::new();
            nfa.delta_mut().grow(count as usize);
            for source in 0..count {
                let _ = take() && nfa.add_initial(source);
                let _ = take() && nfa.add_final(source);
                for target in 0..count {
                    for symbol in [0, 1, u32::MAX] {
                        let _ = take() && nfa.add_transition(source, symbol, target);
                    }
                }
            }
            nfa
        })
    })
}

/// The words over 0 and 1 with `symbol` at `distance` places before the last one. Its minimal
/// deterministic automaton has 2^(distance + 1) states.
pub(crate) fn symbol_from_end(symbol: u32, distance: u32) -> Nfa {
    let mut nfa = Nfa::new();
    nfa.add_initial(0);
    nfa.add_final(distance + 1);
    nfa.add_transition(0, symbol, 1);
    for bit in 0..2_u32 {
        nfa.add_transition(0, bit, 0);
        for state in 1..=distance {
            nfa.add_transition(state, bit, state + 1);
        }
    }
    nfa
}
