//! File formats: one file or folder for each, with its reader and its writer.
//!
//! `reader` and `writer` choose among them. Readers share `section`, and writers `output`.

mod att;
mod ba;
mod detect;
pub(crate) mod dot;
pub(crate) mod format;
pub mod guarded;
mod jflap;
mod mata;
pub(crate) mod output;
pub(crate) mod reader;
mod section;
mod timbuk;
mod vtf;
mod walnut;
mod writer;
