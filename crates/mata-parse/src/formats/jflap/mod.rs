//! JFLAP's files, which are XML: finite automata and regular expressions, of JFLAP 7 and 8.
//!
//! To JFLAP a label is a string, read character by character. A letter that is not one character
//! is written as `<read letter="whole">`: JFLAP passes over the attribute, and we read one name.

mod elements;
mod expression;
mod labels;
mod read;
mod version7;
mod version8;
mod write;
mod xml;

pub(super) use read::read;
pub(super) use write::write;
pub(super) use xml::{declared_encoding, opens};
