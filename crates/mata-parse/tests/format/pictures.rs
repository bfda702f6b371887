use crate::read;

#[test]
fn parallel_edges_merge_into_ranges() {
    let symbols = "a b c d x 8 9 10 12 13 send e".split(' ');
    let lines: String = symbols.map(|symbol| format!("p {symbol} q\n")).collect();
    let text = format!("@NFA\n%Initial p\n%Final q\n%Epsilon e\n{lines}");
    insta::assert_snapshot!(read(&text).to_dot());
}

#[test]
fn every_kind_of_label_is_drawn() {
    for (text, label) in [
        ("@NFA-bits\np a & b q\np a & !b q", r#"0 -> 1 [label="a"]"#),
        (
            "@NFA-intervals\np [a-m] q\np [n-z] q",
            r#"0 -> 1 [label="[a-z]"]"#,
        ),
        (
            "@NFT-explicit\n%Levels q1:1\nq0 97 q1\nq0 4294967294 q1",
            r#"[label="any/ε"]"#,
        ),
        (
            "@NFT-explicit\n%Levels q1:1 q2:1 q3:1\nq0 97 q1\nq1 97 q0\nq0 98 q2\nq2 98 q0\nq0 99 q3\nq3 47 q0",
            r#"0 -> 0 [label="[ab]/same, c/[/]"]"#,
        ),
        (
            "@NFT-explicit\n%LevelsNum 4000000000\n%Levels q1:3000000000\nq0 97 q1\nq1 98 q0",
            r#"0 -> 0 [label="a/b"]"#,
        ),
        (
            "@NFT-explicit\n%Levels q1:1\nq0 any q1\nq1 send q0\nq1 ack q0",
            r#"0 -> 0 [label="\"any\"/[ack, send]"]"#,
        ),
    ] {
        let dot = read(text).to_dot();
        assert!(dot.contains(label), "{dot}");
    }
}

#[test]
fn names_stay_text() {
    let dot = read(
        r#"@NFA
        "\"];x[\\N&lt;\u{a}" "<b>\\" q"#,
    )
    .to_dot();
    assert!(
        dot.contains(r#"0 [label="\"];x[\\N&amp;lt;\\u{a}", tooltip="#),
        "{dot}"
    );
    assert!(dot.contains(r#"[label="\"<b>\\\\\""];"#), "{dot}");
}

#[test]
fn a_long_formula_is_drawn_as_ranges_of_numbers() {
    let high = "!a7 & !a6 & a5 & a4";
    let dot = read(&format!(
        "@NFA-bits\np {high} & (!a3 | !a2 & !a1 | a2 & a1 & a0) q"
    ))
    .to_dot();
    assert!(
        dot.contains("[label=\"0x30–0x39, 0x3f\", tooltip="),
        "{dot}"
    );
    assert!(
        dot.contains(r"highest first:\na7 a6 a5 a4 a3 a2 a1 a0"),
        "{dot}"
    );
}
