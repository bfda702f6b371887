//! Other tools' DOT: how its labels read, and which edges its statements make.

use mata_core::Budget;
use mata_parse::{DotLabels, ReadOptions, Reader};

use crate::{language, read, read_all, spelled, warnings};

/// A graph with one edge from the initial state to the final one.
fn anonymous(label: &str) -> String {
    format!("digraph {{ __start0 -> p; q [shape=doublecircle]; p -> q [label=\"{label}\"] }}")
}

/// A path with these labels, as brics and Lucene draw one.
fn brics(labels: &[&str]) -> String {
    let edges = (0..)
        .zip(labels)
        .map(|(at, it)| format!("{at} -> {} [label=\"{it}\"]\n", at + 1));
    format!(
        "digraph Automaton {{ initial [shape=plaintext,label=\"\"] initial -> 0\n\
         {} [shape=doublecircle,label=\"\"]\n{}}}",
        labels.len(),
        String::from_iter(edges)
    )
}

fn mona(label: &str) -> String {
    format!(
        "digraph MONA_DFA {{ node [shape = doublecircle]; 2; node [shape = box]; 1;\n\
         init [shape = plaintext, label = \"\"]; init -> 1; 1 -> 2 [label=\"{label}\"]; }}"
    )
}

fn walnut(last_state: &str, label: &str) -> String {
    format!(
        "digraph G {{ label = \"(m,n): m < n\"; node [shape = circle, label=\"0\"]0;\n\
         node [{last_state}]1; node [shape = point ]; qi\nqi -> 0; 0 -> 1[ label = \"{label}\"]; }}"
    )
}

#[test]
fn labels_read_as_their_writer_means_them() {
    let accepting = "shape = doublecircle, label=\"1\"";
    let cases: [(String, &[&str]); 15] = [
        (brics(&["a-c"]), &["a", "b", "c"]),
        (brics(&["--/", "-", ","]), &["-.-.,", "..-.,", "/.-.,"]),
        (brics(&[r"\u005c-]", r"\u00e9"]), &[r"\.é", "].é"]),
        (brics(&[r"\\U0001f600-\\U0001f601"]), &["😀", "😁"]),
        (brics(&[r"\ud83d", r"\ude00-\ude01"]), &["😀", "😁"]),
        ("digraph Automaton { rankdir = LR }".into(), &[]),
        (mona("a & ~b"), &["10"]),
        (mona("~(a | b_1) | false"), &["00"]),
        (mona(r"0 1\nX,1"), &["00", "01", "11"]),
        (mona(r"X\n1\nX"), &["010", "011", "110", "111"]),
        (mona(""), &["-"]),
        (walnut(accepting, "-1, 10"), &["-1", "10"]),
        (walnut(accepting, "[0,1], [1,-1]"), &["[0,1]", "[1,-1]"]),
        (walnut(accepting, "(0,1)"), &["[0,1]"]),
        (walnut("label=\"1/1\"", "0"), &["0"]),
    ];
    for (text, expected) in cases {
        assert_eq!(language(&text), expected, "{text}");
        assert_eq!(warnings(&text), [""; 0], "{text}");
    }
    assert_eq!(
        read(&mona(r"1\n0")).legend().variables().unwrap(),
        ["x1", "x2"]
    );
    let error = read_all(&walnut("label=\"1/2\"", "0"), &ReadOptions::new()).unwrap_err();
    assert!(error.to_string().contains("Moore machine"));
}

#[test]
fn without_a_known_writer_a_label_is_one_letter_and_a_doubtful_one_warns() {
    for (label, likeness) in [
        ("a-c", Some("range")),
        ("10-20", Some("range")),
        ("[a-c]", Some("range")),
        ("a, b", Some("list")),
        ("a & b", Some("guard")),
        ("~a", Some("guard")),
        (r"0\n1", Some("guard")),
        ("log-in", None),
        ("-1", None),
        (",", None),
    ] {
        assert_eq!(language(&anonymous(label)), [label]);
        let found = warnings(&anonymous(label));
        assert_eq!(found.len(), likeness.iter().len(), "{label}");
        assert!(
            likeness.is_none_or(|it| found[0].contains(&format!("like a {it}"))),
            "{label}"
        );
    }
}

#[test]
fn the_user_can_state_how_labels_read() {
    let ours = read("@NFA\n%Initial p\n%Final q\np a-c q").to_dot();
    let cases: [(DotLabels, String, &[&str]); 9] = [
        (DotLabels::Letters, brics(&["a-c"]), &["a-c"]),
        (
            DotLabels::Lists,
            anonymous(r"go, f,\n(x,y),ε"),
            &["", "(x,y)", "f", "go"],
        ),
        (DotLabels::Lists, anonymous("(, )"), &["(", ")"]),
        (DotLabels::Ranges, anonymous("a-b, _"), &["_", "a", "b"]),
        (DotLabels::Ranges, anonymous("[0-1x]"), &["0", "1", "x"]),
        (DotLabels::Ranges, anonymous("ε"), &[""]),
        (DotLabels::Guards, anonymous("!a && (b || 0)"), &["01"]),
        (DotLabels::Guards, anonymous(r"1\n0"), &["10"]),
        (DotLabels::Ranges, ours, &["a-c"]),
    ];
    for (labels, text, expected) in cases {
        let mut reader = Reader::new(&ReadOptions::new().with_dot_labels(labels), &Budget::new());
        reader.add_text(&text).unwrap();
        assert!(reader.warnings().is_empty(), "{text}");
        assert_eq!(spelled(&reader.finish_one().unwrap()), expected, "{text}");
    }
    for (labels, label) in [
        (DotLabels::Lists, "a,,b"),
        (DotLabels::Ranges, "z-a"),
        (DotLabels::Guards, "a ^ b"),
    ] {
        let error = read_all(
            &anonymous(label),
            &ReadOptions::new().with_dot_labels(labels),
        );
        assert!(
            error.unwrap_err().to_string().contains("expected a"),
            "{label}"
        );
    }
}

/// The answers are those of Graphviz 2.42.
#[test]
fn a_statement_may_name_an_earlier_edge_or_subgraph() {
    let cases: [(&str, &str, &[&str]); 9] = [
        ("strict", "p -> q [label=a]; p -> q [label=b]", &["b"]),
        ("strict", "p -> q [label=a]; edge [label=b]; p -> q", &["a"]),
        (
            "strict",
            "p -> q [label=a]; p -> q [label=b, key=k]",
            &["a"],
        ),
        (
            "",
            "p -> q [label=a, key=k]; p -> q [label=b, key=k]; p -> q [label=c]",
            &["b", "c"],
        ),
        (
            "",
            "p -> q [label=a, key=0]; p -> q [label=b, key=1]",
            &["a", "b"],
        ),
        (
            "",
            "subgraph s { edge [label=a] } edge [label=b] subgraph s { p -> q }",
            &["a"],
        ),
        (
            "",
            "subgraph s { } edge [label=b] subgraph s { p -> q }",
            &["b"],
        ),
        ("", "subgraph s { q } p -> subgraph s { } [label=a]", &["a"]),
        (
            "",
            "subgraph t { subgraph s { q } } p -> subgraph s { } [label=a]",
            &[],
        ),
    ];
    for (kind, statements, expected) in cases {
        let text =
            format!("{kind} digraph {{ __start0 -> p; q [shape=doublecircle]; {statements} }}");
        assert_eq!(language(&text), expected, "{text}");
    }
}
