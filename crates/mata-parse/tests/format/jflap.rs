//! JFLAP's ranges and regular expressions, and the files of JFLAP 8.

use fastrand::Rng;
use mata_core::Budget;
use mata_parse::{Format, ReadOptions};

use crate::{language, read, read_all, warnings};

fn labelled(label: &str) -> String {
    format!(
        "<structure><type>fa</type><state id='0'><initial/></state><state id='1'><final/></state>\
         <transition><from>0</from><to>1</to><read>{label}</read></transition></structure>"
    )
}

fn expression(text: &str) -> String {
    format!("<structure><type>re</type><expression>{text}</expression></structure>")
}

/// A structure of JFLAP 8 with an alphabet and further `parts`.
fn version8(kind: &str, symbols: &[&str], parts: &str) -> String {
    let symbols = String::from_iter(symbols.iter().map(|it| format!("<symbol>{it}</symbol>")));
    format!(
        "<structure mode='Default mode' type='{kind}'>{parts}\
         <structure type='input_alph'>{symbols}</structure></structure>"
    )
}

fn labelled8(symbols: &[&str], label: &str) -> String {
    let (p, q) = ("<name>p</name><id>4</id>", "<name>q</name><id>2</id>");
    let parts = format!(
        "<structure type='final_states'><state>{q}</state></structure>\
         <structure type='start_state'><state>{p}</state></structure>\
         <structure type='transition_set'>\
         <fsa_trans><input>{label}</input><from>{p}</from><to>{q}</to></fsa_trans></structure>\
         <structure type='state_set'><state>{p}</state><state>{q}</state></structure>"
    );
    version8("fsa", symbols, &parts)
}

fn error(text: &str) -> String {
    read_all(text, &ReadOptions::new())
        .expect_err(text)
        .to_string()
}

#[test]
fn any_label_with_a_bracket_is_a_range() {
    let cases: [(&str, &[&str], usize); 5] = [
        ("[a-b]", &["a", "b"], 0),
        ("[1-2]+", &["1", "2"], 1),
        ("x[a,c]", &["a", "b", "c"], 1),
        ("[b-a]", &[], 1),
        ("[[-[]", &["["], 0),
    ];
    for (label, expected, num_warnings) in cases {
        assert_eq!(language(&labelled(label)), expected);
        assert_eq!(warnings(&labelled(label)).len(), num_warnings, "{label}");
    }
    assert!(error(&labelled("[a]")).contains("too short"));
}

#[test]
fn a_bracket_is_written_so_that_jflap_can_run_it() {
    let written = read("@NFA\np [ q\np [0] q").to_text(Format::Jflap, &Budget::new());
    let text = written.unwrap().into_text();
    assert!(
        text.contains("<read>[[-[]</read>") && text.contains(r">\u{5b}0]</read>"),
        "{text}"
    );
}

/// A random expression, as JFLAP writes it and as the crate `regex` does.
fn random_expression(rng: &mut Rng, depth: usize) -> [String; 2] {
    if depth == 0 {
        return [["a", "a"], ["b", "b"], ["b*", "b*"], ["!", "(?:)"]][rng.usize(..4)]
            .map(String::from);
    }
    let [[a, x], [b, y]] = [(); 2].map(|()| random_expression(rng, depth - 1));
    match rng.u8(..4) {
        0 => [format!("{a}+{b}"), format!("{x}|{y}")],
        1 => [a + &b, x + &y],
        2 => [format!("({a}){b}"), format!("({x}){y}")],
        _ => [format!("{a}({b})*"), format!("{x}({y})*")],
    }
}

#[test]
fn an_expression_has_the_words_of_the_same_regex() {
    let spell = |bits: u32| (0..bits.ilog2()).map(move |at| ["a", "b"][(bits >> at & 1) as usize]);
    let mut all = Vec::from_iter((1..32).map(|bits| Vec::from_iter(spell(bits))));
    all.sort();
    let mut rng = Rng::with_seed(29);
    for _ in 0..150 {
        let [theirs, pattern] = random_expression(&mut rng, 3);
        let oracle = regex::Regex::new(&format!("^(?:{pattern})$")).unwrap();
        let expected = all.iter().filter(|it| oracle.is_match(&it.concat()));
        let expected = Vec::from_iter(expected.map(|it| it.join(".")));
        assert_eq!(language(&expression(&theirs)), expected, "{theirs}");
    }
}

#[test]
fn an_expression_has_only_its_own_operators() {
    assert_eq!(language(&expression("λ+a.")), ["", "a.."]);
    assert_eq!(language(&expression("a|b")), ["a.|.b"]);
    assert!(warnings(&expression("a|b"))[0].contains("is a letter to JFLAP"));
    for (text, cause) in [
        ("", "an operand is missing at the start"),
        ("a+", "an operand is missing after `a+`"),
        ("(*a)", "an operand is missing after `(`"),
        ("(a", "a `)` is missing"),
        ("a)", "closes nothing"),
        (&"(".repeat(20_000), "nested parentheses"),
    ] {
        assert!(error(&expression(text)).contains(cause), "{cause}");
    }
}

#[test]
fn version_8_cuts_labels_into_its_symbols() {
    let framed = format!(
        "<structure type='editor_panel'><structure type='transition_graph'>{}\
         <state_point_map><state_point><state>4</state></state_point></state_point_map>\
         </structure></structure>",
        labelled8(&["a", "b"], "ab")
    );
    let exp = "<structure type='exp'><exp>(if+!) then</exp></structure>";
    let cases: [(String, &[&str]); 6] = [
        (framed, &["a.b"]),
        (labelled8(&["a"], ""), &[""]),
        (labelled8(&["["], "["), &["["]),
        (labelled8(&["a", "ab", "bc"], "abc"), &["a.bc"]),
        (labelled8(&["é", "éé"], "é é"), &["é.é"]),
        (
            version8("regex", &["if", "then"], exp),
            &["if.then", "then"],
        ),
    ];
    for (text, expected) in cases {
        assert_eq!(language(&text), expected, "{text}");
        assert_eq!(warnings(&text), [""; 0], "{text}");
    }
    assert_eq!(
        read(&labelled8(&["a", "unused"], "a"))
            .legend()
            .alphabet()
            .len(),
        2
    );
    assert!(error(&version8("mealy_machine", &[], "")).contains("a Mealy machine"));
    assert!(error(&labelled8(&[], "a").replacen("<id>2", "<id>3", 1)).contains("the id `3`"));
}
