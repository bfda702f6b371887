//! DOT with an edge for each letter, as the tools that learn automata have it.
//!
//! AALpy does not parse DOT, but looks for certain words in each line, and takes a label as it stands.

use mata_core::LimitError;

use super::picture::{heading, initial_arrows, node};
use super::strings::{in_lines, whole, without_cues};
use crate::formats::output::Output;
use crate::formats::output::listing::Listing;
use crate::model::automaton::Automaton;
use crate::model::edges::letters_by_target;
use crate::model::legend::LegendKind;
use crate::model::legend::labeller::name_token;
use crate::text::characters::{is_digits, is_unpadded_number};
use crate::text::error::abridged;

/// More edges between two states would swamp a picture. Learnt models seldom have more letters.
const MOST_PARALLEL_EDGES: u64 = 32;

fn is_deterministic(automaton: &Automaton) -> bool {
    let nfa = automaton.nfa();
    let mut runs = nfa.states().flat_map(|state| nfa.post(state).runs());
    nfa.initial().len() <= 1 && !nfa.has_epsilon() && runs.all(|run| run.targets.len() == 1)
}

/// Whether this is a DFA over explicit symbols, with few of them between any two states.
pub(crate) fn is_small_dfa(automaton: &Automaton) -> bool {
    let nfa = automaton.nfa();
    let mut edges = nfa.states().flat_map(|state| letters_by_target(nfa, state));
    matches!(
        automaton.legend().kind(),
        LegendKind::Names | LegendKind::Numbers
    ) && automaton.tapes().is_none()
        && is_deterministic(automaton)
        && edges.all(|(_, letters)| letters.len() <= MOST_PARALLEL_EDGES)
}

/// The label of a letter, and whether AALpy reads that as its name.
fn label(name: &str) -> (String, bool) {
    let mut label = whole(name);
    if !name.contains(';') {
        label = label.replace("&amp;", "&");
    }
    let is_changed = name.is_empty()
        || name.contains("__start0 ->")
        || name.starts_with('{') && name.ends_with('}')
        || is_digits(name) && !is_unpadded_number(name);
    let is_exact = !is_changed && label[1..label.len() - 1] == *name;
    (label, is_exact)
}

pub(crate) fn write_each_letter(
    automaton: &Automaton,
    out: &mut Output<'_>,
) -> Result<(), LimitError> {
    let mut listing = Listing::new(automaton, out)?;
    listing.only_initial(out)?;
    let nfa = listing.nfa();
    let mut alphabet = None;
    if let Some(names) = listing
        .legend()
        .names()
        .filter(|it| it.alphabet() != nfa.used_symbols())
    {
        let tokens = Vec::from_iter(names.iter().map(|(_, name)| name_token(name)));
        alphabet =
            Some(tokens.join(", ")).filter(|it| !it.contains("label") && without_cues(it) == *it);
    }
    out.push([&heading("names", alphabet.as_deref())])?;
    for (state, name) in nfa
        .states()
        .zip(listing.state_names(out, String::push_str)?)
    {
        // AALpy cannot take an empty label.
        let label = in_lines(if name.is_empty() { " " } else { &name });
        node(nfa, state, &name, &label, out)?;
    }
    initial_arrows(nfa, out)?;
    let mut misread = None;
    let spell = |attributes: &mut String, name: &str| {
        let (label, is_exact) = label(name);
        attributes.push_str(&label);
        let token = name_token(name);
        if token != name {
            attributes.extend([", tooltip=", &whole(&token)]);
        }
        if !is_exact && misread.is_none() {
            misread = Some(abridged(name));
        }
    };
    listing.each_transition(spell, |source, letter, target| {
        let ends = format!("  {source} -> {target}");
        out.push([&ends, " [label=", letter.unwrap_or_default(), "];\n"])
    })?;
    if let Some(name) = misread {
        out.warn(format!(
            "AALpy reads the letter `{name}` under another name"
        ));
    }
    if !is_deterministic(automaton) {
        out.warn("AALpy reads only deterministic automata, and this is none");
    }
    out.push(["}\n"])
}
