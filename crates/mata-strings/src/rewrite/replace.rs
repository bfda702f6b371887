//! The replace functions of the SMT-LIB theory of strings, as transducers.

use mata_algos::single_word;
use mata_core::{Alphabet, Budget, Nfa, Symbol};

use super::{RewriteOptions, rewrite};
use crate::transducer::{Transducer, TransducerError};

/// `str.replace`: the two-tape transducer from each word over `alphabet` to that word with the
/// first occurrence of `pattern` replaced. An empty pattern occurs at the start.
///
/// ```
/// use mata_core::{Alphabet, Budget, Symbol};
/// use mata_strings::replace;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let (ascii, budget) = (Alphabet::integers(128), Budget::new());
/// let first = replace(&word("a"), &word("o"), &ascii, &budget)?;
/// assert_eq!(first.apply(&word("banana"), &budget)?, Some(word("bonana")));
/// # Ok::<(), mata_strings::TransducerError>(())
/// ```
pub fn replace(
    pattern: &[Symbol],
    replacement: &[Symbol],
    alphabet: &Alphabet,
    budget: &Budget,
) -> Result<Transducer, TransducerError> {
    replace_re(&single_word(pattern), replacement, alphabet, budget)
}

/// `str.replace_all`: like [`replace`], for every occurrence from left to right that does not
/// overlap a replaced one. An empty pattern changes nothing.
///
/// ```
/// use mata_core::{Alphabet, Budget, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let (unicode, budget) = (Alphabet::integers(0x30000), Budget::new());
/// let escape = mata_strings::replace_all(&word("<"), &word("&lt;"), &unicode, &budget)?;
/// assert!(escape.accepts(&[word("a<<b"), word("a&lt;&lt;b")], &budget)?);
/// # Ok::<(), mata_strings::TransducerError>(())
/// ```
pub fn replace_all(
    pattern: &[Symbol],
    replacement: &[Symbol],
    alphabet: &Alphabet,
    budget: &Budget,
) -> Result<Transducer, TransducerError> {
    replace_re_all(&single_word(pattern), replacement, alphabet, budget)
}

/// `str.replace_re`: like [`replace`], for the leftmost match of `pattern`, and the shortest one
/// there. If `pattern` accepts the empty word, that matches at the start.
///
/// ```
/// use mata_algos::{plus, single_word};
/// use mata_core::{Alphabet, Budget, Symbol};
/// use mata_strings::replace_re;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let (ascii, budget) = (Alphabet::integers(128), Budget::new());
/// let first = replace_re(&plus(&single_word(&word("an"))), &word("-"), &ascii, &budget)?;
/// assert_eq!(first.apply(&word("banana"), &budget)?, Some(word("b-ana")));
/// # Ok::<(), mata_strings::TransducerError>(())
/// ```
pub fn replace_re(
    pattern: &Nfa,
    replacement: &[Symbol],
    alphabet: &Alphabet,
    budget: &Budget,
) -> Result<Transducer, TransducerError> {
    let options = RewriteOptions::new()
        .with_shortest_match(true)
        .with_first_only(true);
    rewrite(pattern, replacement, alphabet, &options, budget)
}

/// `str.replace_re_all`: like [`replace_all`], for each leftmost and shortest match of `pattern`
/// that is not empty.
///
/// ```
/// use mata_algos::{single_word, star};
/// use mata_core::{Alphabet, Budget, Symbol};
/// use mata_strings::replace_re_all;
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let (ascii, budget) = (Alphabet::integers(128), Budget::new());
/// let all = replace_re_all(&star(&single_word(&word("an"))), &word("-"), &ascii, &budget)?;
/// assert_eq!(all.apply(&word("banana"), &budget)?, Some(word("b--a")));
/// # Ok::<(), mata_strings::TransducerError>(())
/// ```
pub fn replace_re_all(
    pattern: &Nfa,
    replacement: &[Symbol],
    alphabet: &Alphabet,
    budget: &Budget,
) -> Result<Transducer, TransducerError> {
    let mut options = RewriteOptions::new().with_shortest_match(true);
    options.skips_empty = true;
    rewrite(pattern, replacement, alphabet, &options, budget)
}
