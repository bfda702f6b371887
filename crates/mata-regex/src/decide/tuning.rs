//! The numbers that decide when a question does what. None of them changes an answer.

/// A goal no larger than this is unrolled at once: its automata take some microseconds.
pub(super) const SMALL_GOAL: u64 = 200;

/// The sizes to which repetitions are cut, one after another. Most early conflicts and short
/// witnesses are within the first.
pub(super) const CUTOFFS: [u64; 5] = [8, 64, 512, 4096, 32_768];
/// A cut is tried on a goal so many times its size. So all bounds together cost a part of what
/// unrolling does.
pub(super) const GOAL_PER_CUTOFF: u64 = 8;

/// Skipping laps asks questions about parts, which may skip laps in turn, so many levels down.
pub(super) const MAX_SUBQUESTION_DEPTH: usize = 3;

/// Two deterministic automata with no more pairs of states are multiplied, not searched: a pair
/// of a product costs a tenth of a tuple of a search.
pub(super) const SMALL_PRODUCT: usize = 1 << 13;

/// The states that a search in a bound or a part may visit. It can be harder than the goal, and is
/// then given up.
pub(super) fn trial_states(size: u64) -> usize {
    size.saturating_mul(16).saturating_add(2_000).min(1 << 20) as usize
}
/// Its memory, which bounds its time where its sets of states are large.
pub(super) const TRIAL_BYTES: usize = 32 << 20;

/// The states that are spent on shortening a witness.
pub(super) const SHORTENING_STATES: usize = 20_000;

/// The pairs of parts that comparing two terms may look at, for each unit of their size, and in
/// all. Terms that are alike take about one for each part.
pub(super) const COMPARISONS_PER_SIZE: u64 = 4;
pub(super) const MAX_COMPARISONS: u64 = 1 << 16;

/// When lengths are computed, a smaller repetition is a part of the automaton beside them.
pub(super) const SMALL_REPETITION: u64 = 24;
/// That automaton has no more places than this, since the work is cubic in them.
pub(super) const MAX_WALKED_STATES: usize = 256;
/// A term is split into at most so many whose other parts have fixed lengths.
pub(super) const MAX_ALTERNATIVES: usize = 32;

/// The work that computing lengths may take, for a goal of this size: less than a search in its
/// automata is likely to, and never over some tenths of a second.
pub(super) fn work_for_lengths(size: u64) -> usize {
    (size.saturating_mul(size) / 8).min(1 << 25) as usize
}

/// A set of lengths with so many ranges is looked at for a period.
pub(super) const MANY_RANGES: usize = 24;

/// Before anything else, so many shortest texts are tried where any witness will do. Each has at
/// most so many characters and parts.
pub(super) const FIRST_GUESSES: usize = 2;
pub(super) const LONGEST_FIRST_GUESS: u64 = 1 << 14;

/// No longer text is tried as a guess: checking it takes some tenths of a second.
pub(super) const LONGEST_GUESS: u64 = 1 << 25;

/// No longer witness is written. A character takes a small part of what a state does.
pub(super) fn longest_witness(max_size: usize) -> u64 {
    32 * max_size as u64
}
