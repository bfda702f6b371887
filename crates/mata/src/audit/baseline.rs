//! The findings of an earlier audit, which a later one need not fail on.
//!
//! When a list is edited, its lines move, and a rule may come to be covered by a different one. So a
//! finding is recognized by two things only: the text of its rule, and whether that rule is
//! redundant, unreadable or undecided.

use std::collections::{HashMap, HashSet};

use mata_parse::ParseError;
use mata_parse::regex::Rule;
#[cfg(feature = "json")]
use mata_parse::{Encoding, decode};
#[cfg(feature = "json")]
use serde_json::Value;

use super::finding::{Finding, Verdict};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Trouble {
    Redundant,
    Unreadable,
    Undecided,
}

/// The findings of an earlier audit. Given to
/// [`AuditOptions::with_baseline`](super::AuditOptions::with_baseline), it tells the
/// [new](Finding::is_new) findings from the known ones.
///
/// ```
/// use mata::Budget;
/// use mata::audit::{Audit, AuditOptions, Baseline, RuleList};
///
/// let earlier = Baseline::read(r#"{"findings": [{"line": 2, "rule": "aa", "kind": "covered"}]}"#)?;
/// let (options, budget) = (AuditOptions::new().with_baseline(earlier), Budget::new());
/// let list = RuleList::read("a+\naaa\naa", &options, &budget)?;
/// let findings = Audit::new(list.rules(), &options, &budget)?.findings();
/// assert!(findings[0].is_new() && !findings[1].is_new());
/// # Ok::<(), mata::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Baseline {
    /// The names of the rules with a given text and trouble. A rule without a name has `None`.
    known: HashMap<(String, Trouble), Vec<Option<String>>>,
    /// How many rules each catch-all covered, where the report has only their lines and no texts.
    unlisted: HashMap<String, usize>,
}

/// A finding's claim that one rule has some trouble. It is new unless an entry of the baseline matches.
struct Claim<'a> {
    rule: &'a Rule,
    trouble: Trouble,
    catch_all: Option<&'a str>,
}

impl Baseline {
    /// Reads the JSON report of an audit: what `mata audit --json` prints.
    ///
    /// # Errors
    /// If it is no such report.
    #[cfg(feature = "json")]
    pub fn read(contents: impl AsRef<[u8]>) -> Result<Self, ParseError> {
        let text = decode(contents.as_ref(), Encoding::Detect)?;
        let text = text.as_str();
        let refused = |offset, why: &str| {
            let message = format!("a baseline is the JSON report of an audit, and {why}");
            ParseError::syntax(text, offset, message)
        };
        let report: Value = serde_json::from_str(text).map_err(|error| {
            let why = if error.is_eof() {
                "this one is empty or cut short"
            } else {
                "this is not JSON"
            };
            refused(offset_of(&error, text), why)
        })?;
        let findings = report["findings"].as_array();
        let findings = findings.ok_or_else(|| refused(0, "this has no array `findings`"))?;
        let (mut baseline, mut seen) = (Self::default(), HashSet::new());
        for (number, finding) in (1..).zip(findings) {
            let (Some(rule), Some(kind)) = (finding["rule"].as_str(), finding["kind"].as_str())
            else {
                return Err(refused(
                    0,
                    &format!("finding {number} lacks its `rule` or its `kind`"),
                ));
            };
            let trouble = match kind {
                "catch_all" => {
                    baseline.add_catch_all(rule, finding);
                    continue;
                }
                "unreadable" => Trouble::Unreadable,
                "undecided" => Trouble::Undecided,
                _ => Trouble::Redundant,
            };
            // One rule can be redundant in two ways.
            if seen.insert((finding["line"].as_u64(), rule, trouble)) {
                baseline.add(rule, trouble, finding["name"].as_str());
            }
        }
        Ok(baseline)
    }

    /// Fails, since a baseline is JSON and this build lacks the feature `json`.
    #[cfg(not(feature = "json"))]
    pub fn read(_contents: impl AsRef<[u8]>) -> Result<Self, ParseError> {
        let message = "a baseline needs the Cargo feature `json`, which this build lacks";
        Err(ParseError::syntax("", 0, message))
    }

