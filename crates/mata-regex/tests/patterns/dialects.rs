//! Where the dialects part ways. benches/dialect_checks compares them with the engines themselves.

use mata_core::Budget;
use mata_parse::chars::Universe;
use mata_parse::regex::Dialect::{Js, Pcre, Python, Re2};
use mata_parse::regex::{Dialect, Flag, Matching, RegexErrorKind, RegexOptions, to_pattern_with};
use mata_regex::{Pattern, compile};

use crate::{accepts, options, read};

#[test]
fn one_pattern_has_four_meanings() {
    // For RE2, PCRE, Python and JavaScript: yes, no, or an error.
    let cases = [
        ("a$\n", "a\n", "nyyn"),
        (".", "\r", "yyyn"),
        (r"\s", "\x0b", "nyyy"),
        (r"\s", "\x1c", "nnyn"),
        (r"\s", "\u{feff}", "nnny"),
        (r"\d", "٣", "nnyn"),
        (r"\w", "²", "nnyn"),
        (r"é\b", "é", "nnyn"),
        (r"\B", "", "yyny"),
        (r"\v", "\n", "nynn"),
        ("a{,3}", "aa", "nnyE"),
        ("a{02}", "aa", "nyyy"),
        ("(?i:i)", "ı", "nnyn"),
        (r"(?i:\w)", "ſ", "ynyy"),
        (r"(?i:\P{Lu})", "A", "nnEy"),
        (r"\p{Greek}", "α", "yyEE"),
        (r"\p{Script=Greek}", "α", "EyEy"),
        (r"\u00e9", "é", "EEyy"),
        (r"\ud83d\ude00", "😀", "EEny"),
        (r"a\Z\n", "a\n", "EynE"),
        ("(?m:\n^)", "\n", "ynyy"),
        ("(?m:a$\r)", "a\r", "nnny"),
        (r"[\b]", "\x08", "Eyyy"),
        (r"[\d-z]", "-", "yEEE"),
        ("[]a]", "]", "yyyE"),
        ("[[:alpha:]]", "b", "yynE"),
        (r"\12", "\n", "yyEE"),
        (r"\Qa+\E+", "a++", "yyEE"),
        (r"[\Q]\E-a]", "^", "EyEE"),
        ("(?x) a + # one\n b", "aab", "EyyE"),
        ("(?xx)[ a]", " ", "EnyE"),
        ("a(?i)b", "aB", "yyEE"),
        ("a(?#note)+", "aa", "EyyE"),
        ("a*+a", "aa", "EnnE"),
        ("(?>a|ab)c", "abc", "EnnE"),
        ("(?U)(?>a+)a", "aa", "EyEE"),
        ("(a+b?){2}+", "aa", "EynE"),
        (r"\R\n", "\r\n", "EnEE"),
        ("(?<=a+)b|c", "c", "EEEy"),
        ("a&b~", "a&b~", "yyyy"),
    ];
    for (pattern, word, expected) in cases {
        let answer = |&dialect: &Dialect| match compile(pattern, &options(dialect), &Budget::new())
        {
            Ok(_) if accepts(pattern, &options(dialect), word) => 'y',
            Ok(_) => 'n',
            Err(_) => 'E',
        };
        assert_eq!(
            String::from_iter([Re2, Pcre, Python, Js].iter().map(answer)),
            expected,
            "{pattern}"
        );
    }
}

/// The expected values are the answers of PCRE2 10.42.
#[test]
fn corners_of_pcre() {
    let cases = [
        ("(?^x:a b)", "ab", true),
        ("(?^x:[ a])", " ", true),
        ("(?^xx:[ a])", " ", false),
        ("(?xxx:[ a] b)", "ab", true),
        ("(?xxx:[ a] b)", " b", false),
        ("(?xxix)[ a]", " ", false),
        ("(?xix)[ a]", " ", true),
        ("(?xx)(?x)[ a]", " ", true),
        ("(?xx)(?i)[ a]", " ", false),
        ("(?xx-x)[ a] b", "  b", true),
        ("(?xx)(?^)[ a] b", "  b", true),
        (r"\p{Common}\p{scx=Zyyy}\p{Arabic}", "،،،", true),
        (r"\p{Inherited}\p{Greek}", "\u{342}\u{342}", true),
        (r"\p{sc:Greek}", "\u{342}", false),
        (r"\p{Unknown}\p{Xuc}", "\u{378}$", true),
        (r"(*UTF)(*UCP)\d\w\b\s", "٣é\u{180e}", true),
        (r"(*UCP)\s", "\x1c", false),
        ("(*UCP)[[:alpha:]][[:punct:]][[:print:]]", "é$\u{a0}", true),
        ("(*UCP)[[:punct:]]", "€", false),
        ("(*UCP)(?i)[[:upper:]]", "a", false),
    ];
    for (pattern, word, expected) in cases {
        let answer = accepts(pattern, &options(Pcre), word);
        assert_eq!(answer, expected, "{pattern}");
    }
    let bytes = options(Pcre).with_universe(Universe::Bytes);
    assert!(accepts(r"(*UCP)(?i)\xe9\w\b\xff?", &bytes, "Éé"));
}

