//! From an automaton to a pattern.

mod counts;
mod eliminate;
mod periods;
mod print;
mod sequence;
mod simplify;
mod term;

use mata_core::{Budget, LimitError, Nfa};

use self::eliminate::{Aim, term_of};
use super::meaning::Mode;
use super::options::{Dialect, Flags, RegexOptions};
use crate::model::chars::notation::Notation;
use crate::model::chars::{CharClasses, Universe};

const OPERATION: &str = "conversion to a regex";

/// A pattern for the words of `nfa`, whose symbols stand for `classes`.
///
/// [`compile`](super::compile) and RE2 read it back to the same language, as a match of the whole
/// word in the same universe, if it is within their limits on size. A smaller automaton mostly gives
/// a shorter pattern.
pub fn to_pattern(nfa: &Nfa, classes: &CharClasses, budget: &Budget) -> Result<String, LimitError> {
    to_pattern_with(nfa, classes, &RegexOptions::new(), budget)
}

/// [`to_pattern`] in the dialect of `options`, and with `&` and `~` escaped if those have them for
/// operators. No other option counts.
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
            notation(classes.universe(), options),
            aim,
            budget.meter(OPERATION),
        )
    };
    let mut found = find(Aim::Short)?;
    if found.0.depth(found.1) > most_nested(options.dialect()) {
        drop(found);
        found = find(Aim::Shallow)?;
    }
    print::pattern(&found.0, found.1, &mut budget.meter(OPERATION))
}

/// Groups that nest deeper are avoided where that is possible.
fn most_nested(dialect: Dialect) -> usize {
    match dialect {
        // Well within our own limit.
        Dialect::Re2 | Dialect::Js => 1000,
        // PCRE2 stops at 250, and Python runs out of stack at about twice that.
        Dialect::Pcre | Dialect::Python => 250,
    }
}

fn notation(universe: Universe, options: &RegexOptions) -> Notation {
    let (dialect, mut notation) = (options.dialect(), Notation::new(universe));
    let mode = Mode {
        dialect,
        universe,
        flags: Flags::default(),
    };
    let meanings = [
        mode.line_ends(),
        mode.shorthand('d'),
        mode.shorthand('w'),
        mode.shorthand('s'),
    ];
    for (name, meaning) in notation.names.iter_mut().zip(meanings) {
        name.0 = mode.signed(meaning, false);
    }
    if options.is_boolean() {
        notation.special = r"\.+*?()|[]{}^$&~";
    }
    match dialect {
        Dialect::Re2 | Dialect::Pcre => {}
        Dialect::Python => {
            notation.category = None;
            notation.code = |code| match code {
                ..=0xffff => format!(r"\u{code:04x}"),
                _ => format!(r"\U{code:08x}"),
            };
        }
        Dialect::Js => {
            // Its lines have four ends, which are no `\n`.
            notation.names[0].1 = if universe == Universe::Bytes {
                r"[\n\r]"
            } else {
                r"[\n\r\u2028\u2029]"
            };
            notation.category = Some(["{", "}"]);
            notation.code = |code| format!(r"\u{{{code:x}}}");
            notation.special_in_class = r"\[]^-";
        }
    }
    notation
}
