//! One order for boundaries that fall together: those of the right side come first.
//!
//! The product has both orders, so `a a … a = a a … a` would have a noodle for each order of each
//! pair. To drop one, a boundary of the left side leads to a copy of its target that lacks the
//! boundaries of the right side. Only a letter leads back from the copies.

use hashbrown::HashMap;
use mata_core::{Budget, DeltaBuilder, LimitError, Nfa, State};

use super::cuts::Parted;

/// The product without the paths on which a boundary of the right side directly follows one of the
/// left side. It takes linear time.
///
/// If the state between the two boundaries has a loop, there is a noodle with that order anyway, and
/// dropping the path only takes the empty word out of a piece. With `spares_loops`, such paths stay.
pub(super) fn right_boundaries_first(
    parted: Parted,
    spares_loops: bool,
    budget: &Budget,
) -> Result<Parted, LimitError> {
    let Parted { nfa, parts } = &parted;
    let boundaries = |state| nfa.epsilon_runs(state).flat_map(|run| run.targets).copied();
    let is_left =
        |source: State, target: State| parts[source.index()].left != parts[target.index()].left;
    let has_right = |state| boundaries(state).any(|next| !is_left(state, next));
    let is_spared = |state| spares_loops && nfa.post(state).successors().any(|next| next == state);
    let is_out_of_order = |state| boundaries(state).any(|it| is_left(state, it) && has_right(it));
    if !nfa.states().any(is_out_of_order) {
        return Ok(parted);
    }

    // Each state of the result is an old one, or the copy of an old one.
    let (mut originals, mut copies) = (Vec::from_iter(nfa.states()), HashMap::new());
    let mut rows = DeltaBuilder::with_capacity(nfa.num_states(), nfa.delta().num_runs());
    let (mut meter, mut targets) = (budget.meter("noodlification"), Vec::new());
    while let Some(&source) = originals.get(rows.num_rows()) {
        let is_copy = rows.num_rows() >= nfa.num_states();
        nfa.letter_runs(source)
            .for_each(|run| rows.push(run.range(), run.targets));
        for run in nfa.epsilon_runs(source) {
            targets.clear();
            for &target in run.targets {
                if !is_left(source, target) {
                    targets.extend((!is_copy).then_some(target));
                } else if boundaries(target).next().is_none() || is_spared(target) {
                    targets.push(target);
                } else {
                    targets.push(*copies.entry(target).or_insert_with(|| {
                        originals.push(target);
                        State::from_index(originals.len() - 1)
                    }));
                }
            }
            targets.sort_unstable();
            rows.push(run.range(), &targets);
        }
        rows.end_row();
        let work = 1 + nfa.post(source).runs().len();
        meter.step(work, originals.len(), || {
            nfa.memory_usage() + rows.memory_usage()
        })?;
    }
    let states = (0..).map(State::new).zip(&originals);
    let finals = states.filter_map(|(state, &old)| nfa.is_final(old).then_some(state));
    let ordered = Nfa::from_parts(rows.finish()?, nfa.initial().clone(), finals.collect());
    let parts = originals.iter().map(|old| parts[old.index()]).collect();
    Ok(Parted::trimmed(
        ordered.with_first_epsilon(nfa.first_epsilon()),
        parts,
    ))
}
