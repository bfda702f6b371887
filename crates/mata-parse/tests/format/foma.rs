//! The AT&T text of foma and HFST, and its symbols for any other letter.

use mata_core::Budget;
use mata_parse::{Automaton, Format, ReadOptions, align};

use crate::{language, read, read_as, spelled, triples, warnings, written_formats};

/// The lines with tabs for their spaces, a space for `_`, and the long names for `=` and `?`.
fn tabbed(text: &str) -> String {
    let names = [
        (" ", "\t"),
        ("_", " "),
        ("=", "@_IDENTITY_SYMBOL_@"),
        ("?", "@_UNKNOWN_SYMBOL_@"),
    ];
    (names.iter()).fold(text.into(), |text, (short, long)| text.replace(short, long))
}

fn written(automaton: &Automaton, format: Format) -> String {
    automaton
        .to_text(format, &Budget::new())
        .unwrap()
        .into_text()
}

#[test]
fn labels_are_names_and_state_0_is_initial() {
    let cases: [(&str, &[&str]); 6] = [
        ("0 1 0 0\n1 2 01 01\n2", &["0.01"]),
        ("0 1 <eps> <eps>\n1 2 @0@ @0@\n2", &["<eps>"]),
        ("1 2 b b\n0 1 a a\n2", &["a.b"]),
        ("0 1 _ _\n1 2 a_b a_b\n2", &[" .a b"]),
        ("0 1 1.5 1.5 0.000000\n1 0.000000", &["1.5"]),
        ("", &[]),
    ];
    for (text, expected) in cases {
        let automata = read_as(&tabbed(text), Format::Foma).unwrap();
        assert_eq!(spelled(&automata[0]), expected, "{text}");
    }
}

#[test]
fn a_file_that_shows_its_writer_needs_no_format() {
    let cases: [(String, &[&str]); 6] = [
        (tabbed("0 1 0 0 0.000000\n1 0.000000"), &["0"]),
        (tabbed("0 1 ε ε\n1 2 @0@ @0@\n2"), &["ε"]),
        (tabbed("0 1 a a\n1 0 _ _\n1"), &["a", "a. .a"]),
        ("0\t1\ta@_SPACE_@b\ta@_SPACE_@b\n1".into(), &["a b"]),
        (tabbed("0 1 ,-> ,->\n1"), &[",->"]),
        // Apertium has OpenFst's epsilon, foma's space and a tab at the end.
        (
            tabbed("0 1 ε ε 0.000000 \n1 2 _ _ 0.000000 \n2 0.000000"),
            &[" "],
        ),
    ];
    for (text, expected) in cases {
        assert_eq!(language(&text), expected, "{text}");
        assert_eq!(warnings(&text), [""; 0], "{text}");
    }
}

#[test]
fn a_file_that_could_be_either_gets_a_warning() {
    for (text, is_doubtful) in [
        ("0 1 0 0\n1", true),
        ("0 1 0 1\n1", true),
        ("0 1 0 0\n0 1 10 10\n1", true),
        ("1 0 @0@ @0@\n0", true),
        ("0 1 0\n1", false),
        ("0 1 1 1\n1", false),
        ("0 1 0 0\n0 1 a a\n1", false),
        ("0 1 97 0\n1", false),
        ("0 1 1 0\n1 Infinity", false),
    ] {
        let found = warnings(&tabbed(text));
        assert_eq!(
            found.concat().contains("att or foma"),
            is_doubtful,
            "{text}"
        );
    }
}

#[test]
fn a_space_after_the_last_label_gets_a_warning() {
    assert!(warnings(&tabbed("0 1 @0@ a_\n1"))[0].contains("a part of the label"));
}

#[test]
fn a_name_that_holds_one_of_hfst_stays_as_it_is() {
    assert_eq!(language("0\t1\ta@_TAB_@\n1"), ["a@_TAB_@"]);
    let transducer = read("@NFT\n%Initial p\n%Levels q:1\np \"a@_TAB_@\" q\nq b p");
    for format in [Format::Att, Format::Foma, Format::Hfst] {
        assert_eq!(
            read(&written(&transducer, format)).legend(),
            transducer.legend()
        );
    }
}

#[test]
fn the_digits_of_a_transducer_stay_names() {
    let theirs = read_as(&tabbed("0 1 0 4294967295\n1"), Format::Foma)
        .unwrap()
        .remove(0);
    for format in [Format::Mata, Format::Att, Format::Foma] {
        assert_eq!(
            read(&written(&theirs, format)).legend(),
            theirs.legend(),
            "{format}"
        );
    }
}

