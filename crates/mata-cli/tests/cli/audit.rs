use std::fs;

use fastrand::Rng;
use insta::assert_snapshot;
use mata::Language;
use serde_json::{Value, json};

use crate::shell::{run_in, transcript};

#[test]
fn reports() {
    assert_snapshot!(transcript(
        r"
        mata audit --search rules.txt
        mata audit --json rules.txt
        printf 'a+\nb+\n' | mata audit --overlaps -
        printf 'a.\r\n.\\n?\r\n.\\xff\r\n' | mata audit --overlaps --bytes -
        printf 'a.\n.b\n' | mata audit --overlaps --json -
        printf 'caf\351\ncaf\\xe9\n' | mata audit --bytes -
        printf 'caf\351\ncaf\\xe9\n' | mata audit -
        printf 'caf\303\251\ncaf\\xc3\\xa9\n' | mata audit --bytes -
        printf 'caf\303\251\ncaf\\xc3\\xa9\n' | mata audit --bytes --encoding latin1 -
        printf 'GET \nx{500}\ny\n' | mata audit --max-states 100 -
        printf 'a\nb\n' | mata audit --overlaps --timeout 0 -
        mata audit - < /dev/null
        "
    ));
}

/// What the audit has to say about rule `at`, by comparing it with every other.
fn expected_kinds(rules: &[Language], at: usize) -> Vec<(&'static str, Option<usize>)> {
    let rule = &rules[at];
    let covers = |other: usize| rule.is_subset(&rules[other]).unwrap();
    let equals = |other: usize| rule.is_equivalent(&rules[other]).unwrap();
    if rule.is_empty() {
        return vec![("empty", None)];
    }
    if let Some(other) = (0..at).find(|&other| equals(other)) {
        return vec![("duplicate", Some(other))];
    }
    let larger = (0..rules.len()).find(|&other| covers(other) && !equals(other));
    let mut kinds = Vec::from_iter(larger.map(|other| ("covered", Some(other))));
    if larger.is_none_or(|other| other > at) && is_covered(rule, &rules[..at]) {
        kinds.push(("covered_together", None));
    }
    kinds
}

fn is_covered<'a>(rule: &Language, others: impl IntoIterator<Item = &'a Language>) -> bool {
    others
        .into_iter()
        .fold(rule.clone(), |rest, other| (rest - other).unwrap())
        .is_empty()
}

#[test]
fn random_lists_agree_with_comparing_all_pairs() {
    const PIECES: [&str; 10] = [
        "a", "b", "c", "[ab]", "[bc]", "[a-c]", "a*", "b?", "(a|bc)", "^",
    ];
    let (mut rng, folder) = (Rng::with_seed(1), tempfile::tempdir().unwrap());
    for _ in 0..25 {
        let pattern = |_| String::from_iter((0..rng.usize(1..3)).map(|_| PIECES[rng.usize(..10)]));
        let patterns = Vec::from_iter((0..14).map(pattern));
        let rules = Vec::from_iter(patterns.iter().map(|it| Language::from_regex(it).unwrap()));
        fs::write(folder.path().join("list"), patterns.join("\n")).unwrap();
        let (output, _) = run_in(
            folder.path(),
            "mata audit --json --overlaps --threads 3 list",
        );
        let report: Value = serde_json::from_str(&output).unwrap();
        let rule_at = |line: &Value| &rules[line.as_u64().unwrap() as usize - 1];

        let mut findings = report["findings"].as_array().unwrap().iter();
        for at in 0..rules.len() {
            for (kind, by) in expected_kinds(&rules, at) {
                let found = findings.next().unwrap();
                assert_eq!(
                    (&found["line"], &found["kind"]),
                    (&json!(at + 1), &json!(kind)),
                    "{patterns:?}"
                );
                assert!(
                    by.is_none_or(|other| found["by"] == json!([other + 1])),
                    "{patterns:?}"
                );
                assert!(is_covered(
                    &rules[at],
                    found["by"].as_array().into_iter().flatten().map(rule_at)
                ));
            }
        }
        assert_eq!(findings.next(), None, "{patterns:?}");

        let pairs = (0..14).flat_map(|left| (left + 1..14).map(move |right| (left, right)));
        let overlapping =
            pairs.filter(|&(left, right)| !(&rules[left] & &rules[right]).unwrap().is_empty());
        let overlaps = report["overlaps"].as_array().unwrap();
        assert_eq!(overlaps.len(), overlapping.count());
        for pair in overlaps {
            assert!((0..2).all(|side| {
                rule_at(&pair["lines"][side]).accepts(pair["example"].as_str().unwrap())
            }));
        }
    }
}

#[test]
fn formats_and_order() {
    assert_snapshot!(transcript(
        r"
        printf '/static/img\n/static/css\n/static/\n' | mata audit --search --json -
        printf '/static/img\n/static/\n' | mata audit --search --rule-format plain -
        printf '/a/H\nb\n' | mata audit --rule-format snort -
        printf '/^a$\\n/\n' | mata audit --dialect re2 -
        printf 'ab\na\n.\nb\nc\nd\n' | mata audit --search -
        printf 'ab\na\n.\nb\nc\nd\n' | mata audit --search --first-match --json -
        mata audit --json - < /dev/null
        "
    ));
}

#[test]
fn other_tools_lists_and_their_warnings() {
    assert_snapshot!(transcript(
        r#"
        printf '# one\n!/^admin/V\n#two\n/^x/V\n/^x/W\n' | mata audit --search -
        printf '# one\n/a{,3}/\n/b{,3}/\n' | mata audit --json -
        printf '["a\\\\s", "b", "a\\n"]' | mata audit -
        printf '"/static/"\n"/static/img"\n' | mata audit --search --rule-format json -
        mata accepts -e '[a-m&&[^cd]]+' ab
        mata convert -e '[a-m-[c]]' --to regex
        mata equiv --dialect pcre -e a -e 'a{,1}'
        "#
    ));
}
