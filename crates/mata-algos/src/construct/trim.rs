//! Removing useless states, in linear time: `mata_core::graph` finds the useful ones, and one pass
//! compacts the automaton in place.

use std::cell::RefCell;

use mata_core::{Budget, LimitError, Nfa, State};

use crate::support::graph::{self, Reach, TINY_STATES};
use crate::support::rows;

/// Removes the states that lie on no accepting run. The others keep their order.
///
/// ```
/// use mata_algos::{single_word, trim};
///
/// // State 2 is a dead end, and state 3 is unreachable.
/// let mut nfa = single_word(&['a'.into()]);
/// nfa.add_transition(0, 'b', 2);
/// nfa.add_transition(3, 'c', 1);
/// trim(&mut nfa);
/// assert_eq!(nfa, single_word(&['a'.into()]));
/// ```
pub fn trim(nfa: &mut Nfa) {
    match graph::useful_if_tiny(nfa) {
        Some(useful) => retain_tiny(nfa, useful),
        None => nfa.retain_states(&graph::useful(nfa)),
    }
}

fn retain_tiny(nfa: &mut Nfa, kept: [u64; 2]) {
    if rows::size(&kept) < nfa.num_states() {
        let mut is_kept = [false; TINY_STATES];
        rows::members(&kept).for_each(|state| is_kept[state.index()] = true);
        nfa.retain_states(&is_kept[..nfa.num_states()]);
    }
}

/// [`trim`], which stops at the deadline or the cancellation of a budget.
///
/// ```
/// use mata_algos::{single_word, try_trim};
/// use mata_core::Budget;
///
/// // State 2 is a dead end, and state 3 is unreachable.
/// let mut nfa = single_word(&['a'.into()]);
/// nfa.add_transition(0, 'b', 2);
/// nfa.add_transition(3, 'c', 1);
/// try_trim(&mut nfa, &Budget::new())?;
/// assert_eq!(nfa.num_states(), 2);
/// # Ok::<(), mata_core::LimitError>(())
/// ```
pub fn try_trim(nfa: &mut Nfa, budget: &Budget) -> Result<(), LimitError> {
    trim_knowing(nfa, Reach::Unknown, budget)
}

pub(crate) fn trim_knowing(nfa: &mut Nfa, reach: Reach, budget: &Budget) -> Result<(), LimitError> {
    // An automaton of up to this size takes milliseconds, so the budget is not checked.
    const UNWATCHED_BYTES: usize = 1 << 22;
    if nfa.memory_usage() <= UNWATCHED_BYTES {
        if let Some(useful) = graph::useful_if_tiny(nfa) {
            retain_tiny(nfa, useful);
            return Ok(());
        }
        nfa.retain_states(&graph::useful_while(nfa, reach, &|| true));
        return Ok(());
    }
    let watch = RefCell::new((budget.meter("trimming"), Ok(())));
    let goes_on = || {
        let (meter, outcome) = &mut *watch.borrow_mut();
        if outcome.is_ok() {
            *outcome = meter.step(1, 0, || 0);
        }
        outcome.is_ok()
    };
    let is_useful = graph::useful_while(nfa, reach, &goes_on);
    watch.into_inner().1?;
    nfa.retain_states(&is_useful);
    Ok(())
}

/// Like [`trim`], and returns what became of each old state.
///
/// ```
/// use mata_algos::trim_with_renaming;
/// use mata_core::{Nfa, State};
///
/// let mut nfa = Nfa::new();
/// nfa.add_initial(0);
/// nfa.add_transition(0, 'a', 2);
/// nfa.add_final(2);
/// assert_eq!(trim_with_renaming(&mut nfa), [Some(State::new(0)), None, Some(State::new(1))]);
/// ```
pub fn trim_with_renaming(nfa: &mut Nfa) -> Vec<Option<State>> {
    let is_useful = graph::useful(nfa);
    nfa.retain_states(&is_useful);
    let mut count = 0;
    let names = is_useful.iter().map(|&kept| {
        count += u32::from(kept);
        kept.then(|| State::new(count - 1))
    });
    names.collect()
}

/// A trimmed copy, unless it would be the same.
pub(crate) fn trimmed(nfa: &Nfa) -> Option<Nfa> {
    if let Some(useful) = graph::useful_if_tiny(nfa) {
        let mut copy = (rows::size(&useful) < nfa.num_states()).then(|| nfa.clone())?;
        retain_tiny(&mut copy, useful);
        return Some(copy);
    }
    let is_useful = graph::useful(nfa);
    is_useful.contains(&false).then(|| {
        let mut copy = nfa.clone();
        copy.retain_states(&is_useful);
        copy
    })
}
