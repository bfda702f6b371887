use std::path::{Path, PathBuf};

use mata::strings::{transducer_from_automaton, transducer_to_automaton};
use mata::{Automaton, Budget, Language, Symbol, read_nfa};
use serde_json::Value;

use crate::{assert_same, file, regex};

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../../fixtures")
        .join(name)
}

fn rows(name: &str) -> Vec<Value> {
    let text = std::fs::read_to_string(fixture(name)).unwrap();
    text.lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

#[test]
fn forms_have_their_language_or_their_error() {
    let rows = rows("forms.jsonl");
    assert_eq!(rows.len(), 27);
    for row in rows {
        let read = Language::from_file(fixture(row["file"].as_str().unwrap()));
        if let Some(pattern) = row["language"].as_str() {
            let language = read.unwrap();
            for language in [
                file(&language.to_mata()),
                regex(&language.to_regex().unwrap()),
                language,
            ] {
                assert!(language.is_equivalent(&regex(pattern)).unwrap(), "{row}");
            }
        } else {
            let line = read.unwrap_err().parse_error().unwrap().line();
            assert_eq!(
                line.map(|it| it as u64),
                row["error_line"].as_u64(),
                "{row}"
            );
        }
    }
}

#[test]
fn pairs_of_patterns_are_equivalent_as_labelled() {
    let mut rows = rows("regex.jsonl");
    rows.retain(|row| row["other"].is_string());
    assert!(!rows.is_empty());
    for row in rows {
        let [left, right] = ["pattern", "other"].map(|key| regex(row[key].as_str().unwrap()));
        let witness = left.equivalence_counterexample(&right).unwrap();
        assert_eq!(
            Some(witness.is_none()),
            row["equivalent"].as_bool(),
            "{row}"
        );
        assert!(witness.is_none_or(|word| left.accepts(&word) != right.accepts(&word)));
    }
}

/// These files are as the first release writes them. Never edit them: every release must open them.
#[test]
fn stored_files_keep_their_meaning() {
    let stored = |name| Language::from_file(fixture(&format!("forms-stored/{name}.mata"))).unwrap();
    for (name, pattern, complement) in [
        ("explicit", r#"\n?"x*"#, r#"[\n"xy]*"#),
        ("numbers", "ab*", "[ab]*"),
        ("intervals", r"[#\-\]a-zα-ω].*", "(?s).*"),
        ("bytes", r"[\x80-\xff][\x00-\xff]*", r"[\x00-\xff]*"),
    ] {
        assert_same(&stored(name), &regex(pattern));
        assert_same(
            &!stored(name),
            &(regex(complement) - regex(pattern)).unwrap(),
        );
    }
    let explicit = stored("explicit");
    assert_eq!(explicit.nfa().num_states(), 4);
    assert_eq!(
        Vec::from_iter(explicit.automaton().keys()),
        [("Author", "\"model-written\" 1")]
    );

    let numbers = std::fs::read_to_string(fixture("forms-stored/numbers.mata")).unwrap();
    assert_eq!(
        read_nfa(&numbers).unwrap().first_epsilon(),
        Symbol::new(u32::MAX - 1)
    );

    let bits = stored("bits");
    let words: Vec<_> = bits
        .words()
        .take(4)
        .map(|it| it.as_slice()[0].to_string())
        .collect();
    assert_eq!(words, ["010", "011", "100", "101"]);
    assert_eq!(
        bits.legend().variables().unwrap(),
        ["a1", "carry in", "unused"]
    );
}

#[test]
fn a_stored_transducer_keeps_its_relation() {
    let (path, budget) = (fixture("forms-stored/transducer.mata"), Budget::new());
    let mut automaton = Automaton::from_file(&path).unwrap();
    for _ in 0..2 {
        let transducer = transducer_from_automaton(&automaton, &budget).unwrap();
        let relates = |input: &str, output: &str| {
            let words = [input, output].map(|it| Vec::from_iter(it.chars().map(Symbol::from)));
            transducer.accepts(&words, &budget).unwrap()
        };
        assert!(relates("aba", "z") && relates("a", "") && !relates("b", "") && !relates("c", "c"));
        let written = transducer_to_automaton(&transducer, &budget)
            .unwrap()
            .to_mata();
        automaton = written.parse().unwrap();
    }
    assert!(Language::from_file(path).is_err());
    assert!(transducer_from_automaton(&"@NFA".parse().unwrap(), &budget).is_err());
}
