use mata_core::{Budget, State, StateSet, Symbol};
use mata_parse::{Automaton, Numbering, ReadOptions, Reader, read_nfa};

use crate::{read, read_all, targets, triples};

fn names(automaton: &Automaton, states: &StateSet) -> String {
    let mut names: Vec<_> = states.iter().map(|it| automaton.state_name(it)).collect();
    names.sort();
    names.join(" ")
}

fn symbol_names(automaton: &Automaton) -> Vec<&str> {
    automaton
        .legend()
        .names()
        .unwrap()
        .iter()
        .map(|it| it.1)
        .collect()
}

#[test]
fn sets_of_states_are_lists_or_formulae() {
    for (keys, expected) in [
        ("%Final", ""),
        ("%Final a c", "a c"),
        ("%Final a | (c)", "a c"),
        ("%Final !a & !c", "b"),
        ("%Final !(a|b)", "c"),
        ("%Final !z", "a b c"),
        (r"%Final \true", "a b c"),
        (r"%Final \false", ""),
        ("%Final a\n%FINAL !a & !b", "a c"),
        ("%Final !a & !b\n%Final !a & !c", "b c"),
        ("%Final a \\ # more\n  b", "a b"),
    ] {
        let automaton = read(&format!("@NFA\n{keys}\na x b\nb x c"));
        assert_eq!(
            names(&automaton, automaton.nfa().finals()),
            expected,
            "{keys}"
        );
    }
}

#[test]
fn symbols_are_in_natural_order_across_files() {
    let text = "@NFA\np 10 q\np b q\np a10 q\n@NFA\np 9 q\np a2 q\np 010 q\np 11 q";
    let automata = read_all(text, &ReadOptions::new()).unwrap();
    assert_eq!(
        symbol_names(&automata[0]),
        ["9", "10", "11", "010", "a2", "a10", "b"]
    );
    assert_eq!(automata[0].legend(), automata[1].legend());
}

#[test]
fn a_range_of_numbers_is_one_run_in_any_order() {
    let lines: String = (0..200)
        .map(|it| format!("p {} q\n", it * 37 % 200))
        .collect();
    assert_eq!(read(&format!("@NFA\n{lines}")).nfa().delta().num_runs(), 1);
}

#[test]
fn the_alphabet_is_what_is_declared() {
    let automaton = read("@NFA\n%Alphabet x e\np x q\np e q\n%Alphabet-enum y\n%Epsilon e");
    assert_eq!(symbol_names(&automaton), ["x", "y"]);
    assert!(automaton.nfa().has_epsilon());
}

#[test]
fn similar_state_names_stay_apart_and_large_ones_cost_nothing() {
    let names = [
        "q1",
        "q01",
        "1",
        "r1",
        "q",
        "q999999999",
        "q4294967297",
        "Q1",
    ];
    let lines: String = names.iter().map(|name| format!("{name} x q1\n")).collect();
    let automaton = read(&format!("@NFA\n{lines}"));
    assert_eq!(automaton.nfa().num_states(), names.len());
    let expected = names.map(|name| [name, "x", "q1"].map(String::from));
    assert_eq!(triples(&automaton), expected.into());
}

#[test]
fn numbers_are_kept_on_request() {
    let nfa = read_nfa("@NFA-explicit\n%Initial q7\nq7 4294967290 q2\nq2 4294967295 q7\nq2 a97 q2");
    let (nfa, [two, seven]) = (nfa.unwrap(), [2, 7].map(State::new));
    assert_eq!((nfa.num_states(), nfa.delta().num_transitions()), (8, 3));
    assert!(nfa.delta().contains(seven, Symbol::new(4294967290), two));
    assert!(nfa.delta().contains(two, Symbol::EPSILON, seven));
    assert!(nfa.delta().contains(two, Symbol::new(97), two));

    // An epsilon below a letter has to move.
    let nfa = read_nfa("@NFA\n%Epsilon 0\n0 0 1\n1 5 0").unwrap();
    assert!(
        nfa.delta()
            .contains(State::new(0), Symbol::EPSILON, State::new(1))
    );
    assert!(read_nfa("@NFA-bits\nq0 a q1").is_err());
}

