//! The file formats, from outside the crate.

mod alignment;
mod conversions;
mod dot;
mod encodings;
mod errors;
mod files;
mod foma;
#[cfg(feature = "jflap")]
mod jflap;
mod libmata;
mod limits;
mod minterms;
mod names;
mod other_formats;
mod pictures;
mod reading;
mod round_trip;
mod stored;
mod walnut;

use std::collections::BTreeSet;

use mata_core::{Budget, Symbol};
use mata_parse::{Automaton, Format, ParseError, ReadOptions, Reader};

fn read(text: &str) -> Automaton {
    text.parse()
        .unwrap_or_else(|error| panic!("{error}\nin\n{text}"))
}

/// The messages of the warnings about `text`.
fn warnings(text: &str) -> Vec<String> {
    let mut reader = Reader::new(&ReadOptions::new(), &Budget::new());
    reader.add_text(text).unwrap();
    reader.warnings().iter().map(ToString::to_string).collect()
}

/// The same automaton in each format, by the name of its file.
fn samples() -> Vec<(String, String)> {
    let extensions = ["mata", "ba", "timbuk", "att", "jff", "dot", "vtf"].into_iter();
    let readable = extensions.filter(|&it| cfg!(feature = "jflap") || it != "jff");
    Vec::from_iter(readable.map(|extension| {
        let path = format!("../../fixtures/formats/door.{extension}");
        (
            format!("door.{extension}"),
            std::fs::read_to_string(path).unwrap(),
        )
    }))
}

/// The formats that this build can write.
fn written_formats() -> impl Iterator<Item = Format> {
    let is_built = |it: &Format| cfg!(feature = "jflap") || *it != Format::Jflap;
    (Format::ALL.iter().copied()).filter(move |it| it.can_be_written() && is_built(it))
}

/// The accepted words of up to four letters, by a walk along every path.
fn words(automaton: &Automaton) -> BTreeSet<Vec<String>> {
    let nfa = automaton.nfa();
    let mut pending = Vec::from_iter(nfa.initial().iter().map(|state| (state, Vec::new())));
    let (mut seen, mut words) = (BTreeSet::new(), BTreeSet::new());
    while let Some((state, word)) = pending.pop() {
        if word.len() > 4 || !seen.insert((state, word.clone())) {
            continue;
        }
        words.extend(nfa.is_final(state).then(|| word.clone()));
        for it in nfa.delta().transitions().filter(|it| it.source == state) {
            let Some(letters) = automaton.legend().letters(it.symbol) else {
                pending.push((it.target, word.clone()));
                continue;
            };
            for letter in (0..).map_while(|rank| letters.get(rank)) {
                pending.push((it.target, [&word[..], &[letter.to_string()]].concat()));
            }
        }
    }
    words
}

/// [`words`], each as its letters with dots between them.
fn spelled(automaton: &Automaton) -> Vec<String> {
    words(automaton).iter().map(|word| word.join(".")).collect()
}

fn language(text: &str) -> Vec<String> {
    spelled(&read(text))
}

fn read_as(text: &str, format: Format) -> Result<Vec<Automaton>, ParseError> {
    let mut reader = Reader::new(&ReadOptions::new(), &Budget::new()).with_format(format);
    reader.add_text(text)?;
    reader.finish()
}

fn read_all(text: &str, options: &ReadOptions) -> Result<Vec<Automaton>, ParseError> {
    let mut reader = Reader::new(options, &Budget::new());
    reader.add_text(text)?;
    reader.finish()
}

/// Every transition by names, with one example letter for a symbol and none for an epsilon.
fn triples(automaton: &Automaton) -> BTreeSet<[String; 3]> {
    let letter = |symbol: Symbol| automaton.legend().letters(symbol).map(|it| it.example());
    let named = automaton.nfa().delta().transitions().map(|it| {
        let letter = letter(it.symbol).map_or("ε".into(), |it| it.to_string());
        [
            automaton.state_name(it.source),
            letter,
            automaton.state_name(it.target),
        ]
    });
    named.collect()
}

/// The names of the states that the word `text` leads to from the state called `p`, in one step.
fn targets(automaton: &Automaton, text: &str) -> Vec<String> {
    let (nfa, legend) = (automaton.nfa(), automaton.legend());
    let source = nfa
        .states()
        .find(|&it| automaton.state_name(it) == "p")
        .unwrap();
    let word = legend.symbols(&legend.parse_letters(text).unwrap());
    let targets = word.map_or(&[][..], |word| nfa.post(source).targets(word[0]));
    let mut names: Vec<_> = targets.iter().map(|&it| automaton.state_name(it)).collect();
    names.sort();
    names
}
