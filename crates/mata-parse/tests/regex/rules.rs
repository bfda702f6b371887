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
        ("/a/g /b/g /c/H", "sss"),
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
