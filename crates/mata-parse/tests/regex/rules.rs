use mata_core::Budget;
use mata_parse::regex::{
    Dialect, Matching, RegexOptions, Rule, RuleFormat, read_rules, read_rules_as,
};
use mata_parse::{Encoding, decode};

use crate::oracle::accepts;

fn rules_of(bytes: &[u8]) -> Vec<Rule> {
    read_rules(&decode(bytes, Encoding::Detect).unwrap())
}

#[test]
fn flags_apply_and_errors_point_into_the_line() {
    let rules = rules_of(b"/a./is\n/a/iq\n/a\\1/\n");
    let [good, flag, pattern] =
        [0, 1, 2].map(|at| rules[at].compile(&RegexOptions::new(), &Budget::new()));
    assert!(accepts(&good.unwrap(), "A\n"));
    assert_eq!(flag.unwrap_err().column(), 5);
    assert_eq!(pattern.unwrap_err().column(), 3);
}

#[test]
fn an_unknown_code_page_spoils_only_the_rules_that_use_it() {
    let rules = rules_of(b"# caf\xe9\n /a/ # caf\xe9\ncaf\xe9\n");
    let results = rules
        .iter()
        .map(|rule| rule.compile(&RegexOptions::new(), &Budget::new()));
    let columns = Vec::from_iter(results.map(|it| it.err().map(|error| error.column())));
    assert_eq!(columns, [None, Some(4)]);
}

#[test]
fn a_list_between_slashes_has_indentation_and_comments() {
    let rules = rules_of(b"# note\n\n  /a\\/b/is  # why\r\nGET \r/a/b/\n");
    let read = rules
        .iter()
        .map(|it| (it.line(), it.pattern(), it.flags(), it.warning().is_some()));
    assert!(read.eq([
        (3, r"a\/b", "is", false),
        (4, "GET ", "", true),
        (5, "a/b", "", false)
    ]));
}

#[test]
fn the_whole_list_decides_the_format() {
    // A letter for each rule's format, with `n` for Snort. A capital is a guess.
    let cases = [
        (r"/^id=\d+/R", "n"),
        ("/a/i /b/", "ss"),
        ("/a/U /b/H /c/", "nnn"),
        ("/a/g /b/g /c/H", "ssn"),
        ("/a/V /b/W /c/Z /d/Q /e/Ui", "nnnnn"),
        ("/a/V /b/u /c/i", "nss"),
        ("!/a/ /b/U", "nn"),
        ("/^a/y /b/u /c/g", "jjj"),
        ("/^a/gu /b/", "jj"),
        ("/^a/q", "s"),
        ("~^a~i #^b# %c% {^d}", "ssss"),
        ("%a% %b%", "SS"),
        ("%a% b c", "ppp"),
        ("~^a~ b c", "Ppp"),
        (r"/users/\d+/id /users/\w+/my", "pp"),
        ("/admin/ /admin/users/", "SS"),
        ("/static/img /api/v1 /login", "ppp"),
        ("/static/img /static/ /static/css", "ppp"),
        ("/static/img static", "Sp"),
        ("/static/img static img", "Ppp"),
        (r"/^a+/i x y", "Ppp"),
        (r"/^a+/i x", "sp"),
        (r"/^a+/ /b$/ /c", "ssP"),
    ];
    for (list, expected) in cases {
        let letter = |rule: &Rule| match (rule.format(), rule.is_guessed()) {
            (RuleFormat::Plain, true) => 'P',
            (RuleFormat::Plain, false) => 'p',
            (RuleFormat::Slashes, true) => 'S',
            (RuleFormat::Slashes, false) => 's',
            (RuleFormat::Js, _) => 'j',
            _ => 'n',
        };
        let rules = rules_of(list.replace(' ', "\n").as_bytes());
        assert_eq!(
            String::from_iter(rules.iter().map(letter)),
            expected,
            "{list}"
        );
        assert!(
            rules
                .iter()
                .all(|it| !it.is_guessed() || it.warning().is_some())
        );
    }
}

