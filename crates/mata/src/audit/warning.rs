//! Warnings about a list. Rules with the same warning share one.

/// How many lines a message lists after the first.
const NAMED_LINES: usize = 5;

/// A warning that some rules may not have been read as their authors meant them.
///
/// ```
/// use mata::Budget;
/// use mata::audit::{AuditOptions, RuleList};
///
/// let list = RuleList::read("GET \nHEAD\nPUT ", &AuditOptions::new(), &Budget::new())?;
/// let warning = &list.warnings()[0];
/// assert_eq!(warning.lines(), [1, 3]);
/// assert!(warning.message().starts_with("the white space"));
/// # Ok::<(), mata::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RuleWarning {
    lines: Vec<usize>,
    message: String,
}

impl RuleWarning {
    pub(super) fn about_list(message: &str) -> Self {
        let (lines, message) = (Vec::new(), message.into());
        Self { lines, message }
    }

    /// Adds `line` to the one of `warnings` that has this `message`, which may be a new one.
    pub(super) fn add(warnings: &mut Vec<Self>, line: usize, message: &str) {
        let known = warnings.iter().position(|it| it.message == message);
        let at = known.unwrap_or_else(|| {
            warnings.push(Self::about_list(message));
            warnings.len() - 1
        });
        warnings[at].lines.push(line);
    }

    /// The lines of the rules, ascending. There are none if it is about the whole list.
    pub fn lines(&self) -> &[usize] {
        &self.lines
    }

    /// The cause alone, on one line. The wording may change.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The message for people, with the `name` of the list and the first few lines.
    // The command and mata-py print warnings in this form.
    #[doc(hidden)]
    pub fn in_list(&self, name: &str) -> String {
        let Some((first, others)) = self.lines.split_first() else {
            return format!("{name}: {}", self.message);
        };
        let named = Vec::from_iter(others.iter().take(NAMED_LINES).map(usize::to_string));
        let also = match (named.join(", "), others.len()) {
            (_, 0) => String::new(),
            (named, 1) => format!(" (also line {named})"),
            (named, ..=NAMED_LINES) => format!(" (also lines {named})"),
            (named, all) => format!(" (also lines {named} and {} more)", all - NAMED_LINES),
        };
        format!("{name}:{first}: {}{also}", self.message)
    }
}
