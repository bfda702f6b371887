use mata_core::{Budget, Nfa, State, Symbol, SymbolNames};
use mata_parse::{Automaton, NameMeaning, ReadOptions, align};

use crate::{read, targets, triples};

fn aligned(automata: &[Automaton], meaning: NameMeaning) -> Result<Vec<Automaton>, String> {
    let options = ReadOptions::new().with_name_meaning(meaning);
    let aligned = align(&Vec::from_iter(automata), &options, &Budget::new());
    let aligned = aligned.map_err(|error| error.to_string())?;
    assert!(aligned.iter().all(|it| it.legend() == aligned[0].legend()));
    Ok(aligned.into_iter().map(|it| it.into_owned()).collect())
}

/// The characters that the symbols `names` become.
fn characters(names: &str, meaning: NameMeaning) -> Result<String, String> {
    let lines: String = names
        .split(' ')
        .map(|name| format!("p {name} q\n"))
        .collect();
    let automata = [
        read(&format!("@NFA\n{lines}")),
        read("@NFA-intervals\np [a-z] q"),
    ];
    let triples = triples(&aligned(&automata, meaning)?[0]);
    Ok(triples.into_iter().map(|[_, letter, _]| letter).collect())
}

#[test]
fn names_meet_characters_as_characters_or_code_points() {
    use NameMeaning::{Characters, CodePoints, Detect};
    assert_eq!(characters("x é 7", Detect).unwrap(), "7xé");
    assert_eq!(characters("7 9", Detect).unwrap(), "79");
    assert_eq!(characters("7 9", CodePoints).unwrap(), "\x07\t");
    assert_eq!(characters("9 a120 128512", Detect).unwrap(), "\tx😀");
    for (names, meaning, cause) in [
        (
            "x 120",
            Detect,
            "`120` is not one character, and `x` is not a number",
        ),
        (
            "send",
            Detect,
            "`send` is neither one character nor a number",
        ),
        (
            "55296",
            Detect,
            "`55296` is not the code point of a character",
        ),
        ("120", Characters, "`120` is not one character"),
        ("x", CodePoints, "`x` is not the code point of a character"),
    ] {
        let error = characters(names, meaning).unwrap_err();
        assert!(error.ends_with(cause), "{error}");
    }
}

#[test]
fn names_and_numbers_meet_by_name() {
    let mut bare = Nfa::new().with_first_epsilon(Symbol::new(3));
    bare.add_transition(0, 2, 1);
    bare.add_transition(1, 3, 0);
    let automata = [
        read("@NFA\np x q\np 2 r\np 3 r\np y r"),
        bare.into(),
        read("@NFA\np 1 q"),
    ];
    let aligned = aligned(&automata, NameMeaning::Detect).unwrap();
    assert_eq!(aligned[0].legend().alphabet().len(), 5);
    assert!(automata.iter().map(triples).eq(aligned.iter().map(triples)));
}

#[test]
fn bytes_widen_to_unicode() {
    let automata = [
        read("@NFA-intervals\n%Alphabet-bytes\np [^a] q"),
        read("@NFA-intervals\np [^b] q"),
    ];
    let aligned = aligned(&automata, NameMeaning::Detect).unwrap();
    let counts = |letter| Vec::from_iter(aligned.iter().map(|it| targets(it, letter).len()));
    assert_eq!(
        ["a", "b", "ÿ", "Ā"].map(counts),
        [[0, 1], [1, 0], [1, 1], [0, 1]]
    );
}

#[test]
fn other_mixes_are_refused() {
    let bits = read("@NFA-bits\np a q");
    for other in [
        "@NFA\np a q",
        "@NFA-intervals\np [a] q",
        "@NFT-explicit\nq0 1 q1",
    ] {
        assert!(aligned(&[bits.clone(), read(other)], NameMeaning::Detect).is_err());
    }
    // With no symbols there is nothing to misread.
    assert!(aligned(&[bits, read("@NFA\n%Initial p")], NameMeaning::Detect).is_ok());
}

#[test]
fn a_legend_must_cover_the_symbols() {
    let (mut nfa, names) = (Nfa::new(), SymbolNames::from_iter(["x", "y"]));
    nfa.add_transition(0, 1, 0);
    nfa.add_transition(0, Symbol::EPSILON, 0);
    assert!(Automaton::new(nfa.clone(), names.clone().into()).is_ok());
    let early = nfa.clone().with_first_epsilon(Symbol::new(1));
    assert!(Automaton::new(early, names.clone().into()).is_err());
    nfa.add_transition(0, 2, 0);
    let error = Automaton::new(nfa, names.into()).unwrap_err();
    assert_eq!(error.to_string(), "symbol 2 is not in the alphabet");
}

#[test]
fn code_points_leave_out_the_surrogates() {
    let automaton = read("@NFA-intervals\nq0 [^a] q1");
    let spread = automaton
        .to_code_points(&ReadOptions::new(), &Budget::new())
        .unwrap();
    let runs = spread.nfa().post(State::new(0)).runs();
    let ranges: Vec<_> = runs.map(|run| (run.first.get(), run.last.get())).collect();
    assert_eq!(ranges, [(0, 96), (98, 0xd7ff), (0xe000, 0x10ffff)]);
}
