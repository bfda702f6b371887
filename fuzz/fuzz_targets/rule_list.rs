//! Any bytes are a list of rules that compile or are refused, in any format, and the same list in
//! UTF-16 with other line endings. A rule accepts the word that is found for it, and one that is
//! read on a guess has a warning and no finding.

#![no_main]

use libfuzzer_sys::fuzz_target;
use mata::audit::{Audit, AuditOptions, RuleList, Verdict};
use mata::chars::Universe;
use mata::regex::{Matching, RegexOptions, Rule, RuleFormat, read_rules};
use mata::{Budget, Encoding, Language, decode};

fn parts(rule: &Rule) -> (usize, &str, &str) {
    (rule.line(), rule.pattern(), rule.flags())
}

fn check_rules(bytes: &[u8], regex: &RegexOptions, options: &AuditOptions) -> Option<()> {
    let budget = Budget::new().with_max_memory(1 << 20).with_max_states(300);
    let list = RuleList::read(bytes, options, &budget).ok()?;
    assert!(
        list.rules()
            .is_sorted_by(|one, next| one.line() < next.line())
    );
    for rule in list.rules() {
        assert!(!rule.is_guessed() || rule.warning().is_some());
        match Language::from_rule(rule, regex, &budget) {
            Ok(language) => assert!(
                language
                    .shortest_word()
                    .is_none_or(|it| language.accepts(&it))
            ),
            Err(error) => assert!(!error.to_string().is_empty()),
        }
        for warning in rule.pattern_warnings(regex, &budget).ok()? {
            assert!(rule.text().get(warning.span()).is_some());
        }
    }
    let is_guessed =
        |line: &usize| (list.rules().iter()).any(|it| it.line() == *line && it.is_guessed());
    for finding in Audit::new(list.rules(), options, &budget).ok()?.findings() {
        let verdict = finding.verdict();
        let is_open = matches!(verdict, Verdict::Undecided(_) | Verdict::Unreadable(_));
        assert!(is_open || !finding.rule().is_guessed());
        assert!(!verdict.by().iter().chain(verdict.covers()).any(is_guessed));
    }
    Some(())
}

fuzz_target!(|bytes: &[u8]| {
    let (encoding, universe) = match bytes.len() % 2 {
        0 => (Encoding::Detect, Universe::Unicode),
        _ => (Encoding::Latin1, Universe::Bytes),
    };
    let regex = RegexOptions::new()
        .with_universe(universe)
        .with_matching([Matching::Whole, Matching::Search][bytes.len() / 2 % 2])
        .with_max_size(300);
    // Half of the lists have their format stated.
    let format = RuleFormat::ALL.get((bytes.len() / 4 + 5) % (2 * RuleFormat::ALL.len()));
    let options = AuditOptions::new().with_regex(&regex);
    check_rules(
        bytes,
        &regex,
        &format
            .into_iter()
            .copied()
            .fold(options, AuditOptions::with_format),
    );
    let Ok(text) = decode(bytes, encoding) else {
        return;
    };
    let clean = text.as_str();
    if text.check(0..clean.len()).is_ok() && !clean.starts_with('\u{feff}') {
        let other = format!("\u{feff}{}\r\n", clean.replace('\n', "\r\n"));
        let other: Vec<_> = other.encode_utf16().flat_map(u16::to_be_bytes).collect();
        let again = read_rules(&decode(&other, encoding).unwrap());
        assert!(
            read_rules(&text)
                .iter()
                .map(parts)
                .eq(again.iter().map(parts))
        );
    }
});
