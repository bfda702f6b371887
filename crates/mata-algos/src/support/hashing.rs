//! What the hash tables of states, sets, pairs and tuples share.

use hashbrown::HashTable;

/// Folds `value` into a hash. It needs no seed: the keys are numbers that we hand out.
#[inline]
pub(crate) fn mix(hash: u64, value: u64) -> u64 {
    let wide = u128::from(hash ^ value ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
    wide as u64 ^ (wide >> 64) as u64
}

/// Like [`mix`] for two values, with one multiplication.
#[inline]
pub(crate) fn mix_two(hash: u64, one: u64, other: u64) -> u64 {
    let wide =
        u128::from(hash ^ one ^ 0x243f_6a88_85a3_08d3) * u128::from(other ^ 0x9e37_79b9_7f4a_7c15);
    wide as u64 ^ (wide >> 64) as u64
}

/// A stored half of a hash as the table wants it, which looks at both ends.
#[inline]
pub(crate) fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

/// The bytes of a table, which are three times as many for the moment in which it doubles.
pub(crate) fn peak_size<T>(table: &HashTable<T>) -> usize {
    let is_about_to_grow = table.len() >= table.capacity() / 16 * 15;
    table.allocation_size() * if is_about_to_grow { 3 } else { 1 }
}