    #[cfg(feature = "json")]
    fn add(&mut self, rule: &str, trouble: Trouble, name: Option<&str>) {
        let names = self.known.entry((rule.into(), trouble)).or_default();
        names.push(name.map(String::from));
    }

    #[cfg(feature = "json")]
    fn add_catch_all(&mut self, rule: &str, finding: &Value) {
        let Some(covered) = finding["covered_rules"].as_array() else {
            let count = finding["covers"].as_array().map_or(0, Vec::len);
            *self.unlisted.entry(rule.into()).or_default() += count;
            return;
        };
        for text in covered.iter().filter_map(Value::as_str) {
            self.add(text, Trouble::Redundant, None);
        }
    }

    /// Tells each of the `findings` which of its rules are not known here.
    pub(super) fn compare(&self, findings: &mut [Finding]) {
        let (mut open, mut seen) = (
            Vec::from_iter(findings.iter().flat_map(claims)),
            HashSet::new(),
        );
        open.retain(|claim| seen.insert((claim.rule.line(), claim.trouble)));
        // An entry accounts for one rule only. Several rules can have the same text, so rules whose
        // names match too take their entries first.
        let mut left = self.clone();
        open.retain(|claim| !left.take(claim, |name| name == claim.rule.name()));
        open.retain(|claim| !left.take(claim, |_| true) && !left.take_unlisted(claim));
        // A rule that was redundant may be undecided on a slower machine, which is not a new finding.
        let was_redundant = |rule: &Rule| {
            self.known
                .contains_key(&(rule.text().into(), Trouble::Redundant))
        };
        open.retain(|claim| claim.trouble != Trouble::Undecided || !was_redundant(claim.rule));
        let new: HashSet<_> = open.iter().map(|it| (it.rule.line(), it.trouble)).collect();
        for finding in findings {
            let own = claims(finding).map(|claim| (claim.rule.line(), claim.trouble));
            let lines = Vec::from_iter(own.filter(|it| new.contains(it)).map(|it| it.0));
            finding.set_new_lines(lines);
        }
    }

    fn take(&mut self, claim: &Claim<'_>, fits: impl Fn(Option<&str>) -> bool) -> bool {
        let Some(names) = self
            .known
            .get_mut(&(claim.rule.text().into(), claim.trouble))
        else {
            return false;
        };
        let at = names.iter().position(|name| fits(name.as_deref()));
        at.map(|at| names.swap_remove(at)).is_some()
    }

    fn take_unlisted(&mut self, claim: &Claim<'_>) -> bool {
        let count = claim.catch_all.and_then(|it| self.unlisted.get_mut(it));
        count.filter(|it| **it > 0).map(|it| *it -= 1).is_some()
    }
}

/// The claims of a finding. That of a catch-all has one for each rule that it covers, and none about
/// the catch-all itself.
fn claims(finding: &Finding) -> impl Iterator<Item = Claim<'_>> {
    let own = std::slice::from_ref(finding.rule());
    let (rules, trouble, catch_all) = match finding.verdict() {
        Verdict::CatchAll(_) => (
            finding.other_rules(),
            Trouble::Redundant,
            Some(own[0].text()),
        ),
        Verdict::Unreadable(_) => (own, Trouble::Unreadable, None),
        Verdict::Undecided(_) => (own, Trouble::Undecided, None),
        _ => (own, Trouble::Redundant, None),
    };
    rules.iter().map(move |rule| Claim {
        rule,
        trouble,
        catch_all,
    })
}

/// Where in `text` the `error` is. serde_json counts its columns in bytes.
#[cfg(feature = "json")]
fn offset_of(error: &serde_json::Error, text: &str) -> usize {
    let lines = text
        .split_inclusive('\n')
        .take(error.line().saturating_sub(1));
    let offset = lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
    (0..=offset)
        .rfind(|&at| text.is_char_boundary(at))
        .unwrap_or(0)
}
