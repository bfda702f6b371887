//! Cutting a JSON list into items. It is an array, one item a line, or an object from names to
//! rules.
//!
//! serde_json reads each item, but the brackets and commas between them are read here. That way
//! each item knows its line, and a broken one spoils no other.

use std::ops::Range;

use serde_json::{Deserializer, Value};

/// The keys of a rule that is an object.
const PATTERN_KEYS: [&str; 2] = ["pattern", "regex"];
const NAME_KEYS: [&str; 2] = ["name", "id"];
/// Parts of the keys that may say how the pattern is read.
const FLAG_WORDS: [&str; 5] = ["flag", "case", "option", "modifier", "negat"];

/// An item of the list, or the rest of a line where one should be.
pub(super) struct Item {
    pub(super) line: usize,
    pub(super) source: Range<usize>,
    /// Absent if it is no JSON.
    pub(super) value: Option<Value>,
    /// Its key, if the list is an object.
    key: Option<String>,
    /// It is the last of an array or an object that is never closed.
    pub(super) is_cut_off: bool,
}

impl Item {
    /// The string that holds its rule.
    pub(super) fn string(&self) -> Option<&str> {
        let value = self.value.as_ref()?;
        field(value, PATTERN_KEYS).unwrap_or(value).as_str()
    }

    pub(super) fn name(&self) -> Option<String> {
        match self.value.as_ref().and_then(|it| field(it, NAME_KEYS)) {
            _ if self.key.is_some() => self.key.clone(),
            Some(Value::String(name)) => Some(name.clone()),
            Some(Value::Number(id)) => Some(id.to_string()),
            _ => None,
        }
    }

    /// Whether it is an object that seems to have flags beside its pattern.
    pub(super) fn has_flags(&self) -> bool {
        let mut fields = self.value.iter().filter_map(Value::as_object).flatten();
        fields.any(|(key, value)| {
            let key = key.to_ascii_lowercase();
            FLAG_WORDS.iter().any(|it| key.contains(it)) && !value.is_null() && value != ""
        })
    }
}

fn field<'a>(object: &'a Value, keys: [&str; 2]) -> Option<&'a Value> {
    keys.into_iter().find_map(|key| object.get(key))
}

/// What the items stand in.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Container {
    None,
    Array,
    Object,
}

/// The items of `text`, and the number of comment lines among them. JSON has no comments, and no
/// comma after the last item, but lists that people keep do.
pub(super) fn items(text: &str) -> (Vec<Item>, usize) {
    let (mut items, mut comments) = (Vec::<Item>::new(), 0);
    let (mut at, mut line, mut is_line_start) = (0, 1, true);
    let (mut container, mut has_value) = (Container::None, false);
    while let Some(next) = text[at..].chars().next() {
        let (rest, mut length) = (&text[at..], next.len_utf8());
        let to_line_end = || rest.find('\n').unwrap_or(rest.len());
        let may_open = container == Container::None && !has_value;
        match next {
            _ if next.is_whitespace() || next == ',' => {}
            '[' if may_open && opens_array(rest) => container = Container::Array,
            '{' if may_open && items.is_empty() && opens_object(rest) => {
                container = Container::Object
            }
            ']' if container == Container::Array => container = Container::None,
            '}' if container == Container::Object => container = Container::None,
            _ if next == '#' || rest.starts_with("//") => {
                comments += usize::from(is_line_start);
                length = to_line_end();
            }
            _ => {
                let (key, start) = (container == Container::Object)
                    .then(|| key(rest))
                    .flatten()
                    .unzip();
                let start = start.unwrap_or(0);
                let found = value(&rest[start..], container).map(|it| (it.0, start + it.1));
                has_value |= found.is_some();
                length = found.as_ref().map_or_else(to_line_end, |it| it.1);
                let (source, value) = (at..at + length, found.map(|it| it.0));
                items.push(Item {
                    line,
                    source,
                    value,
                    key,
                    is_cut_off: false,
                });
            }
        }
        line += rest[..length].matches('\n').count();
        is_line_start = next == '\n' || is_line_start && next.is_whitespace();
        at += length;
    }
    if let Some(last) = items.last_mut() {
        last.is_cut_off = container != Container::None;
    }
    (items, comments)
}

/// Whether the `[` at the start of `text` opens an array, and not a class such as `[a-z]`.
fn opens_array(text: &str) -> bool {
    let inside = text[1..].trim_start_matches([' ', '\t']);
    let has_object = (inside.strip_prefix('{')).is_some_and(|it| it.trim_start().starts_with('"'));
    inside.starts_with(['\n', '"']) || has_object || inside.trim_end() == "]"
}

/// Whether the `{` at the start of `text` opens the whole list, and not its first rule.
fn opens_object(text: &str) -> bool {
    let Some((first_key, _)) = key(text[1..].trim_start()) else {
        return false;
    };
    let mut values = Deserializer::from_str(text).into_iter::<Value>();
    let Some(Ok(object)) = values.next() else {
        return !PATTERN_KEYS.contains(&&*first_key) && !NAME_KEYS.contains(&&*first_key);
    };
    let (source, rest) = text.split_at(values.byte_offset());
    // A key `regex` can also be the name of a token in a lexer. So the object is one rule only if it
    // also fits on one line, or has at most two keys.
    let is_short = !source.contains('\n') || object.as_object().is_some_and(|it| it.len() <= 2);
    let is_rule = field(&object, PATTERN_KEYS).is_some() && is_short;
    !is_rule && !rest.trim_start().starts_with(['{', ',', '"'])
}

/// The key at the start of `text`, and where its value starts.
fn key(text: &str) -> Option<(String, usize)> {
    let mut strings = Deserializer::from_str(text).into_iter::<String>();
    let key = strings.next()?.ok()?;
    let value = text[strings.byte_offset()..]
        .trim_start()
        .strip_prefix(':')?;
    Some((key, text.len() - value.trim_start().len()))
}

/// The JSON value at the start of `text` and its length, if only a separator, a comment or the end
/// of the line follows it. Outside an array or object it must contain a string, since `12` and
/// `[12]` are more likely to be patterns.
fn value(text: &str, container: Container) -> Option<(Value, usize)> {
    let mut values = Deserializer::from_str(text).into_iter::<Value>();
    let value = values.next()?.ok()?;
    let (source, rest) = text.split_at(values.byte_offset());
    let rest = rest.trim_start_matches([' ', '\t']);
    let is_last =
        |rest: &str| rest.is_empty() || rest.starts_with(['\n', '#']) || rest.starts_with("//");
    let is_item = match rest.strip_prefix(',') {
        _ if container != Container::None => is_last(rest) || rest.starts_with([',', ']', '}']),
        _ if !source.contains('"') => false,
        Some(rest) => is_last(rest.trim_start_matches([' ', '\t'])),
        None => is_last(rest),
    };
    is_item.then_some((value, source.len()))
}
