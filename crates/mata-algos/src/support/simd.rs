//! Wider vector instructions, where the processor turns out to have them, and prefetching.
//!
//! A loop is written once, in plain Rust, and compiled twice: for the target of the build, and for
//! AVX2 with the bit instructions that came with it. Other processors get the first copy, which on
//! 64-bit ARM has vectors already.

/// Runs `kernel`, compiled for the best instructions at hand. Only what is inlined into it gains,
/// so mark the closure and what it calls `#[inline(always)]`.
///
/// Measured on minimization, AVX2 makes it 1.3 times as fast where most time goes to the search for
/// subsets, and up to 1.1 times where it goes to unions of sets. It gains nothing in stepping one
/// set of up to 512 states, or in hashing.
#[inline(always)]
pub(crate) fn vectorized<T>(kernel: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if has_avx2() {
        // SAFETY: `with_avx2` needs nothing but its target features, which were just detected.
        #[allow(unsafe_code)]
        return unsafe { with_avx2(kernel) };
    }
    kernel()
}

/// Starts to bring `item` into the cache, without waiting for it.
///
/// Without the instruction, huge constructions take 1.1 to 1.4 times as long, and plain loads in
/// its place win back little of that.
#[inline(always)]
pub(crate) fn prefetch<T: Copy>(item: &T) {
    #[cfg(target_arch = "x86_64")]
    if !is_portable() {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        // SAFETY: every x86-64 processor has this instruction, and it neither reads nor writes.
        #[allow(unsafe_code, unused_unsafe)]
        return unsafe { _mm_prefetch::<_MM_HINT_T0>(std::ptr::from_ref(item).cast()) };
    }
    // A load that nothing depends on overlaps with the next few dozen instructions.
    std::hint::black_box(*item);
}

#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn is_portable() -> bool {
    #[cfg(test)]
    return IS_PORTABLE.get();
    #[cfg(not(test))]
    false
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,popcnt")]
fn with_avx2<T>(kernel: impl FnOnce() -> T) -> T {
    kernel()
}

#[cfg(target_arch = "x86_64")]
#[inline]
fn has_avx2() -> bool {
    !is_portable()
        && is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("popcnt")
}

#[cfg(test)]
thread_local! {
    /// Makes this thread run the portable copies.
    pub(crate) static IS_PORTABLE: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}
