//! Star, plus, optional and bounded repetition, without new epsilons.
//!
//! The automaton is first given one entry and one exit. Copies of it are then chained, each exit
//! being the next entry. Time and size are linear in the automaton, for each copy.

use std::ops::RangeBounds;

use mata_core::{
    Budget, Delta, DeltaBuilder, ExistentialSync, LimitError, Meter, Nfa, Run, State, StatePost,
};

use crate::construct::trim::trim;
use crate::support::bounds::inclusive;
use crate::support::unlimited::unlimited;

/// The automaton of any number of accepted words in a row, none included.
///
/// ```
/// use mata_algos::{single_word, star, words};
/// use mata_core::Symbol;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let nfa = single_word(&word("ab"));
/// assert!(words(&star(&nfa)).take(3).eq(["", "ab", "abab"].map(word)));
/// ```
pub fn star(nfa: &Nfa) -> Nfa {
    repeat(nfa, 0..)
}

/// The automaton of one or more accepted words in a row.
///
/// ```
/// use mata_algos::{plus, single_word, words};
/// use mata_core::Symbol;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let nfa = single_word(&word("ab"));
/// assert!(words(&plus(&nfa)).take(2).eq(["ab", "abab"].map(word)));
/// ```
pub fn plus(nfa: &Nfa) -> Nfa {
    repeat(nfa, 1..)
}

/// The automaton of the accepted words and the empty word.
///
/// ```
/// use mata_algos::{optional, single_word, words};
/// use mata_core::Symbol;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let nfa = single_word(&word("ab"));
/// assert!(words(&optional(&nfa)).eq(["", "ab"].map(word)));
/// ```
pub fn optional(nfa: &Nfa) -> Nfa {
    repeat(nfa, 0..=1)
}

/// The automaton of so many accepted words in a row. An empty range gives the empty language.
///
/// ```
/// use mata_algos::{repeat, single_word, words};
///
/// let ab = single_word(&['a'.into(), 'b'.into()]);
/// let lengths: Vec<_> = words(&repeat(&ab, 2..=4)).map(|word| word.len()).collect();
/// assert_eq!(lengths, [4, 6, 8]);
/// ```
///
/// # Panics
/// If the result needs more than [`State::LIMIT`] states. [`try_repeat`] returns an error instead.
pub fn repeat(nfa: &Nfa, times: impl RangeBounds<usize>) -> Nfa {
    unlimited(|budget| try_repeat(nfa, times, budget))
}

/// [`repeat`] within a budget.
///
/// ```
/// use mata_algos::{single_word, try_repeat};
/// use mata_core::{Budget, Limit, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let nfa = single_word(&word("ab"));
/// let small = Budget::new().with_max_states(1000);
/// let error = try_repeat(&nfa, 0..=1_000_000, &small).unwrap_err();
/// assert_eq!(error.limit(), Limit::States(1000));
/// ```
pub fn try_repeat(
    nfa: &Nfa,
    times: impl RangeBounds<usize>,
    budget: &Budget,
) -> Result<Nfa, LimitError> {
    let nothing = || Ok(Nfa::new().with_first_epsilon(nfa.first_epsilon()));
    let Some((mut min, mut max)) = inclusive(&times) else {
        return nothing();
    };
    let mut meter = budget.meter("repetition");
    let body = with_entry_and_exit(nfa, &mut meter)?;
    // The body lacks the empty word. If the automaton accepts that, any copy can be skipped.
    if nfa.initial().iter().any(|state| nfa.is_final(state)) {
        min = 0;
    }
    if body.num_runs() == 0 {
        if min > 0 {
            return nothing();
        }
        max = Some(0);
    }

    let (stride, copies) = (body.num_states() - 1, max.unwrap_or(min));
    let delta = match max {
        None if min == 0 => looped(&body, &mut meter)?,
        _ => chained(&body, copies, max.is_none(), &mut meter)?,
    };
    let exits = (min..=copies).map(|copy| State::from_index(copy * stride));
    let repeated = Nfa::from_parts(delta, vec![State::new(0)].into(), exits.collect());
    Ok(repeated.with_first_epsilon(nfa.first_epsilon()))
}

