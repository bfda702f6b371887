//! Finite automata whose letters are vectors of bits.
//!
//! Each bit of the vector is a [`Track`]. Write a word with one column for each letter, and a track
//! is one row. So one word can spell several numbers at once, here x = 6 and y = 2 with the lowest
//! bit first:
//!
//! | track | letter 0 | letter 1 | letter 2 |
//! |---|---|---|---|
//! | x | 0 | 1 | 1 |
//! | y | 0 | 1 | 0 |
//!
//! In code, a letter is the list of its tracks that are 1. This word is `[[], [x, y], [x]]`.
//!
//! With n tracks there are 2ⁿ letters. A [`TrackDfa`] never lists them: it reads a letter one bit
//! at a time, and skips the tracks that do not matter. Give each variable of a formula a track, and
//! an automaton can accept the values that satisfy it. "And" and "or" are then a
//! [`product`](TrackDfa::product), "not" is the [`complement`](TrackDfa::complement), and "there is
//! a y" is to [`project`](TrackDfa::project) y away. That is how logics such as WS1S and Presburger
//! arithmetic are decided.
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
