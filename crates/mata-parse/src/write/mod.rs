//! Automata as text.

mod dot;
mod labels;
mod mata;

use std::borrow::Cow;
use std::fmt::Write;

use mata_core::{Alphabet, Nfa, State};

pub(crate) use dot::dot;
pub(crate) use labels::Labeller;
pub(crate) use mata::mata;

pub(crate) fn push_number(out: &mut String, number: u32) {
    let mut digits = [0; 10];
    let (mut start, mut rest) = (digits.len(), number);
    while start == digits.len() || rest > 0 {
        start -= 1;
        digits[start] = b'0' + (rest % 10) as u8;
        rest /= 10;
    }
    out.extend(digits[start..].iter().copied().map(char::from));
}

/// Whether a character shows as itself, and cannot be taken for a space or a line ending.
fn is_visible(character: char) -> bool {
    character.is_ascii_graphic() || !character.is_ascii() && character.escape_debug().len() == 1
}

fn push_code_point(out: &mut String, character: char) {
    // Writing to a string cannot fail.
    let _ = write!(out, r"\u{{{:x}}}", u32::from(character));
}

/// A name as a token of a .mata file.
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

fn in_quotes(name: &str) -> String {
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

/// The targets of `source`, ascending, each with the letters that lead there.
fn letters_by_target(nfa: &Nfa, source: State) -> Vec<(State, Alphabet)> {
    let runs = nfa.letter_runs(source);
    let moves = runs.flat_map(|run| run.targets.iter().map(move |&to| (to, run.range())));
    let mut moves: Vec<_> = moves.collect();
    moves.sort_by_key(|&(target, _)| target);
    let groups = moves.chunk_by(|a, b| a.0 == b.0).map(|group| {
        let ranges = group.iter().map(|(_, range)| range.clone());
        (group[0].0, Alphabet::from_ranges(ranges))
    });
    groups.collect()
}
