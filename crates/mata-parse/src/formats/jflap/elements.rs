//! What a JFLAP file holds, whichever version wrote it.

use crate::formats::section::source::Source;
use crate::text::error::{ParseError, abridged};

/// About what a state or a transition takes, beside its text.
const BYTES_PER_ITEM: usize = 200;

#[derive(Default)]
pub(super) struct State<'t> {
    pub(super) place: &'t str,
    pub(super) id: Option<String>,
    pub(super) name: Option<String>,
    pub(super) is_initial: bool,
    pub(super) is_final: bool,
}

#[derive(Default)]
pub(super) struct Transition<'t> {
    pub(super) place: &'t str,
    pub(super) from: Option<String>,
    pub(super) to: Option<String>,
    pub(super) read: Option<String>,
    pub(super) is_one_letter: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Content {
    Automaton,
    Expression,
}

#[derive(Default)]
pub(super) struct Elements<'t> {
    pub(super) content: Option<Content>,
    pub(super) states: Vec<State<'t>>,
    pub(super) transitions: Vec<Transition<'t>>,
    pub(super) expression: Option<(&'t str, String)>,
    /// The symbols that the file declares, each with its place. Only JFLAP 8 has them.
    pub(super) alphabet: Option<Vec<(&'t str, String)>>,
}

impl<'t> Elements<'t> {
    /// Notes the type of the file, which stands at `place`.
    pub(super) fn set_type(
        &mut self,
        source: Source<'t>,
        place: &str,
        name: &str,
    ) -> Result<(), ParseError> {
        let what = match name {
            _ if self.content.is_some() => {
                return Err(source.error(place, "a JFLAP file has only one type"));
            }
            "fa" | "fsa" | "re" | "regex" => {
                let is_automaton = matches!(name, "fa" | "fsa");
                self.content = Some(if is_automaton {
                    Content::Automaton
                } else {
                    Content::Expression
                });
                return Ok(());
            }
            "pda" => "a pushdown automaton".into(),
            "turing" | "turingbb" | "block_tm" => "a Turing machine".into(),
            "mealy" | "mealy_machine" => "a Mealy machine".into(),
            "moore" | "moore_machine" => "a Moore machine".into(),
            "grammar" => "a grammar".into(),
            _ => format!("of JFLAP's type `{}`", abridged(name)),
        };
        Err(source.error(place, format!("this is {what}, not a finite automaton")))
    }

    pub(super) fn memory_usage(&self) -> usize {
        let symbols = self.alphabet.as_ref().map_or(0, Vec::len);
        BYTES_PER_ITEM * (self.states.len() + self.transitions.len() + symbols)
    }
}

/// Fills `field` from the element `name`, which may come only once.
pub(super) fn set_once<T>(
    source: Source<'_>,
    field: &mut Option<T>,
    name: &str,
    value: T,
) -> Result<(), ParseError> {
    match field.replace(value) {
        Some(_) => Err(source.error(name, format!("only one `<{name}>` belongs here"))),
        None => Ok(()),
    }
}

/// Refuses an element inside one that holds a label or an id.
pub(super) fn only_text(source: Source<'_>, name: &str) -> Result<(), ParseError> {
    Err(source.error(name, "only text belongs here; write `<` as `&lt;`"))
}
