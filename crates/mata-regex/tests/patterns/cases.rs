//! The stored cases, and more shapes with counts that cannot be unrolled.

use mata_core::Budget;
use mata_parse::chars::Universe;
use mata_parse::regex::{Dialect, Matching, RegexOptions};
use mata_regex::Pattern;
use serde_json::Value;

use crate::{Wanted, accepts, options, read};

fn cases(name: &str) -> Vec<Value> {
    let text = std::fs::read_to_string(format!("../../fixtures/{name}.jsonl")).unwrap();
    text.lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

#[test]
fn each_dialect_answers_as_its_engine() {
    for case in cases("dialects") {
        let dialect = *Dialect::ALL
            .iter()
            .find(|it| case["dialect"] == it.name())
            .unwrap();
        let matching = if case["search"] == true {
            Matching::Search
        } else {
            Matching::Whole
        };
        let [pattern, word] = ["pattern", "word"].map(|key| case[key].as_str().unwrap());
        let universes = [Universe::Unicode, Universe::Bytes];
        for &universe in &universes[..1 + usize::from(dialect == Dialect::Pcre)] {
            let options = options(dialect)
                .with_matching(matching)
                .with_universe(universe);
            assert_eq!(case["accepts"], accepts(pattern, &options, word), "{case}");
        }
    }
}

/// Answers within a budget that no unrolling fits in, and checks the witness.
fn answer(question: &str, sources: [&str; 2], options: &RegexOptions) -> bool {
    let [left, right] = sources.map(|it| read(it, options));
    let budget = Budget::new()
        .with_max_states(100_000)
        .with_max_memory(200 << 20);
    let (found, is_wanted): (_, Wanted) = match question {
        "subset" => (
            left.try_subset_counterexample(&right, &budget),
            |left, right| left && !right,
        ),
        "equiv" => (
            left.try_equivalence_counterexample(&right, &budget),
            |left, right| left != right,
        ),
        _ => (
            Pattern::try_common_word(&[&left, &right], &budget),
            |left, right| left && right,
        ),
    };
    let found = found.unwrap_or_else(|error| panic!("{question} {sources:?}: {error}"));
    assert!(
        found
            .iter()
            .all(|it| is_wanted(left.accepts(it), right.accepts(it))),
        "{sources:?}"
    );
    found.is_some() == (question == "overlap")
}

#[test]
fn the_stored_counting_cases_need_no_unrolling() {
    for case in cases("counting") {
        let [question, left, right] =
            ["question", "left", "right"].map(|key| case[key].as_str().unwrap());
        assert_eq!(
            case["answer"],
            answer(question, [left, right], &RegexOptions::new()),
            "{case}"
        );
    }
}

/// `N` is a count, `P` the one before it, and `D` its double. Patterns start with `S` to search.
const SHAPES: [(&str, &str, &str, bool); 34] = [
    ("equiv", "(ab){N}", "a(ba){P}b", true),
    ("equiv", "(ab){N}", "a(ba){N}b", false),
    ("equiv", "(aa){1,N}|a(aa){0,P}", "a{1,D}", true),
    ("equiv", "a{N}|a{0,P}", "~(a{N}a+)&a*", true),
    ("subset", "-?[0-9]{1,N}", r"[-\d]{1,N}", false),
    ("subset", r"(\+|-)?[0-9]{1,P}", r"[-+\d]{1,N}", true),
    ("subset", "[a-z]{1,N}@[a-z]{1,N}", r"\w{1,N}@\w+", true),
    ("subset", "[a-z]{1,N}@[a-z]{1,N}", r"\w{1,P}@\w+", false),
    ("subset", "[a-z]+@[a-z]", r"\w{1,N}@\w+", false),
    ("subset", "(a|bc){N}", ".{N,D}", true),
    ("subset", "(a|bc){N}", ".{N}.+", false),
    ("subset", "(aaa|aaaaa){2,N}", "a{6}|a{8,}", true),
    ("subset", "((ab){2}c?){N}", "~(.*cc.*)&.{D,}", true),
    ("subset", r"\b\w{1,N}\b", r"\w{1,P}", false),
    ("subset", r"(?=.*\d).{4,N}", r".*[0-9].*&.{1,N}", true),
    ("subset", r"S^\d{1,P}$", r"S^\w{1,N}$", true),
    ("subset", r"S^\d{1,N}$", r"S^\w{1,P}$|^x", false),
    ("subset", "Sa{N}", "S[ab]{P}", true),
    ("subset", "S[ab]{P}", "S[ab]{N}", false),
    ("subset", r"Sx\d{D}y", r"S\w{N}", true),
    ("subset", "a{N}b{N}", "a{P}[ab]{2}b{P}", true),
    ("equiv", "(ab{40}){N}", "a(b{40}a){P}b{40}", true),
    (
        "equiv",
        r"(\w{1,40}\.){1,N}",
        r"\w{1,40}(\.\w{1,40}){0,P}\.",
        true,
    ),
    ("overlap", ".*a.{N}", ".*b.{N}", false),
    ("overlap", ".*a.{N}", ".*b.{P}", true),
    ("overlap", "a{N}b{N}", "a{P}b{N}.", false),
    ("overlap", r"(\w{1,40}\.){N}", r"(\w{1,50}\.){P}", false),
    ("overlap", "Sa{N}", "Sb{N}", true),
    ("overlap", "[a-z]{N}x", ".*ab.*", true),
    ("overlap", "(a{6}){1,N}", "a(a{4}){1,N}", false),
    ("overlap", "(a{6}|b{10}){1,N}", ".{D}.", false),
    ("overlap", "(ab|c){N}", "(a|b|cc)*&.{D}", true),
    ("overlap", "a{N}b{N}", "[ab]{D}b", false),
    ("overlap", "a{N}b{N}", "[ab]{P}ab+", true),
];

#[test]
fn other_shapes_have_one_answer_with_small_counts_and_with_large() {
    for (question, left, right, expected) in SHAPES {
        for count in [6, 30, 300_000] {
            let counts = [("N", count), ("P", count - 1), ("D", 2 * count)];
            let fill = |shape: &str| {
                counts
                    .iter()
                    .fold(shape.replace('S', ""), |text, (name, it)| {
                        text.replace(name, &it.to_string())
                    })
            };
            let matching = if left.starts_with('S') {
                Matching::Search
            } else {
                Matching::Whole
            };
            let options = options(Dialect::Pcre)
                .with_boolean(true)
                .with_matching(matching);
            let sources = [left, right].map(fill);
            assert_eq!(
                answer(question, [&sources[0], &sources[1]], &options),
                expected,
                "{sources:?}"
            );
        }
    }
}

#[test]
fn membership_counts_without_unrolling() {
    let cases = [
        (r"\d{1,3000000}", "7", 3_000_000),
        ("(ab){200000}", "ab", 200_000),
        (r"(.{1,50}\n){1,20000}", "abc\n", 20_000),
    ];
    for (pattern, piece, most) in cases {
        let pattern = Pattern::new(pattern).unwrap();
        assert!(pattern.accepts(&piece.repeat(most)) && !pattern.accepts(&piece.repeat(most + 1)));
    }
}
