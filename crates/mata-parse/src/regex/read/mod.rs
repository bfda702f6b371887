//! From the text of a pattern, in any dialect, to a term.
//!
//! The Unicode tables are those of regex-syntax. Its reader is for a dialect of its own, in which
//! `\<`, `[a&&b]`, `a{1, 3}` and `\d` mean other things, and its tree has no look-around. So the
//! characters are read here, in one pass and with an explicit stack of open groups.

mod anchors;
mod atomic;
mod class;
mod cursor;
mod escape;
mod opening;
mod parser;
mod repetition;
mod stack;

use mata_core::Budget;

use self::parser::Parser;
use super::error::{OPERATION, RegexError, RegexErrorKind};
use super::options::{Dialect, RegexOptions, Repetitions};
use super::terms::{TermId, Terms};

impl Terms {
    /// The term for the whole texts that `pattern` stands for. `options` have this universe.
    pub fn parse(
        &mut self,
        pattern: &str,
        options: &RegexOptions,
        repetitions: Repetitions,
        budget: &Budget,
    ) -> Result<TermId, RegexError> {
        let parsed = Parser::new(
            self,
            pattern,
            options,
            repetitions,
            &mut budget.meter(OPERATION),
        )
        .run();
        parsed.map_err(|error| with_advice(error, pattern, options, budget).in_pattern(pattern))
    }
}

/// Names the dialects that read a pattern which RE2 does not.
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
    if !is_of_syntax || options.dialect() != Dialect::Re2 {
        return error;
    }
    let reads_it = |&&dialect: &&Dialect| {
        let options = options.clone().with_dialect(dialect);
        let mut terms = Terms::new(options.universe);
        dialect != Dialect::Re2
            && terms
                .parse(pattern, &options, Repetitions::Counted, budget)
                .is_ok()
    };
    match &Vec::from_iter(Dialect::ALL.iter().filter(reads_it).map(|it| it.name()))[..] {
        [] => error,
        [only] => error.and(&format!("the dialect {only} reads this pattern")),
        [others @ .., last] => error.and(&format!(
            "the dialects {} and {last} read this pattern",
            others.join(", ")
        )),
    }
}
