//! Reading the files of other tools.

use mata_core::Budget;
use mata_parse::{Format, ParseErrorKind, ReadLimits, ReadOptions, Reader};

use crate::{language, read, read_all, samples, spelled, triples, warnings, words};

fn jflap(kind: &str, labels: &[&str]) -> String {
    let transition = |label| format!("<transition><from>0</from><to>1</to>{label}</transition>\n");
    format!(
        "<structure><type>{kind}</type>\n<state id='0'><initial/></state><state id='1'><final/></state>\n{}</structure>",
        String::from_iter(labels.iter().map(transition))
    )
}

fn timbuk(rules: &str) -> String {
    format!(
        "Ops a:1 b:1 f:2 x:0 y:0\nAutomaton A\nStates p q r\nFinal States r\nTransitions\n{rules}"
    )
}

fn dot(statements: &str) -> String {
    format!("digraph {{\n__start0 -> p\n{statements}\n}}")
}

#[test]
fn the_samples_have_one_language() {
    let expected = words(&read(&samples()[0].1));
    assert!(expected.contains(&vec!["o".into(), "é".into(), "c".into()]));
    for (name, text) in samples() {
        assert_eq!(words(&read(&text)), expected, "{name}");
        assert_eq!(warnings(&text), [""; 0], "{name}");
    }
}

#[test]
#[cfg_attr(not(feature = "jflap"), ignore = "needs the feature jflap")]
fn each_format_has_its_own_rules() {
    let cases: [(&str, &[&str]); 21] = [
        ("a,p->q\nb,q->r\nr", &["a.b"]),
        ("q\na,p->q\nb,q->r", &["", "b"]),
        ("[1 0]\n[2]\na b , [1 0] -> f\nc,[2]->f\nf", &["a b", "c"]),
        (
            &timbuk("x() -> p a ( p )->q (* or *) q -> r /* too */"),
            &["a"],
        ),
        (
            "Ops\nAutomaton\nStates Final States q Transitions start -> p go(p) -> q",
            &["go"],
        ),
        ("1 2 7\n2 3 0\n3 04 07\n4", &["7.7"]),
        ("0 1 0\n1 2 <eps>\n2", &["0"]),
        ("0 1 a a\n1 2 @0@ @0@\n2 3 @_SPACE_@ @_SPACE_@\n3", &["a. "]),
        ("0 1 a a 0.000\n0 1 b b Infinity\n1 0.0\n0 Infinity", &["a"]),
        ("0 1 a\n0 1 b 0\n1", &["a", "b"]),
        (
            &jflap(
                "fa",
                &["<read/>", "<read>a&lt;</read>", "<read>[1-3]</read>"],
            ),
            &["", "1", "2", "3", "a.<"],
        ),
        (
            &jflap("fa", &["<read><![CDATA[&]]></read>", "<read> </read>", ""]),
            &["", " ", "&"],
        ),
        (&dot("p -> q -> r [label=a]; r [peripheries=2]"), &["a.a"]),
        (
            &dot("node [shape=doublecircle]; q, r\nnode [shape=box] p -> {q s} [label=\"\\\"\"]"),
            &["\""],
        ),
        (
            &dot(
                "subgraph x { edge [label=a] p:n -> q } /* x */ q -> r [label=ε] // y\nr [shape=doublecircle]",
            ),
            &["a"],
        ),
        (
            &dot("p -> q [label=\"a&am\\\np;\" + \"b\"]\nq [shape=\"doublecircle\"]"),
            &["a&b"],
        ),
        (
            "strict digraph g { i [shape=point] i -> {p q} q [shape=doublecircle] p -> q [label=1] }",
            &["", "1"],
        ),
        (
            "@NFA\n%States p q\n%Alphabet a:1 x:0\n%Initial p\n%Final q\np a q",
            &["a"],
        ),
        (
            "@NFA\n%Initial\n p\n \"a b\" r\n%Final q\n%Transitions\np x q\n\"a b\" () q",
            &["", "x"],
        ),
        (
            "@NFA-BDD\n%Symbol-Vars 3\n%Initial p\n%Final q\np x1x q",
            &["010", "011", "110", "111"],
        ),
        (
            "@NFA\n%States p q\n%Initial p\n%Final q\np 4294967295 q",
            &["4294967295"],
        ),
    ];
    for (text, expected) in cases {
        assert_eq!(language(text), expected, "{text}");
    }
}

