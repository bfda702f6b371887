//! The transitions of a state, with one set of letters for each target.

use mata_core::{Alphabet, Nfa, State};

/// The targets of `source`, ascending, each with the letters that lead there.
pub(crate) fn letters_by_target(nfa: &Nfa, source: State) -> Vec<(State, Alphabet)> {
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
