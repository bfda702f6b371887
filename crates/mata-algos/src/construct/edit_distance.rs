//! The words near a language (Levenshtein, 1965; Wagner, "Order-n Correction for Regular
//! Languages", 1974): a copy of the automaton for each number of edits, in O(distance · m) time.

use mata_core::{Alphabet, Budget, EdgeList, LimitError, Nfa, State, Symbol};

/// The words that at most `distance` edits make of an accepted word. An edit deletes a letter,
/// inserts one of `alphabet`, or replaces a letter by one of `alphabet`.
///
/// A deletion is an epsilon transition.
///
/// ```
/// use mata_algos::{accepts, single_word, within_edit_distance};
/// use mata_core::{Alphabet, Budget, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let (kitten, letters) = (single_word(&word("kitten")), Alphabet::from_iter('a'..='z'));
/// let near = within_edit_distance(&kitten, 2, &letters, &Budget::new())?;
/// assert!(accepts(&near, &word("bitte")) && !accepts(&near, &word("sitting")));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
#[doc(alias = "levenshtein")]
pub fn within_edit_distance(
    nfa: &Nfa,
    distance: usize,
    alphabet: &Alphabet,
    budget: &Budget,
) -> Result<Nfa, LimitError> {
    let mut meter = budget.meter("edit distance");
    let size = nfa.num_states();
    let num_states = size.saturating_mul(distance.saturating_add(1));
    meter.check(num_states, num_states.saturating_mul(BYTES_PER_STATE))?;
    let last_letter = nfa.first_epsilon().previous().into_iter();
    let letters = Vec::from_iter(last_letter.flat_map(|it| alphabet.ranges_in(Symbol::MIN..=it)));
    let (mut edges, mut finals) = (EdgeList::new(), Vec::new());
    for source in (0..num_states).map(State::from_index) {
        let (edits, state) = (source.index() / size, source.index() % size);
        let state = State::from_index(state);
        let after = |edits: usize, state: State| State::from_index(edits * size + state.index());
        finals.extend(nfa.is_final(state).then_some(source));
        for run in nfa.post(state).runs() {
            for &target in run.targets {
                edges.push(source, run.range(), after(edits, target));
            }
        }
        let passed = nfa.letter_runs(state).flat_map(|run| run.targets);
        let edited = passed.map(|&target| (target, true)).chain([(state, false)]);
        for (target, can_delete) in edited.filter(|_| edits < distance) {
            let deletion = can_delete.then_some(Symbol::EPSILON..=Symbol::EPSILON);
            for symbols in letters.iter().cloned().chain(deletion) {
                edges.push(source, symbols, after(edits + 1, target));
            }
            meter.step(letters.len(), num_states, || edges.memory_usage())?;
        }
        let work = 1 + nfa.post(state).runs().len();
        meter.step(work, num_states, || edges.memory_usage())?;
    }
    let near = Nfa::from_parts(edges.finish(budget)?, nfa.initial().clone(), finals.into());
    Ok(near.with_first_epsilon(nfa.first_epsilon()))
}

/// A row and one run.
const BYTES_PER_STATE: usize = 20;
