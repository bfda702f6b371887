//! BA, the format of RABIT, Walnut and AutomataLib.
//!
//! ```text
//! % text    a comment
//! p         initial states; without any, the source of the first transition
//! a,p->q    transitions
//! q         final states; without any, all states
//! ```

use mata_core::{LimitError, Symbol};

use super::output::listing::Listing;
use super::output::{Output, sorted};
use super::section::builder::Builder;
use super::section::intake::Intake;
use super::section::kind::Kind;
use super::section::source::Source;
use crate::model::automaton::Automaton;
use crate::text::error::ParseError;
use crate::text::escaping::push_escaped;

const SHAPE: &str = "a transition is `label,source->target`, and no name has `,`, `-` or `>`";

fn is_sign(byte: u8) -> bool {
    matches!(byte, b',' | b'-' | b'>')
}

pub(super) fn is_transition(line: &str) -> bool {
    let left = line.split_once("->").map(|it| it.0);
    !line.starts_with('%') && left.is_some_and(|it| it.contains(','))
}

/// The name that `text` starts with, and the rest from the sign or line ending after it.
#[inline(always)]
fn name(text: &str) -> (&str, &str) {
    let end = text.bytes().position(|it| is_sign(it) || it == b'\n');
    let (name, rest) = text.split_at(end.unwrap_or(text.len()));
    match name.as_bytes() {
        [b'!'..=b'~'] | [b'!'..=b'~', .., b'!'..=b'~'] => (name, rest),
        _ => (name.trim(), rest),
    }
}

/// The text after the line that ends at the start of `rest`.
#[inline(always)]
fn after_line<'t>(source: Source<'t>, rest: &'t str) -> Result<&'t str, ParseError> {
    match rest.as_bytes().first() {
        None => Ok(rest),
        Some(b'\n') => Ok(&rest[1..]),
        Some(_) => Err(source.error(rest, SHAPE)),
    }
}

pub(super) fn read(intake: &mut Intake<'_, '_>) -> Result<(), ParseError> {
    let source = intake.source;
    let mut builder = Builder::new(intake, Kind::Explicit, source.text);
    // The states that have had a line to themselves, since the start or the last transition.
    let (mut alone, mut rest) = (Vec::new(), source.text);
    let (mut has_transitions, mut doubtful) = (false, None);
    while !rest.is_empty() {
        let (label, after) = name(rest);
        if label.starts_with('%') {
            doubtful = doubtful.or((label == "%" && after.starts_with(',')).then_some(label));
            rest = &after[after.find('\n').unwrap_or(after.len())..];
            continue;
        }
        let Some(after) = after.strip_prefix(',') else {
            rest = after_line(source, after)?;
            if !label.is_empty() {
                alone.push(builder.state_token(label)?);
            }
            builder.step()?;
            continue;
        };
        let (from, after) = name(after);
        let after = after
            .strip_prefix("->")
            .ok_or_else(|| source.error(after, SHAPE))?;
        let (to, after) = name(after);
        rest = after_line(source, after)?;
        if let Some(missing) = [label, from, to].into_iter().find(|it| it.is_empty()) {
            return Err(source.error(missing, format!("a name is missing; {SHAPE}")));
        }
        doubtful = doubtful.or([from, to].into_iter().find(|it| it.starts_with('%')));
        let (from, to) = (builder.state_token(from)?, builder.state_token(to)?);
        if !has_transitions {
            has_transitions = true;
            alone.extend(alone.is_empty().then_some(from));
            alone.drain(..).for_each(|state| builder.start_in(state));
        } else if !alone.is_empty() {
            return Err(source.error(label, "a transition cannot follow the final states"));
        }
        let label = builder.letter_token(label)?;
        builder.edge(from, Some(label), to)?;
    }
    if !has_transitions {
        if alone.is_empty() {
            return Err(source.error(source.text, "there is no automaton here: the file is empty"));
        }
        builder.start_in(alone.remove(0));
    }
    if let Some(name) = doubtful {
        let message = r"a line that starts with this name is a comment; write its `%` as `\u{25}`";
        builder.intake.warn(name, message);
    }
    if alone.is_empty() {
        builder.section.keys.finals.all_but = Some(Vec::new());
    }
    alone.into_iter().for_each(|state| builder.accept_in(state));
    builder.finish()
}

fn spell(out: &mut String, name: &str) {
    // The file must not open as another format does, or with a comment of one.
    let word = name
        .split(|it: char| !it.is_ascii_alphanumeric())
        .next()
        .unwrap_or_default();
    let opens_other = ["Ops", "digraph", "graph", "strict"]
        .iter()
        .any(|it| it.eq_ignore_ascii_case(word))
        || ["@", "%", "#", "<", "//", "/*", "(*"]
            .iter()
            .any(|it| name.starts_with(it));
    push_escaped(out, name, |at, it| {
        u8::try_from(it).is_ok_and(is_sign) || at == 0 && opens_other
    });
}

pub(super) fn write(automaton: &Automaton, out: &mut Output<'_>) -> Result<(), LimitError> {
    let mut listing = Listing::new(automaton, out)?;
    let start = listing.only_initial(out)?;
    let has_transitions = listing.nfa().delta().num_runs() > 0;
    let mut finals = sorted(listing.nfa().finals());
    // Without a final state all would be final, and without a transition all would be initial. So
    // a state that nothing leads to supplies them.
    if finals.is_empty() || !has_transitions {
        let letter = listing.legend().alphabet().iter().next();
        let spare = listing.nfa_mut().add_state();
        finals.extend(finals.is_empty().then_some(spare));
        if !has_transitions {
            listing
                .nfa_mut()
                .add_transition(spare, letter.unwrap_or(Symbol::MIN), spare);
        }
    }
    let states = listing.state_names(out, spell)?;
    out.push([&states[start.index()], "\n"])?;
    listing.each_transition(spell, |source, letter, target| {
        let letter = letter.unwrap_or_default();
        out.push([letter, ",", &states[source], "->", &states[target], "\n"])
    })?;
    (finals.iter()).try_for_each(|state| out.push([&states[state.index()], "\n"]))
}
