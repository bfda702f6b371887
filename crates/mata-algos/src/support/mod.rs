//! The tables and searches that several algorithms share.

pub(crate) mod antichain;
pub(crate) mod bounds;
pub(crate) mod chunk;
pub(crate) mod closure;
pub(crate) mod crew;
pub(crate) mod explore;
pub(crate) mod graph;
pub(crate) mod hashing;
pub(crate) mod id_table;
pub(crate) mod pair_table;
pub(crate) mod partition;
pub(crate) mod rows;
pub(crate) mod simd;
pub(crate) mod sorting;
pub(crate) mod subsets;
#[cfg(test)]
pub(crate) mod testing;
pub(crate) mod unlimited;
pub(crate) mod work;
