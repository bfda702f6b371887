//! Writing JFLAP files.

use mata_core::LimitError;
use quick_xml::escape::escape;

use crate::formats::output::Output;
use crate::formats::output::listing::Listing;
use crate::model::automaton::Automaton;
use crate::text::characters::is_visible;
use crate::text::error::abridged;
use crate::text::escaping::push_escaped;

const HEADING: &str = r#"<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<structure>
	<type>fa</type>
	<automaton>
"#;
/// The distance between neighbours in the square that the states are laid out in, in pixels.
const SPACING: usize = 120;

/// JFLAP takes any label with `[` for a range, and fails on one that is too short for that.
fn spell_name(out: &mut String, name: &str, is_label: bool) {
    let mut escaped = String::new();
    push_escaped(&mut escaped, name, |_, it| is_label && it == '[');
    out.push_str(&escape(escaped));
}

/// The only character of `name`, if XML can hold it.
fn only_character(name: &str) -> Option<char> {
    let is_legal = |it: &char| matches!(it, '\t' | '\n' | '\r' | ' '..='\u{fffd}' | '\u{10000}'..);
    name.parse().ok().filter(is_legal)
}

fn spell_letter(out: &mut String, name: &str) {
    match only_character(name).filter(|it| !matches!(it, 'λ' | 'ε')) {
        Some('[') => out.push_str("<read>[[-[]"),
        Some(it) if is_visible(it) => out.extend(["<read>", &escape(name)]),
        Some(it) => out.push_str(&format!("<read>&#{};", u32::from(it))),
        None => {
            out.push_str(r#"<read letter="whole">"#);
            spell_name(out, name, true);
        }
    }
    out.push_str("</read>");
}

pub(crate) fn write(automaton: &Automaton, out: &mut Output<'_>) -> Result<(), LimitError> {
    let mut listing = Listing::new(automaton, out)?;
    let start = listing.only_initial(out)?;
    let (nfa, names) = (
        listing.nfa(),
        listing.state_names(out, |out, name| spell_name(out, name, false))?,
    );
    let columns = (names.len() - 1).isqrt() + 1;
    out.push([HEADING])?;
    for (state, name) in nfa.states().zip(&names) {
        let [x, y] =
            [state.index() % columns, state.index() / columns].map(|it| (it + 1) * SPACING);
        let initial = if state == start { "<initial/>" } else { "" };
        let accepting = if nfa.is_final(state) { "<final/>" } else { "" };
        let opening = format!("\t\t<state id=\"{state}\" name=\"{name}\"><x>{x}</x><y>{y}</y>");
        out.push([&opening, initial, accepting, "</state>\n"])?;
    }
    let (mut long_name, mut has_bracket) = (None, false);
    let spell = |token: &mut String, name: &str| {
        if long_name.is_none() && only_character(name).is_none() {
            long_name = Some(abridged(name));
        }
        has_bracket |= name == "[";
        spell_letter(token, name);
    };
    listing.each_transition(spell, |source, letter, target| {
        let ends = format!("\t\t<transition><from>{source}</from><to>{target}</to>");
        out.push([&ends, letter.unwrap_or("<read/>"), "</transition>\n"])
    })?;
    if let Some(name) = long_name {
        out.warn(format!(
            "JFLAP takes a letter such as `{name}` for a string of several"
        ));
    }
    if has_bracket && nfa.has_epsilon() {
        out.warn(
            "the letter `[` is a range to JFLAP, which follows no epsilon transition after one",
        );
    }
    out.push(["\t</automaton>\n</structure>\n"])
}
