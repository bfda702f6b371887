//! Sets of states and their successors: what determinization, inclusion and queries share.

mod chunk;
mod dense;
mod lazy_dfa;
mod matrix;
mod segments;
mod store;
mod successors;

pub(crate) use chunk::{Chunk, is_subset, members, signature, size};
pub(crate) use lazy_dfa::LazyDfa;
pub(crate) use store::{SetId, SetStore};
use successors::Stepper;
pub(crate) use successors::{Move, Successors};
