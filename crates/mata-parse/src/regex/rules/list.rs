//! From the text of a list to its rules.

use std::ops::Range;

use super::delimited::Delimited;
use super::evidence::Evidence;
use super::format::RuleFormat::{self, Json, Plain, Slashes};
use super::rule::{Fault, Rule};
use super::{doubts, json};
use crate::text::decode::Text;

const AMONG_PLAIN: &str = "read as a plain pattern like the rest of the list, delimiters and all; \
    state the rule format to leave no doubt";
const MAY_BE_PLAIN: &str = "read as /pattern/flags, though it could be a path or a plain pattern; \
    state the rule format to leave no doubt";
const UNCLOSED: &str = "read as a plain pattern, since it does not end in / and flags";
const MAY_BE_BUFFER: &str = "in Snort this flag names a buffer, so the rule is compared only with \
    others that have it; state the rule format to leave no doubt";
const TWO_BACKSLASHES: &str = r"\\ is read as in Snort, and in a program's string it is one \; state the rule format to leave no doubt";
const MAY_BE_RAW: &str = "read as a JSON string, though other lines are none; \
    state the rule format to leave no doubt";
const CUT_OFF: &str = "the array is never closed, so the list may be cut short after this rule";
const BACKSPACE: &str = r"in a JSON string \b is a backspace, and a word boundary is \\b";
const FLAGS_APART: &str =
    "the flags beside this pattern are not read; write them in it, as (?i) or /pattern/i";

/// What the rules of a list are for, which tells how to take a line that could be read in two ways.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// They are regexes for whole texts, or for searches.
    Filter,
    /// They match tokens, and those often start with `#`, `/` or a quote.
    Lexer,
    /// They are globs, which have no delimiters.
    Globs,
}

/// The rules of a list, and what else there is to say about it.
#[derive(Debug)]
pub struct List {
    /// In order.
    pub rules: Vec<Rule>,
    /// The lines that were skipped as comments.
    pub comments: usize,
    /// It is an array with several items on a line, so a rule's `line` is its place among them.
    pub is_numbered_by_place: bool,
}

impl List {
    /// Reads `text` in the `stated` format, or else in the one that it shows.
    pub fn read(text: &Text<'_>, stated: Option<RuleFormat>, purpose: Purpose) -> Self {
        let from_json = (stated != Some(Plain)).then(|| Self::of_json(text, stated, purpose));
        (from_json.flatten()).unwrap_or_else(|| Self::of_lines(text, stated, purpose))
    }

    fn of_lines(text: &Text<'_>, stated: Option<RuleFormat>, purpose: Purpose) -> Self {
        let is_comment = |line: &str| {
            let remark = line.trim_start().strip_prefix('#');
            remark.is_some_and(|it| purpose != Purpose::Lexer || it.starts_with([' ', '\t']))
        };
        let (mut lines, mut comments, mut end) = (Vec::new(), 0, 0);
        for (number, line) in (1..).zip(text.as_str().split('\n')) {
            end += line.len() + 1;
            if is_comment(line) && !Delimited::new(line).is_some_and(|it| it.is_no_comment()) {
                comments += 1;
            } else if !line.trim().is_empty() {
                lines.push((number, end - 1 - line.len(), line));
            }
        }
        let reading = Reading::new(lines.iter().map(|it| it.2), stated, purpose);
        let count = lines.len();
        // Only PHP has `#` for a delimiter.
        lines.retain(|it| reading.format == Slashes || !is_comment(it.2));
        comments += count - lines.len();
        // A few lines in quotes are a lexer's rules for strings.
        let num_quoted = || {
            lines
                .iter()
                .filter(|it| doubts::is_quoted(it.2.trim()))
                .count()
        };
        let are_quotes_meant = purpose == Purpose::Lexer && 2 * num_quoted() <= lines.len();
        let rules = lines.into_iter().map(|(number, start, line)| {
            let mut rule = reading.rule(number, line);
            if stated != Some(Plain) && doubts::is_signature(line) {
                rule = Rule::faulty(number, line, Fault::Signature);
            } else if stated.is_none() && rule.format() == Plain && !rule.is_guessed() {
                let is_meant = are_quotes_meant && doubts::is_quoted(line);
                let doubt = doubts::about_plain(line, purpose != Purpose::Globs);
                rule = (doubt.into_iter().filter(|_| !is_meant)).fold(rule, Rule::guessed);
            }
            let start = start + line.find(rule.text()).unwrap_or(0);
            let source = start..start + rule.text().len();
            checked(rule, text, source)
        });
        Self {
            rules: rules.collect(),
            comments,
            is_numbered_by_place: false,
        }
    }

