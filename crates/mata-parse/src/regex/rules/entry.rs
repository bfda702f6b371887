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

/// Reads the entries of one list, in the format of that list.
pub(super) struct EntryReader {
    pub(super) format: RuleFormat,
    /// The votes that chose the format. If absent, the format is certain, and no rule is a guess.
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
            // Stating JSON leaves no way to state the format of the strings too. They are taken
            // as plain unless one surely has delimiters, so that a list of paths can be read.
            Some(Json) if evidence.surely_delimited == 0 => (Plain, None),
            Some(Json) | None if purpose == Purpose::Globs => (Plain, None),
            Some(Json) | None if purpose == Purpose::Lexer && evidence.format() == Plain => {
                (Plain, None)
            }
            Some(Json) | None => (evidence.format(), Some(evidence)),
            Some(format) => (format, None),
        };
        Self { format, evidence }
    }

    /// The rule of `entry`, with `number` for its line.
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

/// The `rule` of an entry in a plain list, which could also be read as `other`, with delimiters. It
/// becomes a guess if that reading is likely.
fn among_plain(mut rule: Rule, other: &Delimited<'_>, evidence: &Evidence) -> Rule {
    let is_likely = match other.has_slashes() {
        true => other.may_have_flags() && !(other.may_be_path() && evidence.paths > 0),
        false => other.is_surely_delimited() || !other.flags().is_empty(),
    };
    if is_likely {
        return rule.guessed(AMONG_PLAIN);
    }
    rule.warning = other.has_slashes().then_some(AMONG_PLAIN);
    rule
}

/// The rule of an entry with delimiters, in a list of such entries.
fn among_delimited(number: usize, found: &Delimited<'_>, evidence: &Evidence) -> Rule {
    let format = evidence.format_of(found);
    let may_be_snort =
        format == Slashes && found.fits(RuleFormat::Snort) && evidence.may_be_snort();
    let has_dollar = found.pattern().contains('$');
    // In PCRE, `U` seldom changes a language, and `D` never does without a `$`. In Snort both name
    // buffers. So if the list may be Snort's, they are taken for buffers.
    let may_be_buffer = |letter| may_be_snort && (letter == 'U' || letter == 'D' && !has_dollar);
    let mut rule = Rule::delimited(number, found, format, may_be_buffer);
    let is_weak = !found.has_slashes()
        && !found.is_surely_delimited()
        && (evidence.plain > 0 || evidence.surely_delimited == 0);
    if evidence.may_be_plain() || is_weak {
        return rule.guessed(MAY_BE_PLAIN);
    } else if found.may_be_escaped_twice() {
        return rule.guessed(TWO_BACKSLASHES);
    } else if may_be_buffer('U') && found.flags().contains('U') && found.pattern().contains("(?>") {
        // Only in an atomic group does PCRE's `U` change what is matched.
        return rule.guessed(MAY_BE_BUFFER);
    }
    rule.warning = found
        .flags()
        .contains(may_be_buffer)
        .then_some(MAY_BE_BUFFER);
    rule
}
