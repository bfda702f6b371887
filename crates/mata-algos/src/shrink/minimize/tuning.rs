//! The numbers that decide when a race does what. None of them changes a result.
//!
//! Amounts of work are estimates, in the unit of `Meter::step`. A *pass* is the work of reading the
//! automaton once.

use mata_core::Nfa;

use super::options::MinimizeMethod;
use crate::support::subsets::SubsetIndex;
use crate::support::work::{simulation_work, work_of_pass};

/// The thresholds that tests lower, so that small automata reach every path.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tuning {
    /// The plain subset construction runs alone for this work and so many passes, which settles
    /// an easy input before anything else is set up. A race would double the time of one that takes
    /// less, which is some tens of milliseconds.
    pub(super) head_start: (usize, usize),
    /// The work of a turn. It is long enough to refill the caches, and short enough for the lead to
    /// change hands within milliseconds.
    pub(super) turn: usize,
    /// A simulation starts when the race has done this share of its likely work, in hundredths.
    /// It is below the whole, since where it helps it ends the race soon.
    pub(super) simulation_percent: usize,
    /// Sets are saturated while that adds at most so many targets for each that there is.
    pub(super) added_per_target: usize,
    /// The sets in a leaf of a [`SubsetIndex`].
    pub(super) leaf_size: usize,
    /// A deterministic automaton of so many runs is too large for the caches.
    pub(super) runs_for_rounds: usize,
    /// A subset construction of so many sets has all threads in its turns, if its queue is short.
    pub(super) sets_for_all_threads: usize,
}

impl Tuning {
    pub(super) const DEFAULT: Self = Self {
        head_start: (1 << 22, 64),
        turn: 1 << 19,
        simulation_percent: 50,
        added_per_target: 2,
        leaf_size: SubsetIndex::MAX_LEAF_SIZE,
        runs_for_rounds: 1 << 19,
        sets_for_all_threads: 1 << 20,
    };

    pub(super) fn head_start(&self, nfa: &Nfa) -> usize {
        let (work, passes) = self.head_start;
        work.saturating_add(work_of_pass(nfa).saturating_mul(passes))
    }

    /// If all racers are out after `work`, those that wait for a simulation may join as if the race
    /// had done this much. So a cheap simulation gets its chance, and a low limit on states still
    /// fails quickly.
    pub(super) fn last_resort(&self, work: usize) -> usize {
        let (head_start, _) = self.head_start;
        work.saturating_add(head_start)
            .saturating_mul(LAST_RESORT_FACTOR)
    }

    /// Whether `dfa` is worth a try in rounds. With under one and a half runs a state it is mostly
    /// chains, whose states take long words to tell apart, and so many rounds.
    pub(super) fn takes_rounds(&self, dfa: &Nfa) -> bool {
        let runs = dfa.delta().num_runs();
        runs >= self.runs_for_rounds.max(1) && runs / 3 * 2 >= dfa.num_states()
    }

    /// The work of a race from which it may compute a simulation of `nfa`, if ever.
    pub(super) fn simulation_start(&self, nfa: &Nfa) -> Option<usize> {
        let work = simulation_work(work_of_pass(nfa), nfa.num_states());
        (nfa.num_states() <= MAX_SIMULATED_STATES)
            .then(|| (work / 100).saturating_mul(self.simulation_percent))
    }
}

/// A last try may take so many times the work that came before it.
const LAST_RESORT_FACTOR: usize = 4;

/// A simulation takes quadratic memory: up to 1 GiB for so many states.
const MAX_SIMULATED_STATES: usize = 1 << 16;

/// The racer with the backward simulation starts so many times later. Backward sets tend to be
/// dense, and pruning those costs more than it saves.
pub(super) const BACKWARD_SIMULATION_PATIENCE: usize = 64;

/// A guess at the work that a racer has ahead, for each unit that it has done. It has dealt with
/// `done` sets, and `pending` ones are in its queue.
///
/// That is a rough guide, and is held within a factor of 20, which bounds the delay when it misleads.
/// On the fly it is higher, since an empty queue fills again.
pub(super) fn work_ahead(method: MinimizeMethod, done: usize, pending: usize) -> f64 {
    let unqueued = if method.is_on_the_fly() { 1.0 } else { 0.25 };
    (unqueued + pending as f64 / done.max(1) as f64).min(MOST_WORK_AHEAD)
}

/// The [`work_ahead`] of a racer with a very long queue, and of one that has not started.
pub(super) const MOST_WORK_AHEAD: f64 = 5.0;

/// The passes that it takes to minimize a deterministic automaton.
pub(super) const MINIMIZATION_PASSES: usize = 8;

/// A race that runs beside a subset construction gets one part in so many of that one's work.
pub(super) const RIVAL_DIVISOR: usize = 8;

/// The work of a subset construction, for each word of a set and each run of a state.
pub(super) const WORK_PER_WORD_AND_RUN: usize = 4;

/// Sets of fewer words in all take under a millisecond, and need no closer look.
pub(super) const WORDS_BEFORE_RIVAL: usize = if cfg!(test) { 1 } else { 1 << 10 };

/// A queue is short if it has under one in so many of the sets.
pub(super) const SHORT_QUEUE_DIVISOR: usize = 3;

/// A large subset construction with a short queue gets so many times its share of the work. It is
/// likely to win, and its batches make a unit of work cheaper than for the other racers.
pub(super) const LATE_ADVANTAGE: usize = 3;
