//! What kind of token a word is. Known names are looked up first, and never come here.

use pest::Parser as _;
use pest_derive::Parser;

use crate::support::recursion::deeper;

#[derive(Parser)]
#[grammar = "smtlib/words.pest"]
struct Words;

pub(crate) fn kind(word: &[u8]) -> Option<Rule> {
    let word = str::from_utf8(word).ok()?;
    Some(
        deeper(|| Words::parse(Rule::word, word).ok())?
            .next()?
            .as_rule(),
    )
}
