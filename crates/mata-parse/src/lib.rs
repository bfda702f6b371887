//! Finite automata to and from text: the .mata format, regexes and DOT.
//!
//! Text becomes an [`Automaton`]: an [`Nfa`](mata_core::Nfa) over small integers, with a
//! [`Legend`] that says what they stand for. A [`Reader`] reads several files into one legend, and
//! [`align`] moves automata from anywhere to one.
//!
//! ```
//! use mata_parse::Automaton;
//!
//! let automaton: Automaton = "
//!     @NFA-intervals
//!     %Initial start
//!     %Final word
//!     start [a-z] word
//!     word [a-z0-9] word"
//!     .parse()?;
//! // Letters, digits, and all other characters.
//! assert_eq!(automaton.legend().alphabet().len(), 3);
//! assert!(automaton.to_dot().contains("[0-9a-z]"));
//! # Ok::<(), mata_parse::ParseError>(())
//! ```

#![forbid(unsafe_code)]

mod atomic;
mod automaton;
mod bits;
pub mod chars;
mod decode;
mod error;
mod legend;
mod limits;
mod read;
pub mod regex;
mod write;

pub use atomic::write_atomically;
pub use automaton::{Automaton, Tapes};
pub use decode::{Encoding, Text, decode};
pub use error::{ParseError, ParseErrorKind, Warning};
pub use legend::{
    AlphabetError, BitVector, Legend, LegendKind, Letter, LetterSet, Letters, NameMeaning, align,
};
pub use limits::ReadLimits;
pub use read::{Numbering, ReadOptions, Reader, read_nfa};