#[test]
fn a_percent_sign_starts_a_comment_in_ba() {
    let text = "% from, to->\np\n%b,p->q\na%,p->q\n  % p\nq\n%";
    assert_eq!(language(text), ["a%"]);
    assert_eq!(warnings(text), [""; 0]);
    for text in ["a,p->q\n%,p->q\nq", "a,p->%q\n%q"] {
        assert!(warnings(text)[0].contains("is a comment"), "{text}");
    }
}

#[test]
fn the_sections_of_timbuk_come_in_any_order() {
    let mut sections = [
        "Ops a:1 x:0",
        "Automaton A",
        "States p q r",
        "Final States r",
        "Transitions\nx -> p\na(p) -> q\nq -> r",
    ];
    let mut rng = fastrand::Rng::with_seed(29);
    for _ in 0..300 {
        rng.shuffle(&mut sections);
        let text = sections.join("\n");
        assert_eq!(language(&text), ["a"], "{text}");
    }
    let two = "Final States q Transitions x -> p States(p) -> q\n\
               States p Automaton B Final States p Transitions x -> p";
    let automata = read_all(two, &ReadOptions::new()).unwrap();
    assert_eq!(
        Vec::from_iter(automata.iter().map(spelled)),
        [["States"], [""]]
    );
    assert!(warnings("Transitions x -> p")[0].contains("no `Final States`"));
}

#[test]
fn a_transducer_reads_its_input_and_then_its_output() {
    let transducer = read("0 1 a b\n1 0 c c\n0");
    assert_eq!(transducer.tapes().unwrap().levels(), [0, 0, 1]);
    let expected = [["0", "a", "q_1"], ["q_1", "b", "1"], ["1", "c", "0"]];
    assert_eq!(
        triples(&transducer),
        expected.map(|it| it.map(String::from)).into()
    );
    let mut reader = Reader::new(&ReadOptions::new(), &Budget::new()).with_transducers();
    reader.add_text("0 0 a\n0").unwrap();
    assert!(reader.finish_one().unwrap().tapes().is_some());
}

#[test]
fn the_content_counts_before_the_name_and_a_given_format_before_both() {
    let states = |name, text: &str, format: Option<Format>| {
        let mut reader = Reader::new(&ReadOptions::new(), &Budget::new()).with_format(format);
        reader.add_bytes(name, text.as_bytes()).ok()?;
        Some(reader.finish_one().ok()?.nfa().num_states())
    };
    assert_eq!(states("a.ba", "@NFA\np a q", None), Some(2));
    assert_eq!(states("a.mata", "a,p->q", None), Some(2));
    assert_eq!(states("a.BA", "0 1 2", None), Some(1));
    assert_eq!(states("a.txt", "0 1 2", None), Some(2));
    assert_eq!(states("a.mata", "0 1 2", None), None);
    assert_eq!(states("a.att", "0 1 2", Some(Format::Ba)), Some(1));
    assert_eq!(states("a.ba", "a,p->q", Some(Format::Mata)), None);
}

#[test]
fn files_of_all_formats_share_their_symbols() {
    let mut reader = Reader::new(&ReadOptions::new(), &Budget::new());
    for (_, text) in samples() {
        reader.add_text(&text).unwrap();
    }
    let automata = reader.finish().unwrap();
    assert_eq!(automata[0].legend().alphabet().len(), 3);
    assert!(
        automata
            .iter()
            .all(|it| it.legend() == automata[0].legend())
    );
}

#[test]
#[cfg_attr(not(feature = "jflap"), ignore = "needs the feature jflap")]
fn the_limits_hold_in_every_format() {
    let refusal = |text: &str, limits, budget: &Budget| {
        let mut reader = Reader::new(&ReadOptions::new().with_limits(limits), budget);
        reader.add_text(text).err().map(|error| error.kind())
    };
    let (limits, unlimited, past) = (
        ReadLimits::new(),
        Budget::new(),
        Some(ParseErrorKind::Limit),
    );
    for (name, text) in samples() {
        for limits in [limits.with_max_states(1), limits.with_max_symbols(2)] {
            assert_eq!(refusal(&text, limits, &unlimited), past, "{name}");
        }
    }
    let small = Budget::new().with_max_memory(1 << 20);
    let nodes = String::from_iter((0..1000).map(|it| format!("n{it} ")));
    for text in [
        dot(&format!("{{{nodes}}} -> {{{nodes}}}")),
        dot("letters=names p -> p [label=\"0–4000000\"]"),
        jflap("fa", &["<read>[!-\u{10ffff}]</read>"]),
        format!("@NFA-BDD\n%Symbol-Vars 22\np {} q", "x".repeat(22)),
    ] {
        assert_eq!(refusal(&text, limits, &small), past, "{text}");
    }
    for text in [
        dot(&"{".repeat(20_000)),
        jflap("fa", &[&"<a>".repeat(20_000)]),
    ] {
        assert_eq!(refusal(&text, limits, &unlimited), past);
    }
}

