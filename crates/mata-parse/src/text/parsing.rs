//! Running a pest grammar or a deep recursion, on a thread of any size.

use pest::error::ErrorVariant;
use pest::iterators::Pair;
use pest::{Parser, RuleType};

use super::error::{ParseError, ParseErrorKind};

/// pest gives up when under 64 KiB of stack remain. Our grammars do not recurse, and take less
/// than as much again.
const NEEDED_STACK: usize = 128 << 10;

/// What `rule` matches at the start of `text`, if anything.
///
/// # Errors
/// If pest stops for a reason of its own, which says nothing about the text.
pub(crate) fn parse<Grammar: Parser<Rule>, Rule: RuleType>(
    rule: Rule,
    text: &str,
) -> Result<Option<Pair<'_, Rule>>, ParseError> {
    let parsed = stacker::maybe_grow(NEEDED_STACK, 2 * NEEDED_STACK, || {
        Grammar::parse(rule, text).map_err(|error| error.variant)
    });
    match parsed {
        Ok(mut pairs) => Ok(pairs.next()),
        Err(ErrorVariant::ParsingError { .. }) => Ok(None),
        Err(stop) => {
            let message = format!("the parser stopped: {}", stop.message());
            Err(ParseError::new(ParseErrorKind::Limit, message))
        }
    }
}

/// Runs one level of a recursion whose depth the input decides, on more stack if little is left.
#[inline]
pub fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(NEEDED_STACK / 2, 8 * NEEDED_STACK, level)
}
