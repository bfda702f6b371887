use mata_core::Budget;
use mata_parse::regex::{RegexOptions, Rule, read_rules};
use mata_parse::{Encoding, decode};

use crate::oracle::accepts;

fn rules_of(bytes: &[u8]) -> Vec<Rule> {
    read_rules(&decode(bytes, Encoding::Detect).unwrap())
}

#[test]
fn lines_are_plain_or_delimited() {
    let text = "# note\n\n  /a\\/b/is  # why\r\nGET \r/etc/passwd\nx\ny\n/a/b/\n";
    let rules = rules_of(text.as_bytes());
    let read = Vec::from_iter(
        rules
            .iter()
            .map(|it| (it.line(), it.pattern(), it.flags(), it.warning().is_some())),
    );
    let expected = [
        (3, r"a\/b", "is", false),
        (4, "GET ", "", true),
        (5, "/etc/passwd", "", true),
        (6, "x", "", false),
        (7, "y", "", false),
        (8, "a/b", "", false),
    ];
    assert_eq!(read, expected);
}

#[test]
fn flags_apply_and_errors_point_into_the_line() {
    let rules = rules_of(b"/a./is\n/a/ix\n/a(?=b)/\n");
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
