//! From one entry of a list to its rule. An *entry* is a line, or the string of a JSON item.

use super::delimited::Delimited;
use super::evidence::Evidence;
use super::format::Purpose;
use super::format::RuleFormat::{self, Json, Plain, Slashes};
use super::rule::{Fault, Rule};

const AMONG_PLAIN: &str = "read as a plain pattern like the rest of the list, delimiters and all; \
    state the rule format to leave no doubt";
const MAY_BE_PLAIN: &str = "read as /pattern/flags, though it could be a path or a plain pattern; \
    state the rule format to leave no doubt";
const UNCLOSED: &str = "read as a plain pattern, since it does not end in / and flags";
const MAY_BE_BUFFER: &str = "in Snort this flag names a buffer, so the rule is compared only with \
    others that have it; state the rule format to leave no doubt";
const TWO_BACKSLASHES: &str = r"\\ is read as in Snort, and in a program's string it is one \; state the rule format to leave no doubt";

/// How the entries of one list are read.
pub(super) struct EntryReader {
    pub(super) format: RuleFormat,
    /// What the format was taken from, unless it was stated.
    evidence: Option<Evidence>,
}

impl EntryReader {
    pub(super) fn new<'a>(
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

    pub(super) fn rule(&self, number: usize, entry: &str) -> Rule {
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
