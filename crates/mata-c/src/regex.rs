//! Automata from regexes.

use mata::chars::Universe;
use mata::regex::{Dialect, Flag, Matching, RegexOptions};
use mata::{Automaton, ReadOptions};

use crate::boundary::arrays::{MataBytes, MataString};
use crate::boundary::handles::{Out, Shared, put};
use crate::boundary::status::{MataStatus, call, invalid};
use crate::budget::{MataBudget, limits};
use crate::nfa::MataNfa;

/// A flag of `mata_regex`: the pattern and the words are bytes, not Unicode.
pub const MATA_REGEX_BYTES: u32 = 1;
/// A flag of `mata_regex`: accept the words that have a match anywhere.
pub const MATA_REGEX_SEARCH: u32 = 2;
/// A flag of `mata_regex`: ignore case.
pub const MATA_REGEX_IGNORE_CASE: u32 = 4;
/// A flag of `mata_regex`: `&` is intersection, and `~` is complement.
pub const MATA_REGEX_BOOLEAN: u32 = 8;

/// The automaton of the words that `pattern` matches whole. Its symbols are code points, or bytes.
/// The optional `dialect` is "re2", which is the default, "pcre", "python", "js", "js-legacy",
/// "glob" or "path-glob".
#[unsafe(no_mangle)]
pub extern "C" fn mata_regex(
    pattern: MataBytes,
    dialect: MataString,
    flags: u32,
    budget: Option<&MataBudget>,
    out: Out<Shared<MataNfa>>,
) -> MataStatus {
    let compiled = || {
        if flags >= 2 * MATA_REGEX_BOOLEAN {
            return Err(invalid(format_args!("{flags} has an unknown flag")));
        }
        let (has, budget) = (|flag| flags & flag != 0, limits(budget));
        let mut options = RegexOptions::new()
            .with_dialect(dialect.one_of("dialect", Dialect::ALL, Dialect::name)?)
            .with_boolean(has(MATA_REGEX_BOOLEAN));
        if has(MATA_REGEX_SEARCH) {
            options = options.with_matching(Matching::Search);
        }
        if has(MATA_REGEX_IGNORE_CASE) {
            options = options.with_flag(Flag::IgnoreCase);
        }
        let pattern = if has(MATA_REGEX_BYTES) {
            options = options.with_universe(Universe::Bytes);
            pattern
                .bytes("pattern")?
                .iter()
                .copied()
                .map(char::from)
                .collect()
        } else {
            pattern.text("pattern")?.to_owned()
        };
        let classes = Automaton::try_from(mata::regex::compile(&pattern, &options, budget)?)?;
        Ok(classes
            .to_code_points(&ReadOptions::new(), budget)?
            .into_nfa())
    };
    call(|| put(out, || compiled().map(Shared::of)))
}
