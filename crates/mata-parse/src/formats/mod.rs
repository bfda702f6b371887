//! File formats: one file or folder for each, with its reader and its writer.

mod dot;
mod mata;
pub(crate) mod reader;
mod writing;
