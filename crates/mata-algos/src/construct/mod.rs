//! Automata made from others, or from nothing.

pub(crate) mod affixes;
pub(crate) mod builders;
pub(crate) mod complete;
pub(crate) mod concat;
pub(crate) mod determinize;
pub(crate) mod edit_distance;
pub(crate) mod epsilon;
pub(crate) mod many;
pub(crate) mod merge;
pub(crate) mod product;
mod product_rows;
pub(crate) mod quotient;
pub(crate) mod relabel;
pub(crate) mod repeat;
pub(crate) mod reverse;
pub(crate) mod shuffle;
pub(crate) mod table;
pub(crate) mod trim;
pub(crate) mod unify;
pub(crate) mod union;
mod useful_pairs;
