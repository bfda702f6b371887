//! Dialects, look-around, Boolean operators and counts.

mod cases;
mod dialects;
mod globs;
mod legacy;
mod limits;
mod oracle;
mod random;

use mata_core::Budget;
use mata_parse::chars::CharNfa;
use mata_parse::regex::{Dialect, RegexOptions};
use mata_regex::{Pattern, compile};

/// Whether a text is a witness, given which of two patterns have it.
type Wanted = fn(bool, bool) -> bool;

fn options(dialect: Dialect) -> RegexOptions {
    RegexOptions::new().with_dialect(dialect)
}

fn read(pattern: &str, options: &RegexOptions) -> Pattern {
    let read = Pattern::with_options(pattern, options, &Budget::new());
    read.unwrap_or_else(|error| panic!("{pattern}: {error}"))
}

fn runs(automaton: &CharNfa, text: &str) -> bool {
    let word: Option<Vec<_>> = text
        .chars()
        .map(|it| automaton.classes().symbol(it))
        .collect();
    word.is_some_and(|word| mata_algos::accepts(automaton.nfa(), &word))
}

/// The answer of the matcher, which has to be that of the automaton.
fn accepts(pattern: &str, options: &RegexOptions, text: &str) -> bool {
    let answer = read(pattern, options).accepts(text);
    let automaton = compile(pattern, options, &Budget::new()).unwrap();
    assert_eq!(runs(&automaton, text), answer, "{pattern} on {text:?}");
    answer
}