    /// `None` if the list is not JSON.
    fn of_json(text: &Text<'_>, stated: Option<RuleFormat>, purpose: Purpose) -> Option<Self> {
        let (items, comments) = json::items(text.as_str());
        let source = |item: &json::Item| &text.as_str()[item.source.clone()];
        let broken = Vec::from_iter(items.iter().filter(|it| it.value.is_none()).map(source));
        // Snort's quotes hide no escapes, so `"/\d/"` is its own and no JSON.
        let is_raw = broken.iter().any(|it| Delimited::new(it).is_some());
        let whole = text.as_str().trim();
        let is_empty_array = items.is_empty() && whole.starts_with('[') && whole.ends_with(']');
        let is_json = !is_raw && 2 * broken.len() < items.len() || is_empty_array;
        if !is_json && stated != Some(Json) {
            return None;
        }
        let reading = Reading::new(items.iter().filter_map(json::Item::string), stated, purpose);
        let is_numbered_by_place = items.windows(2).any(|it| it[0].line == it[1].line);
        let rules = (1..).zip(&items).map(|(place, item)| {
            let number = if is_numbered_by_place {
                place
            } else {
                item.line
            };
            let named = |rule| item.name().into_iter().fold(rule, Rule::with_name);
            let Some(string) = item.string() else {
                let first_line = source(item).lines().next().unwrap_or_default();
                let fault = item
                    .value
                    .as_ref()
                    .map_or(Fault::NoJson, |_| Fault::NoString);
                return named(Rule::faulty(number, first_line, fault));
            };
            let doubt = match stated {
                _ if item.has_flags() => Some(FLAGS_APART),
                None if string.contains('\x08') => Some(BACKSPACE),
                None if !broken.is_empty() && source(item).contains('\\') => Some(MAY_BE_RAW),
                _ => None,
            };
            let mut rule = doubt
                .into_iter()
                .fold(reading.rule(number, string), Rule::guessed);
            rule.warning = rule.warning.or(item.is_cut_off.then_some(CUT_OFF));
            checked(named(rule), text, item.source.clone())
        });
        Some(Self {
            rules: rules.collect(),
            comments,
            is_numbered_by_place,
        })
    }
}

/// `rule`, which is faulty if its `source` has bytes of an unknown code page.
fn checked(mut rule: Rule, text: &Text<'_>, source: Range<usize>) -> Rule {
    if text.check(source).is_err() {
        rule.fault = Some(Fault::Undecoded);
    }
    rule
}

/// How the entries of one list are read.
struct Reading {
    format: RuleFormat,
    /// What the format was taken from, unless it was stated.
    evidence: Option<Evidence>,
}

impl Reading {
    fn new<'a>(
        entries: impl Iterator<Item = &'a str>,
        stated: Option<RuleFormat>,
        purpose: Purpose,
    ) -> Self {
        let mut evidence = Evidence::default();
        entries.for_each(|entry| evidence.add(entry));
        let (format, evidence) = match stated {
            // This is the way to say that JSON strings are paths.
            Some(Json) if evidence.sure == 0 => (Plain, None),
            Some(Json) | None if purpose == Purpose::Globs => (Plain, None),
            Some(Json) | None if purpose == Purpose::Lexer && evidence.format() == Plain => {
                (Plain, None)
            }
            Some(Json) | None => (evidence.format(), Some(evidence)),
            Some(format) => (format, None),
        };
        Self { format, evidence }
    }

    fn rule(&self, number: usize, entry: &str) -> Rule {
        match (Delimited::new(entry), self.format, &self.evidence) {
            (_, Plain, None) | (None, Plain, _) => Rule::plain(number, entry),
            (Some(found), format, None) => Rule::delimited(number, &found, format, |_| false),
            (None, format, None) => {
                let mut rule = Rule::faulty(number, entry, Fault::NoDelimiters);
                rule.format = format;
                rule
            }
            (Some(found), Plain, Some(evidence)) => {
                among_plain(Rule::plain(number, entry), &found, evidence)
            }
            (Some(found), _, Some(evidence)) => among_delimited(number, &found, evidence),
            (None, ..) if entry.trim_start().starts_with('/') => {
                Rule::plain(number, entry).guessed(UNCLOSED)
            }
            (None, ..) => Rule::plain(number, entry),
        }
    }
}

/// The plain `rule`, whose line could also be read as `other`.
fn among_plain(mut rule: Rule, other: &Delimited<'_>, evidence: &Evidence) -> Rule {
    let is_likely = match other.has_slashes() {
        true => other.may_have_flags() && !(other.may_be_path() && evidence.paths > 0),
        false => other.is_sure() || !other.flags().is_empty(),
    };
    if is_likely {
        return rule.guessed(AMONG_PLAIN);
    }
    rule.warning = other.has_slashes().then_some(AMONG_PLAIN);
    rule
}

fn among_delimited(number: usize, found: &Delimited<'_>, evidence: &Evidence) -> Rule {
    let format = evidence.format_of(found);
    let may_be_snort =
        format == Slashes && found.fits(RuleFormat::Snort) && evidence.may_be_snort();
    let has_dollar = found.pattern().contains('$');
    // In PCRE these two would be of no use, and in Snort they name buffers.
    let is_suspect = |letter| may_be_snort && (letter == 'U' || letter == 'D' && !has_dollar);
    let mut rule = Rule::delimited(number, found, format, is_suspect);
    let is_weak =
        !found.has_slashes() && !found.is_sure() && (evidence.plain > 0 || evidence.sure == 0);
    if evidence.may_be_plain() || is_weak {
        return rule.guessed(MAY_BE_PLAIN);
    } else if found.may_be_escaped_twice() {
        return rule.guessed(TWO_BACKSLASHES);
    } else if is_suspect('U') && found.flags().contains('U') && found.pattern().contains("(?>") {
        // Only in an atomic group does PCRE's `U` change what is matched.
        return rule.guessed(MAY_BE_BUFFER);
    }
    rule.warning = found.flags().contains(is_suspect).then_some(MAY_BE_BUFFER);
    rule
}
