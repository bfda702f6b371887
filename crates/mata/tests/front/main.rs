//! The front door: fixtures, programs, languages and audits.

mod audit;
mod fixtures;
mod formats;
mod language;
mod letters;
mod programs;

use mata::Language;

fn regex(pattern: &str) -> Language {
    Language::from_regex(pattern).unwrap()
}

fn file(text: &str) -> Language {
    Language::from_mata(text).unwrap()
}

#[track_caller]
fn assert_same(left: &Language, right: &Language) {
    assert_eq!(left.equivalence_counterexample(right).unwrap(), None);
}
