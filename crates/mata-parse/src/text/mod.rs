//! What all reading and writing shares: encodings, errors with their places, limits and quoting.

pub(crate) mod atomic;
pub(crate) mod characters;
pub(crate) mod decode;
pub(crate) mod error;
pub(crate) mod limits;
pub(crate) mod quoting;
