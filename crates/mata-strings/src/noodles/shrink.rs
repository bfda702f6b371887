//! Reducing the product before it is cut.
//!
//! States that simulate each other become one, and so do the cuts into them. Such states are always
//! in one part, since they have the same boundaries ahead of them, or behind them.

use mata_algos::{Direction, Reduction, reduce_with};
use mata_core::{Budget, LimitError};

use super::cuts::Parted;

/// A simulation takes memory quadratic in the states, so a larger product gets a bisimulation.
const MOST_STATES_FOR_SIMULATION: usize = 1 << 13;

/// The reduced product, unless it has only one noodle anyway.
pub(super) fn where_it_pays(mut parted: Parted, budget: &Budget) -> Result<Parted, LimitError> {
    for direction in [Direction::Forward, Direction::Backward, Direction::Forward] {
        if !has_choices(&parted) {
            break;
        }
        let size = |it: &Parted| (it.nfa.num_states(), it.nfa.delta().num_transitions());
        let before = size(&parted);
        let reduction = match parted.nfa.num_states() {
            ..=MOST_STATES_FOR_SIMULATION => Reduction::Simulation(direction),
            _ => Reduction::Bisimulation(direction),
        };
        // The noodles are right without it, so it may run out of room.
        let attempt = |budget: &Budget| reduce_with(&parted.nfa, reduction, budget);
        let Some(reduced) = budget.try_within(usize::MAX, attempt)? else {
            break;
        };
        parted = Parted::renamed(reduced.nfa, &parted.parts, &reduced.renaming);
        // Going backward cannot shrink a deterministic automaton. Going forward again can only help
        // if going backward has changed something.
        let is_done = match direction {
            Direction::Forward => parted.is_deterministic(),
            Direction::Backward => size(&parted) == before,
        };
        if is_done {
            break;
        }
    }
    Ok(parted)
}

/// Whether two boundaries lead to different states, after the same number of earlier boundaries.
fn has_choices(Parted { nfa, parts }: &Parted) -> bool {
    let mut entries = Vec::new();
    let runs = nfa.states().flat_map(|state| nfa.epsilon_runs(state));
    runs.flat_map(|run| run.targets).any(|&target| {
        let part = parts[target.index()];
        let depth = (part.left + part.right) as usize;
        entries.resize(entries.len().max(depth + 1), None);
        *entries[depth].get_or_insert(target) != target
    })
}
