//! Plain ways to ask about an automaton, since this crate has no algorithms.

use std::collections::BTreeSet;

use mata_core::{Budget, Nfa, State, Symbol};
use mata_parse::chars::{CharClasses, CharNfa};
use mata_parse::regex::{RegexError, RegexOptions, compile};

type States = BTreeSet<State>;

pub(crate) fn try_compile(pattern: &str, options: &RegexOptions) -> Result<CharNfa, RegexError> {
    compile(pattern, options, &Budget::new())
}

pub(crate) fn compiled(pattern: &str, options: &RegexOptions) -> CharNfa {
    try_compile(pattern, options).unwrap_or_else(|error| panic!("{pattern}: {error}"))
}

fn closed(nfa: &Nfa, states: impl Iterator<Item = State>) -> States {
    let (mut all, mut stack) = (States::new(), Vec::from_iter(states));
    while let Some(state) = stack.pop() {
        if all.insert(state) {
            stack.extend(nfa.post(state).targets(Symbol::EPSILON));
        }
    }
    all
}

fn start(automaton: &CharNfa) -> States {
    closed(automaton.nfa(), automaton.nfa().initial().iter())
}

fn step(automaton: &CharNfa, from: &States, character: char) -> States {
    let (nfa, symbol) = (automaton.nfa(), automaton.classes().symbol(character));
    let posts = symbol.iter().flat_map(|&symbol| {
        from.iter()
            .map(move |&state| nfa.post(state).targets(symbol))
    });
    closed(nfa, posts.flatten().copied())
}

fn is_final(automaton: &CharNfa, states: &States) -> bool {
    states.iter().any(|&state| automaton.nfa().is_final(state))
}

pub(crate) fn accepts(automaton: &CharNfa, word: &str) -> bool {
    let end = word
        .chars()
        .fold(start(automaton), |at, next| step(automaton, &at, next));
    is_final(automaton, &end)
}

pub(crate) fn equivalent(left: &CharNfa, right: &CharNfa) -> bool {
    let common = CharClasses::refinement([left.classes(), right.classes()]);
    let letters: Vec<_> = common
        .alphabet()
        .iter()
        .filter_map(|it| common.class(it).get(0))
        .collect();
    let (mut seen, mut stack) = (BTreeSet::new(), vec![(start(left), start(right))]);
    while let Some(pair) = stack.pop() {
        if is_final(left, &pair.0) != is_final(right, &pair.1) {
            return false;
        }
        if seen.insert(pair.clone()) {
            stack.extend(
                letters
                    .iter()
                    .map(|&it| (step(left, &pair.0, it), step(right, &pair.1, it))),
            );
        }
    }
    true
}
