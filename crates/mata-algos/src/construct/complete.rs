//! Completion: one pass finds the gaps in each row and sends them to a new state. It takes linear
//! time for each range of the alphabet.

use std::ops::RangeInclusive;

use mata_core::{Alphabet, DeltaBuilder, Nfa, State, Symbol};

/// Gives every state a transition under every symbol of `alphabet`, epsilons aside. The missing
/// ones go to a new state that accepts nothing, which is returned if it was needed.
///
/// ```
/// use mata_algos::{complete, single_word};
/// use mata_core::{Alphabet, State};
///
/// let alphabet = Alphabet::from_iter(['a', 'b']);
/// let mut nfa = single_word(&['a'.into()]);
/// let sink = complete(&mut nfa, &alphabet).unwrap();
/// assert_eq!(nfa.post(State::new(0)).targets('b'.into()), [sink]);
/// assert_eq!(complete(&mut nfa, &alphabet), None);
/// ```
pub fn complete(nfa: &mut Nfa, alphabet: &Alphabet) -> Option<State> {
    let sink = State::from_index(nfa.num_states());
    let letters = letters(alphabet, nfa);
    let mut gaps = DeltaBuilder::new();
    for state in nfa.states() {
        for range in &letters {
            // No letter is the highest symbol, so counting past one cannot overflow.
            let mut next = *range.start();
            for run in nfa.post(state).runs_in(range.clone()) {
                if next < run.first {
                    gaps.push(next..=Symbol::new(run.first.get() - 1), &[sink]);
                }
                next = Symbol::new(run.last.get() + 1);
            }
            if next <= *range.end() {
                gaps.push(next..=*range.end(), &[sink]);
            }
        }
        gaps.end_row();
    }
    for state in nfa.states().filter(|&state| !gaps.post(state).is_empty()) {
        nfa.delta_mut().add_post(state, gaps.post(state));
    }
    if nfa.num_states() == sink.index() {
        return None;
    }
    for symbols in letters {
        nfa.delta_mut().add_range(sink, symbols, sink);
    }
    Some(sink)
}

/// The ranges of `alphabet` that are not epsilons of `nfa`.
pub(crate) fn letters(alphabet: &Alphabet, nfa: &Nfa) -> Vec<RangeInclusive<Symbol>> {
    let last = nfa.first_epsilon().previous();
    last.map_or_else(Vec::new, |last| {
        alphabet.ranges_in(Symbol::MIN..=last).collect()
    })
}
