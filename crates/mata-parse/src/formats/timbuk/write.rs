//! Writing Timbuk files.

use mata_core::LimitError;

use super::tokens::KEYWORDS;
use crate::formats::output::listing::Listing;
use crate::formats::output::{Output, sorted};
use crate::model::automaton::Automaton;
use crate::text::escaping::push_escaped;

fn spell(out: &mut String, name: &str) {
    let is_keyword = KEYWORDS.contains(&name);
    push_escaped(out, name, |at, character| {
        " (),:>*#".contains(character) || at == 0 && is_keyword
    });
}

pub(crate) fn write(automaton: &Automaton, out: &mut Output<'_>) -> Result<(), LimitError> {
    let listing = Listing::new(automaton, out)?;
    let (nfa, states) = (listing.nfa(), listing.state_names(out, spell)?);
    let (mut buffer, mut token) = (String::new(), String::new());
    // The symbol that marks the initial states is a row of `x`, longer than any such letter.
    let mut marker_length = 1;
    out.push(["Ops"])?;
    for symbol in listing.legend().alphabet().iter() {
        token.clear();
        spell(&mut token, listing.letter(symbol, &mut buffer));
        if token.bytes().all(|byte| byte == b'x') {
            marker_length = marker_length.max(token.len() + 1);
        }
        out.push([" ", &token, ":1"])?;
    }
    let marker = "x".repeat(marker_length);
    out.push([" ", &marker, ":0\n\nAutomaton A\nStates"])?;
    states.iter().try_for_each(|name| out.push([" ", name]))?;
    out.push(["\nFinal States"])?;
    for state in sorted(nfa.finals()) {
        out.push([" ", &states[state.index()]])?;
    }
    out.push(["\nTransitions\n"])?;
    for state in sorted(nfa.initial()) {
        out.push([&marker, " -> ", &states[state.index()], "\n"])?;
    }
    listing.each_transition(spell, |source, letter, target| {
        let letter = letter.unwrap_or_default();
        out.push([letter, "(", &states[source], ") -> ", &states[target], "\n"])
    })
}
