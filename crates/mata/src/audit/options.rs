//! How an audit runs.

use std::collections::BTreeSet;
use std::fmt;
use std::num::NonZero;
use std::sync::Arc;
use std::time::Duration;

use mata_parse::Encoding;
use mata_parse::regex::{RegexOptions, RuleFormat};

/// Options for a [`RuleList`](super::RuleList) and its [`Audit`](super::Audit).
#[derive(Clone, Debug)]
pub struct AuditOptions {
    pub(super) regex: RegexOptions,
    pub(super) encoding: Option<Encoding>,
    pub(super) format: Option<RuleFormat>,
    pub(super) is_first_match: bool,
    pub(super) threads: NonZero<usize>,
    pub(super) rule_timeout: Duration,
    lines: Option<BTreeSet<usize>>,
    status: Option<Status>,
}

#[derive(Clone)]
struct Status(Arc<dyn Fn(fmt::Arguments<'_>) + Send + Sync>);

impl fmt::Debug for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Status").finish_non_exhaustive()
    }
}

impl Default for AuditOptions {
    fn default() -> Self {
        Self {
            regex: RegexOptions::new(),
            encoding: None,
            format: None,
            is_first_match: false,
            threads: NonZero::<usize>::MIN,
            rule_timeout: Duration::MAX,
            lines: None,
            status: None,
        }
    }
}

impl AuditOptions {
    /// Every rule, read as a whole word of characters, on one thread and with no time limit.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets how the patterns are read. Filters mostly search, and in bytes.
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

    /// States how the lines of a list are written. By default they show it, or leave it a guess.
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

    /// Uses so many threads. They share the budget's memory equally.
    #[must_use]
    pub fn with_threads(mut self, threads: NonZero<usize>) -> Self {
        self.threads = threads;
        self
    }

    /// Leaves a rule, or a pair of rules, undecided after so long.
    #[must_use]
    pub fn with_rule_timeout(mut self, timeout: Duration) -> Self {
        self.rule_timeout = timeout;
        self
    }

    /// Reports only on the rules at these lines, which are still compared with all. An overlap
    /// belongs to its later rule. This checks new rules alone, or splits an audit among machines.
    #[must_use]
    pub fn with_lines(mut self, lines: impl IntoIterator<Item = usize>) -> Self {
        self.lines = Some(lines.into_iter().collect());
        self
    }

    /// Calls `callback` before each rule or pair, on its thread, with a line for people such as
    /// `auditing: 3 of 120`.
    #[must_use]
    pub fn with_status(
        mut self,
        callback: impl Fn(fmt::Arguments<'_>) + Send + Sync + 'static,
    ) -> Self {
        self.status = Some(Status(Arc::new(callback)));
        self
    }

    pub(super) fn is_wanted(&self, line: usize) -> bool {
        self.lines
            .as_ref()
            .is_none_or(|lines| lines.contains(&line))
    }

    pub(super) fn show(&self, line: fmt::Arguments<'_>) {
        if let Some(Status(callback)) = &self.status {
            callback(line);
        }
    }
}
