//! How an audit runs.

use std::collections::BTreeSet;
use std::fmt;
use std::num::NonZero;
use std::sync::Arc;
use std::time::Duration;

use mata_parse::Encoding;
use mata_parse::regex::{RegexOptions, RuleFormat};

use super::baseline::Baseline;
use super::lexer::Winner;

/// Options for a [`RuleList`](super::RuleList) and its [`Audit`](super::Audit).
///
/// ```
/// use mata::Budget;
/// use mata::audit::{Audit, AuditOptions, RuleList};
/// use mata::regex::{Matching, RegexOptions};
///
/// let budget = Budget::new();
/// let count_findings = |options: &AuditOptions| {
///     let list = RuleList::read("administrator\nadmin", options, &budget)?;
///     Ok::<_, mata::Error>(Audit::new(list.rules(), options, &budget)?.findings().len())
/// };
/// assert_eq!(count_findings(&AuditOptions::new())?, 0);
///
/// // A text that contains "administrator" also contains "admin".
/// let anywhere = RegexOptions::new().with_matching(Matching::Search);
/// let search = AuditOptions::new().with_regex(&anywhere);
/// assert_eq!(count_findings(&search)?, 1);
///
/// // But the longer rule comes first, so it still fires.
/// assert_eq!(count_findings(&search.with_first_match(true))?, 0);
/// # Ok::<(), mata::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct AuditOptions {
    pub(super) regex: RegexOptions,
    pub(super) encoding: Option<Encoding>,
    pub(super) format: Option<RuleFormat>,
    is_first_match: bool,
    is_lexer: bool,
    is_longest_match: bool,
    pub(super) baseline: Option<Arc<Baseline>>,
    pub(super) threads: NonZero<usize>,
    pub(super) rule_timeout: Duration,
    lines: Option<BTreeSet<usize>>,
    pub(super) progress: Option<Progress>,
}

type Callback = dyn Fn(&str, usize, usize) + Send + Sync;

/// The callback of [`AuditOptions::with_progress`].
#[derive(Clone)]
pub(super) struct Progress(pub(super) Arc<Callback>);

impl fmt::Debug for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Progress").finish_non_exhaustive()
    }
}

impl Default for AuditOptions {
    fn default() -> Self {
        Self {
            regex: RegexOptions::new(),
            encoding: None,
            format: None,
            is_first_match: false,
            is_lexer: false,
            is_longest_match: false,
            baseline: None,
            threads: NonZero::<usize>::MIN,
            rule_timeout: Duration::MAX,
            lines: None,
            progress: None,
        }
    }
}

impl AuditOptions {
    /// The defaults: every rule is reported on, and has to match a whole text of Unicode
    /// characters. The audit has one thread and no time limit.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets how the patterns are read. The rules of most filters match anywhere in a text, and read
    /// bytes.
    #[must_use]
    pub fn with_regex(mut self, options: &RegexOptions) -> Self {
        self.regex = options.clone();
        self
    }

    /// Sets how the bytes of a list are read. By default they are UTF-8, except that patterns over
    /// bytes take a list that is not UTF-8 as Latin-1.
    #[must_use]
    pub fn with_encoding(mut self, encoding: Encoding) -> Self {
        self.encoding = Some(encoding);
        self
    }

    /// Sets how the rules of a list are written. By default the format is detected from the list,
    /// which can be a guess.
    #[must_use]
    pub fn with_format(mut self, format: RuleFormat) -> Self {
        self.format = Some(format);
        self
    }

    /// Sets whether the first rule that matches is the one that fires. A rule is then redundant only
    /// if it can never be the first.
    #[must_use]
    pub fn with_first_match(mut self, is_first_match: bool) -> Self {
        self.is_first_match = is_first_match;
        self
    }

