//! A language as a regex, as text and as a file.

use std::path::Path;

use mata_algos as algos;
use mata_core::{Budget, Nfa};
use mata_parse::regex::{self, RegexOptions};
use mata_parse::{Automaton, Format, Written, write_atomically};

use super::Language;
use crate::Error;

/// A shorter pattern is within the default limits of reading, even as `a?b?c?` with a transition
/// for each pair of its items.
const SURELY_READABLE: usize = 2000;

/// [`Automaton::to_text`], after removing the epsilon transitions if `format` has none.
pub fn to_text(automaton: &Automaton, format: Format, budget: &Budget) -> Result<Written, Error> {
    if format.has_epsilons() || !automaton.nfa().has_epsilon() || automaton.tapes().is_some() {
        return Ok(automaton.to_text(format, budget)?);
    }
    let nfa = algos::try_remove_epsilon(automaton.nfa(), budget)?;
    Ok(automaton.with_nfa(nfa)?.to_text(format, budget)?)
}

impl Language {
    /// A regex for the language, in RE2's syntax.
    ///
    /// # Errors
    /// If its letters cannot be read as characters, and if the regex would be too large to read.
    pub fn to_regex(&self) -> Result<String, Error> {
        self.try_to_regex(&Budget::new())
    }

    /// [`to_regex`](Self::to_regex) within a budget: a regex can be exponentially longer.
    pub fn try_to_regex(&self, budget: &Budget) -> Result<String, Error> {
        self.to_regex_with(&RegexOptions::new(), budget)
    }

    /// [`try_to_regex`](Self::try_to_regex) in the dialect of `options`, and with `&` and `~`
    /// escaped if those have them for operators. No other option counts.
    pub fn to_regex_with(&self, options: &RegexOptions, budget: &Budget) -> Result<String, Error> {
        let Some(classes) = self.legend().classes() else {
            return self.over_characters(budget)?.to_regex_with(options, budget);
        };
        // No one automaton always gives the shortest pattern, so a few small ones compete.
        let mut trimmed = self.nfa().clone();
        algos::trim(&mut trimmed);
        let small = budget.capped(4 * trimmed.num_states() + 64);
        let reduced = algos::try_reduce(&trimmed, budget).ok();
        let quickly = algos::MinimizeOptions::new().with_method(algos::MinimizeMethod::Subsets);
        let minimal = algos::minimize_with(&trimmed, &quickly, &small).ok();
        let mut candidates: Vec<_> = [Some(trimmed), reduced, minimal]
            .into_iter()
            .flatten()
            .collect();
        candidates.sort_by_key(Nfa::num_states);
        candidates.dedup();
        let mut best = regex::to_pattern_with(&candidates[0], classes, options, budget)?;
        for nfa in &candidates[1..] {
            let enough = (1 << 20) + 1024 * best.len();
            let memory = budget.max_memory().map_or(enough, |max| max.min(enough));
            let pattern = regex::to_pattern_with(
                nfa,
                classes,
                options,
                &budget.clone().with_max_memory(memory),
            );
            best = pattern
                .ok()
                .filter(|it| it.len() < best.len())
                .unwrap_or(best);
        }
        if best.len() > SURELY_READABLE {
            let reading = RegexOptions::new().with_universe(classes.universe());
            check_readable(
                &best,
                reading
                    .with_dialect(options.dialect().as_written())
                    .with_boolean(options.is_boolean()),
                self.nfa(),
                budget,
            )?;
        }
        Ok(best)
    }

    /// The language as .mata text. [`Automaton::try_to_mata`] takes a budget.
    pub fn to_mata(&self) -> String {
        self.automaton.to_mata()
    }

    /// A picture in Graphviz's DOT language. [`Automaton::try_to_dot`] takes a budget.
    pub fn to_dot(&self) -> String {
        self.automaton.to_dot()
    }

    /// The language in `format`. Epsilon transitions are removed if the format has none.
    ///
    /// ```
    /// use mata::{Budget, Format, Language};
    ///
    /// let written = Language::from_regex("ab*")?.to_text(Format::Att, &Budget::new())?;
    /// assert_eq!(written.text(), "0\t1\t97\n1\t1\t98\n1\n");
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn to_text(&self, format: Format, budget: &Budget) -> Result<Written, Error> {
        to_text(&self.automaton, format, budget)
    }

    /// Writes a .mata file. A failure leaves the old file whole.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let text = self.automaton.try_to_mata(&Budget::new())?;
        let name = path.as_ref().to_string_lossy();
        let written = write_atomically(&path, text);
        written.map_err(|error| mata_parse::ParseError::from(error).with_file(name).into())
    }
}

/// Reads `pattern` under the default limits. An automaton that is itself past them raises them.
fn check_readable(
    pattern: &str,
    options: RegexOptions,
    nfa: &Nfa,
    budget: &Budget,
) -> Result<(), Error> {
    let size = options.max_size().max(2 * nfa.num_states());
    match regex::compile(pattern, &options.with_max_size(size), budget) {
        Ok(_) => Ok(()),
        Err(error) => Err(match error.limit_error() {
            Some(limit) => limit.clone().into(),
            None => Error::too_large(format!(
                "the regex has {} bytes, and is too large to be read again; write the automaton instead",
                pattern.len()
            )),
        }),
    }
}
