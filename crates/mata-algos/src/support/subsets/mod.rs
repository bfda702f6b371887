//! Sets of states and their successors: what determinization, inclusion and queries share.
//!
//! | term | meaning |
//! |---|---|
//! | segment | A range of symbols that every transition of the automaton reads either all of or none of. |
//! | chunk | The members of a set among 32 neighbouring states, as one word. |
//! | move | A range of symbols, and the set that it leads to. |
//! | stepping | Computing all the moves of a set. |

mod batch;
mod bit_sets;
mod columns;
mod dense;
mod dominance;
mod family;
mod in_bits;
mod index;
mod lazy_dfa;
mod matrix;
mod segments;
mod set_rows;
mod stepper;
mod store;
mod successors;
pub(crate) mod table;
#[cfg(test)]
mod tests;

pub(crate) use batch::BATCH_SIZE;
pub(crate) use dominance::Dominance;
pub(crate) use family::{SetFamily, Stepping};
pub(crate) use in_bits::InBits;
pub(crate) use index::SubsetIndex;
pub(crate) use lazy_dfa::{DEAD, LazyDfa};
pub(crate) use segments::Segments;
use stepper::Stepper;
pub(crate) use store::{SetId, SetStore};
pub(crate) use successors::InChunks;

pub(crate) use super::chunk::{
    Chunk, add_to_row, is_subset, meets, member_outside, members, signature, size,
};
