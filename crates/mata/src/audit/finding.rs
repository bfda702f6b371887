//! What an audit says about a rule.

use std::fmt;

use mata_parse::regex::{RegexError, Rule};

/// What is wrong with a rule. Other rules are named by their lines.
///
/// ```
/// use mata::Budget;
/// use mata::audit::{Audit, AuditOptions, RuleList, Verdict};
///
/// let (options, budget) = (AuditOptions::new().with_first_match(true), Budget::new());
/// let list = RuleList::read("GET\nPUT\nGET|PUT", &options, &budget)?;
/// let findings = Audit::new(list.rules(), &options, &budget)?.findings();
/// let verdict = findings[0].verdict();
/// assert_eq!(verdict, &Verdict::CoveredTogether(vec![1, 2]));
/// assert_eq!((verdict.name(), verdict.by()), ("covered_together", &[1, 2][..]));
/// # Ok::<(), mata::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// It matches nothing.
    Empty,
    /// It matches the same texts as an earlier rule. This is the line of the first such rule.
    Duplicate(usize),
    /// Another rule, earlier or later, matches all its texts and more. This is the line of the first
    /// such rule.
    Covered(usize),
    /// These earlier rules together match all its texts, though none of them does alone. In a lexer
    /// that takes the longest match, later rules can be among them.
    CoveredTogether(Vec<usize>),
    /// It is not a pattern that can be read.
    Unreadable(RegexError),
    /// The audit reached a limit on it, or had to guess what it means, so it may have other faults.
    /// The text gives the reason.
    Undecided(String),
    /// It matches every line of text that is not empty. So it covers these rules, which get no
    /// findings of their own.
    CatchAll(Vec<usize>),
}

impl Verdict {
    /// `empty`, `duplicate`, `covered`, `covered_together`, `catch_all`, `unreadable` or `undecided`.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Empty => "empty",
            Self::Duplicate(_) => "duplicate",
            Self::Covered(_) => "covered",
            Self::CoveredTogether(_) => "covered_together",
            Self::CatchAll(_) => "catch_all",
            Self::Unreadable(_) => "unreadable",
            Self::Undecided(_) => "undecided",
        }
    }

    /// The lines of the rules that make it redundant, ascending.
    pub fn by(&self) -> &[usize] {
        match self {
            Self::Duplicate(other) | Self::Covered(other) => std::slice::from_ref(other),
            Self::CoveredTogether(others) => others,
            _ => &[],
        }
    }

    /// The lines of the rules that a catch-all makes redundant, ascending.
    pub fn covers(&self) -> &[usize] {
        match self {
            Self::CatchAll(others) => others,
            _ => &[],
        }
    }

    /// Why it is unreadable or undecided. The wording may change.
    pub fn reason(&self) -> Option<&str> {
        match self {
            Self::Unreadable(error) => Some(error.message()),
            Self::Undecided(reason) => Some(reason),
            _ => None,
        }
    }
}

/// A verdict on a rule. It prints as the rest of a sentence, such as `is covered by line 2`.
///
/// ```
/// use mata::Budget;
/// use mata::audit::{Audit, AuditOptions, RuleList};
///
/// let (options, budget) = (AuditOptions::new(), Budget::new());
/// let list = RuleList::read("[a-z]+\nadmin", &options, &budget)?;
/// let finding = &Audit::new(list.rules(), &options, &budget)?.findings()[0];
/// assert_eq!(format!("{} {finding}", finding.rule().text()), "admin is covered by line 1");
/// assert_eq!(finding.other_rules()[0].text(), "[a-z]+");
/// # Ok::<(), mata::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    rule: Rule,
    verdict: Verdict,
    others: Vec<Rule>,
    /// With a baseline, the lines of those of its rules that the baseline does not have.
    new_lines: Option<Vec<usize>>,
}

impl Finding {
    pub(super) fn new<'a>(
        rule: &Rule,
        verdict: Verdict,
        others: impl IntoIterator<Item = &'a Rule>,
    ) -> Self {
        Self {
            rule: rule.clone(),
            verdict,
            others: others.into_iter().cloned().collect(),
            new_lines: None,
        }
    }

    pub(super) fn set_new_lines(&mut self, lines: Vec<usize>) {
        self.new_lines = Some(lines);
    }

    /// The rule that it is about.
    pub fn rule(&self) -> &Rule {
        &self.rule
    }

    /// What is wrong with the rule.
    pub fn verdict(&self) -> &Verdict {
        &self.verdict
    }

    /// The rules whose lines the verdict names, in that order.
    pub fn other_rules(&self) -> &[Rule] {
        &self.others
    }

    /// Whether the [`Baseline`](super::Baseline) lacks it. Without one, every finding is new.
    pub fn is_new(&self) -> bool {
        self.new_lines.as_ref().is_none_or(|it| !it.is_empty())
    }

    /// The lines of the rules that a catch-all covers, and that the baseline lacks.
    // The command needs this for the counts in its summary.
    #[doc(hidden)]
    pub fn newly_covered(&self) -> &[usize] {
        match (&self.verdict, &self.new_lines) {
            (Verdict::CatchAll(_), Some(new)) => new,
            (verdict, _) => verdict.covers(),
        }
    }
}

/// The line of a rule, with any name.
fn called(rule: &Rule) -> String {
    match rule.name() {
        Some(name) => format!("{} ({name})", rule.line()),
        None => rule.line().to_string(),
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let others = || Vec::from_iter(self.others.iter().map(called)).join(", ");
        match &self.verdict {
            Verdict::Empty => write!(f, "matches nothing"),
            Verdict::Duplicate(_) => write!(f, "duplicates line {}", others()),
            Verdict::Covered(other) if *other > self.rule.line() => {
                write!(f, "is covered by the later line {}", others())
            }
            Verdict::Covered(_) => write!(f, "is covered by line {}", others()),
            Verdict::CoveredTogether(_) => write!(f, "is covered by lines {} together", others()),
            Verdict::CatchAll(all) => {
                write!(f, "is a catch-all, and covers {} other rules", all.len())?;
                let new = Vec::from_iter(self.newly_covered().iter().map(usize::to_string));
                match new.len() {
                    count if count == 0 || count == all.len() => Ok(()),
                    1 => write!(f, " (line {} is new)", new[0]),
                    _ => write!(f, " (lines {} are new)", new.join(", ")),
                }
            }
            Verdict::Unreadable(error) => {
                let (column, message) = (error.column(), error.message());
                write!(f, "is unreadable at column {column} ({message})")
            }
            Verdict::Undecided(reason) => write!(f, "is undecided ({reason})"),
        }
    }
}
