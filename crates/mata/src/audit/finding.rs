//! What an audit says about a rule.

use std::fmt;

use mata_parse::regex::{RegexError, Rule};

/// What is wrong with a rule. Other rules are named by their lines.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// It matches nothing.
    Empty,
    /// It matches the same as this earlier rule, the first such.
    Duplicate(usize),
    /// It matches less than this rule, the first such, which may be a later one.
    Covered(usize),
    /// These earlier rules match all that it does between them, and no one of them does.
    CoveredTogether(Vec<usize>),
    /// It is not a pattern that can be read.
    Unreadable(RegexError),
    /// It reached a limit, or was read on a guess, so there may be more to say. The text says which.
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
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    rule: Rule,
    verdict: Verdict,
}

impl Finding {
    pub(super) fn new(rule: &Rule, verdict: Verdict) -> Self {
        let rule = rule.clone();
        Self { rule, verdict }
    }

    /// The rule that it is about.
    pub fn rule(&self) -> &Rule {
        &self.rule
    }

    /// What is wrong with the rule.
    pub fn verdict(&self) -> &Verdict {
        &self.verdict
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.verdict {
            Verdict::Empty => write!(f, "matches nothing"),
            Verdict::Duplicate(other) => write!(f, "duplicates line {other}"),
            Verdict::Covered(other) if *other > self.rule.line() => {
                write!(f, "is covered by the later line {other}")
            }
            Verdict::Covered(other) => write!(f, "is covered by line {other}"),
            Verdict::CoveredTogether(others) => {
                let lines: Vec<_> = others.iter().map(usize::to_string).collect();
                write!(f, "is covered by lines {} together", lines.join(", "))
            }
            Verdict::CatchAll(others) => {
                write!(f, "is a catch-all, and covers {} other rules", others.len())
            }
            Verdict::Unreadable(error) => {
                let (column, message) = (error.column(), error.message());
                write!(f, "is unreadable at column {column} ({message})")
            }
            Verdict::Undecided(reason) => write!(f, "is undecided ({reason})"),
        }
    }
}
