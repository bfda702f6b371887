//! From an automaton to a pattern.
//!
//! [`eliminate`] removes the states one by one, and builds a [`term`] for the paths through them.
//! The constructors in [`sequence`] and [`simplify`] keep that term short as it grows. Then
//! [`periods`] finds stretches to write with a count, and [`mod@print`] makes the text.

mod counts;
mod eliminate;
mod periods;
mod print;
mod sequence;
mod sets;
mod simplify;
mod term;

use mata_core::{Budget, LimitError, Nfa};

use self::eliminate::{Aim, term_of};
use self::sets::SetWriter;
use super::options::{Dialect, RegexOptions};
use crate::model::chars::CharClasses;

const OPERATION: &str = "conversion to a regex";

/// A pattern for the words of `nfa`, whose symbols stand for `classes`.
///
/// [`compile`](super::compile) and RE2 read it back to the same language, as a match of the whole
/// word in the same universe, if it is within their limits on size. A smaller automaton mostly
/// gives a shorter pattern.
///
/// ```
/// use mata_core::{Budget, Nfa};
/// use mata_parse::chars::{CharClasses, CharSet, Universe};
/// use mata_parse::regex::to_pattern;
///
/// let classes = CharClasses::new(Universe::Unicode, &[CharSet::from('0'..='9'), '-'.into()]);
/// let (digit, minus) = (classes.symbol('0').unwrap(), classes.symbol('-').unwrap());
/// let mut nfa = Nfa::new();
/// nfa.add_transition(0, minus, 1);
/// nfa.add_transition(1, digit, 2);
/// nfa.add_transition(2, digit, 2);
/// nfa.add_initial(0);
/// nfa.add_final(2);
/// assert_eq!(to_pattern(&nfa, &classes, &Budget::new())?, r"-\d+");
/// # Ok::<(), mata_core::LimitError>(())
/// ```
pub fn to_pattern(nfa: &Nfa, classes: &CharClasses, budget: &Budget) -> Result<String, LimitError> {
    to_pattern_with(nfa, classes, &RegexOptions::new(), budget)
}

/// [`to_pattern`] in the dialect of `options`, with `&` and `~` escaped if the options make them
/// operators. No other option counts. For a dialect of globs, the result is a regex of RE2.
///
/// ```
/// use mata_core::Budget;
/// use mata_parse::regex::{Dialect, RegexOptions, compile, to_pattern_with};
///
/// let (python, budget) = (RegexOptions::new().with_dialect(Dialect::Python), Budget::new());
/// let number = compile(r"\d+", &RegexOptions::new(), &budget)?;
/// // In Python, \d would also match the digits of other scripts.
/// assert_eq!(to_pattern_with(number.nfa(), number.classes(), &python, &budget)?, "[0-9]+");
/// # Ok::<(), mata_parse::regex::RegexError>(())
/// ```
pub fn to_pattern_with(
    nfa: &Nfa,
    classes: &CharClasses,
    options: &RegexOptions,
    budget: &Budget,
) -> Result<String, LimitError> {
    let find = |aim| {
        term_of(
            nfa,
            classes,
            SetWriter::new(classes.universe(), options),
            aim,
            budget.meter(OPERATION),
        )
    };
    let mut found = find(Aim::Short)?;
    if found.0.depth(found.1) > max_depth(options.dialect()) {
        drop(found);
        found = find(Aim::Shallow)?;
    }
    print::pattern(&found.0, found.1, &mut budget.meter(OPERATION))
}

/// The deepest nesting of groups that is wanted in this dialect. A deeper pattern is built again,
/// with the aim of being shallow.
fn max_depth(dialect: Dialect) -> usize {
    match dialect {
        // PCRE2 stops at 250, and Python runs out of stack at about twice that.
        Dialect::Pcre | Dialect::Python => 250,
        // Well within our own limit.
        _ => 1000,
    }
}
