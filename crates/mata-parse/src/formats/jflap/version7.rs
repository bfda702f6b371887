//! The elements of JFLAP 7 and earlier, where a `<type>` says what the `<structure>` is.

use super::elements::{Elements, State, Transition, only_text, set_once};
use super::xml::{EndTag, Tag};
use crate::formats::section::source::Source;
use crate::text::error::ParseError;

pub(super) fn open<'t>(
    source: Source<'t>,
    found: &mut Elements<'t>,
    around: &[&'t str],
    tag: &Tag<'_, 't>,
) -> Result<(), ParseError> {
    let place = tag.name;
    let is_at_top = matches!(around, ["structure"] | ["structure", "automaton"]);
    let (state, transition) = (found.states.last_mut(), found.transitions.last_mut());
    match (around.last().copied(), place, state, transition) {
        (_, "state" | "transition", ..) if !is_at_top && found.content.is_some() => {
            return Err(source.error(place, "this belongs directly in `<automaton>`"));
        }
        (Some("from" | "to" | "read" | "expression"), ..) => return only_text(source, place),
        (Some("transition"), "pop" | "push", ..) => {
            let message = "this is a pushdown automaton, not a finite automaton";
            return Err(source.error(place, message));
        }
        (_, "state", ..) => found.states.push(State {
            place,
            id: tag.attribute("id")?,
            name: tag.attribute("name")?,
            ..State::default()
        }),
        (_, "transition", ..) => found.transitions.push(Transition {
            place,
            ..Transition::default()
        }),
        (Some("state"), "initial", Some(state), _) => state.is_initial = true,
        (Some("state"), "final", Some(state), _) => state.is_final = true,
        (Some("transition"), "read", _, Some(transition)) => {
            transition.is_one_letter = tag.attribute("letter")?.is_some();
        }
        _ => {}
    }
    Ok(())
}

pub(super) fn close<'t>(
    source: Source<'t>,
    found: &mut Elements<'t>,
    around: &[&'t str],
    EndTag { name, text }: EndTag<'t>,
) -> Result<(), ParseError> {
    let field = match (around, name, found.transitions.last_mut()) {
        (["structure"], "type", _) => return found.set_type(source, name, text.trim()),
        (["structure"], "expression", _) => {
            return set_once(source, &mut found.expression, name, (name, text));
        }
        ([.., "transition"], "from", Some(transition)) => &mut transition.from,
        ([.., "transition"], "to", Some(transition)) => &mut transition.to,
        ([.., "transition"], "read", Some(transition)) => &mut transition.read,
        _ => return Ok(()),
    };
    set_once(source, field, name, text)
}
