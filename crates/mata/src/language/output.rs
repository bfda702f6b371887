//! A language as a regex, as text and as a file.

use std::path::Path;

use mata_algos as algos;
use mata_core::{Budget, Nfa};
use mata_parse::regex::{self, RegexOptions};
use mata_parse::{Automaton, Format, Written, write_atomically};

use super::Language;
use crate::Error;

/// A pattern of up to this many bytes can be read again under the default limits. That holds even for
/// one like `a?b?c?`, whose automaton has a transition for each pair of its items.
const SURELY_READABLE: usize = 2000;

/// [`Automaton::to_text`], after removing the epsilon transitions if `format` has none.
///
/// ```
/// use mata::{Automaton, Budget, Format, to_text};
///
/// let automaton: Automaton = "@NFA-explicit\n%Epsilon e\n%Initial p\n%Final r\np e q\nq a r".parse()?;
/// assert!(automaton.to_text(Format::Ba, &Budget::new()).is_err());
/// assert!(to_text(&automaton, Format::Ba, &Budget::new())?.text().contains("a,p->r"));
/// # Ok::<(), mata::Error>(())
/// ```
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
    /// ```
    /// use mata::Language;
    ///
    /// let names = (Language::from_regex(r"\w+")? - Language::from_regex(r"\d.*")?)?;
    /// assert_eq!(names.to_regex()?, r"[A-Z_a-z]\w*");
    /// # Ok::<(), mata::Error>(())
    /// ```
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

    /// [`try_to_regex`](Self::try_to_regex) in the dialect of `options`. If the options make `&`
    /// and `~` operators, those characters are escaped. No other option has an effect.
    ///
    /// ```
    /// use mata::regex::RegexOptions;
    /// use mata::{Budget, Language};
    ///
    /// let boolean = RegexOptions::new().with_boolean(true);
    /// assert_eq!(Language::from_regex("a&b")?.to_regex_with(&boolean, &Budget::new())?, r"a\&b");
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn to_regex_with(&self, options: &RegexOptions, budget: &Budget) -> Result<String, Error> {
        let Some(classes) = self.legend().classes() else {
            return self.over_characters(budget)?.to_regex_with(options, budget);
        };
        // Any of the trimmed, the reduced and the minimal automaton may give the shortest pattern. So
        // all are tried, the smallest first, and the later ones with little memory.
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
    ///
    /// ```
    /// use mata::Language;
    ///
    /// let language = Language::from_regex("[a-z]+")?;
    /// assert!(language.to_mata().contains("q0 [a-z] q1"));
    /// assert!(Language::from_mata(&language.to_mata())?.is_equivalent(&language)?);
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn to_mata(&self) -> String {
        self.automaton.to_mata()
    }

    /// A picture in Graphviz's DOT language. [`Automaton::try_to_dot`] takes a budget.
    ///
    /// ```
    /// let picture = mata::Language::from_regex("ab")?.to_dot();
    /// assert!(picture.starts_with("digraph") && picture.contains("doublecircle"));
    /// # Ok::<(), mata::Error>(())
    /// ```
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
    ///
    /// ```
    /// use mata::Language;
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("names.mata");
    /// Language::from_regex("[a-z]+")?.save(&path)?;
    /// assert_eq!(Language::from_file(&path)?.to_regex()?, "[a-z]+");
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let text = self.automaton.try_to_mata(&Budget::new())?;
        let name = path.as_ref().to_string_lossy();
        let written = write_atomically(&path, text);
        written.map_err(|error| mata_parse::ParseError::from(error).with_file(name).into())
    }
}

/// Checks that `pattern` can be read again under the default limits. The limit on size is raised if
/// `nfa` is itself too large for it.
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
