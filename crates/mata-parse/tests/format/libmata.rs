//! What libmata reads, and the spellings that it needs. Each was found by running it.

use mata_core::Budget;
use mata_parse::{Automaton, Format, Tapes};

use crate::{language, read, samples, triples, warnings};

fn written(text: &str, format: Format) -> (String, Vec<String>) {
    let written = read(text).to_text(format, &Budget::new()).unwrap();
    (written.text().into(), written.warnings().to_vec())
}

#[test]
fn its_forms_are_read() {
    let cases: [(&str, &[&str]); 9] = [
        (
            "@NFA-bits\n%Initial q0\n%Final !q0\nq0 a1 q3\nq3 \\false \\true",
            &["1"],
        ),
        (
            "@NFA-bits\n%Initial q0\n%Final q1\nq0 a1 & !a2 & q1\nq0 a2 & !a1 (q1)",
            &["01", "10"],
        ),
        ("@NFA-bits\n%Initial q0\n%Final q1\nq0 x-1 q1", &["1"]),
        (
            "@NFA-bits\n%Alphabet-enum x+y\n%Initial q0\n%Final q1\nq0 !x+y q1",
            &["0"],
        ),
        (
            "@NFA\n%Initial q & r\n%Final s\nq a s\nr b s\nt c s",
            &["a", "b"],
        ),
        (
            "@NFA\n%Initial p\n%Final (q & r) | s\np a q\np b r\np c s\np d t",
            &["a", "b", "c"],
        ),
        (
            "@NFA\n%Initial p\n%Final q\np a\\b q\np \\x q",
            &["\\x", "a\\b"],
        ),
        (
            "@NFA\n%Alphabet-enum & x\n%Initial p\n%Final q\np & q",
            &["&"],
        ),
        (
            "@NFA\n%States-enum s,1 s\n%Initial s,1\n%Final s,1\ns a s",
            &[""],
        ),
    ];
    for (text, expected) in cases {
        assert_eq!(language(text), expected, "{text}");
        assert_eq!(warnings(text), [""; 0], "{text}");
    }
}

#[test]
fn a_line_that_may_lack_its_target_is_refused() {
    for line in ["p a1 & a2", "p a1 \\true", "p q1 & q1", "p \\false \\maybe"] {
        let error = format!("@NFA-bits\n{line}")
            .parse::<Automaton>()
            .unwrap_err();
        assert_eq!(error.line(), Some(2), "{line}");
    }
}

#[test]
fn another_meaning_gets_a_warning() {
    let cases: [(&str, &[&str], &str); 7] = [
        (
            "@NFA\n%Initial !q0\n%Final q2\nq0 a q2\nq1 b q2",
            &["", "b"],
            "line 2, column 10",
        ),
        (
            "@NFA\n%Initial q0 & !q1\n%Final q2\nq0 a q2\nq1 b q2",
            &["a"],
            "line 2, column 10",
        ),
        (
            "@NFA\n%Initial n1\n%Final q1\nn1 a q1",
            &["a"],
            "`n1` and `q1`",
        ),
        (
            "@NFA\n%Initial p\n%Final r\np a q\nq \"a\" r",
            &["a.a"],
            "line 5, column 3",
        ),
        (
            "@NFA-bits\n%States-enum a1 s\n%Initial s\n%Final a1\ns a1 a1",
            &["1"],
            "`a1`",
        ),
        (
            "@NFA-bits\n%Alphabet-auto\n%Initial s\n%Final t\ns q7 t",
            &["1"],
            "`q7`",
        ),
        ("@NFA\n%Initial p\n%Final q,r\np a q", &[], "`q,r`"),
    ];
    for (text, expected, part) in cases {
        assert_eq!(language(text), expected, "{text}");
        assert!(
            matches!(&warnings(text)[..], [only] if only.contains(part)),
            "{text}"
        );
    }
}

