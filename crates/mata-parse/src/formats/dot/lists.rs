//! Labels that list several letters.

use crate::model::legend::names::OTHER_LETTERS;

/// The parts of `text` between its commas and line breaks. A comma in brackets parts nothing, so
/// `[0,1], [1,1]` has two. Returns `None` if a part is empty.
pub(super) fn items(text: &str) -> Option<Vec<&str>> {
    let (mut items, mut rest) = (Vec::new(), text.trim());
    if rest == "," {
        return Some(vec![rest]);
    }
    while !rest.is_empty() {
        // A bracket that a comma or a blank follows is a letter by itself.
        let closing = match rest.as_bytes() {
            [_, b',' | b' ', ..] => None,
            [b'[', ..] => closing_bracket(rest, ['[', ']']),
            [b'(', ..] => closing_bracket(rest, ['(', ')']),
            _ => None,
        };
        let is_end = |&at: &usize| {
            matches!(
                rest.as_bytes()[at..],
                [b',' | b'\n', ..] | [b'\\', b'n' | b'l', ..]
            )
        };
        let end = (closing.unwrap_or(0)..rest.len()).find(is_end);
        let (item, after) = rest.split_at(end.unwrap_or(rest.len()));
        items.push(Some(item.trim_end()).filter(|it| !it.is_empty())?);
        rest = after.strip_prefix(',').unwrap_or(after).trim_start();
        rest = [r"\n", r"\l"]
            .iter()
            .find_map(|it| rest.strip_prefix(it))
            .unwrap_or(rest)
            .trim_start();
    }
    Some(items).filter(|it| !it.is_empty())
}

/// Where the bracket that `text` starts with is closed, unless another opens before that.
fn closing_bracket(text: &str, brackets: [char; 2]) -> Option<usize> {
    let next = 1 + text[1..].find(brackets)?;
    text[next..].starts_with(brackets[1]).then_some(next)
}

/// The letters of a label of Walnut, named as those of its .txt files are. Its early versions
/// write `(0,1)` for `[0,1]`, and `*` is every letter.
pub(super) fn walnut_letters(text: &str) -> Option<Vec<String>> {
    let letter = |item: &str| {
        if item == "*" {
            return Some(OTHER_LETTERS.into());
        }
        let digits = item.trim_matches(['[', ']', '(', ')']).split(',');
        let digits = digits.map(|it| Some(it.trim().parse::<i32>().ok()?.to_string()));
        Some(match &digits.collect::<Option<Vec<_>>>()?[..] {
            [only] => only.clone(),
            several => format!("[{}]", several.join(",")),
        })
    };
    items(text)?.into_iter().map(letter).collect()
}
