//! Walnut's own automata.

use mata_parse::{Format, ParseErrorKind};

use crate::{language, read, read_as, warnings};

#[test]
fn a_letter_has_a_digit_for_each_track() {
    let cases: [(&str, &[&str]); 8] = [
        ("msd_2\n\n0 0\n1 -> 1\n\n1 1\n", &["1"]),
        ("# A comment.\nlsd_3\n7 0\n* -> 03\n3 1", &["0", "1", "2"]),
        ("msd_fib {-1, +1}\n0 0\n1 * -> 1\n1 1", &["[1,-1]", "[1,1]"]),
        ("{0,1}{ 10 , - 2 }\n0 0\n0-2->1\n1 1", &["[0,-2]"]),
        ("msd_neg_2\n0 0\n0 -> 1 2\n1 1\n2 0\n1 -> 1", &["0", "0.1"]),
        ("pell\n0 0\n2 -> 1\n1 1", &["2"]),
        ("msd_own\n0 0\n5 -> 1\n1 1", &["5"]),
        ("false", &[]),
    ];
    for (text, expected) in cases {
        assert_eq!(language(text), expected, "{text}");
        assert_eq!(warnings(text), [""; 0], "{text}");
    }
}

#[test]
fn the_alphabet_has_the_unused_letters_too() {
    assert_eq!(
        read("msd_3 lsd_pell {0,1}\n0 1").legend().alphabet().len(),
        18
    );
    let everything = read("true");
    assert!(everything.legend().symbols(&"01".into()).is_some());
    assert_eq!(language("true").len(), 5);
}

#[test]
fn digits_that_the_file_does_not_settle_get_a_warning() {
    let cases: [(&str, &[&str], &str); 2] = [
        (
            "msd_own\n0 0\n* -> 1\n2 -> 1\n1 1",
            &["0", "1", "2"],
            "`msd_own` are not known",
        ),
        (
            "msd_fib\n0 0\n1 -> 1\n2 -> 1\n1 1",
            &["1"],
            "line 4, column 1: this is no digit",
        ),
    ];
    for (text, expected, cause) in cases {
        assert_eq!(language(text), expected);
        assert!(warnings(text)[0].contains(cause), "{text}");
    }
}

#[test]
fn errors_have_their_line() {
    for (text, line, cause) in [
        ("msd_2\n0 0\n0 -> 1\n1 -1", 4, "Moore machine"),
        ("{0, 1}\n0\n0 -> 0 / 1", 2, "Mealy machine"),
        ("msd_2\n0 0\n0 -> 1", 3, "never declared"),
        ("msd_2\n0 0\n0 1", 3, "a second time"),
        ("msd_2\n0 -> 0", 2, "before its transitions"),
        ("msd_2 msd_2\n0 0\n0 -> 0", 3, "expected 2 digits"),
        ("{0, 1\n0 0", 1, "expected `,` or `}`"),
        ("msd_1\n0 0", 1, "number system"),
        ("true\n0 0", 2, "nothing may follow"),
    ] {
        let error = read_as(text, Format::Walnut).unwrap_err();
        assert!(
            error.line() == Some(line) && error.message().contains(cause),
            "{error}"
        );
    }
    for alphabet in ["msd_99999999999999999999", &"msd_10 ".repeat(30)] {
        let error = read_as(&format!("{alphabet}\n0 1"), Format::Walnut).unwrap_err();
        assert_eq!(error.kind(), ParseErrorKind::Limit);
    }
}
