use std::num::NonZero;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use mata::audit::{Audit, AuditOptions, RuleList, Verdict};
use mata::chars::Universe;
use mata::regex::{Matching, RegexOptions, RuleFormat};
use mata::{Budget, CancelToken, Encoding, Language, Limit};

const LIST: &str = "a|b\n# note\nb|a\na\nc\n[a-c]\nx$y\n(\nz\nz+";

fn audit(list: &str, options: &AuditOptions, budget: &Budget) -> Audit {
    let list = RuleList::read(list, options, budget).unwrap();
    Audit::new(list.rules(), options, budget).unwrap()
}

fn sentences(audit: &Audit) -> Vec<String> {
    let findings = audit.findings().into_iter();
    Vec::from_iter(findings.map(|it| format!("{} {it}", it.rule().line())))
}

fn pairs(audit: &Audit) -> Vec<[usize; 2]> {
    audit.overlaps().map(|it| it.unwrap().lines()).collect()
}

#[test]
fn each_kind_of_finding_on_any_number_of_threads() {
    for threads in [1, 3] {
        let options = AuditOptions::new().with_threads(NonZero::new(threads).unwrap());
        let findings = audit(LIST, &options, &Budget::new()).findings();
        let found = findings
            .iter()
            .map(|it| (it.rule().line(), it.verdict().name(), it.verdict().by()));
        let expected: [(_, _, &[usize]); 8] = [
            (1, "covered", &[6]),
            (3, "duplicate", &[1]),
            (4, "covered", &[1]),
            (5, "covered", &[6]),
            (6, "covered_together", &[1, 5]),
            (7, "empty", &[]),
            (8, "unreadable", &[]),
            (9, "covered", &[10]),
        ];
        assert_eq!(Vec::from_iter(found), expected);
    }
}

#[test]
fn the_shares_of_an_audit_add_up_to_it() {
    let whole = audit(LIST, &AuditOptions::new(), &Budget::new());
    let shares = [1..=4, 5..=7, 8..=99]
        .map(|lines| audit(LIST, &AuditOptions::new().with_lines(lines), &Budget::new()));
    assert_eq!(shares.each_ref().map(sentences).concat(), sentences(&whole));
    assert_eq!(pairs(&shares[0]), [[1, 3], [1, 4], [3, 4]]);
    let mut all = shares.each_ref().map(pairs).concat();
    all.sort_unstable();
    assert_eq!(all, pairs(&whole));
}

#[test]
fn a_limit_leaves_rules_undecided() {
    let options = AuditOptions::new();
    assert_eq!(
        sentences(&audit(
            "a\nx{500}\na",
            &options,
            &Budget::new().with_max_states(100)
        )),
        [
            "2 is undecided (regex compilation reached the limit of 100 states)",
            "3 duplicates line 1"
        ]
    );
    let late = audit("a", &options, &Budget::new().with_timeout(Duration::ZERO));
    assert_eq!(
        sentences(&late),
        ["1 is undecided (the audit reached the time limit of 0ns)"]
    );
    let hasty = audit(
        "a\na",
        &options.with_rule_timeout(Duration::ZERO),
        &Budget::new(),
    );
    assert_eq!(
        hasty
            .findings()
            .iter()
            .filter(|it| it.verdict().name() == "undecided")
            .count(),
        2
    );
}

#[test]
fn pairs_that_were_not_looked_at_are_an_error() {
    let token = CancelToken::new();
    let budget = Budget::new().with_cancel_token(token.clone());
    // More pairs than one batch has.
    let audit = audit(
        &format!("# note\n{}", "a\n".repeat(200)),
        &AuditOptions::new(),
        &budget,
    );
    token.cancel();
    let [Err(missing)] = &Vec::from_iter(audit.overlaps())[..] else {
        panic!("expected one error");
    };
    assert_eq!(
        (missing.line(), missing.limit_error().limit()),
        (2, Limit::Cancelled)
    );
}

#[test]
fn one_refusal_of_the_progress_callback_ends_the_audit() {
    let has_refused = AtomicBool::new(false);
    let budget =
        Budget::new().with_progress(move |_| match has_refused.swap(true, Ordering::Relaxed) {
            true => ControlFlow::Continue(()),
            false => ControlFlow::Break(()),
        });
    // The callback is due after 50 ms.
    std::thread::sleep(Duration::from_millis(60));
    let findings = audit("a\na\na", &AuditOptions::new(), &budget).findings();
    let cancelled = Verdict::Undecided("the audit was cancelled".into());
    assert_eq!(
        Vec::from_iter(findings.iter().map(|it| it.verdict())),
        [&cancelled; 3]
    );
}

