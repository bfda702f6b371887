//! What a string solver needs: lengths, noodles and transducers, and the files of transducers.

mod files;
mod named;

use mata_core::{Budget, Symbol};
use mata_parse::{Automaton, ReadOptions};
use mata_regex::Pattern;
pub use mata_strings::*;

pub use self::files::{transducer_from_automaton, transducer_to_automaton};
pub use self::named::NamedTransducer;
use crate::Error;

/// A transducer that replaces the matches of a regex: [`rewrite`] for a [`Pattern`].
///
/// Anchors and look-around see the text around a match. The transducer reads all the characters of
/// the pattern's universe, as their code points. The match is the longest one, as in POSIX,
/// whatever the order of the regex's alternatives.
///
/// ```
/// use mata::strings::{RewriteOptions, rewrite_regex};
/// use mata::{Budget, Pattern, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let (cat, budget) = (Pattern::new(r"\bcat\b")?, Budget::new());
/// let pets = rewrite_regex(&cat, &word("dog"), &RewriteOptions::new(), &budget)?;
/// assert_eq!(pets.apply(&word("cat, concatenate"), &budget)?, Some(word("dog, concatenate")));
/// # Ok::<(), mata::Error>(())
/// ```
pub fn rewrite_regex(
    pattern: &Pattern,
    replacement: &[Symbol],
    options: &RewriteOptions,
    budget: &Budget,
) -> Result<Transducer, Error> {
    let marked = Automaton::try_from(pattern.to_marked_automaton(budget)?)?;
    let marked = marked.to_code_points(&ReadOptions::new(), budget)?;
    let alphabet = pattern.universe().code_points();
    let options = options.clone().with_marked_pattern(true);
    Ok(rewrite(
        marked.nfa(),
        replacement,
        &alphabet,
        &options,
        budget,
    )?)
}

impl From<TransducerError> for Error {
    fn from(error: TransducerError) -> Self {
        match error.limit_error() {
            Some(limit) => limit.clone().into(),
            None => Self::usage(error.to_string()),
        }
    }
}
