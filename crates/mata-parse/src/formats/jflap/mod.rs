//! JFLAP's files, which are XML: finite automata and regular expressions, of JFLAP 7 and 8.
//!
//! To JFLAP a label is a string, read character by character. A letter that is not one character
//! is written as `<read letter="whole">`: JFLAP passes over the attribute, and we read one name.

#[cfg(not(feature = "jflap"))]
mod disabled;
#[cfg(feature = "jflap")]
mod elements;
#[cfg(feature = "jflap")]
mod expression;
#[cfg(feature = "jflap")]
mod labels;
mod opening;
#[cfg(feature = "jflap")]
mod read;
#[cfg(feature = "jflap")]
mod version7;
#[cfg(feature = "jflap")]
mod version8;
#[cfg(feature = "jflap")]
mod write;
#[cfg(feature = "jflap")]
mod xml;

#[cfg(not(feature = "jflap"))]
pub(super) use disabled::{read, write};
pub(super) use opening::{declared_encoding, opens};
#[cfg(feature = "jflap")]
pub(super) use {read::read, write::write};
