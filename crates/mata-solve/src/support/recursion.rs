//! Recursion on a thread of any size.

/// pest gives up when under 64 KiB of stack remain, and our grammars take less than as much again.
const NEEDED_STACK: usize = 128 << 10;

/// Runs a grammar, or one level of a recursion whose depth the input decides. If little stack is
/// left, it takes more from the heap.
#[inline]
pub(crate) fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(NEEDED_STACK, 8 * NEEDED_STACK, level)
}
