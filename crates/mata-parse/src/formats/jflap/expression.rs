//! JFLAP's regular expressions, in which `+` is the union and `!` is the empty word.
//!
//! The automaton is built from left to right, with epsilon transitions as in Thompson's
//! construction. Transitions are added only out of the state that has been reached, never into it,
//! so each loop gets a new state of its own.

use super::labels::Symbols;
use crate::formats::section::builder::Builder;
use crate::text::error::{ParseError, abridged};

/// The states between which each alternative of a pair of parentheses runs.
#[derive(Clone, Copy)]
struct Group {
    start: u32,
    end: u32,
}

pub(super) fn add_expression<'t>(
    text: &str,
    place: &'t str,
    symbols: &Symbols<'_>,
    builder: &mut Builder<'_, '_, 't>,
) -> Result<(), ParseError> {
    let source = builder.section.source;
    let tokens = symbols.letters(text, builder.intake)?;
    let fault = |at: usize, message: &str| {
        let before = abridged(&tokens[at.saturating_sub(10)..at].concat());
        let after = if before.is_empty() {
            "at the start".into()
        } else {
            format!("after `{before}`")
        };
        source.error(
            place,
            format!("{message} {after} in this regular expression"),
        )
    };
    let mut group = Group {
        start: builder.fresh_state(),
        end: builder.fresh_state(),
    };
    builder.start_in(group.start);
    builder.accept_in(group.end);
    let (mut outer, mut reached, mut has_operand) = (Vec::new(), group.start, false);
    for (at, &token) in tokens.iter().enumerate() {
        let is_starred = tokens.get(at + 1) == Some(&"*");
        match token {
            "+" | "*" | ")" if !has_operand => return Err(fault(at, "an operand is missing")),
            // A star was handled together with its operand, and the empty word adds nothing.
            "*" | "!" | "λ" | "ε" => {}
            "(" if outer.len() >= source.limits.nesting => {
                return Err(source.too_many(place, "nested parentheses", source.limits.nesting));
            }
            "(" => {
                outer.push(group);
                group = Group {
                    start: builder.fresh_state(),
                    end: builder.fresh_state(),
                };
                builder.edge(reached, None, group.start)?;
                reached = group.start;
            }
            "+" => {
                builder.edge(reached, None, group.end)?;
                reached = group.start;
            }
            ")" => {
                builder.edge(reached, None, group.end)?;
                if is_starred {
                    builder.edge(group.end, None, group.start)?;
                }
                reached = if is_starred { group.start } else { group.end };
                group = outer
                    .pop()
                    .ok_or_else(|| fault(at, "a `)` closes nothing"))?;
            }
            _ => {
                let (label, next) = (builder.letter(token, place)?, builder.fresh_state());
                if is_starred {
                    builder.edge(reached, None, next)?;
                }
                builder.edge(if is_starred { next } else { reached }, Some(label), next)?;
                reached = next;
            }
        }
        has_operand = !matches!(token, "(" | "+");
    }
    if !has_operand {
        return Err(fault(tokens.len(), "an operand is missing"));
    }
    if !outer.is_empty() {
        return Err(fault(tokens.len(), "a `)` is missing"));
    }
    let is_doubtful =
        |token: &&&str| ["|", "?", "[", "{", "∪", "∅", "ø", " ", "\t", "\n"].contains(token);
    if let Some(token) = tokens.iter().find(is_doubtful) {
        let message =
            format!("{token:?} is a letter to JFLAP, whose operators are `+`, `*` and `!`");
        builder.intake.warn(place, message);
    }
    builder.edge(reached, None, group.end)
}
