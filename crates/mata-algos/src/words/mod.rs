//! The words of a language: listing, counting and sampling them.

pub(crate) mod big_number;
pub(crate) mod counting;
pub(crate) mod enumerate;
mod layers;
pub(crate) mod sampling;
mod unambiguous;
pub(crate) mod weights;