#[test]
fn a_stated_format_leaves_no_doubt() {
    let text = decode(b"/a$/UD\nb\n", Encoding::Detect).unwrap();
    let cases = [
        (RuleFormat::Plain, "/a$/UD", ""),
        (RuleFormat::Slashes, "a$", ""),
        (RuleFormat::Snort, "a$", "DU"),
    ];
    for (format, pattern, buffer) in cases {
        let rules = read_rules_as(&text, format);
        assert_eq!(
            (rules[0].pattern(), rules[0].buffer(), rules[0].warning()),
            (pattern, buffer, None)
        );
        let second = rules[1].compile(&RegexOptions::new(), &Budget::new());
        assert_eq!(second.is_ok(), format == RuleFormat::Plain);
    }
}

#[test]
fn a_rule_between_slashes_is_pcre_unless_a_dialect_is_chosen() {
    let search = RegexOptions::new().with_matching(Matching::Search);
    let cases = [
        ("/a$/", None, true),
        ("/a$/D", None, false),
        ("/a$/EH", None, false),
        ("/a$/DH", None, true),
        ("/a/A", None, false),
        ("/a$/VE", None, false),
        ("/a$/uSXJn", None, true),
        ("/a$/gu", None, false),
        ("/.a\\s/y", None, true),
        ("/a\\s/y", None, false),
        ("/a$/", Some(Dialect::Re2), false),
        ("a$", None, false),
    ];
    for (rule, dialect, expected) in cases {
        let options = dialect
            .into_iter()
            .fold(search.clone(), RegexOptions::with_dialect);
        let automaton = rules_of(rule.as_bytes())[0].compile(&options, &Budget::new());
        assert_eq!(accepts(&automaton.unwrap(), "ba\n"), expected, "{rule}");
    }
}

