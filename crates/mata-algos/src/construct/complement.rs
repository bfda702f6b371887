//! Completion, in linear time, and complementation: a subset construction that completes each row
//! as it goes and swaps the final states.

use std::ops::RangeInclusive;

use mata_core::{Alphabet, Budget, DeltaBuilder, LimitError, Nfa, State, StateSet, Symbol};

use crate::construct::epsilon::epsilon_free;
use crate::support::subsets::{Move, SetId, SetStore, Successors};
use crate::support::unlimited::unlimited;

/// Gives every state a transition under every symbol of `alphabet`, epsilons aside. The missing
/// ones go to a new state that accepts nothing, which is returned if it was needed.
pub fn complete(nfa: &mut Nfa, alphabet: &Alphabet) -> Option<State> {
    let sink = State::from_index(nfa.num_states());
    let letters = letters(alphabet, nfa);
    let (mut gaps, mut present) = (DeltaBuilder::new(), Vec::new());
    for state in nfa.states() {
        present.clear();
        let runs = nfa.post(state).runs();
        present.extend(runs.map(|run| Move {
            first: run.first,
            last: run.last,
            target: state,
        }));
        cover(&letters, &present, |symbols, target| {
            if target.is_none() {
                gaps.push(symbols, &[sink]);
            }
        });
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

/// The words over `alphabet` that the automaton does not accept, as a complete deterministic
/// automaton. Epsilons in the alphabet are left out.
pub fn complement(nfa: &Nfa, alphabet: &Alphabet) -> Nfa {
    unlimited(|budget| try_complement(nfa, alphabet, budget))
}

/// [`complement`] within a budget.
pub fn try_complement(nfa: &Nfa, alphabet: &Alphabet, budget: &Budget) -> Result<Nfa, LimitError> {
    let nfa = &*epsilon_free(nfa, budget)?;
    let letters = letters(alphabet, nfa);
    let mut meter = budget.meter("complementation");
    let (mut sets, mut successors) = (SetStore::new(nfa), Successors::default());
    let initial = sets.intern_states(nfa.initial().as_slice());
    let (states, runs) = (nfa.num_states() + 1, nfa.delta().num_runs());
    let mut rows = DeltaBuilder::with_capacity(states, states + 2 * runs);
    let mut sink = None;
    while rows.num_rows() < sets.len() {
        let id = SetId::from_index(rows.num_rows());
        let (moves, work) = successors.of(nfa, &mut sets, id, &mut meter)?;
        cover(&letters, moves, |symbols, target| {
            let target = target.unwrap_or_else(|| *sink.get_or_insert_with(|| sets.intern(&[])));
            rows.push(symbols, &[target]);
        });
        rows.end_row();
        let memory = || {
            rows.memory_usage() + sets.memory_usage() + successors.memory_usage() + 8 * sets.len()
        };
        meter.step(work + letters.len(), sets.len(), memory)?;
    }
    let delta = rows.finish()?;
    let mut finals = Vec::with_capacity(sets.len());
    finals.extend(delta.states().filter(|&id| !sets.is_accepting(id)));
    let dfa = Nfa::from_parts(delta, StateSet::from(vec![initial]), finals.into());
    Ok(dfa.with_first_epsilon(nfa.first_epsilon()))
}

/// The ranges of `alphabet` that are not epsilons of `nfa`.
pub(crate) fn letters(alphabet: &Alphabet, nfa: &Nfa) -> Vec<RangeInclusive<Symbol>> {
    let last = nfa.first_epsilon().previous();
    last.map_or_else(Vec::new, |last| {
        alphabet.ranges_in(Symbol::MIN..=last).collect()
    })
}

/// Goes through `letters` in stretches, each with the target that `moves` has for it, if any.
#[inline(always)]
fn cover(
    letters: &[RangeInclusive<Symbol>],
    mut moves: &[Move],
    mut emit: impl FnMut(RangeInclusive<Symbol>, Option<State>),
) {
    for range in letters {
        // No letter is the highest symbol, so counting past one cannot overflow.
        let (mut first, end) = (*range.start(), *range.end());
        // Mostly one move starts where the one before has ended.
        while let [step, rest @ ..] = moves
            && step.first == first
            && step.last <= end
        {
            emit(first..=step.last, Some(step.target));
            (first, moves) = (Symbol::new(step.last.get() + 1), rest);
        }
        while let Some((step, rest)) = moves.split_first().filter(|(step, _)| step.first <= end) {
            if step.first > first {
                emit(first..=Symbol::new(step.first.get() - 1), None);
                first = step.first;
            }
            if step.last >= first {
                let last = step.last.min(end);
                emit(first..=last, Some(step.target));
                first = Symbol::new(last.get() + 1);
            }
            if step.last > end {
                break;
            }
            moves = rest;
        }
        if first <= end {
            emit(first..=end, None);
        }
    }
}
