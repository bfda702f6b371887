//! What takes the place of the JSON reader without the feature `json`.
//!
//! Only a JSON parser can tell for sure whether a list is JSON, and read as plain patterns such a
//! list would give wrong answers. So a list is refused if any of its lines starts as JSON would.

use super::format::{Purpose, RuleFormat};
use super::lines;
use super::list::List;
use super::rule::{Fault, Rule};
use crate::text::decode::Text;

/// A faulty rule for each line of `text`, or `None` if it is surely not a JSON list.
pub(super) fn read(text: &Text<'_>, stated: Option<RuleFormat>, purpose: Purpose) -> Option<List> {
    if stated != Some(RuleFormat::Json) && !text.as_str().lines().any(starts_like_json) {
        return None;
    }
    let mut list = lines::read(text, Some(RuleFormat::Plain), purpose);
    for rule in &mut list.rules {
        *rule = Rule::faulty(rule.line(), rule.text(), Fault::JsonDisabled);
    }
    Some(list)
}

/// Whether `line` starts with a string, perhaps after brackets as in `[{"a`, or is only brackets.
fn starts_like_json(line: &str) -> bool {
    let rest = line.trim_start_matches(|it: char| it.is_whitespace() || "[{,".contains(it));
    rest.starts_with('"') || line.contains(['[', '{']) && matches!(rest.trim_end(), "" | "]")
}
