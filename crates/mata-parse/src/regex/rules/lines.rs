//! Lists with one rule on each line.

use super::delimited::Delimited;
use super::doubts;
use super::entry::EntryReader;
use super::format::Purpose;
use super::format::RuleFormat::{self, Plain, Slashes};
use super::list::List;
use super::rule::{Fault, Rule};
use crate::text::decode::Text;

/// The rules of `text`, one for each line that is neither blank nor a comment.
pub(super) fn read(text: &Text<'_>, stated: Option<RuleFormat>, purpose: Purpose) -> List {
    let is_comment = |line: &str| {
        let remark = line.trim_start().strip_prefix('#');
        remark.is_some_and(|it| purpose != Purpose::Lexer || it.starts_with([' ', '\t']))
    };
    let (mut lines, mut comments, mut end) = (Vec::new(), 0, 0);
    for (number, line) in (1..).zip(text.as_str().split('\n')) {
        end += line.len() + 1;
        if is_comment(line) && !Delimited::new(line).is_some_and(|it| it.is_rule_between_hashes()) {
            comments += 1;
        } else if !line.trim().is_empty() {
            lines.push((number, end - 1 - line.len(), line));
        }
    }
    let reader = EntryReader::new(lines.iter().map(|it| it.2), stated, purpose);
    let count = lines.len();
    // The lines like `#a#` were kept so far. They are rules only in PHP's format, and otherwise
    // comments.
    lines.retain(|it| reader.format == Slashes || !is_comment(it.2));
    comments += count - lines.len();
    // In a lexer, lines in quotes are its rules for strings, unless most lines have quotes.
    let num_quoted = || {
        lines
            .iter()
            .filter(|it| doubts::is_quoted(it.2.trim()))
            .count()
    };
    let are_quotes_meant = purpose == Purpose::Lexer && 2 * num_quoted() <= lines.len();
    let rules = lines.into_iter().map(|(number, start, line)| {
        let mut rule = reader.rule(number, line);
        if stated != Some(Plain) && doubts::is_whole_snort_rule(line) {
            rule = Rule::faulty(number, line, Fault::WholeSnortRule);
        } else if stated.is_none() && rule.format() == Plain && !rule.is_guessed() {
            let is_meant = are_quotes_meant && doubts::is_quoted(line);
            let doubt = doubts::about_plain(line, purpose != Purpose::Globs);
            rule = (doubt.into_iter().filter(|_| !is_meant)).fold(rule, Rule::guessed);
        }
        let start = start + line.find(rule.text()).unwrap_or(0);
        let source = start..start + rule.text().len();
        rule.with_encoding_checked(text, source)
    });
    List {
        rules: rules.collect(),
        comments,
        is_numbered_by_place: false,
    }
}