#[test]
fn a_rewrite_keeps_what_libmata_goes_by() {
    let cases = [
        ("@NFA-bits\nq0 a1 q1", "%Alphabet-marked\n%alphabet a1\n"),
        (
            "@NFA-bits\n%Alphabet-enum a1\nq0 a1 q1",
            "%Alphabet-enum a1\n",
        ),
        ("@NFA-bits\n%Alphabet-auto\nq0 a1 q1", "%Alphabet a1\n"),
        (
            "@NFA-bits\n%Alphabet-auto\nq0 !\"x y\" q1",
            "q0 ! \"x y\" q1",
        ),
        (
            "@NFA\n%States-enum n1 q1 s\nn1 a q1\nq1 a s",
            "%States-enum n1 q1 s\n",
        ),
        ("@NFA\n%Initial s,1\ns,1 a,b q", "%Initial s,1\ns,1 a,b q\n"),
        (
            "@NFA\np \"5%\" q\np \"a\" q\np b q",
            "p \"5%\" q\np \"a\" q\np b q\n",
        ),
        ("@NFA\n%Final \"a b\"\np x \"a b\"", "%Final ! p\n"),
        (
            "@NFT\n%Levels q1:1\nq0 a7 q1\nq1 08 q0",
            "q0 a7 q1\nq1 08 q0\n",
        ),
    ];
    for (text, part) in cases {
        let (rewrite, warnings) = written(text, Format::Mata);
        assert!(
            rewrite.contains(part) && warnings.is_empty(),
            "{rewrite}{warnings:?}"
        );
        assert_eq!(read(&rewrite).to_mata(), rewrite);
    }
}

#[test]
fn an_automaton_that_is_made_from_a_file_spells_as_that_does() {
    let original = read("@NFA\np \"a\" q");
    let made = Automaton::new(original.nfa().clone(), original.legend().clone()).unwrap();
    assert!(made.to_mata().ends_with("q0 \"a\" q1\n"));
}

#[test]
fn where_no_spelling_works_there_is_a_warning() {
    for (text, part) in [
        ("@NFA\n%Initial \"5%\"\n\"5%\" a q", "\"5%\" needs quotes"),
        ("@NFA\n%Epsilon e\np e q", "epsilon"),
        ("@NFA-bits\np p q", "variable `p`"),
    ] {
        let (_, warnings) = written(text, Format::Mata);
        assert!(
            matches!(&warnings[..], [only] if only.contains(part)),
            "{warnings:?}"
        );
    }
}

#[test]
fn the_explicit_form_has_code_points() {
    let (text, _) = written("@NFA-intervals\n%Initial p\np [a-b] q", Format::Explicit);
    assert_eq!(
        text,
        "@NFA-explicit\n%Alphabet-auto\n%Initial p\np 97 q\np 98 q\n"
    );
    // `9` would be read as the digit.
    assert!(
        written("@NFA-intervals\np [\\t] q", Format::Explicit)
            .0
            .ends_with("p 09 q\n")
    );
    let budget = Budget::new().with_max_memory(1 << 20);
    let error = read("@NFA-intervals\np [^a] q").to_text(Format::Explicit, &budget);
    assert!(error.unwrap_err().limit_error().is_some());
}

#[test]
fn a_transducer_may_have_names() {
    let text = "@NFT-explicit\n%Alphabet-auto\n%Initial s\n%Final s\n%Levels s:0 m:1\n%LevelsNum 2\n\
                s token m\ns 4294967294 m\nm none s\n";
    let transducer = read(text);
    assert_eq!(transducer.legend().names().unwrap().len(), 2);
    assert!(transducer.nfa().used_symbols().contains(Tapes::ANY));
    assert_eq!(transducer.to_mata(), text);
    assert!(read("@NFT\np 0 p\np a0 p").legend().names().is_some());
}

#[test]
fn a_small_stack_reads_what_needs_the_grammar() {
    let texts = Vec::from_iter(samples().into_iter().map(|sample| sample.1));
    let expected = Vec::from_iter(texts.iter().map(|text| triples(&read(text))));
    let thread = std::thread::Builder::new().stack_size(64 << 10);
    let reader = thread.spawn(move || {
        assert!(
            read("@NFA\np a q")
                .legend()
                .parse_letters("\"a b\" a")
                .is_ok()
        );
        Vec::from_iter(texts.iter().map(|text| read(text)))
    });
    assert_eq!(
        Vec::from_iter(reader.unwrap().join().unwrap().iter().map(triples)),
        expected
    );
}