#[test]
#[cfg_attr(not(feature = "json"), ignore = "needs the feature json")]
fn wrappers_are_no_part_of_the_pattern() {
    let cases = [
        ("!/^a/i", "^a", "i", true),
        (r#"pcre:"/a\;\"b/Ri";"#, r#"a\;\"b"#, "Ri", false),
        (r#"pcre: !"/a/b/W"; # why"#, "a/b", "W", true),
        (r#"pcre:"!/a/""#, "a", "", true),
        (r#"pcre:"m?a/b?U";"#, "a/b", "U", false),
        (r#"pcre:"/(a)/V, flow:agent";"#, "(a)", "V", false),
        (r#""/\d/i""#, r"\d", "i", false),
        ("'#^a/b#i',", "^a/b", "i", false),
        ("/^a/gi, // why", "^a", "gi", false),
        ("qr{^a{2}}x", "^a{2}", "x", false),
        ("!^a!i", "^a", "i", false),
    ];
    for (line, pattern, flags, is_negated) in cases {
        let rule = &rules_of(line.as_bytes())[0];
        let read = (rule.pattern(), rule.flags(), rule.is_negated());
        assert_eq!((read, rule.warning()), ((pattern, flags, is_negated), None));
    }
}

/// The expected values are the answers of PHP 8.2 and of node 20.
#[test]
fn the_flag_u_has_the_meaning_of_its_engine() {
    let cases = [
        (r"/\w/u", None, "é", true),
        (r"/\w/", None, "é", false),
        (r"/\w/gu", None, "é", false),
        ("/./gu", None, "😀", true),
        ("/./dg", None, "😀", false),
        ("/./u", Some(Dialect::JsLegacy), "😀", true),
        ("/../", Some(Dialect::JsLegacy), "😀", true),
    ];
    for (rule, dialect, word, expected) in cases {
        let options = (dialect.into_iter()).fold(RegexOptions::new(), RegexOptions::with_dialect);
        let automaton = rules_of(rule.as_bytes())[0].compile(&options, &Budget::new());
        assert_eq!(accepts(&automaton.unwrap(), word), expected, "{rule}");
    }
}

#[test]
#[cfg_attr(not(feature = "json"), ignore = "needs the feature json")]
fn json_strings_hold_the_rules() {
    let cases: [(&str, &[(usize, &str)]); 8] = [
        ("\"^a\\\\d\"\n\n\" #b\"\n", &[(1, r"^a\d"), (3, " #b")]),
        ("[\n  \"a\",\n  // why\n  \"\",\n]\n", &[(2, "a"), (4, "")]),
        (r##"["a\u00e9", "#b,\"]"]"##, &[(1, "aé"), (2, "#b,\"]")]),
        (r#"["/a\\//U", "/b/R"]"#, &[(1, r"a\/"), (2, "b")]),
        ("[]", &[]),
        // These are no JSON.
        ("[\n", &[(1, "[")]),
        ("[\"']a\n[12]", &[(1, "[\"']a"), (2, "[12]")]),
        (
            "\"/\\d/\"\n\"/\\ba/\"\n\"/c/\"",
            &[(1, r"\d"), (2, r"\ba"), (3, "c")],
        ),
    ];
    for (list, expected) in cases {
        let rules = rules_of(list.as_bytes());
        assert_eq!(
            Vec::from_iter(rules.iter().map(|it| (it.line(), it.pattern()))),
            expected
        );
        assert!(rules.iter().all(|it| it.warning().is_none()), "{list}");
    }
    let text = decode(br#""/static/img""#, Encoding::Detect).unwrap();
    let stated = [RuleFormat::Plain, RuleFormat::Json, RuleFormat::Slashes];
    assert_eq!(
        stated.map(|it| read_rules_as(&text, it)[0].pattern().to_owned()),
        [r#""/static/img""#, "/static/img", "static"]
    );
}

#[test]
#[cfg_attr(not(feature = "json"), ignore = "needs the feature json")]
fn a_line_that_is_no_rule_is_refused() {
    let cases = [
        ("\"a\"\n\"b\"\n\"\\d\"", "no JSON string"),
        ("[\n {\n  \"match\": \"^a\"\n }\n]", "no string"),
        ("{\"pattern\": [\"^a\"]}", "no string"),
        ("{\"rules\": [\"^a\"]}", "no string"),
        (
            r#"alert tcp any any -> any 80 (pcre:"/^a/"; sid:1;)"#,
            "whole rule",
        ),
        ("/^[a--b]/v", "flag"),
        ("/^a/r", "flag"),
    ];
    for (list, cause) in cases {
        let rule = rules_of(list.as_bytes()).pop().unwrap();
        let error = rule
            .compile(&RegexOptions::new(), &Budget::new())
            .unwrap_err();
        assert!(error.message().contains(cause), "{list}: {error}");
    }
}

#[test]
fn a_plain_line_that_seems_to_hold_more_is_a_guess() {
    let doubtful = [
        "'^a'",
        "r\"a\",",
        "regex: 'a'",
        "- a",
        "// a",
        "a$ ",
        "a$ # why",
        "12,^a",
        "a\tb",
        "!^a",
        "(^a$)i",
        "a$;drop",
        "\u{200b}^a",
        "RewriteRule ^a$ b",
    ];
    let sure = [
        "x$y",
        "(?:^|,)a(?<!^)(?i:^)",
        r"[ ^][$ ]\$ a\p{^L}",
        r#"href="a""#,
        "${a}",
    ];
    for line in doubtful.into_iter().chain(sure) {
        let list = format!("x\ny\n{line}");
        let text = decode(list.as_bytes(), Encoding::Detect).unwrap();
        assert_eq!(
            read_rules(&text)[2].is_guessed(),
            doubtful.contains(&line),
            "{line}"
        );
        assert_eq!(read_rules_as(&text, RuleFormat::Plain)[2].warning(), None);
    }
}

#[test]
#[cfg_attr(not(feature = "json"), ignore = "needs the feature json")]
fn an_array_that_is_never_closed_gets_a_warning() {
    let rules = rules_of(b"[\n  \"a\",\n  \"b\",\n");
    let warned = Vec::from_iter(
        rules
            .iter()
            .map(|it| (it.pattern(), it.warning().is_some())),
    );
    assert_eq!(warned, [("a", false), ("b", true)]);
}
