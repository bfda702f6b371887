//! Names as tokens, in quotes where they need them: in words, in labels and in .mata files.

use std::borrow::Cow;

use super::characters::{is_blank, is_visible, push_code_point, without_escapes};

/// A name as a token in a transition. It has no more quotes than it must, since libmata keeps them
/// as a part of the name.
pub(crate) fn token(name: &str) -> Cow<'_, str> {
    let is_special = |it: char| {
        matches!(it, '"' | '#' | '!' | '&' | '|' | '(' | ')' | '%' | '@')
            || is_blank(it)
            || it.is_control()
    };
    // After a backslash, these would be words of their own.
    let is_keyword = |rest: &str| {
        let starts_with = |word: &str| {
            rest.get(..word.len())
                .is_some_and(|it| it.eq_ignore_ascii_case(word))
        };
        ["true", "false", "min", "max"].into_iter().any(starts_with)
    };
    if name.is_empty()
        || name.contains(is_special)
        || name.starts_with('\\')
        || name.ends_with('\\')
        || name.split('\\').skip(1).any(is_keyword)
    {
        return in_quotes(name).into();
    }
    name.into()
}

/// A name as a token in a list or a word, where people read it.
pub(crate) fn quoted(name: &str) -> Cow<'_, str> {
    let is_special = |it| {
        matches!(
            it,
            '"' | '#' | '\\' | '!' | '&' | '|' | '(' | ')' | ',' | ';'
        )
    };
    if name.is_empty()
        || name.starts_with(['@', '%'])
        || name.contains(|it| !is_visible(it) || is_special(it))
    {
        return in_quotes(name).into();
    }
    name.into()
}

pub(crate) fn in_quotes(name: &str) -> String {
    let mut out = String::from('"');
    for character in name.chars() {
        match character {
            '"' | '\\' => out.extend(['\\', character]),
            _ if character == ' ' || is_visible(character) => out.push(character),
            _ => push_code_point(&mut out, character),
        }
    }
    out + "\""
}

/// What a name stands for. In quotes, a backslash that starts no escape is itself.
#[inline]
pub(crate) fn unquoted(token: &str) -> Cow<'_, str> {
    match token.strip_prefix('"').and_then(|it| it.strip_suffix('"')) {
        Some(inside) => without_escapes(inside, &['"', '\\']).into(),
        None => token.into(),
    }
}

/// Whether a name can stand in a formula without quotes.
pub(crate) fn is_bare_variable(name: &str) -> bool {
    let is_word = |it: char| it.is_alphanumeric() || it == '_';
    name.starts_with(is_word)
        && name.chars().all(|it| is_word(it) || ".:'[]".contains(it))
        && !matches!(name, "true" | "false")
}

/// A variable as it is written in a guard.
pub fn variable_token(name: &str) -> String {
    match is_bare_variable(name) {
        true => name.into(),
        false => in_quotes(name),
    }
}
