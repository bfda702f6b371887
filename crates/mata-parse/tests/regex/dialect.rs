//! Corners of RE2's syntax. The expected values are the answers of google-re2.

use mata_parse::chars::Universe;
use mata_parse::regex::{Flag, RegexErrorKind, RegexOptions};

use crate::oracle::{accepts, compiled, try_compile};

fn check(options: &RegexOptions, cases: &[(&str, &str, bool)]) {
    for &(pattern, word, expected) in cases {
        assert_eq!(
            accepts(&compiled(pattern, options), word),
            expected,
            "{pattern} on {word:?}"
        );
    }
}

#[test]
fn unicode_mode() {
    let cases = [
        (r"\<a\>\_\ ", "<a>_ ", true),
        (r"\12\0\101\400", "\n\0A\u{100}", true),
        (r"\a\f\v\x41\x{0000041}", "\x07\x0c\x0bAA", true),
        ("a{01}", "a{01}", true),
        ("a{9999999999}", "a{9999999999}", true),
        ("a(?i)*", "aa", true),
        (r"a*\Q\E*", "aa", true),
        (r"\Qa\", r"a\", true),
        ("(?)^*(?:)", "", true),
        ("(?<n>a)(?P<n>b)(?P<é1>c)", "abc", true),
        ("(a(?i)b|c)d", "Cd", true),
        ("(a(?i)b|c)d", "cD", false),
        (r"[\d-a][a-b-c][a-]", "---", true),
        ("[[:]", ":", true),
        (r"\s", "\x0b", false),
        ("[[:space:]]", "\x0b", true),
        (r"(?i)\w", "\u{212a}", true),
        (r"(?i)\W", "\u{212a}", false),
        (r"(?i)\P{Lu}", "a", false),
        ("(?i)[[:^upper:]]", "a", false),
        (r"\P{^L}\p{^L}\p{Any}", "a1\n", true),
        (r"\pC", "\u{378}", false),
        (
            r"\p{Zl}\p{Yi}\p{Thai}\p{Old_Italic}",
            "\u{2028}\u{a000}\u{e01}\u{10300}",
            true,
        ),
        (r"\p{Cs}|\x{d800}|a", "a", true),
        (r"[\x{d7ff}-\x{d900}]", "\u{d7ff}", true),
        (r"[^\x00-\x{d7ff}\x{e000}-\x{10ffff}]", "\u{e000}", false),
        (r"é\b", "é", false),
        ("a$\n", "a\n", false),
    ];
    check(&RegexOptions::new(), &cases);
}

#[test]
fn byte_mode() {
    let cases = [
        (r"\x{ff}\xff\377ÿ", "ÿÿÿÿ", true),
        (r"\C\pL", "\né", true),
        ("(?s).", "\u{100}", false),
        ("(?i)é", "É", false),
        (r"(?i)\p{Lu}", "é", false),
        ("(?i)[j-l]", "K", true),
    ];
    let bytes = RegexOptions::new().with_universe(Universe::Bytes);
    check(&bytes, &cases);
    for pattern in [r"\x{100}", r"\400", "[a-\u{100}]", "λ"] {
        assert!(try_compile(pattern, &bytes).is_err(), "{pattern}");
    }
}

#[test]
fn flags_of_the_options_can_be_turned_off() {
    let flags = [Flag::IgnoreCase, Flag::MultiLine, Flag::DotAll];
    let options = flags
        .into_iter()
        .fold(RegexOptions::new(), RegexOptions::with_flag);
    check(
        &options,
        &[
            ("a$.^b", "A\nB", true),
            ("(?-i)a", "A", false),
            ("(?-s).", "\n", false),
        ],
    );
}

#[test]
fn errors_point_at_the_fault() {
    use RegexErrorKind::{Syntax, Unsupported};
    let cases = [
        (r"(é)\1", r"\1", Unsupported),
        (r"a\k<n>", r"\k", Unsupported),
        ("a(?P=n)", "(?P=", Unsupported),
        ("a(?<!b)", "(?<!", Unsupported),
        ("a(?>b)", "(?>", Unsupported),
        ("a{2}+", "{2}+", Unsupported),
        (r"a\C", r"\C", Unsupported),
        ("a{2}{3}", "{2}{3}", Syntax),
        ("a???", "???", Syntax),
        ("a|{1}", "{1}", Syntax),
        ("(?i)*", "*", Syntax),
        ("a(b(c)", "(", Syntax),
        ("a[]", "[", Syntax),
        ("[a-", "[", Syntax),
        ("[xb-a]", "b-a", Syntax),
        (r"[a-\d]", r"\d", Syntax),
        (r"[\b]", r"\b", Syntax),
        ("[[:foo:]]", "[:foo:]", Syntax),
        ("[[:][[:^alpha:]]", "[:][[:^alpha:]", Syntax),
        (r"\p{Letter}", r"\p{Letter}", Syntax),
        (r"\p{greek}", r"\p{greek}", Syntax),
        (r"\p{Grek}", r"\p{Grek}", Syntax),
        (r"\p{Cn}", r"\p{Cn}", Syntax),
        (r"\pé", r"\pé", Syntax),
        (r"\x{110000}", r"\x{110000}", Syntax),
        (r"\xg", r"\x", Syntax),
        (r"\é", r"\é", Syntax),
        ("a\\", "\\", Syntax),
        ("(?x)a", "(?x", Syntax),
        ("(?i-)", "(?i-)", Syntax),
        ("(?P<>a)", "(?P<>", Syntax),
    ];
    for (pattern, fault, kind) in cases {
        let error = try_compile(pattern, &RegexOptions::new()).unwrap_err();
        assert_eq!(
            (&pattern[error.span()], error.kind()),
            (fault, kind),
            "{pattern}"
        );
    }
}

#[test]
fn a_message_shows_the_place_in_a_long_pattern() {
    let pattern = format!("{}\x1b(?=b){}", "é".repeat(100), "c".repeat(100));
    insta::assert_snapshot!(try_compile(&pattern, &RegexOptions::new()).unwrap_err(), @r"
    look-ahead is not supported; the dialects pcre, python and js read this pattern (column 102)
        ...ééééééééééééééééééééééééééééé\u{1b}(?=b)cccccccccccccccccccccccccccc...
                                              ^^^
    ");
}
