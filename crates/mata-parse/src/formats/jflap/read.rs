//! From the elements of a JFLAP file to a section.

use hashbrown::{HashMap, HashSet};

use super::elements::{Content, Elements, State, Transition};
use super::expression::add_expression;
use super::labels::{Label, Symbols};
use super::version7;
use super::version8::Version8;
use super::xml::{EndTag, Tag, Visitor, walk};
use crate::formats::section::builder::Builder;
use crate::formats::section::intake::Intake;
use crate::formats::section::kind::Kind;
use crate::formats::section::source::Source;
use crate::text::error::{ParseError, abridged};
use crate::text::escaping::unescaped;

/// Passes the XML on to the version that its root shows.
struct File<'t> {
    source: Source<'t>,
    found: Elements<'t>,
    version8: Option<Version8<'t>>,
}

impl<'t> Visitor<'t> for File<'t> {
    fn open(&mut self, around: &[&'t str], tag: &Tag<'_, 't>) -> Result<(), ParseError> {
        if around.is_empty() {
            if tag.name != "structure" || self.found.content.is_some() {
                return Err((self.source).error(tag.name, "a JFLAP file is one `<structure>`"));
            }
            self.version8 = tag.attribute("type")?.map(|_| Version8::default());
        }
        match &mut self.version8 {
            Some(version8) => version8.open(self.source, &mut self.found, around, tag),
            None => version7::open(self.source, &mut self.found, around, tag),
        }
    }

    fn close(&mut self, around: &[&'t str], end: EndTag<'t>) -> Result<(), ParseError> {
        match &mut self.version8 {
            Some(version8) => version8.close(self.source, &mut self.found, around, end),
            None => version7::close(self.source, &mut self.found, around, end),
        }
    }

    fn memory_usage(&self) -> usize {
        self.found.memory_usage()
    }
}

pub(crate) fn read(intake: &mut Intake<'_, '_>) -> Result<(), ParseError> {
    let source = intake.source;
    let mut file = File {
        source,
        found: Elements::default(),
        version8: None,
    };
    walk(source, &mut file, &mut intake.meter, intake.held)?;
    let mut found = file.found;
    if let Some(version8) = file.version8 {
        version8.finish(source, &mut found)?;
    }
    let mut builder = Builder::new(intake, Kind::Explicit, source.text);
    let symbols = Symbols::declare(found.alphabet.as_deref(), &mut builder)?;
    match (found.content, &found.expression) {
        (Some(Content::Automaton), _) => add_automaton(&found, &symbols, &mut builder)?,
        (Some(Content::Expression), Some((place, text))) => {
            add_expression(text, place, &symbols, &mut builder)?;
        }
        (Some(Content::Expression), None) => {
            return Err(source.error(source.text, "this regular expression has no `<expression>`"));
        }
        (None, _) => {
            let message =
                "there is no automaton here: a JFLAP file has `<structure><type>fa</type>`";
            return Err(source.error(source.text, message));
        }
    }
    builder.finish()
}

fn add_automaton<'t>(
    found: &Elements<'t>,
    symbols: &Symbols<'_>,
    builder: &mut Builder<'_, '_, 't>,
) -> Result<(), ParseError> {
    let (source, states) = (builder.section.source, add_states(&found.states, builder)?);
    let mut first_doubt = None;
    for transition in &found.transitions {
        let end = |id: &Option<String>, tag: &str| {
            let id = id.as_deref().map(str::trim);
            id.and_then(|id| states.get(id).copied()).ok_or_else(|| {
                let message = match id {
                    Some(id) => format!("no state has the id `{}`", abridged(id)),
                    None => format!("this transition has no `<{tag}>`"),
                };
                source.error(transition.place, message)
            })
        };
        let (from, to) = (end(&transition.from, "from")?, end(&transition.to, "to")?);
        let doubt = add_transition(from, transition, to, symbols, builder)?;
        first_doubt = first_doubt.or(doubt.map(|it| (transition.place, it)));
    }
    if let Some((place, message)) = first_doubt {
        builder.intake.warn(place, message);
    }
    Ok(())
}

/// Returns the states by their ids in the file.
fn add_states<'e, 't>(
    states: &'e [State<'t>],
    builder: &mut Builder<'_, '_, 't>,
) -> Result<HashMap<&'e str, u32>, ParseError> {
    let source = builder.section.source;
    let names: HashSet<_> = states
        .iter()
        .filter_map(|it| Some(unescaped(it.name.as_deref()?)))
        .collect();
    let mut by_id = HashMap::new();
    for state in states {
        let missing = || source.error(state.place, "this state has no `id`");
        let id = state.id.as_deref().ok_or_else(missing)?.trim();
        // JFLAP lets states share a name.
        let number = match state
            .name
            .as_deref()
            .filter(|_| names.len() == states.len())
        {
            Some(name) => builder.state(&unescaped(name))?,
            None => builder.state(&format!("q{id}"))?,
        };
        if by_id.insert(id, number).is_some() {
            let message = format!("an earlier state has the id `{}` too", abridged(id));
            return Err(source.error(state.place, message));
        }
        if state.is_initial {
            builder.start_in(number);
        }
        if state.is_final {
            builder.accept_in(number);
        }
    }
    let mut initial = states.iter().filter(|state| state.is_initial);
    match (initial.next(), initial.next()) {
        (None, _) => builder
            .intake
            .warn(source.text, "no state is initial, so no word is accepted"),
        (_, Some(second)) => {
            builder.intake.warn(
                second.place,
                "several states are initial; JFLAP keeps only one",
            );
        }
        _ => {}
    }
    Ok(by_id)
}

/// Returns why the label may not mean to its author what it means to JFLAP, if it may not.
fn add_transition<'t>(
    mut from: u32,
    transition: &Transition<'t>,
    to: u32,
    symbols: &Symbols<'_>,
    builder: &mut Builder<'_, '_, 't>,
) -> Result<Option<String>, ParseError> {
    let (text, place) = (
        transition.read.as_deref().unwrap_or_default(),
        transition.place,
    );
    if transition.is_one_letter {
        let label = builder.letter(&unescaped(text), place)?;
        return builder.edge(from, Some(label), to).map(|()| None);
    }
    let label = symbols.label(text, place, builder.intake)?;
    match &label {
        Label::Range(range) => {
            for letter in range.clone() {
                let label = builder.letter(letter.encode_utf8(&mut [0; 4]), place)?;
                builder.edge(from, Some(label), to)?;
            }
        }
        Label::Word(letters) if letters.is_empty() => builder.edge(from, None, to)?,
        Label::Word(letters) => {
            for (count, letter) in (1..).zip(letters) {
                let next = if count < letters.len() {
                    builder.fresh_state()
                } else {
                    to
                };
                let label = builder.letter(letter, place)?;
                builder.edge(from, Some(label), next)?;
                from = next;
            }
        }
    }
    Ok(label.doubt(text))
}
