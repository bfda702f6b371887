//! The automata that Walnut keeps as .txt.
//!
//! ```text
//! msd_2 {0, 1}    the digits of each track: a number system, or a set
//! 0 1             a state and its output, which is 1 if it is final; the first is initial
//! 0 * -> 0        a digit for each track, or `*` for any, and then the targets
//! ```
//!
//! A letter is named as in Walnut's pictures: `1` on one track, and `[0,1]` on several.

mod lines;
mod read;
mod tracks;

pub(super) use lines::opens;
pub(super) use read::read;