#[test]
fn every_kind_of_section_has_epsilons() {
    for (section, guard) in [("explicit", "x"), ("bits", "x"), ("intervals", "[x]")] {
        let automaton = read(&format!(
            "@NFA-{section}\np e q\np \"f\" r\np {guard} s\n%Epsilon e f"
        ));
        let silent = triples(&automaton).into_iter().filter(|it| it[1] == "ε");
        assert_eq!(
            Vec::from_iter(silent.map(|[_, _, target]| target)),
            ["q", "r"]
        );
        assert_eq!(automaton.nfa().first_epsilon().get(), u32::MAX - 1);
        assert!(automaton.legend().variables().is_none_or(|it| it == ["x"]));
    }
}

#[test]
fn an_epsilon_of_one_section_is_a_letter_of_the_next() {
    let text = "@NFA\n%Epsilon e\np e q\n@NFA\np e q";
    let automata = read_all(text, &ReadOptions::new()).unwrap();
    assert!(automata[0].nfa().has_epsilon() && !automata[1].nfa().has_epsilon());
}

#[test]
fn classes_have_escapes_and_ends() {
    let automaton = read(
        r##"@NFA-intervals
        p [^a\-] q
        p [\u{1c}-\u{5c}] r
        p [\min-\u{9}y-\max] s
        p [ #"(-] t # a comment
        p [] u
        p é v"##,
    );
    for (letter, expected) in [
        ("a", ""),
        ("-", "r t"),
        ("#", "q r t"),
        ("\\", "q r"),
        ("\0", "q s"),
        ("\u{10ffff}", "q s"),
        ("é", "q s v"),
    ] {
        assert_eq!(targets(&automaton, letter).join(" "), expected, "{letter}");
    }
    let bytes = read("@NFA-intervals\np [a-\\max] q\n%Alphabet-bytes");
    assert_eq!(
        (targets(&bytes, "ÿ").len(), targets(&bytes, "Ā").len()),
        (1, 0)
    );
}

#[test]
fn a_transducer_has_levels_and_keeps_its_symbols() {
    let text = "@NFT-explicit\n%Alphabet-auto\n%Initial q0\n%Final q0\n%Levels q0:0 q1:1\n\
                %LevelsNum 2\nq0 97 q1\nq0 4294967294 q1\nq1 4294967295 q0\n";
    for numbering in [Numbering::ByName, Numbering::Kept] {
        let read = read_all(text, &ReadOptions::new().with_numbering(numbering)).unwrap();
        let tapes = read[0].tapes().unwrap();
        assert_eq!((tapes.levels(), tapes.num_tapes()), (&[0, 1][..], 2));
        assert!(read[0].nfa().has_epsilon());
        assert_eq!(read[0].to_mata(), text);
    }
}

#[test]
fn unknown_keys_are_kept_with_a_warning() {
    let mut reader = Reader::new(&ReadOptions::new(), &Budget::new());
    let text = "@NFA\n%Name \"my  automaton\" (v2) # note\np x q\n  %Sorted\n";
    reader.add_bytes("a.mata", text.as_bytes()).unwrap();
    let warnings: Vec<_> = reader.warnings().iter().map(|it| it.to_string()).collect();
    assert_eq!(
        warnings,
        [
            "a.mata:2:1: unknown key `%Name` is kept, and has no effect",
            "a.mata:4:3: unknown key `%Sorted` is kept, and has no effect",
        ]
    );
    let again = read(&reader.finish_one().unwrap().to_mata());
    assert_eq!(
        Vec::from_iter(again.keys()),
        [("Name", "\"my  automaton\" (v2)"), ("Sorted", "")]
    );
}

#[test]
fn a_refused_file_leaves_no_trace() {
    let mut reader = Reader::new(&ReadOptions::new(), &Budget::new());
    assert!(
        reader
            .add_text("@NFA\np y q\n@NFA-bits\np a q\np b & q")
            .is_err()
    );
    assert_eq!(reader.add_text("@NFA\np x q\n@NFA-bits\np b q").unwrap(), 2);
    let automata = reader.finish().unwrap();
    assert_eq!(symbol_names(&automata[0]), ["x"]);
    assert_eq!(automata[1].legend().variables().unwrap(), ["b"]);
}

#[test]
fn the_start_of_a_variable_is_no_variable() {
    let text = "@NFA-bits\np x[0] & !y.low & zé q";
    let automaton: mata_parse::Automaton = text.parse().unwrap();
    assert_eq!(
        automaton.legend().variables().unwrap(),
        ["x[0]", "y.low", "zé"]
    );
}
