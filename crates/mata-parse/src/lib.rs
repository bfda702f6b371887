//! Finite automata to and from text: regexes, .mata files and the other [`Format`]s.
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
//!
//! # Features
//!
//! Each of these brings in a library that only some inputs need. All are on by default.
//!
//! | feature | for | library |
//! |---|---|---|
//! | `jflap` | reading and writing [`Format::Jflap`] | quick-xml |
//! | `json` | rule lists in [JSON](regex::RuleFormat::Json) | serde_json |
//! | `unicode-names` | `\N{name}` in [Python's regexes](regex::Dialect::Python) | unicode_names2 |
//!
//! The API is the same without them, and an input that needs one gets an error that names it.
//! Without `json`, that is any rule list in which a line starts as JSON would, with `"` or `["` for
//! example, unless its format is stated as [plain](regex::RuleFormat::Plain).

#![forbid(unsafe_code)]

// Each folder uses only those after it: formats, regex, model, text.
mod formats;
mod model;
pub mod regex;
mod text;

/// Shared with mata-py and mata-c, and not a part of the API.
#[doc(hidden)]
pub use formats::dot::{LibmataLayout, StyledPicture};
pub use formats::format::Format;
/// Shared with mata-tracks, and not a part of the API.
#[doc(hidden)]
pub use formats::guarded;
pub use formats::output::{WriteError, Written};
pub use formats::reader::{Reader, read_nfa};
pub use model::align::align;
pub use model::automaton::{Automaton, Tapes};
pub use model::builder::AutomatonBuilder;
pub use model::chars;
pub use model::legend::{
    AlphabetError, BitVector, Legend, LegendKind, Letter, LetterSet, Letters, NameMeaning,
};
pub use model::options::{DotLabels, Numbering, ReadOptions};
/// Shared with mata-py, and not a part of the API.
#[doc(hidden)]
pub use model::sketch;
pub use text::atomic::write_atomically;
pub use text::contents::{read_file, read_stream};
pub use text::decode::{Encoding, Text, decode};
pub use text::error::{ParseError, ParseErrorKind, Warning};
pub use text::limits::ReadLimits;
