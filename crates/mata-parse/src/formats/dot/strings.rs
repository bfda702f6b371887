//! Text as the strings of DOT, in both directions.

use std::borrow::Cow;

use crate::text::characters::{is_visible, push_code_point};

/// A label is broken at the first good place after so many characters.
pub(super) const LINE_WIDTH: usize = 32;
/// A label is cut off after so many characters, and other text is written in pieces of this length:
/// Graphviz refuses much longer strings.
const LABEL_LENGTH: usize = 1000;

pub(super) fn needs_backslash(character: char) -> bool {
    matches!(character, '"' | '\\')
}

/// Writes `character` so that Graphviz takes it as text.
fn push_escaped(out: &mut String, character: char) {
    match character {
        // Graphviz reads entities such as `&lt;` even in plain strings.
        '&' => out.push_str("&amp;"),
        _ if needs_backslash(character) => out.extend(['\\', character]),
        _ => out.push(character),
    }
}

/// Like [`push_escaped`], but a character that would not show is spelled out, as in `\u{1f}`.
fn push_character(out: &mut String, character: char) {
    if character == ' ' || is_visible(character) {
        push_escaped(out, character);
    } else {
        out.push('\\');
        push_code_point(out, character);
    }
}

/// A string, with its quotes, that shows `text` in the lines that it has.
pub(super) fn with_line_breaks(text: &str) -> String {
    let mut out = String::from('"');
    for character in text.chars() {
        match character {
            '\n' => out.push_str(r"\n"),
            _ => push_escaped(&mut out, character),
        }
    }
    out + "\""
}

/// The inside of a string that shows `text`. An `&` stays as it is unless it could start an entity.
pub(super) fn with_fewest_escapes(text: &str) -> String {
    let is_in_entity = |it: char| it == '#' || it.is_ascii_alphanumeric();
    let ends_entity = |rest: &str| rest.trim_start_matches(is_in_entity).starts_with(';');
    let mut out = String::new();
    for (at, character) in text.char_indices() {
        match character {
            '&' if !ends_entity(&text[at + 1..]) => out.push('&'),
            _ => push_escaped(&mut out, character),
        }
    }
    out
}

/// The inside of a string that shows `text`, in lines.
pub(super) fn in_lines(text: &str) -> String {
    let (mut out, mut width) = (String::new(), 0);
    let mut characters = text.chars();
    for character in characters.by_ref().take(LABEL_LENGTH) {
        let is_break = character == ' ' && width >= LINE_WIDTH;
        if is_break || width >= 2 * LINE_WIDTH {
            out.push_str(r"\n");
            width = 0;
        }
        width += 1;
        if !is_break {
            push_character(&mut out, character);
        }
    }
    out.extend(characters.next().map(|_| '…'));
    out
}

/// A string, with its quotes, that has all of `text`.
pub(super) fn whole(text: &str) -> String {
    let mut out = String::from('"');
    for (count, character) in text.chars().enumerate() {
        if count > 0 && count % LABEL_LENGTH == 0 {
            out.push_str("\" + \"");
        }
        push_character(&mut out, character);
    }
    out + "\""
}

/// What a name or a string stands for. An HTML string is left as it is.
pub(super) fn text_of(token: &str) -> Cow<'_, str> {
    let Some(inside) = token.strip_prefix('"').and_then(|it| it.strip_suffix('"')) else {
        return token.into();
    };
    if !inside.contains(['\\', '"', '&']) {
        return inside.into();
    }
    let (mut text, mut rest) = (String::new(), inside);
    while let Some(at) = rest.find(['\\', '"']) {
        text.push_str(&rest[..at]);
        rest = &rest[at..];
        let (character, length) = match rest.as_bytes() {
            [b'\\', escaped @ (b'"' | b'\\'), ..] => (Some(char::from(*escaped)), 2),
            [b'\\', b'\n', ..] => (None, 2),
            [b'\\', ..] => (Some('\\'), 1),
            // The gap between two pieces.
            _ => (None, rest[1..].find('"').map_or(1, |gap| gap + 2)),
        };
        text.extend(character);
        rest = &rest[length..];
    }
    // Graphviz continues a long line even in the middle of an entity.
    without_entities(&(text + rest)).into()
}

fn without_entities(mut rest: &str) -> String {
    let mut text = String::new();
    while let Some(at) = rest.find('&') {
        let (character, length) = entity(&rest[at..]).unwrap_or(('&', 1));
        text.push_str(&rest[..at]);
        text.push(character);
        rest = &rest[at + length..];
    }
    text + rest
}

/// The character of the entity that `text` starts with, and the length of that.
fn entity(text: &str) -> Option<(char, usize)> {
    let name = text.get(1..text.bytes().take(12).position(|byte| byte == b';')?)?;
    let character = match name.as_bytes() {
        b"amp" => '&',
        b"apos" => '\'',
        b"epsilon" => 'ε',
        b"gt" => '>',
        b"lt" => '<',
        b"quot" => '"',
        [b'#', b'x' | b'X', ..] => char::from_u32(u32::from_str_radix(&name[2..], 16).ok()?)?,
        [b'#', ..] => char::from_u32(name[1..].parse().ok()?)?,
        _ => return None,
    };
    Some((character, name.len() + 2))
}

/// `text` with entities in the words that AALpy looks for in a line.
pub(super) fn without_cues(text: &str) -> String {
    let cues = [
        ("->", "-&gt;"),
        ("__start", "&#95;_start"),
        ("doublecircle", "&#100;oublecircle"),
    ];
    (cues.iter()).fold(text.into(), |text, (cue, entity)| text.replace(cue, entity))
}
