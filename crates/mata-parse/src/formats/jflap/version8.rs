//! The elements of JFLAP 8, where each part is a `<structure>` with its own `type`.
//!
//! ```text
//! editor_panel > transition_graph > fsa > input_alph, state_set, start_state, final_states,
//!                                         transition_set
//! regex > input_alph, exp
//! ```

use hashbrown::HashSet;

use super::elements::{Elements, State, Transition, only_text, set_once};
use super::xml::{EndTag, Tag};
use crate::formats::section::source::Source;
use crate::text::error::{ParseError, abridged};

#[derive(Default)]
pub(super) struct Version8<'t> {
    /// The types of the structures that are open, outermost first.
    types: Vec<String>,
    /// The ids of the initial and of the final states, each with its place.
    initial: Vec<(&'t str, String)>,
    finals: Vec<(&'t str, String)>,
}

impl<'t> Version8<'t> {
    pub(super) fn open(
        &mut self,
        source: Source<'t>,
        found: &mut Elements<'t>,
        around: &[&'t str],
        tag: &Tag<'_, 't>,
    ) -> Result<(), ParseError> {
        let (place, part) = (tag.name, self.types.last().map_or("", String::as_str));
        match (part, around, place) {
            (_, [.., "input" | "symbol" | "exp" | "id"], _) => return only_text(source, place),
            (_, _, "structure") => {
                let name = tag.attribute("type")?.unwrap_or_default();
                if is_frame(part) && !is_frame(&name) {
                    found.set_type(source, place, &name)?;
                }
                self.types.push(name);
            }
            ("state_set", [.., "structure"], "state") => found.states.push(State {
                place,
                ..State::default()
            }),
            ("transition_set", [.., "structure"], "fsa_trans") => {
                found.transitions.push(Transition {
                    place,
                    ..Transition::default()
                })
            }
            ("transition_set", [.., "structure"], _) => {
                return Err(source.unexpected(place, "`fsa_trans`"));
            }
            (_, _, "fsa_trans") => {
                return Err(source.error(place, "this belongs directly in the `transition_set`"));
            }
            _ => {}
        }
        Ok(())
    }

    pub(super) fn close(
        &mut self,
        source: Source<'t>,
        found: &mut Elements<'t>,
        around: &[&'t str],
        EndTag { name, text }: EndTag<'t>,
    ) -> Result<(), ParseError> {
        let part = self.types.last().map_or("", String::as_str);
        let (state, transition) = (found.states.last_mut(), found.transitions.last_mut());
        match (part, around, name, state, transition) {
            (_, _, "structure", ..) => _ = self.types.pop(),
            ("input_alph", _, "symbol", ..) => {
                found.alphabet.get_or_insert_default().push((name, text))
            }
            ("exp", _, "exp", ..) => set_once(source, &mut found.expression, name, (name, text))?,
            ("start_state", _, "id", ..) => self.initial.push((name, text)),
            ("final_states", _, "id", ..) => self.finals.push((name, text)),
            ("state_set", _, "id", Some(state), _) => set_once(source, &mut state.id, name, text)?,
            ("state_set", _, "name", Some(state), _) => {
                set_once(source, &mut state.name, name, text)?
            }
            (_, [.., "fsa_trans"], "input", _, Some(it)) => {
                set_once(source, &mut it.read, name, text)?
            }
            (_, [.., "fsa_trans", "from"], "id", _, Some(it)) => {
                set_once(source, &mut it.from, name, text)?
            }
            (_, [.., "fsa_trans", "to"], "id", _, Some(it)) => {
                set_once(source, &mut it.to, name, text)?
            }
            _ => {}
        }
        Ok(())
    }

    /// Marks the initial and the final states, which may be listed before the states themselves.
    pub(super) fn finish(
        self,
        source: Source<'t>,
        found: &mut Elements<'t>,
    ) -> Result<(), ParseError> {
        found.alphabet.get_or_insert_default();
        let ids = found.states.iter().filter_map(|it| it.id.as_deref());
        let ids: HashSet<_> = ids.map(str::trim).collect();
        let mut marks = self.initial.iter().chain(&self.finals);
        if let Some((place, id)) = marks.find(|it| !ids.contains(it.1.trim())) {
            return Err(source.error(place, format!("no state has the id `{}`", abridged(id))));
        }
        drop(ids);
        let [initial, finals] = [&self.initial, &self.finals]
            .map(|marks| marks.iter().map(|it| it.1.trim()).collect::<HashSet<_>>());
        for state in &mut found.states {
            let id = state.id.as_deref().unwrap_or_default().trim();
            (state.is_initial, state.is_final) = (initial.contains(id), finals.contains(id));
        }
        Ok(())
    }
}

/// Whether a structure of this type only adds a layout to the one inside it.
fn is_frame(name: &str) -> bool {
    matches!(
        name,
        "" | "editor_panel" | "transition_graph" | "block_tm_graph"
    )
}
