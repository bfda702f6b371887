//! Finite automata whose letters have one bit for each of many tracks.
//!
//! A [`TrackDfa`] reads a letter one bit at a time and skips the tracks that do not matter, so its
//! size does not grow with the number of letters. With a track for each variable, products are
//! connectives and projections are quantifiers, which makes a decision procedure.
//!
//! ```
//! use mata_core::Budget;
//! use mata_tracks::{Padding, TrackDfa, TrackNames};
//!
//! let (budget, mut names) = (Budget::new(), TrackNames::new());
//! let [x, y] = ["x", "y"].map(|it| names.track(it));
//! // x = 3y in binary, lowest bit first. The state is the carry, or none once a bit was wrong.
//! let read = |carry: &Option<i32>, track, bit| match (track == x, i32::from(bit)) {
//!     (true, bit) => Some((*carry)? - bit),
//!     (false, bit) => Some((*carry)? + 3 * bit).filter(|it| it % 2 == 0).map(|it| it / 2),
//! };
//! let triple = TrackDfa::explore(&[x, y], Some(0), read, |it| *it == Some(0), &budget)?;
//! let multiples = triple.project(&[y], Padding::Trailing, &budget)?;
//! assert_eq!(multiples.num_states(), 3);
//! assert_eq!(multiples.complement().shortest_word(), Some(vec![vec![x]]));
//! # Ok::<(), mata_core::LimitError>(())
//! ```

#![forbid(unsafe_code)]

mod dfa;
mod explicit;
mod explore;
mod graph;
mod minimize;
mod product;
mod project;
#[cfg(feature = "formats")]
mod read;
mod rename;
mod subsets;
mod track;
mod witness;
#[cfg(feature = "formats")]
mod write;

pub use dfa::TrackDfa;
pub use project::Padding;
pub use track::{Track, TrackNames};
