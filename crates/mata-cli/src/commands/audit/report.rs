//! What an audit prints: a line for each finding, or one JSON object.

use mata::audit::{Finding, MissingOverlaps, Overlap, RuleList, RuleWarning, Verdict};
use mata::chars::Universe;
use mata::regex::Rule;
use serde_json::{Value, json};

use crate::args::Audit;
use crate::escape;
use crate::failure::{Failure, Status};
use crate::messages::tell;
use crate::output::{self, Output};

pub(super) const NO_RULES: &str = "has no rules";

fn warning_to_json(warning: &RuleWarning) -> Value {
    let mut object = json!({"line": warning.lines().first(), "message": warning.message()});
    if warning.lines().len() > 1 {
        object["lines"] = warning.lines().into();
    }
    object
}

fn to_json(finding: &Finding, has_baseline: bool) -> Value {
    let (rule, verdict) = (finding.rule(), finding.verdict());
    let mut object = json!({"line": rule.line(), "rule": rule.text(), "kind": verdict.name()});
    if let Some(name) = rule.name() {
        object["name"] = name.into();
    }
    if !verdict.by().is_empty() {
        object["by"] = verdict.by().into();
    }
    if !verdict.covers().is_empty() {
        object["covers"] = verdict.covers().into();
        object["covered_rules"] = finding.other_rules().iter().map(Rule::text).collect();
    }
    if let Some(reason) = verdict.reason() {
        object["reason"] = reason.into();
    }
    if let Verdict::Unreadable(error) = verdict {
        object["column"] = error.column().into();
    }
    if has_baseline {
        object["new"] = finding.is_new().into();
    }
    object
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
        list: &RuleList,
        findings: &[Finding],
        of_patterns: &[RuleWarning],
    ) -> Result<(), Failure> {
        const SHOWN: usize = 60;
        if self.args.json {
            let all = output::json(
                &findings
                    .iter()
                    .map(|it| to_json(it, self.args.baseline.is_some()))
                    .collect(),
            );
            let rules = list.rules().len();
            let comments = match list.comments() {
                0 => String::new(),
                count => format!(r#","comments":{count}"#),
            };
            let mut warnings =
                Vec::from_iter((rules == 0).then(|| json!({"line": null, "message": NO_RULES})));
            warnings.extend(
                list.warnings()
                    .iter()
                    .chain(of_patterns)
                    .map(warning_to_json),
            );
            let warnings = match warnings.len() {
                0 => String::new(),
                _ => format!(r#","warnings":{}"#, output::json(&warnings.into())),
            };
            let pairs = if self.args.overlaps {
                r#","overlaps":["#
            } else {
                ""
            };
            return self.output.text(format_args!(
                r#"{{"rules":{rules}{comments},"findings":{all}{warnings}{pairs}"#
            ));
        }
        for finding in findings.iter().filter(|it| it.is_new()) {
            let rule = finding.rule();
            let start: String = rule.text().chars().take(SHOWN).collect();
            let more = if start.len() < rule.text().len() {
                "..."
            } else {
                ""
            };
            let subject = rule
                .name()
                .map(|name| format!("{name} "))
                .unwrap_or_default();
            // A JSON string can hold a line break.
            let sentence = escape::on_one_line(&format!("{subject}{finding}: {start}{more}"));
            (self.output).line(format_args!("{}:{}: {sentence}", self.name, rule.line()))?;
        }
        self.output.flush()
    }

    /// Reports that two rules match an example, or that it is not known whether they overlap.
    pub(super) fn overlap(&mut self, overlap: &Overlap) -> Result<(), Failure> {
        let (lines, outcome) = (overlap.lines(), overlap.example());
        let comma = if self.overlaps + self.undecided_pairs > 0 {
            ","
        } else {
            ""
        };
        self.overlaps += usize::from(outcome.is_ok());
        self.undecided_pairs += usize::from(outcome.is_err());
        if self.args.json {
            let object = match outcome {
                Ok(example) if self.args.lexer || self.args.longest_match => {
                    json!({"lines": lines, "example": example, "position": overlap.position()})
                }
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
            Ok(example) => {
                let (before, rest) = example.split_at(
                    example
                        .chars()
                        .take(overlap.position())
                        .map(char::len_utf8)
                        .sum(),
                );
                let [before_quoted, rest] = [before, rest].map(|it| escape::quoted(it, universe));
                match before {
                    "" => format!("overlaps line {other} on {rest}"),
                    _ => format!("overlaps line {other} on {rest} after {before_quoted}"),
                }
            }
            Err(limit) => format!("may overlap line {other} ({limit})"),
        };
        self.output
            .line(format_args!("{}:{line}: {sentence}", self.name))
    }

    pub(super) fn give_up(&mut self, missing: &MissingOverlaps) {
        tell("warning", missing);
        self.gave_up = true;
    }

    pub(super) fn finish(self, rules: usize, findings: &[Finding]) -> Result<Status, Failure> {
        let (mut redundant, mut unreadable, mut undecided) = (0, 0, 0);
        let new = Vec::from_iter(findings.iter().filter(|it| it.is_new()));
        for of_one_rule in new.chunk_by(|a, b| a.rule().line() == b.rule().line()) {
            match of_one_rule[0].verdict() {
                Verdict::Unreadable(_) => unreadable += 1,
                Verdict::Undecided(_) => undecided += 1,
                Verdict::CatchAll(_) => {}
                _ => redundant += 1,
            }
            redundant += of_one_rule
                .iter()
                .map(|it| it.newly_covered().len())
                .sum::<usize>();
        }
        let is_open = |it: &Finding| matches!(it.verdict(), Verdict::Undecided(_));
        let has_all_pairs = self.undecided_pairs == 0 && !self.gave_up;
        let complete = !findings.iter().any(is_open) && has_all_pairs;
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
            let known = (self.args.baseline.as_ref())
                .map(|_| format!(", findings in the baseline: {}", findings.len() - new.len()));
            self.output.line(format_args!(
                "rules: {rules}, {counts}{}{}",
                known.unwrap_or_default(),
                pairs.unwrap_or_default()
            ))?;
        }
        Ok(match redundant + unreadable {
            0 if has_all_pairs && !new.into_iter().any(is_open) => Status::Yes,
            0 => Status::Limit,
            _ => Status::No,
        })
    }
}
