//! The sizes of an exploration's steps. None of them changes a result.
//!
//! Work is in the unit of `Meter::step`. Unit tests take far smaller sizes, so that small automata
//! reach every path.

const fn or_in_tests(size: usize, small: usize) -> usize {
    if cfg!(test) { small } else { size }
}

/// A draft has at least so many rows if they are pending, since dense sets are stepped 32 at a time.
pub(super) const LEAST_ROWS: usize = or_in_tests(32, 2);

/// The work of a draft. Its keys stay in the core's own cache, and the limits are checked as often
/// as anywhere else.
pub(super) const DRAFT_WORK: usize = or_in_tests(1 << 13, 1 << 4);

/// Rows are stored once they have so many targets. A smaller result gets exactly the memory it needs.
pub(super) const UNSTORED_TARGETS: usize = or_in_tests(1 << 13, 1 << 4);

/// A result that is to be trimmed stays a draft up to so many targets and rows, or about 8 MiB.
pub(super) const UNTRIMMED_SIZE: usize = or_in_tests(5 << 17, 1 << 9);

/// Threads start after this work, which takes some tens of times as long as starting them.
pub(super) const WORK_BEFORE_THREADS: usize = or_in_tests(1 << 20, 1 << 4);

/// Threads share the pending rows if those are at least this work. Waking one takes about as long
/// as a tenth of it.
pub(super) const LEAST_SHARED_WORK: usize = or_in_tests(1 << 16, 1 << 4);

/// The work for each thread between two meetings: a few milliseconds.
pub(super) const SHARED_WORK: usize = or_in_tests(1 << 18, 1 << 5);

/// The work of a loop that does not look at the limits.
pub(crate) const DIRECT_WORK: usize = or_in_tests(1 << 13, 1 << 4);
