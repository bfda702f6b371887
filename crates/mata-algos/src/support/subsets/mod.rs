//! Sets of states and their successors: what determinization, inclusion and queries share.

mod batch;
mod chunk;
mod dense;
mod dominance;
mod index;
mod lazy_dfa;
mod matrix;
mod segments;
mod stepper;
mod store;
mod successors;
pub(crate) mod table;
#[cfg(test)]
mod tests;

pub(crate) use batch::BATCH_SIZE;
pub(crate) use chunk::{
    Chunk, add_to_row, is_subset, meets, member_outside, members, signature, size,
};
pub(crate) use dominance::Dominance;
pub(crate) use index::SubsetIndex;
pub(crate) use lazy_dfa::{DEAD, LazyDfa};
pub(crate) use segments::Segments;
pub(crate) use stepper::Move;
use stepper::Stepper;
pub(crate) use store::{SetId, SetStore};
pub(crate) use successors::Successors;
