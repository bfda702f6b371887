//! From the text of a pattern, in any dialect, to a term.
//!
//! The Unicode tables are those of regex-syntax. Its reader is for a dialect of its own, in which
//! `\<`, `[a&&b]`, `a{1, 3}` and `\d` mean other things, and its tree has no look-around. So the
//! characters are read here, in one pass and with an explicit stack of open groups.

mod ambiguities;
mod anchors;
mod atomic;
mod captures;
mod class;
mod cursor;
mod escape;
mod glob;
mod legacy;
mod opening;
mod parser;
mod repetition;
mod stack;

use mata_core::{Budget, LimitError};

use self::glob::GlobParser;
use self::parser::Parser;
use super::error::{OPERATION, RegexError, RegexErrorKind};
use super::options::{Dialect, RegexOptions, Repetitions};
use super::terms::{TermId, Terms};
use super::warning::{Cause, RegexWarning};

impl Terms {
    /// Reads `pattern`, and returns the term for the whole texts that it stands for. `options` must
    /// have the universe of this store.
    pub fn parse(
        &mut self,
        pattern: &str,
        options: &RegexOptions,
        repetitions: Repetitions,
        budget: &Budget,
    ) -> Result<TermId, RegexError> {
        Ok(read(self, pattern, options, repetitions, budget)?.0)
    }
}

/// The places in `pattern` that another engine, or a later release of its own, reads differently.
/// Only the first of each kind is listed. A pattern that is refused has none.
///
/// ```
/// use mata_core::Budget;
/// use mata_parse::regex::{RegexOptions, warnings};
///
/// let found = warnings("[a-z&&[^aeiou]]", &RegexOptions::new(), &Budget::new())?;
/// assert!(found[0].message().contains("Java"));
/// assert_eq!((found.len(), found[0].span()), (1, 4..6));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
pub fn warnings(
    pattern: &str,
    options: &RegexOptions,
    budget: &Budget,
) -> Result<Vec<RegexWarning>, LimitError> {
    if options.alphabet.is_none() && !ambiguities::may_have_any(pattern, options.dialect()) {
        return Ok(Vec::new());
    }
    let mut terms = Terms::new(options.universe);
    match read(&mut terms, pattern, options, Repetitions::Counted, budget) {
        Ok((_, found)) => Ok(found.into_iter().map(|it| it.in_text(pattern, 0)).collect()),
        Err(error) => error.limit_error().cloned().map_or(Ok(Vec::new()), Err),
    }
}

fn read(
    terms: &mut Terms,
    pattern: &str,
    options: &RegexOptions,
    repetitions: Repetitions,
    budget: &Budget,
) -> Result<(TermId, Vec<RegexWarning>), RegexError> {
    let mut meter = budget.meter(OPERATION);
    let parsed = match options.dialect().is_glob() {
        true => GlobParser::new(terms, pattern, options, &mut meter).run(),
        false => Parser::new(terms, pattern, options, repetitions, &mut meter).run(),
    };
    let (term, warnings) =
        parsed.map_err(|error| with_advice(error, pattern, options, budget).in_pattern(pattern))?;
    let Some(alphabet) = &options.alphabet else {
        return Ok((term, warnings));
    };
    if let Some(wide) = alphabet.iter().find(|&it| it > options.universe.last()) {
        let message = format!("the alphabet has {wide:?}, which is no byte");
        return Err(RegexError::new(RegexErrorKind::Syntax, None, message).in_pattern(pattern));
    }
    Ok((terms.restricted_to(term, alphabet), warnings))
}

/// Adds to `error` the other dialects that would read the pattern, if RE2 refused it, or JavaScript
/// with its `u` flag did.
fn with_advice(
    error: RegexError,
    pattern: &str,
    options: &RegexOptions,
    budget: &Budget,
) -> RegexError {
    let is_of_syntax = matches!(
        error.kind(),
        RegexErrorKind::Syntax | RegexErrorKind::Unsupported
    );
    let others: &[_] = match options.dialect() {
        Dialect::Re2 if is_of_syntax => &[Dialect::Pcre, Dialect::Python, Dialect::Js],
        Dialect::Js if is_of_syntax => &[Dialect::JsLegacy],
        _ => return error,
    };
    let reads_it = |&&dialect: &&Dialect| {
        let options = options.clone().with_dialect(dialect);
        let (mut terms, mut meter) = (Terms::new(options.universe), budget.meter(OPERATION));
        let parser = Parser::new(
            &mut terms,
            pattern,
            &options,
            Repetitions::Counted,
            &mut meter,
        );
        // A dialect that only takes an unknown escape for its letter does not count.
        (parser.run()).is_ok_and(|it| it.1.iter().all(|it| it.cause() != Cause::LetterEscape))
    };
    match &Vec::from_iter(others.iter().filter(reads_it).map(|it| it.name()))[..] {
        [] => error,
        [only] => error.and(&format!("the dialect {only} reads this pattern")),
        [others @ .., last] => error.and(&format!(
            "the dialects {} and {last} read this pattern",
            others.join(", ")
        )),
    }
}
