//! What a string solver needs from automata: lengths, noodles, stabilization and transducers.
//!
//! A string solver looks for words that satisfy equations such as `x·y = z`, where the word of each
//! variable has to be in a regular language.
//!
//! | tool | what it is | start from |
//! |---|---|---|
//! | lengths | the lengths that the words of a language have | [`lengths`], [`word_of_length`] |
//! | noodles | A *noodle* is one way to split an equation's word among its variables, with a language for each piece. | [`noodlify`] |
//! | stabilization | It solves a system of equations, by narrowing the languages of the variables with noodles until they fit together. | [`WordEquations`] |
//! | transducers | A *transducer* is an automaton that reads several words, each on its own *tape*. With two it turns an input into an output, as a replacement does. | [`Transducer`], [`rewrite`], [`replace_all`] |
//! | UTF-8 | from an automaton over characters to one over bytes, and back | [`encode_utf8`], [`decode_utf8`] |
//!
//! Everything here is built on [`Nfa`] and the algorithms of `mata-algos`, and takes automata with
//! epsilons and useless states.
//!
//! ```
//! use mata_algos::{single_word, star};
//! use mata_core::Budget;
//! use mata_strings::{lengths, noodlify};
//!
//! // In x y = z, with z = "aaaa" and x, y in (aa)*, x has 0, 2 or 4 letters.
//! let even = star(&single_word(&['a'.into(); 2]));
//! let z = single_word(&['a'.into(); 4]);
//! let mut found = Vec::new();
//! for noodle in noodlify(&[&even, &even], &[&z], &Budget::new())? {
//!     found.push(lengths(noodle?.pieces()[0].nfa()).to_string());
//! }
//! assert_eq!(found, ["{0}", "{2}", "{4}"]);
//! # Ok::<(), mata_core::LimitError>(())
//! ```

#![forbid(unsafe_code)]

mod lengths;
mod lists;
mod noodles;
mod rewrite;
mod short_words;
mod stabilization;
mod transducer;
mod utf8;

pub use lengths::{Lengths, Progression, lengths, try_lengths};
pub use noodles::{Noodle, Noodles, Piece, SegmentError, Segmentation, noodlify};
pub use rewrite::{RewriteOptions, replace, replace_all, replace_re, replace_re_all, rewrite};
pub use short_words::{is_only_empty_word, one_symbol_words, try_word_of_length, word_of_length};
pub use stabilization::{Stabilization, StableCase, WordEquations, WordVariable};
pub use transducer::{NewTape, TapeTransition, Transducer, TransducerBuilder, TransducerError};
pub use utf8::{decode_utf8, encode_utf8};
#[doc(hidden)]
pub use {noodles::noodlify_like_libmata, transducer::WideTransducer};

use std::borrow::Cow;

use mata_core::{Budget, LimitError, Nfa};

/// The automaton itself if it has no epsilons, else one without them.
fn epsilon_free<'a>(nfa: &'a Nfa, budget: &Budget) -> Result<Cow<'a, Nfa>, LimitError> {
    match nfa.has_epsilon() {
        true => mata_algos::try_remove_epsilon(nfa, budget).map(Cow::Owned),
        false => Ok(Cow::Borrowed(nfa)),
    }
}

/// Runs the budgeted form of an operation without limits, where only 32-bit ids can run out.
#[track_caller]
fn unlimited<T>(operation: impl FnOnce(&Budget) -> Result<T, LimitError>) -> T {
    operation(&Budget::new()).unwrap_or_else(|error| panic!("{error}"))
}
