//! AT&T text, the format of OpenFst, foma and HFST, without weights.
//!
//! ```text
//! 0 1 a b    source, target, input and, in a transducer, output
//! 1          a final state
//! --         another automaton follows
//! ```
//!
//! The tools agree on no more than that, so the text comes in two [`Dialect`]s.

mod clues;
mod fields;
mod foma;
mod labels;
mod lines;
mod pairs;
mod read;
mod write;

pub(super) use clues::{shows_foma, warn_if_foma};
pub(super) use fields::is_numbered_line;
pub(super) use foma::write_foma;
pub(super) use labels::Dialect;
pub(super) use read::read;
pub(super) use write::{write, write_symbols};