#[test]
fn a_list_of_byte_patterns_may_be_latin_1() {
    let bytes = AuditOptions::new().with_regex(&RegexOptions::new().with_universe(Universe::Bytes));
    let read = |contents: &[u8], options: &AuditOptions| {
        let list = RuleList::read(contents, options, &Budget::new()).unwrap();
        let rule = &list.rules()[0];
        (rule.text().to_owned(), list.has_doubtful_encoding(rule))
    };
    assert_eq!(read(b"\xe9", &bytes), ("é".into(), false));
    assert_eq!(read("é".as_bytes(), &bytes), ("é".into(), true));
    assert_eq!(
        read("é".as_bytes(), &bytes.with_encoding(Encoding::Latin1)),
        ("Ã©".into(), false)
    );
}

fn searching() -> AuditOptions {
    AuditOptions::new().with_regex(&RegexOptions::new().with_matching(Matching::Search))
}

#[test]
fn a_live_rule_is_not_called_redundant() {
    let cases: [(&str, &[&str]); 9] = [
        (r"/^id=\d+/R", &[]),
        (r"/^QUIT$\n/", &[]),
        ("/static/img /static/css /login", &[]),
        (r"/\.php$/ /\.php$/D", &["2 is covered by line 1"]),
        (
            "/a/H /a/P /a/ /ab/H /a/UR /a/RU",
            &["4 is covered by line 1", "6 duplicates line 5"],
        ),
        ("/a/U /a/ /a/D", &[]),
        ("/a(?!b)/ /ac/", &["2 is covered by line 1"]),
        (r"/^a/i x y", &["1 undecided"]),
        ("/static/img static", &[]),
    ];
    for (list, expected) in cases {
        let found = sentences(&audit(
            &list.replace(' ', "\n"),
            &searching(),
            &Budget::new(),
        ));
        let brief = |it: String| {
            if it.contains("a guess") {
                format!("{} undecided", &it[..1])
            } else {
                it
            }
        };
        assert_eq!(
            Vec::from_iter(found.into_iter().map(brief)),
            expected,
            "{list}"
        );
    }
    let stated = audit(
        "/a/U\n/a/",
        &searching().with_format(RuleFormat::Slashes),
        &Budget::new(),
    );
    assert_eq!(sentences(&stated), ["2 duplicates line 1"]);
    assert_eq!(
        pairs(&audit("/a/H\n/a/P\n/b/H", &searching(), &Budget::new())),
        [[1, 3]]
    );
}

#[test]
fn a_negated_rule_matches_the_other_texts() {
    let list = "!/^admin/\n/^x\\d/\n!/^a/\n/^admin\\d/\n!/.*/\n!/^admin/U\npcre:!\"/^admin/\";";
    assert_eq!(
        sentences(&audit(list, &searching(), &Budget::new())),
        [
            "2 is covered by line 1",
            "3 is covered by line 1",
            "5 matches nothing",
            "7 duplicates line 1"
        ]
    );
}

/// PHP 8.2 matches the UTF-8 of `é` with the first three, and no byte `\xe9` with the first two.
#[test]
fn among_bytes_a_rule_with_u_matches_utf8() {
    let bytes = RegexOptions::new().with_universe(Universe::Bytes);
    let options = AuditOptions::new().with_regex(&bytes);
    assert_eq!(
        sentences(&audit(
            "/\\w/u\n/é/u\n/\\xc3\\xa9/\n/\\xe9/",
            &options,
            &Budget::new()
        )),
        ["2 is covered by line 1", "3 duplicates line 2"]
    );
}

