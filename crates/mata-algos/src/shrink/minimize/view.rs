//! The automaton that a method works on: as given or reversed, and prepared by a simulation.
//!
//! Sets that differ only in states that other members simulate have one language (van Glabbeek and
//! Ploeger, "Five Determinisation Algorithms", 2008): if q simulates p, then {q} and {p, q} do.
//! There are two ways to make such sets equal. *Saturation* adds p to the targets of every
//! transition that enters q, after which sets cost nothing extra. Where that would add too many
//! targets, *pruning* removes p from each set with q as the set is stored.
//!
//! A view costs a simulation, n² bits, and O(n) for each transition that is saturated.

use std::sync::Arc;

use mata_core::{Budget, DeltaBuilder, LimitError, Meter, Nfa, State};

use super::tuning::Tuning;
use crate::shrink::quotient::quotient;
use crate::shrink::simulation::{Direction, simulation};
use crate::support::rows;
use crate::support::subsets::{Dominance, SetStore};

/// An automaton without epsilons in which every state accepts some word.
#[derive(Clone)]
pub(super) struct View {
    pub(super) nfa: Arc<Nfa>,
    pub(super) dominance: Option<Arc<Dominance>>,
}

impl View {
    pub(super) fn plain(nfa: Nfa) -> Self {
        Self {
            nfa: Arc::new(nfa),
            dominance: None,
        }
    }

    /// A view of the same language in which more sets are equal, or this one if no state simulates
    /// another.
    pub(super) fn simulated(&self, tuning: &Tuning, budget: &Budget) -> Result<Self, LimitError> {
        let relation = simulation(&self.nfa, Direction::Forward, budget)?;
        let mut meter = budget.meter("simulation");
        let class_of = |state| relation.class_of(state);
        let (nfa, names) = quotient(&self.nfa, class_of, Some(&relation), &mut meter)?;

        let count = nfa.num_states();
        let held = relation.memory_usage() + nfa.memory_usage() + count * count.div_ceil(8);
        meter.check(count, held)?;
        let mut dominance = Dominance::new(count);
        let mut is_done = vec![false; count];
        for (state, &smaller) in self.nfa.states().zip(&names) {
            if std::mem::replace(&mut is_done[smaller.index()], true) {
                continue;
            }
            let mut work = names.len() / 64;
            for larger in relation.simulators(state).map(|it| names[it.index()]) {
                if larger != smaller {
                    dominance.add(smaller, larger);
                }
                work += 1;
            }
            meter.step(1 + work, count, || held)?;
        }
        drop(relation);

        let num_below = Vec::from_iter(nfa.states().map(|it| rows::size(dominance.below(it))));
        let targets = || nfa.states().flat_map(|state| nfa.post(state).successors());
        let added = targets().fold(0_usize, |sum, it| sum.saturating_add(num_below[it.index()]));
        Ok(
            if count == names.len() && num_below.iter().all(|&it| it == 0) {
                self.clone()
            } else if added <= tuning.added_per_target.saturating_mul(targets().count()) {
                Self::plain(saturated(&nfa, &dominance, &mut meter)?)
            } else {
                Self {
                    nfa: Arc::new(nfa),
                    dominance: Some(Arc::new(dominance)),
                }
            },
        )
    }

    pub(super) fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.nfa, &other.nfa)
    }

    /// An empty store for its sets.
    pub(super) fn store(&self) -> SetStore {
        SetStore::new(&self.nfa).pruned_by(self.dominance.clone())
    }
}

/// The automaton that enters, with each state, all those below it.
fn saturated(nfa: &Nfa, dominance: &Dominance, meter: &mut Meter<'_>) -> Result<Nfa, LimitError> {
    let mut row = vec![0; nfa.num_states().div_ceil(64)];
    let width = row.len();
    let mut with_those_below = |states: &[State]| {
        row.fill(0);
        for &state in states {
            rows::insert(&mut row, state);
            rows::unite(&mut row, dominance.below(state));
        }
        Vec::from_iter(rows::members(&row))
    };
    let mut delta = DeltaBuilder::new();
    for state in nfa.states() {
        for run in nfa.post(state).runs() {
            delta.push(run.range(), &with_those_below(run.targets));
            meter.step(width * run.targets.len(), nfa.num_states(), || {
                dominance.memory_usage() + delta.memory_usage()
            })?;
        }
        delta.end_row();
    }
    let initial = with_those_below(nfa.initial().as_slice()).into();
    Ok(
        Nfa::from_parts(delta.finish()?, initial, nfa.finals().clone())
            .with_first_epsilon(nfa.first_epsilon()),
    )
}