#[test]
#[cfg_attr(not(feature = "jflap"), ignore = "needs the feature jflap")]
fn errors_say_where_and_what_it_is() {
    let files = [
        ("a.ba", ""),
        ("a.ba", "p\na,p-q"),
        ("a.ba", "a,p->\n"),
        ("a.ba", "a,p->q\nq\nb,q->p"),
        ("a.ba", "a\u{7},p->q"),
        ("a.timbuk", &timbuk("f(p,q) -> r")),
        ("a.timbuk", &timbuk("a -> r")),
        ("a.timbuk", &timbuk("a(p) ->")),
        ("a.timbuk", "Ops a:1 States p"),
        ("a.timbuk", &timbuk("x -> p\nStates s")),
        ("a.att", "0 1 a b 0.5"),
        ("a.att", "0 1 a 0.5\n1 2 b 1.5"),
        ("a.att", "0 1 a\n1 2"),
        ("a.att", "0 1 a\n1 2 a b"),
        ("a.att", "p a q"),
        ("a.att", "0 0 @U.case.acc@ @U.case.acc@"),
        ("a.jff", &jflap("pda", &[])),
        ("a.jff", &jflap("mealy", &[])),
        ("a.jff", &jflap("turing", &[])),
        ("a.jff", &jflap("fa", &["<read>a</red>"])),
        ("a.jff", &jflap("fa", &["<read>&nbsp;</read>"])),
        (
            "a.jff",
            &jflap("fa", &["<read/>"]).replace("<to>1", "<to>7"),
        ),
        ("a.jff", &jflap("fa", &[]).replace("</structure>", "")),
        ("a.jff", "<html></html>"),
        ("a.dot", &dot("p -> q [label=\"a/0\"]")),
        ("a.dot", &dot("p -> p [label=\"a / x\"]")),
        ("a.dot", &dot("p [shape=record, label=\"p|1\"]")),
        ("a.dot", &dot("p -> p [label=\"a:0.5\"]")),
        ("a.dot", &dot("p -> p [label=\"( / push(x)\"]")),
        ("a.dot", &dot("p -> q")),
        ("a.dot", &dot("p -> q [label=a, dir=both]")),
        ("a.dot", &dot("p -> q [label=\"a]")),
        ("a.dot", &dot("p -> ;")),
        ("a.dot", "digraph { p -> q [label=a] }"),
        ("a.dot", "graph { p -- q }"),
        (
            "a.dot",
            "digraph automaton { start0 [style=invis] start0 -> 0 }",
        ),
        ("a.dot", &read("@NFT\np 1 p").to_dot()),
        ("a.vtf", "@NTA\n%Root q"),
        ("a.vtf", "@NFT\n%Initial q"),
        ("a.vtf", "@NFA\n%Finals q"),
        ("a.vtf", "@NFA-BDD\n%Symbol-Vars 2\np 011 q"),
    ];
    let errors = files.map(|(name, text)| {
        let mut reader = Reader::new(&ReadOptions::new(), &Budget::new());
        let error = reader
            .add_bytes(name, text.as_bytes())
            .expect_err(text)
            .to_string();
        error.lines().next().unwrap().to_owned()
    });
    insta::assert_snapshot!(errors.join("\n"));
}

#[test]
#[cfg_attr(not(feature = "jflap"), ignore = "needs the feature jflap")]
fn doubtful_files_get_warnings() {
    let texts = [
        jflap("fa", &["<read>a,b</read>"]),
        jflap("fa", &["<read>λ</read>"]),
        jflap("fa", &[]).replace("<initial/>", ""),
        timbuk("x -> p\ny -> q"),
        "0 1 a 3\n1".into(),
        "@NFA\n%Author A.\n B.\n%Transitions".into(),
        dot("p -> p [label=\"a,b\"] p [shape=doublecircle]"),
        dot("p -> q [label=\"a / x\"]"),
    ];
    insta::assert_snapshot!(texts.map(|text| warnings(&text)).concat().join("\n"));
}
