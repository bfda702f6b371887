//! The thresholds that choose between the steps of a question. None of them changes an answer.

/// A goal no larger than this is unrolled at once: its automata take some microseconds.
pub(super) const SMALL_GOAL: u64 = 200;

/// The sizes to which approximations cut each repetition down, one after another. Most early
/// conflicts and short witnesses show within the first.
pub(super) const CUTOFFS: [u64; 5] = [8, 64, 512, 4096, 32_768];
/// A cutoff is tried only on a term that is over this many times larger. So all approximations
/// together cost a fraction of what unrolling does.
pub(super) const GOAL_PER_CUTOFF: u64 = 8;

/// Stripping iterations asks smaller questions, which may strip iterations in turn, up to this
/// depth.
pub(super) const MAX_SUBQUESTION_DEPTH: usize = 3;

/// The product of two deterministic automata is built outright if they have at most this many pairs
/// of states. A pair of a product costs a tenth of what a tuple of a lazy search does.
pub(super) const SMALL_PRODUCT: usize = 1 << 13;

/// The states that a trial may visit. An approximation or a subquestion can be harder than the goal
/// itself, and is then given up.
pub(super) fn trial_states(size: u64) -> usize {
    size.saturating_mul(16).saturating_add(2_000).min(1 << 20) as usize
}
/// The memory of a trial. This bounds its time where its sets of states are large.
pub(super) const TRIAL_BYTES: usize = 32 << 20;

/// The states that may be spent on finding a shorter witness, once one is known.
pub(super) const SHORTENING_STATES: usize = 20_000;

/// How many pairs of subterms the test for covering may compare: for each unit of the goal's size,
/// and in all. Similar terms take about one comparison for each subterm.
pub(super) const COMPARISONS_PER_SIZE: u64 = 4;
pub(super) const MAX_COMPARISONS: u64 = 1 << 16;

/// When lengths are computed, a repetition up to this size is simply unrolled into the small
/// automaton.
pub(super) const SMALL_REPETITION: u64 = 24;
/// The most states of that automaton that a walk may visit, since its work is cubic in them.
pub(super) const MAX_WALKED_STATES: usize = 256;
/// About how many alternatives a term may be split into, to make each of them length-determined.
pub(super) const MAX_ALTERNATIVES: usize = 32;

/// The work that computing lengths may take, for a goal of this size: less than a search in its
/// automata is likely to, and never over some tenths of a second.
pub(super) fn work_for_lengths(size: u64) -> usize {
    (size.saturating_mul(size) / 8).min(1 << 25) as usize
}

/// Once a set of lengths has this many ranges, it is searched for a period that would merge them.
pub(super) const MANY_RANGES: usize = 24;

/// Where any witness will do, this many shortest texts are tried before anything else. Writing one
/// may take up to `LONGEST_FIRST_GUESS` characters and subterms.
pub(super) const FIRST_GUESSES: usize = 2;
pub(super) const LONGEST_FIRST_GUESS: u64 = 1 << 14;

/// The longest text that is tried as a guess. Checking it takes some tenths of a second.
pub(super) const LONGEST_GUESS: u64 = 1 << 25;

/// The longest witness that is written out. A character takes far less memory than a state does.
pub(super) fn longest_witness(max_size: usize) -> u64 {
    32 * max_size as u64
}