/// The nonempty accepting runs of `nfa`, as paths from state 0, which nothing enters, to the last
/// state, which nothing leaves.
fn with_entry_and_exit(nfa: &Nfa, meter: &mut Meter<'_>) -> Result<Delta, LimitError> {
    let mut nfa = nfa.clone();
    trim(&mut nfa);
    let mut is_entered = vec![false; nfa.num_states()];
    for target in nfa.states().flat_map(|state| nfa.post(state).successors()) {
        is_entered[target.index()] = true;
    }
    let is_inner = |state: &State| is_entered[state.index()] && !nfa.post(*state).is_empty();
    let mut renaming = vec![None; nfa.num_states()];
    let mut exit = 1;
    for state in nfa.states().filter(is_inner) {
        renaming[state.index()] = Some(State::new(exit));
        exit += 1;
    }

    let mut targets = Vec::new();
    let mut push = |builder: &mut DeltaBuilder, run: Run<'_>| {
        targets.clear();
        targets.extend(run.targets.iter().filter_map(|q| renaming[q.index()]));
        if run.targets.iter().any(|&target| nfa.is_final(target)) {
            targets.push(State::new(exit));
        }
        builder.push(run.range(), &targets);
        meter.step(run.targets.len(), 0, || builder.memory_usage())
    };
    let mut builder = DeltaBuilder::new();
    let mut entry = ExistentialSync::new();
    for state in nfa.initial() {
        entry.push_post(nfa.post(state));
    }
    while let Some(run) = entry.next_run() {
        push(&mut builder, run)?;
    }
    builder.end_row();
    for state in nfa.states().filter(is_inner) {
        for run in nfa.post(state).runs() {
            push(&mut builder, run)?;
        }
        builder.end_row();
    }
    builder.end_row();
    builder.finish()
}

/// The body with its exit merged into its entry, which makes it a loop.
fn looped(body: &Delta, meter: &mut Meter<'_>) -> Result<Delta, LimitError> {
    let exit = State::from_index(body.num_states() - 1);
    meter.check(exit.index(), body.memory_usage())?;
    let mut builder = DeltaBuilder::with_capacity(exit.index(), body.num_runs());
    for state in body.states().take(exit.index()) {
        for run in body.post(state).runs() {
            match run.targets.strip_suffix(&[exit]) {
                Some([]) => builder.push(run.range(), &[State::new(0)]),
                Some(inner) => builder.push(run.range(), &[&[State::new(0)], inner].concat()),
                None => builder.push(run.range(), run.targets),
            }
        }
        builder.end_row();
    }
    builder.finish()
}

/// Copies of the body in a row. The last exit may enter the last copy again.
fn chained(
    body: &Delta,
    copies: usize,
    repeat_last: bool,
    meter: &mut Meter<'_>,
) -> Result<Delta, LimitError> {
    let stride = body.num_states() - 1;
    let num_states = copies.saturating_mul(stride).saturating_add(1);
    let set_of_finals = 2 * size_of::<State>();
    let bytes_per_copy = body.memory_usage() + stride * set_of_finals;
    meter.check(num_states, copies.saturating_mul(bytes_per_copy))?;

    let mut builder = DeltaBuilder::new();
    let mut targets = Vec::new();
    let mut push_row = |post: StatePost<'_>, copy: usize| {
        let shifted = |target: &State| State::from_index(target.index() + copy * stride);
        for run in post.runs() {
            targets.clear();
            targets.extend(run.targets.iter().map(shifted));
            builder.push(run.range(), &targets);
        }
        builder.end_row();
        let work = 1 + post.runs().len();
        meter.step(work, builder.num_rows(), || builder.memory_usage())
    };
    for copy in 0..copies {
        for state in body.states().take(stride) {
            push_row(body.post(state), copy)?;
        }
    }
    if repeat_last {
        push_row(body.post(State::new(0)), copies - 1)?;
    }
    builder.finish()
}
