//! Questions about regexes with look-around, Boolean operators and counts in the millions.
//!
//! A [`Pattern`] keeps its regex, and builds only as much of the automaton as a question needs,
//! which is often none. [`compile`] gives the whole automaton of any pattern.
//!
//! ```
//! use mata_regex::Pattern;
//!
//! let lines = Pattern::new(r"(.{1,50}\n){1,200}")?;
//! assert!(lines.is_subset(&Pattern::new("(?s).{1,10200}")?)?);
//! let too_long = lines.subset_counterexample(&Pattern::new("(?s).{1,10199}")?)?;
//! assert_eq!(too_long.map(|text| text.len()), Some(10200));
//! # Ok::<(), mata_parse::regex::RegexError>(())
//! ```

#![forbid(unsafe_code)]

// Each folder uses only those after it: pattern, decide, matching, unfold.
mod decide;
mod matching;
mod pattern;
mod unfold;

/// Shared with mata-solve, and not a part of the API.
#[doc(hidden)]
pub use pattern::on_terms;
pub use pattern::{Pattern, compile};
