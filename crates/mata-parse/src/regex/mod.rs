//! Regular expressions in the [`Dialect`] of RE2, PCRE, Python or JavaScript, to and from automata.
//! Globs are read too.
//!
//! ```
//! use mata_core::Budget;
//! use mata_parse::regex::{RegexOptions, compile, to_pattern};
//!
//! let budget = Budget::new();
//! let name = compile(r"\pL{50}", &RegexOptions::new(), &budget)?;
//! assert_eq!(name.nfa().delta().num_transitions(), 50);
//!
//! let number = compile("[0-9][0-9]*|", &RegexOptions::new(), &budget)?;
//! assert_eq!(to_pattern(number.nfa(), number.classes(), &budget)?, r"\d*");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod error;
mod meaning;
mod nfa;
mod options;
mod read;
mod rules;
/// Shared with mata-regex and mata-solve, and not a part of the API.
#[doc(hidden)]
pub mod terms;
/// Shared with mata-regex, and not a part of the API.
#[doc(hidden)]
pub mod utf16;
mod warning;
mod write;

use mata_core::Budget;

pub use error::{RegexError, RegexErrorKind};
pub use options::{Dialect, Flag, Matching, RegexOptions};
pub use read::warnings;
/// Shared with mata, and not a part of the API.
#[doc(hidden)]
pub use rules::{List, Purpose};
pub use rules::{Rule, RuleFormat, read_rules, read_rules_as};
pub use warning::RegexWarning;
pub use write::{to_pattern, to_pattern_with};

use self::terms::{Repetitions, Terms};
use crate::model::chars::CharNfa;

/// The automaton of `pattern`: trimmed, without epsilons, and with about one state for each
/// character that the pattern reads. Its symbols are the classes of characters that the pattern
/// tells apart.
///
/// ```
/// use mata_core::Budget;
/// use mata_parse::regex::{RegexOptions, compile};
///
/// let name = compile("[a-z][a-z0-9]*", &RegexOptions::new(), &Budget::new())?;
/// // The classes are the letters, the digits, and all other characters.
/// assert_eq!(name.classes().num_classes(), 3);
/// assert_eq!(name.classes().symbol('a'), name.classes().symbol('z'));
/// assert_eq!(name.nfa().num_states(), 2);
/// # Ok::<(), mata_parse::regex::RegexError>(())
/// ```
///
/// # Errors
/// If the pattern is faulty, or a limit is reached. Also if it has `&`, `~`, an alphabet, or
/// look-around that sees more than one character. Those need `Pattern` in mata-regex, or `Language`
/// in mata.
pub fn compile(
    pattern: &str,
    options: &RegexOptions,
    budget: &Budget,
) -> Result<CharNfa, RegexError> {
    let mut terms = Terms::new(options.universe);
    let root = terms.parse(pattern, options, Repetitions::Unrolled, budget)?;
    let classes = terms.classes(&[root]);
    let compiled = terms
        .to_nfa(root, &classes, options.max_size, budget)
        .and_then(|nfa| {
            let message = "&, ~, an alphabet, a negated rule and look-around past one character need a Pattern or a Language";
            nfa.ok_or_else(|| RegexError::new(RegexErrorKind::Unsupported, None, message))
        });
    let nfa = compiled.map_err(|error| error.in_pattern(pattern))?;
    Ok(terms.over_characters(CharNfa::new(nfa, classes), budget)?)
}
