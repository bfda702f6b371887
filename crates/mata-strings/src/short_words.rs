//! Words of a given length, and the two shortest cases, which take linear time.

use mata_algos::{accepts, distances_to_final, epsilon_closure, useful_states, words};
use mata_core::{Alphabet, Budget, LimitError, Nfa, State, Word};

use crate::unlimited;

/// Whether the empty word is accepted, and no other.
///
/// ```
/// use mata_algos::{empty_word, single_word, star};
/// use mata_strings::is_only_empty_word;
///
/// assert!(is_only_empty_word(&empty_word()));
/// assert!(!is_only_empty_word(&star(&single_word(&['a'.into()]))));
/// ```
pub fn is_only_empty_word(nfa: &Nfa) -> bool {
    let useful = useful_states(nfa);
    let mut letters = useful.iter().flat_map(|state| nfa.letter_runs(state));
    accepts(nfa, &[]) && !letters.any(|run| run.targets.iter().any(|&q| useful.contains(q)))
}

/// The symbols that are accepted as words by themselves.
///
/// ```
/// use mata_algos::word_set;
/// use mata_core::{Alphabet, Symbol};
/// use mata_strings::one_symbol_words;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let nfa = word_set(["a", "bc", "d"].map(word));
/// assert_eq!(one_symbol_words(&nfa), Alphabet::from_iter(['a', 'd']));
/// ```
pub fn one_symbol_words(nfa: &Nfa) -> Alphabet {
    let distances = distances_to_final(nfa);
    let is_done = |state: &State| distances[state.index()] == Some(0);
    let start = epsilon_closure(nfa, nfa.initial());
    let runs = start.iter().flat_map(|state| nfa.letter_runs(state));
    let accepted = runs.filter(|run| run.targets.iter().any(is_done));
    Alphabet::from_ranges(accepted.map(|run| run.range()))
}

/// The lexicographically least accepted word of `length` symbols, if there is one. It takes time
/// and memory up to `length` times the size of the automaton.
///
/// ```
/// use mata_algos::{star, word_set};
/// use mata_core::Symbol;
/// use mata_strings::word_of_length;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let nfa = star(&word_set(["ab", "xyz"].map(word)));
/// assert_eq!(word_of_length(&nfa, 5), Some(word("abxyz")));
/// assert_eq!(word_of_length(&nfa, 1), None);
/// ```
pub fn word_of_length(nfa: &Nfa, length: usize) -> Option<Word> {
    unlimited(|budget| try_word_of_length(nfa, length, budget))
}

/// [`word_of_length`] within a budget.
pub fn try_word_of_length(
    nfa: &Nfa,
    length: usize,
    budget: &Budget,
) -> Result<Option<Word>, LimitError> {
    words(nfa).with_lengths(length..=length).try_next(budget)
}
