//! What an audit prints: a line for each finding, or one JSON object.

use mata::LimitError;
use mata::chars::Universe;
use mata::regex::{RegexError, Rule};
use serde_json::{Value, json};

use crate::args::Audit;
use crate::escape;
use crate::failure::{Failure, Status};
use crate::output::{self, Output};

/// What is said about a rule. Other rules are named by their lines.
pub(super) enum Finding {
    Empty,
    Duplicate(usize),
    Covered(usize),
    CoveredTogether(Vec<usize>),
    Unreadable(RegexError),
    Undecided(String),
}

impl Finding {
    fn sentence(&self, line: usize) -> String {
        match self {
            Self::Empty => "matches nothing".into(),
            Self::Duplicate(other) => format!("duplicates line {other}"),
            Self::Covered(other) if *other > line => {
                format!("is covered by the later line {other}")
            }
            Self::Covered(other) => format!("is covered by line {other}"),
            Self::CoveredTogether(others) => {
                let lines: Vec<_> = others.iter().map(usize::to_string).collect();
                format!("is covered by lines {} together", lines.join(", "))
            }
            Self::Unreadable(error) => format!(
                "is unreadable at column {} ({})",
                error.column(),
                error.message()
            ),
            Self::Undecided(reason) => format!("is undecided ({reason})"),
        }
    }

    fn to_json(&self, rule: &Rule) -> Value {
        let (kind, by, reason) = match self {
            Self::Empty => ("empty", None, None),
            Self::Duplicate(other) => ("duplicate", Some(vec![*other]), None),
            Self::Covered(other) => ("covered", Some(vec![*other]), None),
            Self::CoveredTogether(others) => ("covered_together", Some(others.clone()), None),
            Self::Unreadable(error) => ("unreadable", None, Some(error.message())),
            Self::Undecided(reason) => ("undecided", None, Some(&**reason)),
        };
        let mut object = json!({"line": rule.line(), "rule": rule.text(), "kind": kind});
        let column = match self {
            Self::Unreadable(error) => Some(json!(error.column())),
            _ => None,
        };
        for (key, value) in [
            ("by", by.map(Value::from)),
            ("reason", reason.map(Value::from)),
            ("column", column),
        ] {
            if let Some(value) = value {
                object[key] = value;
            }
        }
        object
    }
}

/// Prints the findings, then any pairs, then a summary.
pub(super) struct Report<'a> {
    name: String,
    args: &'a Audit,
    output: &'a mut Output,
    overlaps: usize,
    undecided_pairs: usize,
    gave_up: bool,
}

impl<'a> Report<'a> {
    pub(super) fn new(name: String, args: &'a Audit, output: &'a mut Output) -> Self {
        Self {
            name: escape::harmless(&name),
            args,
            output,
            overlaps: 0,
            undecided_pairs: 0,
            gave_up: false,
        }
    }

    pub(super) fn is_closed(&self) -> bool {
        self.output.is_closed()
    }

    pub(super) fn findings(
        &mut self,
        rules: usize,
        findings: &[(&Rule, Finding)],
    ) -> Result<(), Failure> {
        const SHOWN: usize = 60;
        if self.args.json {
            let all = output::json(
                &findings
                    .iter()
                    .map(|(rule, finding)| finding.to_json(rule))
                    .collect(),
            );
            let pairs = if self.args.overlaps {
                r#","overlaps":["#
            } else {
                ""
            };
            return self
                .output
                .text(format_args!(r#"{{"rules":{rules},"findings":{all}{pairs}"#));
        }
        for (rule, finding) in findings {
            let start: String = rule.text().chars().take(SHOWN).collect();
            let more = if start.len() < rule.text().len() {
                "..."
            } else {
                ""
            };
            let (name, line, text) = (&self.name, rule.line(), escape::harmless(&start));
            self.output.line(format_args!(
                "{name}:{line}: {}: {text}{more}",
                finding.sentence(line)
            ))?;
        }
        self.output.flush()
    }

    /// Reports that two rules match an example, or that it is not known whether they overlap.
    pub(super) fn pair(
        &mut self,
        lines: [usize; 2],
        outcome: Result<String, LimitError>,
    ) -> Result<(), Failure> {
        let comma = if self.overlaps + self.undecided_pairs > 0 {
            ","
        } else {
            ""
        };
        self.overlaps += usize::from(outcome.is_ok());
        self.undecided_pairs += usize::from(outcome.is_err());
        if self.args.json {
            let object = match outcome {
                Ok(example) => json!({"lines": lines, "example": example}),
                Err(limit) => json!({"lines": lines, "undecided": limit.to_string()}),
            };
            return self
                .output
                .text(format_args!("{comma}{}", output::json(&object)));
        }
        let universe = if self.args.regex.bytes {
            Universe::Bytes
        } else {
            Universe::Unicode
        };
        let [line, other] = lines;
        let sentence = match outcome {
            Ok(example) => format!(
                "overlaps line {other} on {}",
                escape::quoted(&example, universe)
            ),
            Err(limit) => format!("may overlap line {other} ({limit})"),
        };
        self.output
            .line(format_args!("{}:{line}: {sentence}", self.name))
    }

    /// Notes that the pairs from `line` on were not looked at.
    pub(super) fn give_up(&mut self, line: usize, limit: &LimitError) {
        output::tell(
            "warning",
            format_args!("{limit}, so overlaps from line {line} on are missing"),
        );
        self.gave_up = true;
    }

    pub(super) fn finish(
        self,
        rules: usize,
        findings: &[(&Rule, Finding)],
    ) -> Result<Status, Failure> {
        let (mut redundant, mut unreadable, mut undecided) = (0, 0, 0);
        for of_one_rule in findings.chunk_by(|a, b| a.0.line() == b.0.line()) {
            match of_one_rule[0].1 {
                Finding::Unreadable(_) => unreadable += 1,
                Finding::Undecided(_) => undecided += 1,
                _ => redundant += 1,
            }
        }
        let is_open = |(_, finding): &(_, Finding)| matches!(finding, Finding::Undecided(_));
        let complete = !findings.iter().any(is_open) && self.undecided_pairs == 0 && !self.gave_up;
        if self.args.json {
            let end = if self.args.overlaps { "]" } else { "" };
            self.output
                .line(format_args!(r#"{end},"complete":{complete}}}"#))?;
        } else {
            let pairs = self
                .args
                .overlaps
                .then(|| format!(", overlapping pairs: {}", self.overlaps));
            let counts =
                format!("redundant: {redundant}, unreadable: {unreadable}, undecided: {undecided}");
            self.output.line(format_args!(
                "rules: {rules}, {counts}{}",
                pairs.unwrap_or_default()
            ))?;
        }
        Ok(match redundant + unreadable {
            0 if complete => Status::Yes,
            0 => Status::Limit,
            _ => Status::No,
        })
    }
}
