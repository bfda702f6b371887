//! What the writers of all formats share.

use mata_core::{Alphabet, LimitError, Nfa, State};

/// The text of a writer that had no budget.
pub(super) fn unlimited(text: Result<String, LimitError>) -> String {
    text.unwrap_or_else(|error| panic!("{error}"))
}

/// The targets of `source`, ascending, each with the letters that lead there.
pub(super) fn letters_by_target(nfa: &Nfa, source: State) -> Vec<(State, Alphabet)> {
    let runs = nfa.letter_runs(source);
    let moves = runs.flat_map(|run| run.targets.iter().map(move |&to| (to, run.range())));
    let mut moves: Vec<_> = moves.collect();
    moves.sort_by_key(|&(target, _)| target);
    let groups = moves.chunk_by(|a, b| a.0 == b.0).map(|group| {
        let ranges = group.iter().map(|(_, range)| range.clone());
        (group[0].0, Alphabet::from_ranges(ranges))
    });
    groups.collect()
}
