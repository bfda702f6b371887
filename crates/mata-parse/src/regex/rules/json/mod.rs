//! Lists whose rules are JSON strings.

mod items;

use self::items::{Item, items};
use super::delimited::Delimited;
use super::entry::EntryReader;
use super::format::Purpose;
use super::format::RuleFormat::{self, Json};
use super::list::List;
use super::rule::{Fault, Rule};
use crate::text::decode::Text;

const MAY_BE_RAW: &str = "read as a JSON string, though other lines are none; \
    state the rule format to leave no doubt";
const CUT_OFF: &str =
    "the JSON array or object is never closed, so the list may be cut short after this rule";
const BACKSPACE: &str = r"in a JSON string \b is a backspace, and a word boundary is \\b";
const FLAGS_APART: &str =
    "the flags beside this pattern are not read; write them in it, as (?i) or /pattern/i";

/// The rules of `text`, or `None` if it is not a JSON list. Unless JSON is stated, more than half
/// of the items must be valid JSON.
pub(super) fn read(text: &Text<'_>, stated: Option<RuleFormat>, purpose: Purpose) -> Option<List> {
    let (items, comments) = items(text.as_str());
    let source = |item: &Item| &text.as_str()[item.source.clone()];
    let broken = Vec::from_iter(items.iter().filter(|it| it.value.is_none()).map(source));
    // Snort puts rules in quotes without doubling their backslashes. So a line like `"/\d/"`, which
    // is not valid JSON, shows that the quotes of the whole list are Snort's.
    let has_snort_quotes = broken.iter().any(|it| Delimited::new(it).is_some());
    let whole = text.as_str().trim();
    let is_empty_array = items.is_empty() && whole.starts_with('[') && whole.ends_with(']');
    let is_json = !has_snort_quotes && 2 * broken.len() < items.len() || is_empty_array;
    if !is_json && stated != Some(Json) {
        return None;
    }
    let reader = EntryReader::new(items.iter().filter_map(Item::string), stated, purpose);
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
                .map_or(Fault::NotJson, |_| Fault::NotString);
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
            .fold(reader.rule(number, string), Rule::guessed);
        rule.warning = rule.warning.or(item.is_cut_off.then_some(CUT_OFF));
        named(rule).with_encoding_checked(text, item.source.clone())
    });
    Some(List {
        rules: rules.collect(),
        comments,
        is_numbered_by_place,
    })
}
