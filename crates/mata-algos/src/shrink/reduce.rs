//! Making an automaton smaller without determinizing it: merging the states that a relation
//! cannot tell apart, and dropping moves into states that a sibling simulates (Bustan and Grumberg,
//! "Simulation-Based Minimization", 2003). The time is that of computing the relation.

use std::borrow::Cow;

use mata_core::{Budget, DeltaBuilder, LimitError, Meter, Nfa, State};

use crate::analysis::shape::is_deterministic;
use crate::construct::reverse::try_reverse;
use crate::construct::trim::{trim_with_renaming, trimmed};
use crate::shrink::residual::canonical_residual;
use crate::shrink::simulation::{Direction, Simulation, simulation};
use crate::support::partition::bisimulation;
use crate::support::sorting::sort_distinct;
use crate::support::unlimited::unlimited;
use crate::support::{graph, rows};

/// A way to make an automaton smaller.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reduction {
    /// Merges states that simulate each other, and drops the transitions that others subsume.
    Simulation(Direction),
    /// Merges bisimilar states: weaker than simulation, in linear memory.
    Bisimulation(Direction),
    /// Builds the canonical residual automaton, which is never larger than the minimal
    /// deterministic one but can be larger than the input. It can take exponential time.
    Residual(Direction),
}

impl Default for Reduction {
    fn default() -> Self {
        Self::Simulation(Direction::Forward)
    }
}

/// The result of [`reduce_with`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reduced {
    /// The trimmed automaton.
    pub nfa: Nfa,
    /// What became of each old state, if anything. [`Reduction::Residual`] makes new states, and
    /// keeps none.
    pub renaming: Vec<Option<State>>,
}

/// A trimmed automaton of the same language and no more states, by forward simulation.
pub fn reduce(nfa: &Nfa) -> Nfa {
    unlimited(|budget| try_reduce(nfa, budget))
}

/// [`reduce`] within a budget.
pub fn try_reduce(nfa: &Nfa, budget: &Budget) -> Result<Nfa, LimitError> {
    let input = trimmed(nfa);
    let (mut reduced, _) = merged(input.as_ref().unwrap_or(nfa), true, budget)?;
    // Every state still leads to a final one.
    reduced.retain_states(&graph::reachable(&reduced).1);
    Ok(reduced)
}

/// Like [`reduce`], by any method and with the map of states.
pub fn reduce_with(nfa: &Nfa, method: Reduction, budget: &Budget) -> Result<Reduced, LimitError> {
    use Reduction::{Bisimulation, Residual, Simulation};
    let (Simulation(direction) | Bisimulation(direction) | Residual(direction)) = method;
    let turned = |nfa| match direction {
        Direction::Forward => Ok(Cow::into_owned(nfa)),
        Direction::Backward => try_reverse(&nfa, budget),
    };
    let mut input = turned(Cow::Borrowed(nfa))?;
    let mut renaming = trim_with_renaming(&mut input);
    let (mut nfa, merged) = match method {
        Residual(_) => (canonical_residual(&input, budget)?, Vec::new()),
        _ => merged(&input, matches!(method, Simulation(_)), budget)?,
    };
    let kept = trim_with_renaming(&mut nfa);
    for name in &mut renaming {
        *name = name.and_then(|state| kept[merged.get(state.index())?.index()]);
    }
    Ok(Reduced {
        nfa: turned(Cow::Owned(nfa))?,
        renaming,
    })
}

/// The quotient of the trimmed `nfa`, by simulation or by bisimulation.
fn merged(
    nfa: &Nfa,
    by_simulation: bool,
    budget: &Budget,
) -> Result<(Nfa, Vec<State>), LimitError> {
    let (mut meter, is_dfa) = (budget.meter("reduction"), is_deterministic(nfa));
    // With one target a symbol, the states that simulate each other are the bisimilar ones. Those
    // are cheaper to find, unless a set of states fits in one word.
    if by_simulation && (!is_dfa || nfa.num_states() <= u64::BITS as usize) {
        let relation = simulation(nfa, Direction::Forward, budget)?;
        return quotient(
            nfa,
            |state| relation.class_of(state),
            Some(&relation),
            &mut meter,
        );
    }
    let classes = bisimulation(nfa, is_dfa, &mut meter)?;
    quotient(nfa, |state| classes.block_of(state), None, &mut meter)
}

/// One state for each class, in the order of their first members and with those members' moves,
/// but for the moves that another one subsumes by the `relation`.
pub(super) fn quotient(
    nfa: &Nfa,
    class_of: impl Fn(State) -> usize,
    relation: Option<&Simulation>,
    meter: &mut Meter<'_>,
) -> Result<(Nfa, Vec<State>), LimitError> {
    let mut representatives = Vec::with_capacity(nfa.num_states());
    let mut names = vec![None; nfa.num_states()];
    let name = |state: State| {
        *names[class_of(state)].get_or_insert_with(|| {
            representatives.push(state);
            State::from_index(representatives.len() - 1)
        })
    };
    let merged: Vec<_> = nfa.states().map(name).collect();
    let mut maximal = |states: &[State], kept: &mut Vec<State>| {
        let class = |state: &State| merged[state.index()];
        kept.clear();
        let Some(relation) = relation else {
            kept.extend(states.iter().map(class));
            kept.sort_unstable();
            kept.dedup();
            return meter.step(states.len(), 0, || 0);
        };
        'states: for (at, state) in states.iter().enumerate() {
            meter.step(states.len(), 0, || 0)?;
            let above = relation.above(*state);
            for (other_at, other) in states.iter().enumerate() {
                // Of states that simulate each other the first one stays.
                if rows::contains(above, *other) && (other_at < at || class(other) != class(state))
                {
                    continue 'states;
                }
            }
            kept.push(class(state));
        }
        sort_distinct(kept);
        Ok::<_, LimitError>(())
    };
    let mut rows = DeltaBuilder::with_capacity(representatives.len(), nfa.delta().num_runs());
    let mut kept = Vec::new();
    for &state in &representatives {
        for run in nfa.post(state).runs() {
            if let [only] = run.targets {
                rows.push(run.range(), &[merged[only.index()]]);
            } else {
                maximal(run.targets, &mut kept)?;
                rows.push(run.range(), &kept);
            }
        }
        rows.end_row();
    }
    maximal(nfa.initial().as_slice(), &mut kept)?;
    let finals = nfa
        .finals()
        .iter()
        .map(|state| merged[state.index()])
        .collect();
    let result = Nfa::from_parts(rows.finish()?, kept.into(), finals);
    Ok((result.with_first_epsilon(nfa.first_epsilon()), merged))
}
