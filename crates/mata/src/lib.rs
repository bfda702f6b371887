//! A fast and simple finite-automata library.

#![forbid(unsafe_code)]

pub mod emp;
mod error;

pub use error::{Error, ErrorKind};
pub use mata_algos::*;
pub use mata_core::*;
pub use mata_parse::*;
pub use mata_strings as strings;
