//! Lists of JSON strings: an array, or one string a line.
//!
//! serde_json reads each item. What stands between them is read here, so that each has its line,
//! and one that is broken spoils no other.

use std::ops::Range;

use serde_json::{Deserializer, Value};

/// An item of the list, or the rest of a line where one should be.
pub(super) struct Item {
    pub(super) line: usize,
    pub(super) source: Range<usize>,
    /// Absent if it is no JSON.
    pub(super) value: Option<Value>,
    /// It is the last of an array that is never closed.
    pub(super) is_cut_off: bool,
}

/// The items of `text`, and the number of comment lines among them. JSON has no comments, and no
/// comma after the last item, but lists that people keep do.
pub(super) fn items(text: &str) -> (Vec<Item>, usize) {
    let (mut items, mut comments) = (Vec::<Item>::new(), 0);
    let (mut at, mut line, mut is_line_start) = (0, 1, true);
    let (mut in_array, mut has_value) = (false, false);
    while let Some(next) = text[at..].chars().next() {
        let (rest, mut length) = (&text[at..], next.len_utf8());
        let to_line_end = || rest.find('\n').unwrap_or(rest.len());
        match next {
            _ if next.is_whitespace() || next == ',' => {}
            '[' if !in_array && !has_value && opens_array(rest) => in_array = true,
            ']' if in_array => in_array = false,
            _ if next == '#' || rest.starts_with("//") => {
                comments += usize::from(is_line_start);
                length = to_line_end();
            }
            _ => {
                let found = value(rest, in_array);
                has_value |= found.is_some();
                length = found.as_ref().map_or_else(to_line_end, |it| it.1);
                let (source, value) = (at..at + length, found.map(|it| it.0));
                items.push(Item {
                    line,
                    source,
                    value,
                    is_cut_off: false,
                });
            }
        }
        line += rest[..length].matches('\n').count();
        is_line_start = next == '\n' || is_line_start && next.is_whitespace();
        at += length;
    }
    if let Some(last) = items.last_mut() {
        last.is_cut_off = in_array;
    }
    (items, comments)
}

/// Whether the `[` at the start of `text` is not that of a class.
fn opens_array(text: &str) -> bool {
    let inside = text[1..].trim_start_matches([' ', '\t']);
    inside.starts_with(['\n', '"']) || inside.starts_with("{\"") || inside.trim_end() == "]"
}

/// The value at the start of `text` with its length, if no more than an ending follows it. Outside
/// an array `12` and `[12]` are more likely patterns, so there it has to have a string.
fn value(text: &str, in_array: bool) -> Option<(Value, usize)> {
    let mut values = Deserializer::from_str(text).into_iter::<Value>();
    let value = values.next()?.ok()?;
    let (source, rest) = text.split_at(values.byte_offset());
    let rest = rest.trim_start_matches([' ', '\t']);
    let is_last =
        |rest: &str| rest.is_empty() || rest.starts_with(['\n', '#']) || rest.starts_with("//");
    let is_item = match rest.strip_prefix(',') {
        _ if in_array => is_last(rest) || rest.starts_with([',', ']']),
        _ if !source.contains('"') => false,
        Some(rest) => is_last(rest.trim_start_matches([' ', '\t'])),
        None => is_last(rest),
    };
    is_item.then_some((value, source.len()))
}
