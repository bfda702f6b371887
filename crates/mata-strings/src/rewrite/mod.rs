//! Transducers that replace the matches of a pattern.
//!
//! `marked.rs` makes one automaton of the pattern and its contexts, and `rewriter.rs` turns that into
//! the transducer. The replace functions of SMT-LIB are four ways to call them.

mod marked;
mod options;
mod replace;
mod rewriter;
mod sets;

pub use options::RewriteOptions;
pub use replace::{replace, replace_all, replace_re, replace_re_all};

use mata_core::{Alphabet, Budget, Nfa, Symbol};

use crate::transducer::{Cause, LETTERS, Transducer, TransducerError};

/// The two-tape transducer from each word over `alphabet` to that word with the matches of `pattern`
/// replaced. It has one path for each input.
///
/// From left to right, it takes the first place where a match starts, and there the longest match.
/// The search goes on at the end of that match. An empty match inserts the replacement, at most once
/// at a place. The `options` add contexts, and choose other matches.
///
/// ```
/// use mata_algos::{plus, single_word, word_set};
/// use mata_core::{Alphabet, Budget, Symbol};
/// use mata_strings::{RewriteOptions, rewrite};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let (ascii, budget) = (Alphabet::integers(128), Budget::new());
/// let number = plus(&word_set(('0'..='9').map(|digit| [digit.into()])));
///
/// let options = RewriteOptions::new().not_followed_by(&single_word(&word("%")));
/// let hide = rewrite(&number, &word("N"), &ascii, &options, &budget)?;
/// assert_eq!(hide.apply(&word("a123b 5%"), &budget)?, Some(word("aNb 5%")));
/// # Ok::<(), mata_strings::TransducerError>(())
/// ```
#[doc(alias = "cdrewrite")]
pub fn rewrite(
    pattern: &Nfa,
    replacement: &[Symbol],
    alphabet: &Alphabet,
    options: &RewriteOptions,
    budget: &Budget,
) -> Result<Transducer, TransducerError> {
    let highest = alphabet.ranges().last().map(|range| *range.end());
    if (replacement.iter().chain(&highest)).any(|symbol| !LETTERS.contains(symbol)) {
        return Err(Cause::ReservedSymbol.into());
    }
    let matches = marked::matches(pattern, alphabet, options, budget)?;
    let rewriter = rewriter::Rewriter::new(&matches, replacement, alphabet, options, budget);
    Ok(rewriter.transducer()?)
}