    /// Sets whether the rules are those of a lexer. They are then tried in order at a position of a
    /// text, and see what is on both sides of it. A rule is redundant if it never makes the token.
    ///
    /// ```
    /// use mata::Budget;
    /// use mata::audit::{Audit, AuditOptions, RuleList};
    ///
    /// let (lexer, budget) = (AuditOptions::new().with_lexer(true), Budget::new());
    /// let list = RuleList::read("=\n==", &lexer, &budget)?;
    /// let findings = |options| Ok::<_, mata::Error>(Audit::new(list.rules(), options, &budget)?.findings());
    /// assert_eq!(findings(&lexer)?[0].to_string(), "is covered by line 1");
    /// assert_eq!(findings(&lexer.clone().with_longest_match(true))?, []);
    /// # Ok::<(), mata::Error>(())
    /// ```
    #[must_use]
    pub fn with_lexer(mut self, is_lexer: bool) -> Self {
        self.is_lexer = is_lexer;
        self
    }

    /// Sets whether the rules are those of a [lexer](Self::with_lexer) that takes the longest match,
    /// as flex does. The first rule wins a tie, and an empty match never wins.
    #[must_use]
    pub fn with_longest_match(mut self, is_longest_match: bool) -> Self {
        self.is_longest_match = is_longest_match;
        self
    }

    /// Compares the findings with those of an earlier audit. A finding is then
    /// [new](super::Finding::is_new) only if `baseline` does not have it.
    #[must_use]
    pub fn with_baseline(mut self, baseline: Baseline) -> Self {
        self.baseline = Some(Arc::new(baseline));
        self
    }

    /// Sets the number of threads. They share the budget's memory equally.
    #[must_use]
    pub fn with_threads(mut self, threads: NonZero<usize>) -> Self {
        self.threads = threads;
        self
    }

    /// Sets the time after which a rule, or a pair of rules, is left undecided.
    #[must_use]
    pub fn with_rule_timeout(mut self, timeout: Duration) -> Self {
        self.rule_timeout = timeout;
        self
    }

    /// Reports only on the rules at these lines, which are still compared with all other rules. An
    /// overlap belongs to its later rule. Use it to check only new rules, or to split an audit
    /// among machines.
    #[must_use]
    pub fn with_lines(mut self, lines: impl IntoIterator<Item = usize>) -> Self {
        self.lines = Some(lines.into_iter().collect());
        self
    }

    /// Calls `callback` before each rule or pair, on its thread, with a line for people such as
    /// `auditing: 3 of 120`.
    #[must_use]
    pub fn with_status(
        self,
        callback: impl Fn(fmt::Arguments<'_>) + Send + Sync + 'static,
    ) -> Self {
        self.with_progress(move |activity, done, all| {
            callback(format_args!("{activity}: {} of {all}", done + 1));
        })
    }

    /// Like [`with_status`](Self::with_status), with numbers for a progress bar: `callback` gets the
    /// activity, how many rules or pairs were started before this one, and how many there are.
    /// Each of the two methods replaces the callback of the other.
    ///
    /// ```
    /// use mata::Budget;
    /// use mata::audit::{Audit, AuditOptions, RuleList};
    ///
    /// let (sender, steps) = std::sync::mpsc::channel();
    /// let options = AuditOptions::new().with_progress(move |_, done, all| _ = sender.send((done, all)));
    /// let list = RuleList::read("a\nb", &options, &Budget::new())?;
    /// Audit::new(list.rules(), &options, &Budget::new())?;
    /// assert!(steps.try_iter().eq([(0, 2), (1, 2)]));
    /// # Ok::<(), mata::Error>(())
    /// ```
    #[must_use]
    pub fn with_progress(
        mut self,
        callback: impl Fn(&str, usize, usize) + Send + Sync + 'static,
    ) -> Self {
        self.progress = Some(Progress(Arc::new(callback)));
        self
    }

    /// Which match wins, if the rules are those of a lexer.
    pub(super) fn winner(&self) -> Option<Winner> {
        match self.is_longest_match {
            true => Some(Winner::Longest),
            false => self.is_lexer.then_some(Winner::First),
        }
    }

    /// Whether a rule goes before a later one that matches as much.
    pub(super) fn is_first_match(&self) -> bool {
        self.is_first_match || self.winner().is_some()
    }

    pub(super) fn is_wanted(&self, line: usize) -> bool {
        self.lines
            .as_ref()
            .is_none_or(|lines| lines.contains(&line))
    }
}