#[test]
fn options_stand_in_for_flags() {
    let search = options(Pcre).with_matching(Matching::Search);
    let cases = [
        (Flag::DollarEndOnly, "a$", "a\n"),
        (Flag::Anchored, "a", "ba"),
        (Flag::Verbose, "^a $", "a "),
        (Flag::Ungreedy, "^(?>a+)$", "aa"),
    ];
    for (flag, pattern, word) in cases {
        assert!(
            accepts(pattern, &search, word)
                && !accepts(pattern, &search.clone().with_flag(flag), word)
        );
    }
    assert!(!accepts(
        r"\w",
        &options(Python).with_flag(Flag::Ascii),
        "é"
    ));
}

#[test]
fn what_is_not_regular_is_refused_at_its_place() {
    let cases = [
        (Pcre, r"(a)\1", 3..5),
        (Pcre, r"(a)\g{-1}", 3..5),
        (Pcre, &format!(r"{}\12", "()".repeat(12)), 24..26),
        (Pcre, "a(?R)", 1..4),
        (Pcre, "(a)(?-1)", 3..8),
        (Pcre, "(a)?(?(1)b)", 4..7),
        (Pcre, "a(*SKIP)b", 1..3),
        (Pcre, "(a*)*+", 4..6),
        (Pcre, "(?>(a+b){60000}a)", 0..17),
        (Python, "(?P<n>a)(?P=n)", 8..12),
        (Js, r"(?<n>a)\k<n>", 7..9),
    ];
    for (dialect, pattern, span) in cases {
        let error = compile(pattern, &options(dialect), &Budget::new()).unwrap_err();
        assert_eq!(
            (error.kind(), error.span()),
            (RegexErrorKind::Unsupported, span),
            "{pattern}"
        );
    }
}

#[test]
fn an_error_of_re2_names_the_dialects_that_read_the_pattern() {
    let cases = [
        (
            "a(?=b)",
            "look-ahead is not supported; the dialects pcre, python and js read this pattern",
        ),
        (r"\h", "unknown escape; the dialect pcre reads this pattern"),
        (r"(a)\1", "a back-reference is not supported"),
    ];
    for (pattern, message) in cases {
        assert_eq!(Pattern::new(pattern).unwrap_err().message(), message);
    }
}

fn regex_dialects() -> impl Iterator<Item = Dialect> {
    Dialect::ALL.iter().copied().filter(|it| !it.is_glob())
}

#[test]
fn boolean_operators_bind_as_the_manual_says() {
    for dialect in regex_dialects() {
        let options = options(dialect).with_boolean(true);
        let same = [
            ("ab&a.|c", "ab|c"),
            ("~ab", "(~a)b"),
            ("~a*", "(~a)*"),
            ("~~a", "a"),
            (r"\&[&~]", r"[&](\~|\&)"),
            ("x(.+&~(.*a.*))", r"x(.&[^a])+"),
        ];
        for (left, right) in same {
            assert!(
                read(left, &options)
                    .is_equivalent(&read(right, &options))
                    .unwrap(),
                "{left}"
            );
        }
        for (pattern, column) in [("a~", 2), ("(~)", 2), ("~|a", 1), ("~*", 2)] {
            assert_eq!(
                compile(pattern, &options, &Budget::new())
                    .unwrap_err()
                    .column(),
                column
            );
        }
    }
}

#[test]
fn bytes_meet_characters() {
    let bytes = read(
        "~a",
        &RegexOptions::new()
            .with_universe(Universe::Bytes)
            .with_boolean(true),
    );
    assert!(bytes.accepts("é") && !bytes.accepts("α") && !(!&bytes).accepts("α"));
    let outside = Pattern::new("[b-zα]")
        .unwrap()
        .subset_counterexample(&bytes);
    assert_eq!(outside.unwrap().as_deref(), Some("α"));
}

#[test]
fn a_written_pattern_reads_back_in_its_dialect() {
    let sources = [
        r"\d+\s\w.",
        r"\D\S\W",
        r"[\n\r\u2028\u2029]&~",
        "[&~α-ω😀]{3}",
        r"[^\n\r\u2028\u2029]",
        r"[\s\S]",
    ];
    for (source, &from, to) in sources.iter().flat_map(|it| {
        [Python, Js]
            .iter()
            .flat_map(move |from| regex_dialects().map(move |to| (it, from, to)))
    }) {
        let automaton = compile(source, &options(from), &Budget::new()).unwrap();
        for options in [options(to), options(to).with_boolean(true)] {
            let written = to_pattern_with(
                automaton.nfa(),
                automaton.classes(),
                &options,
                &Budget::new(),
            )
            .unwrap();
            assert!(
                read(&written, &options)
                    .is_equivalent(&read(source, &crate::options(from)))
                    .unwrap(),
                "{written}"
            );
        }
    }
}
