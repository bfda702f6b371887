//! What kind of token a word is. Known names are looked up first, and never come here.

use pest_derive::Parser;

#[derive(Parser)]
#[grammar = "smtlib/words.pest"]
struct Words;

pub(crate) fn kind(word: &[u8]) -> Option<Rule> {
    let parsed = mata_parse::parse::<Words, _>(Rule::word, str::from_utf8(word).ok()?);
    Some(parsed.ok()??.as_rule())
}