#[test]
fn two_dashes_part_automata() {
    let automata = read_as(&tabbed("0 1 a a\n1\n--\n--\n0 1 0 0\n0\n1"), Format::Hfst).unwrap();
    let languages = Vec::from_iter(automata.iter().map(spelled));
    assert_eq!(languages, [&["a"][..], &[], &["", "0"]]);
}

#[test]
fn the_other_letters_are_those_that_a_file_does_not_name() {
    let (not_a, b) = (tabbed("0 1 = =\n0 2 a a\n1"), tabbed("0 1 b b\n1"));
    let expected = ["@_IDENTITY_SYMBOL_@", "b"];
    let together = read_as(&format!("{not_a}\n--\n{b}"), Format::Foma).unwrap();
    assert_eq!(spelled(&together[0]), expected);
    let apart = [read(&not_a), read(&b)];
    let aligned = align(&[&apart[0], &apart[1]], &ReadOptions::new(), &Budget::new()).unwrap();
    assert_eq!(spelled(&aligned[0]), expected);
    assert_eq!(spelled(&aligned[1]), ["b"]);
}

#[test]
fn a_letter_that_no_transition_has_stays_apart_from_the_others() {
    let automaton = read(
        "@NFA\n%Alphabet-enum a \"@_IDENTITY_SYMBOL_@\"\n%Initial p\n%Final p\n\
         p \"@_IDENTITY_SYMBOL_@\" p",
    );
    for format in written_formats().filter(|it| it.read_as().is_some()) {
        let again = read(&written(&automaton, format));
        assert_eq!(again.legend(), automaton.legend(), "{format}");
        assert_eq!(spelled(&again), spelled(&automaton), "{format}");
    }
}

#[test]
fn what_foma_is_given() {
    for (text, expected) in [
        ("@NFA\n%Initial q7\n%Final q3\nq7 a q3", "0 1 a a\n1\n"),
        (
            "@NFA\n%Initial p\n%Final q\np 0 q",
            "0 1 0 0 0.000000\n1 0.000000\n",
        ),
        ("@NFA\n%Initial p", "0 1 @0@ @0@ 0.000000\n"),
        (
            "@NFA-intervals\n%Initial p\n%Final q\np [ \\u{301}] q",
            "0 1 _ _\n0 1 \u{301} \u{301}\n1\n",
        ),
        (
            "@NFA-intervals\n%Initial p\n%Final q\np [^a] q",
            "0 2 a a\n0 1 = =\n1\n",
        ),
        (
            "@NFT\n%Initial p\n%Final p\n%Levels q:1\np 97 q\nq 4294967294 p",
            "0 0 a a\n0 0 a ?\n0\n",
        ),
        (
            "@NFT\n%Initial p\n%Final p\np 4294967294 p",
            "0 0 = =\n0 0 ? ?\n0\n",
        ),
    ] {
        assert_eq!(
            written(&read(text), Format::Foma),
            tabbed(expected),
            "{text}"
        );
    }
    let blanks = read("@NFA\n%Initial p\n%Final p\np \"a b\" p");
    assert_eq!(
        written(&blanks, Format::Hfst),
        "0\t0\ta@_SPACE_@b\ta@_SPACE_@b\t0.000000\n0\t0.000000\n"
    );
    let warned = blanks.to_text(Format::Foma, &Budget::new()).unwrap();
    assert!(warned.warnings()[0].contains("write hfst"));
}

#[test]
fn a_transducer_keeps_its_unknown_letters() {
    for text in [
        "0 0 = =\n0 0 a b\n0\n",
        "0 1 ? @0@\n0 1 a ?\n1\n",
        "0 1 = =\n0 1 ? ?\n1\n",
    ] {
        let again = written(&read(&read(&tabbed(text)).to_mata()), Format::Foma);
        assert_eq!(
            triples(&read(&again)),
            triples(&read(&tabbed(text))),
            "{again}"
        );
    }
}

#[test]
fn a_change_of_an_unknown_letter_is_read_only_where_it_may_stay() {
    let is_read = |text| read_as(&tabbed(text), Format::Foma).is_ok();
    // At most one letter is changed.
    assert!(is_read("0 0 = =\n0 1 ? ?\n1 1 = =\n0\n1"));
    // Exactly one is.
    assert!(!is_read("0 0 = =\n0 1 ? ?\n1 1 = =\n1"));
    assert!(!is_read("0 1 ? ?\n0 2 = =\n1 3 a a\n2 3 b b\n3"));
    assert!(!is_read("0 1 ? ?\n1"));
    assert!(!is_read("0 1 = a\n1"));
}