#[test]
fn no_finding_rests_on_a_guess() {
    let bytes = AuditOptions::new().with_regex(&RegexOptions::new().with_universe(Universe::Bytes));
    // As they are read, the first rule of each list covers the second, and the third is redundant.
    let cases = [
        ("a* # note\na \\# note\nb$ # note\nc", searching()),
        ("/a{,3}/\n/a\\{,3}b/\n/^a{,3}$(?<=a)/", searching()),
        ("[a-z&&[^b]]\nb\\]\n[a&&c]b\\]", searching()),
        ("é+\n\\xe9+\néé", bytes),
    ];
    for (list, options) in cases {
        let audit = audit(list, &options, &Budget::new());
        let findings = audit.findings();
        let found = findings
            .iter()
            .map(|it| (it.rule().line(), it.verdict().name()));
        assert_eq!(found.clone().next_back(), Some((3, "undecided")), "{list}");
        assert!(found.clone().all(|it| it.1 == "undecided"), "{list}");
        assert!(pairs(&audit).iter().all(|it| it[0] != 1), "{list}");
    }
    let stated = searching().with_format(RuleFormat::Plain);
    assert_eq!(
        sentences(&audit("b$ # note", &stated, &Budget::new())),
        ["1 matches nothing"]
    );
}

#[test]
fn comments_are_counted_and_a_warning_is_given_once() {
    let read = |list: &str| RuleList::read(list, &searching(), &Budget::new()).unwrap();
    let counts = |list| (read(list).rules().len(), read(list).comments());
    assert_eq!(counts("# a\n\n  #^b#\nc\nd"), (2, 2));
    assert_eq!(counts("# a #\n####\n#***#\n#^b#\n/c+/"), (2, 3));
    assert_eq!(counts("[\n// a\n\"#b\" // c\n]"), (1, 1));
    let list = read(&"a \n".repeat(8));
    let [only] = list.warnings() else {
        panic!("expected one warning");
    };
    assert_eq!(only.lines(), [1, 2, 3, 4, 5, 6, 7, 8]);
    assert!(
        only.in_list("x")
            .ends_with("(also lines 2, 3, 4, 5, 6 and 2 more)")
    );
}

#[test]
fn with_first_match_only_earlier_rules_count() {
    let found = sentences(&audit(
        LIST,
        &AuditOptions::new().with_first_match(true),
        &Budget::new(),
    ));
    assert_eq!(
        Vec::from_iter(found.iter().map(|it| &it[..1])),
        ["3", "4", "6", "7", "8"]
    );
}

#[test]
fn a_catch_all_is_one_finding() {
    let list = "ab\na\n.\nb\nc\nd\nd\n^\\n$";
    let cases: [(_, &[&str]); 3] = [
        (
            searching(),
            &[
                "3 is a catch-all, and covers 5 other rules",
                "7 duplicates line 6",
            ],
        ),
        (
            searching().with_first_match(true),
            &[
                "3 is a catch-all, and covers 3 other rules",
                "7 duplicates line 6",
            ],
        ),
        (
            searching().with_lines([1, 4, 5]),
            &[
                "1 is covered by the later line 2",
                "4 is covered by line 3",
                "5 is covered by line 3",
            ],
        ),
    ];
    for (options, expected) in cases {
        assert_eq!(sentences(&audit(list, &options, &Budget::new())), expected);
    }
    let last = audit(
        "a\nb\nc\n.*",
        &searching().with_first_match(true),
        &Budget::new(),
    );
    assert_eq!(last.findings(), []);
}

#[test]
fn searching_rules_overlap_on_their_examples() {
    const PIECES: [&str; 10] = [
        "a", "b", "a", " ", r"\b", r"\B", "^", "$", "(?m:^)", "(?m:$)",
    ];
    let (mut rng, search) = (
        fastrand::Rng::with_seed(0),
        RegexOptions::new().with_matching(Matching::Search),
    );
    let patterns = Vec::from_iter((0..60).map(|_| {
        format!(
            "({})",
            String::from_iter((0..3).map(|_| PIECES[rng.usize(..10)]))
        )
    }));
    let rules = Vec::from_iter(
        patterns
            .iter()
            .map(|it| Language::from_regex_with(it, &search, &Budget::new()).unwrap()),
    );
    let audit = audit(&patterns.join("\n"), &searching(), &Budget::new());
    let mut overlaps = audit.overlaps().map(Result::unwrap);
    for (left, right) in (0..60).flat_map(|left| (left + 1..60).map(move |right| (left, right))) {
        if !(&rules[left] & &rules[right]).unwrap().is_empty() {
            let overlap = overlaps.next().unwrap();
            assert_eq!(overlap.lines(), [left + 1, right + 1]);
            assert!(
                [left, right]
                    .iter()
                    .all(|&it| rules[it].accepts(overlap.example().unwrap()))
            );
        }
    }
    assert_eq!(overlaps.next(), None);
}
