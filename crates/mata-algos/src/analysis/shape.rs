//! Questions about the shape of an automaton, each in linear time. Those about cycles count the
//! transitions that stay inside a strongly connected component.

use mata_core::{Alphabet, Nfa, Run, State, Symbol};

use super::components::{Components, strongly_connected_components};
use super::states::{reachable_states, useful_states};

/// Whether every word over `alphabet` can be read without epsilons and without getting stuck: there
/// is an initial state, and each reachable state has a transition under every letter of `alphabet`.
///
/// ```
/// use mata_algos::{all_words, is_complete};
/// use mata_core::Alphabet;
///
/// let nfa = all_words(&Alphabet::from_iter(['a']));
/// assert!(is_complete(&nfa, &Alphabet::from_iter(['a'])));
/// assert!(!is_complete(&nfa, &Alphabet::from_iter(['a', 'b'])));
/// ```
pub fn is_complete(nfa: &Nfa, alphabet: &Alphabet) -> bool {
    let letters_in = |first, last| {
        let ranges = alphabet.ranges_in(first..=last);
        ranges.map(|range| u64::from(range.end().get() - range.start().get()) + 1)
    };
    let last_letter = nfa.first_epsilon().previous().into_iter();
    let all = last_letter.flat_map(|last| letters_in(Symbol::MIN, last));
    let all: u64 = all.sum();
    let reads_all = |state| {
        let runs = nfa.letter_runs(state);
        all == runs.flat_map(|run| letters_in(run.first, run.last)).sum()
    };
    !nfa.initial().is_empty() && reachable_states(nfa).iter().all(reads_all)
}

/// Whether no state, useful or not, lies on a cycle. Epsilons count as edges.
///
/// ```
/// use mata_algos::{is_acyclic, single_word, star};
/// use mata_core::Symbol;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let nfa = single_word(&word("ab"));
/// assert!(is_acyclic(&nfa) && !is_acyclic(&star(&nfa)));
/// ```
pub fn is_acyclic(nfa: &Nfa) -> bool {
    let components = strongly_connected_components(nfa);
    nfa.states()
        .all(|state| on_cycles(&components, state, nfa.post(state).runs()) == 0)
}

/// Whether no state, useful or not, lies on two different simple cycles. Transitions that differ
/// only in their symbol make different cycles, so the automaton of `(ab)*c*` is flat and that of
/// `[ab]*` is not.
///
/// ```
/// use mata_algos::{is_flat, single_word, star, word_set};
/// use mata_core::Symbol;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// assert!(is_flat(&star(&single_word(&word("ab")))));
/// assert!(!is_flat(&star(&word_set(["a", "b"].map(word)))));
/// ```
pub fn is_flat(nfa: &Nfa) -> bool {
    let components = strongly_connected_components(nfa);
    nfa.states()
        .all(|state| on_cycles(&components, state, nfa.post(state).runs()) <= 1)
}

/// Whether finitely many words are accepted. Cycles of epsilons or of useless states do not matter.
///
/// ```
/// use mata_algos::{is_finite, single_word, star};
///
/// let a = single_word(&['a'.into()]);
/// assert!(is_finite(&a) && !is_finite(&star(&a)));
/// ```
pub fn is_finite(nfa: &Nfa) -> bool {
    let components = strongly_connected_components(nfa);
    let pumps = |state| on_cycles(&components, state, nfa.letter_runs(state)) > 0;
    !useful_states(nfa).iter().any(pumps)
}

/// How many transitions of `runs`, which leave `source`, lie on a cycle.
fn on_cycles<'a>(
    components: &Components,
    source: State,
    runs: impl Iterator<Item = Run<'a>>,
) -> u64 {
    let own = components.component_of(source);
    let stays = |target: &&State| components.component_of(**target) == own;
    runs.map(|run| run.num_symbols() * run.targets.iter().filter(stays).count() as u64)
        .sum()
}

/// Whether there is at most one initial state, no epsilon, and at most one target for each state
/// and symbol.
///
/// ```
/// use mata_algos::{determinize, is_deterministic, single_word, union};
/// use mata_core::Symbol;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// // Two separate paths, for ab and for ac.
/// let nfa = union(&single_word(&word("ab")), &single_word(&word("ac")));
/// assert!(!is_deterministic(&nfa) && is_deterministic(&determinize(&nfa)));
/// ```
pub fn is_deterministic(nfa: &Nfa) -> bool {
    nfa.initial().len() <= 1
        && !nfa.has_epsilon()
        && nfa
            .states()
            .all(|state| nfa.post(state).runs().all(|run| run.targets.len() == 1))
}
