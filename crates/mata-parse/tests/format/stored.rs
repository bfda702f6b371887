//! Files that a release wrote in other tools' formats. Never edit them: every release must open
//! them with the same words, and without a warning.

use crate::{language, read, triples, warnings};

fn stored(name: &str) -> String {
    let text = std::fs::read_to_string(format!("../../fixtures/formats-stored/{name}")).unwrap();
    assert_eq!(warnings(&text), [""; 0], "{name}");
    text
}

#[test]
#[cfg_attr(not(feature = "jflap"), ignore = "needs the feature jflap")]
fn names_that_look_like_syntax_stay_letters() {
    let letters = [
        " ", "%", "0", "@0@", "Final", "[", "[a-c]", "a, b", "a-c", "~a & b",
    ];
    for extension in ["ba", "timbuk", "att", "jff", "dot"] {
        assert_eq!(
            language(&stored(&format!("names.{extension}"))),
            letters,
            "{extension}"
        );
    }
}

#[test]
fn zero_stays_a_digit_or_an_epsilon() {
    assert_eq!(
        language(&stored("digits.att")),
        ["0", "0.1", "0.1.1", "0.1.1.1"]
    );
    assert_eq!(language(&stored("digits.foma.att")), ["0.1", "1.1"]);
    let expected = [
        ["0", "97", "q_1"],
        ["q_1", "ε", "1"],
        ["1", "ε", "q_2"],
        ["q_2", "98", "2"],
        ["2", "ε", "3"],
    ];
    let expected = expected.map(|it| it.map(String::from));
    assert_eq!(triples(&read(&stored("transducer.att"))), expected.into());
    let digits = read(&stored("digits.mata"));
    assert_eq!(digits.legend().names().unwrap().len(), 2);
}

#[test]
fn other_letters_stay_apart_from_the_named_ones() {
    for name in ["others.foma.att", "others.hfst.att"] {
        assert_eq!(
            language(&stored(name)),
            ["0. . ", "0. .0", "0. .@_IDENTITY_SYMBOL_@"]
        );
        assert_eq!(read(&stored(name)).legend().alphabet().len(), 5);
    }
}
