//! The .mata format, from outside the crate.

mod alignment;
mod encodings;
mod errors;
mod files;
mod limits;
mod minterms;
mod pictures;
mod reading;
mod round_trip;

use std::collections::BTreeSet;

use mata_core::{Budget, Symbol};
use mata_parse::{Automaton, ParseError, ReadOptions, Reader};

fn read(text: &str) -> Automaton {
    text.parse()
        .unwrap_or_else(|error| panic!("{error}\nin\n{text}"))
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
