//! Whether a transducer is length-preserving, by one breadth-first search.
//!
//! The *lag* of a tape is how many letters it has read, less those of the tape that has read the
//! fewest. If two paths to a useful state had different lags, one way on could not even out both. So
//! a trimmed transducer is length-preserving exactly if each state has just one set of lags, and
//! final states have none.

use hashbrown::HashSet;
use mata_algos::{shortest_word, try_trim};
use mata_core::{Budget, LimitError, State, Symbol, Word};

use crate::transducer::Transducer;
use crate::transducer::steps::{Tapes, members};

/// A trimmed transducer that is known to be length-preserving.
pub(super) struct Synchronous {
    pub(super) transducer: Transducer,
    /// The most columns that lie between two places which one step reads.
    pub(super) longest_copy: usize,
    pub(super) longest_lag: u32,
    /// The first letter of each step, and the one after its last, in no order.
    pub(super) class_starts: Vec<u32>,
}

/// How the search first came to a state.
#[derive(Clone, Copy)]
struct Arrival {
    /// Where its lags start in the list of all.
    lags_at: usize,
    /// The state before, and what was read from there.
    from: Option<(State, (Tapes, Symbol))>,
}

/// The transducer as a length-preserving one, or else an accepted tuple of unequal lengths.
pub(super) fn check(
    transducer: &Transducer,
    budget: &Budget,
) -> Result<Result<Synchronous, Vec<Word>>, LimitError> {
    let (mut transducer, num_tapes) = (transducer.clone(), transducer.num_tapes);
    try_trim(&mut transducer.nfa, budget)?;
    let mut meter = budget.meter("comparing the lengths of tapes");
    let (mut arrivals, mut all_lags) = (vec![None; transducer.num_states()], vec![0; num_tapes]);
    let mut queue = Vec::from_iter(transducer.initial().iter().map(|state| (state, 0)));
    for &(state, lags_at) in &queue {
        arrivals[state.index()] = Some(Arrival {
            lags_at,
            from: None,
        });
    }
    let (mut longest_copy, mut class_starts) = (0, HashSet::new());
    let (mut visited, mut steps, mut lags) = (0, Vec::new(), vec![0_u32; num_tapes]);
    while let Some(&(state, here)) = queue.get(visited) {
        visited += 1;
        if transducer.nfa.is_final(state) && all_lags[here..][..num_tapes].iter().any(|&it| it != 0)
        {
            return Ok(Err(transducer.tuple_of_steps(path_to(&arrivals, state))));
        }
        steps.clear();
        transducer.for_each_step(state, |step| steps.push(step));
        for step in &steps {
            lags.copy_from_slice(&all_lags[here..][..num_tapes]);
            if step.tapes != 0 {
                class_starts.extend([step.first.get(), step.last.get() + 1]);
                let read = members(step.tapes).map(|tape| lags[tape]);
                let spread = read.clone().max().unwrap_or(0) - read.min().unwrap_or(0);
                longest_copy = longest_copy.max(spread as usize);
            }
            members(step.tapes).for_each(|tape| lags[tape] += 1);
            if !lags.contains(&0) {
                lags.iter_mut().for_each(|lag| *lag -= 1);
            }
            let read = (step.tapes, step.first);
            match arrivals[step.target.index()] {
                Some(known) if all_lags[known.lags_at..][..num_tapes] == lags => {}
                Some(_) => {
                    let second = [path_to(&arrivals, state), vec![read]].concat();
                    let paths = [path_to(&arrivals, step.target), second];
                    return Ok(Err(unequal_tuple(transducer, paths, step.target)));
                }
                None => {
                    let (lags_at, from) = (all_lags.len(), Some((state, read)));
                    all_lags.extend_from_slice(&lags);
                    arrivals[step.target.index()] = Some(Arrival { lags_at, from });
                    queue.push((step.target, lags_at));
                }
            }
        }
        meter.step(1 + steps.len() * num_tapes, 0, || {
            size_of_val(&*arrivals) + size_of_val(&*all_lags) + size_of_val(&*queue)
        })?;
    }
    Ok(Ok(Synchronous {
        transducer,
        longest_copy,
        longest_lag: all_lags.into_iter().max().unwrap_or(0),
        class_starts: class_starts.into_iter().collect(),
    }))
}

fn path_to(arrivals: &[Option<Arrival>], mut state: State) -> Vec<(Tapes, Symbol)> {
    let mut path = Vec::new();
    while let Some((previous, read)) = arrivals[state.index()].and_then(|it| it.from) {
        path.push(read);
        state = previous;
    }
    path.reverse();
    path
}

/// Completes two `paths` that reach `state` with different lags. At least one ends up uneven.
fn unequal_tuple(
    mut transducer: Transducer,
    paths: [Vec<(Tapes, Symbol)>; 2],
    state: State,
) -> Vec<Word> {
    transducer.nfa.set_initial([state]);
    let rest = shortest_word(&transducer.nfa).expect("the transducer is trimmed");
    let [first, second] = paths.map(|path| {
        transducer.tuple_of_steps(path.into_iter().chain(Transducer::steps_of_word(&rest)))
    });
    let is_even = first.iter().all(|word| word.len() == first[0].len());
    if is_even { second } else { first }
}
