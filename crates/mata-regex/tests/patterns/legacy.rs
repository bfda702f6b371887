//! JavaScript without the `u` flag. The expected values are the answers of node 20.

use fastrand::Rng;
use mata_core::Budget;
use mata_parse::chars::Universe;
use mata_parse::regex::Dialect::{Js, JsLegacy};
use mata_parse::regex::{Matching, RegexErrorKind, to_pattern_with, warnings};
use mata_regex::{Pattern, compile};

use crate::{accepts, options, read, runs};

fn check(cases: &[(&str, &str, bool)]) {
    for &(pattern, word, expected) in cases {
        let answer = accepts(pattern, &options(JsLegacy), word);
        assert_eq!(answer, expected, "{pattern} on {word:?}");
    }
}

#[test]
fn what_is_no_escape_or_count_is_text() {
    check(&[
        (r"\d{2}\-\d{2}\_\ \é", "12-34_ é", true),
        ("a{,3}]}{x", "a{,3}]}{x", true),
        (r"\p{L}\A\z\e\k<n>", "p{L}Azek<n>", true),
        (r"\u{2}\x4\u004\x41\u0041", "uux4u004AA", true),
        (r"\cJ\c1\c*", "\n\\c1\\cc", true),
        (r"[\c1][\c_][\c*]{3}[\B][\b]", "\x11\x1f\\c*B\x08", true),
        (r"\1\18\8\08\377\400", "\x01\x0188\08ÿ 0", true),
        (r"(a)\2[\1][(]\(", "a\x02\x01((", true),
        (r"[\w-.][a-\d]", "--", true),
        (r"[\d-a-z]", "b", false),
        (r"[a-\d-b-z]", "c", true),
        ("(?=a)*b(?!a){2}[^]", "bb", true),
        ("(?=a)+b", "b", false),
    ]);
}

#[test]
fn a_character_above_ffff_is_two_units() {
    check(&[
        (".", "😀", false),
        ("..", "😀", true),
        (".{3}", "a😀", true),
        (r"[^a]\W", "😀", true),
        ("😀+", "😀", true),
        ("😀+", "😀😀", false),
        ("(?:😀)+", "😀😀", true),
        ("[😀]", "😀", false),
        ("[😀]{2}", "😀", true),
        (r"\😀[\ud800-\udbff][\udc00-\udfff]", "😀\u{10ffff}", true),
        (r"[\0-\uffff]*", "a😀", true),
        (r".(?<=\ud83d)\B(?=\ude00).", "😀", true),
        (".", "\u{10ffff}", false),
    ]);
    let search = options(JsLegacy).with_matching(Matching::Search);
    assert!(accepts(r"\ude00", &search, "😀") && !accepts(r"\ude00", &search, "😁"));
}

#[test]
fn case_is_ignored_by_capitals() {
    check(&[
        ("(?i:éσ[µ]ǆ)", "ÉςΜǅ", true),
        ("(?i:s)", "ſ", false),
        ("(?i:[a-z])", "\u{212a}", false),
        (r"(?i:\W)", "\u{212a}", true),
        ("(?i:ß)", "ẞ", false),
        ("(?i:ω)", "\u{2126}", false),
        ("(?i:ᾀ)", "ᾈ", false),
        ("(?i:𐐀)", "𐐨", false),
    ]);
}

#[test]
fn errors_and_warnings() {
    let (legacy, budget) = (options(JsLegacy), Budget::new());
    let cases = [
        (r"\1(a)", RegexErrorKind::Unsupported),
        (r"\k<n>(?<n>a)", RegexErrorKind::Unsupported),
        ("{1}", RegexErrorKind::Syntax),
        ("(?<=a)*", RegexErrorKind::Syntax),
        ("[😀-😎]", RegexErrorKind::Syntax),
    ];
    for (pattern, kind) in cases {
        let error = compile(pattern, &legacy, &budget).unwrap_err();
        assert_eq!(error.kind(), kind, "{pattern}");
    }
    assert_eq!(
        warnings(r"\-\p{L}", &legacy, &budget).unwrap()[0].span(),
        2..4
    );
    let advice = |pattern| {
        compile(pattern, &options(Js), &budget)
            .unwrap_err()
            .to_string()
    };
    assert!(advice(r"\-").contains("js-legacy") && !advice(r"\A").contains("js-legacy"));
}

#[test]
fn a_witness_is_a_text() {
    let legacy = |pattern| read(pattern, &options(JsLegacy));
    assert_eq!(legacy(r"\ud83d").find_word(), Ok(None));
    assert_eq!(legacy(r"\ud83d").is_empty(), Ok(true));
    assert_eq!(
        legacy(r"\ud83d|[^a]\ude00")
            .find_word()
            .unwrap()
            .unwrap()
            .len(),
        4
    );
    assert_eq!(
        legacy(r"([^\ud800-\udfff]|[^a][\udc00-\udfff])*").is_universal(),
        Ok(true)
    );
    assert_eq!(
        legacy(".{1,1000000}").is_subset(&legacy(".{0,1000001}")),
        Ok(true)
    );
    let one = Pattern::new("[a😀]").unwrap();
    assert_eq!(
        one.subset_counterexample(&legacy(".")),
        Ok(Some("😀".into()))
    );
    let bytes = read(".", &options(JsLegacy).with_universe(Universe::Bytes));
    assert_eq!(bytes.is_subset(&legacy(".")), Ok(true));
}

/// Patterns with `u` are joined with those without, and written without it.
#[test]
fn units_and_characters_agree_on_all_short_words() {
    const PIECES: [&str; 14] = [
        "a",
        ".",
        ".*",
        "[^a]+",
        "[^😀]*",
        "😀",
        "(?:😁|a)?",
        r"\B",
        "(?!😀)",
        "(?<=.)",
        "~a",
        r"\W{2}",
        r"[\ud7ff-\ue000]",
        r"[^\ud7ff]",
    ];
    let letters = ["", "a", "😀", "😁", "\u{10ffff}", "\u{e000}"];
    let words = Vec::from_iter(
        (0..216).map(|it| [it / 36, it / 6 % 6, it % 6].map(|at| letters[at]).concat()),
    );
    let (mut rng, budget) = (Rng::with_seed(3), Budget::new());
    for _ in 0..40 {
        let [(left, with_u), (right, without)] = [Js, JsLegacy].map(|dialect| {
            let text = String::from_iter((0..3).map(|_| PIECES[rng.usize(..PIECES.len())]));
            let pattern = read(&text, &options(dialect).with_boolean(true));
            (text, pattern)
        });
        let difference = &with_u - &without;
        let automaton = difference.to_automaton(&budget).unwrap();
        let source = with_u.to_automaton(&budget).unwrap();
        let written = to_pattern_with(source.nfa(), source.classes(), &options(JsLegacy), &budget);
        let written = read(&written.unwrap(), &options(JsLegacy));
        let witness = difference.find_word().unwrap();
        assert_eq!(witness.is_none(), automaton.nfa().finals().is_empty());
        for word in words.iter().chain(&witness) {
            let expected = with_u.accepts(word) && !without.accepts(word);
            assert_eq!(runs(&automaton, word), expected, "{left} {right} {word}");
            assert_eq!(written.accepts(word), with_u.accepts(word), "{left} {word}");
            assert!(expected || witness.as_ref() != Some(word));
        }
    }
}
