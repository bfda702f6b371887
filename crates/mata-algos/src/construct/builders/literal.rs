//! Automata of given words, in time linear in their size (after sorting, for a set).

use mata_core::{Alphabet, DeltaBuilder, EdgeList, Nfa, State, Symbol};

use crate::support::unlimited::{unlimited, within_ids};

/// The automaton of the empty word alone. [`Nfa::new`] is the one that accepts nothing.
///
/// ```
/// use mata_algos::{accepts, empty_word};
///
/// assert!(accepts(&empty_word(), &[]) && !accepts(&empty_word(), &['a'.into()]));
/// ```
pub fn empty_word() -> Nfa {
    single_word(&[])
}

/// The automaton of `word` alone: a chain in which state `i` has read `i` symbols.
///
/// ```
/// use mata_algos::{accepts, single_word};
/// use mata_core::Symbol;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let nfa = single_word(&word("abc"));
/// assert_eq!(nfa.num_states(), 4);
/// assert!(accepts(&nfa, &word("abc")) && !accepts(&nfa, &word("ab")));
/// ```
pub fn single_word(word: &[Symbol]) -> Nfa {
    let mut builder = DeltaBuilder::with_capacity(word.len() + 1, word.len());
    for (read, &symbol) in word.iter().enumerate() {
        builder.push(symbol..=symbol, &[State::from_index(read + 1)]);
        builder.end_row();
    }
    let (first, last) = (State::new(0), State::from_index(word.len()));
    let delta = within_ids(builder.finish());
    Nfa::from_parts(delta, vec![first].into(), vec![last].into())
}

/// Adds a path from `source` to `target` that reads `word`, through new states. For the empty word
/// that is an epsilon transition.
///
/// ```
/// use mata_algos::{accepts, empty_word, insert_word};
///
/// let (mut nfa, ab) = (empty_word(), ['a', 'b'].map(Into::into));
/// insert_word(&mut nfa, 0, &ab, 0);
/// assert!(accepts(&nfa, &ab.repeat(3)));
/// ```
///
/// # Panics
/// Past [`State::LIMIT`], as [`Nfa::add_state`] does.
pub fn insert_word(
    nfa: &mut Nfa,
    source: impl Into<State>,
    word: &[Symbol],
    target: impl Into<State>,
) {
    let (mut source, target) = (source.into(), target.into());
    nfa.delta_mut().grow(source.max(target).index() + 1);
    let (&last, first_ones) = word.split_last().unwrap_or((&Symbol::EPSILON, &[]));
    for &symbol in first_ones {
        let next = nfa.add_state();
        nfa.add_transition(source, symbol, next);
        source = next;
    }
    nfa.add_transition(source, last, target);
}

/// The automaton of these words: their prefix tree, whatever their order.
///
/// ```
/// use mata_core::Symbol;
///
/// let words = ["tea", "ten", "to"].map(|word| Vec::from_iter(word.chars().map(Symbol::from)));
/// assert_eq!(mata_algos::word_set(&words).num_states(), 6);
/// ```
pub fn word_set(words: impl IntoIterator<Item = impl AsRef<[Symbol]>>) -> Nfa {
    let mut words = Vec::from_iter(words);
    words.sort_unstable_by(|a, b| a.as_ref().cmp(b.as_ref()));
    let root = State::new(0);
    let (mut edges, mut finals, mut num_states) = (EdgeList::new(), Vec::new(), 1);
    // The previous word, and the state after each of its prefixes.
    let (mut previous, mut path): (&[Symbol], _) = (&[], vec![root]);
    for word in words.iter().map(AsRef::as_ref) {
        let shared = previous.iter().zip(word).take_while(|(a, b)| a == b);
        let shared = shared.count();
        path.truncate(shared + 1);
        for (read, &symbol) in word.iter().enumerate().skip(shared) {
            let target = State::from_index(num_states);
            edges.push(path[read], symbol..=symbol, target);
            path.push(target);
            num_states += 1;
        }
        finals.push(path[word.len()]);
        previous = word;
    }
    let delta = unlimited(|budget| edges.finish(budget));
    Nfa::from_parts(delta, vec![root].into(), finals.into())
}

/// The one-state automaton of every word over `alphabet`.
///
/// ```
/// use mata_algos::{accepts, all_words};
/// use mata_core::{Alphabet, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let nfa = all_words(&Alphabet::from_iter(['a', 'b']));
/// assert!(accepts(&nfa, &word("abba")) && !accepts(&nfa, &word("abc")));
/// ```
#[doc(alias = "sigma_star", alias = "universal")]
pub fn all_words(alphabet: &Alphabet) -> Nfa {
    let state = State::new(0);
    let mut builder = DeltaBuilder::new();
    for range in alphabet.ranges() {
        builder.push(range, &[state]);
    }
    let delta = within_ids(builder.finish());
    Nfa::from_parts(delta, vec![state].into(), vec![state].into())
}
