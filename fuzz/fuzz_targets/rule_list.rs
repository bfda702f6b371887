//! Any bytes are a list of rules that compile or are refused, and the same list in UTF-16 with
//! other line endings. A rule accepts the word that is found for it.

#![no_main]

use libfuzzer_sys::fuzz_target;
use mata::chars::Universe;
use mata::regex::{Matching, RegexOptions, Rule, read_rules};
use mata::{Budget, Encoding, accepts, decode, find_word};

fn parts(rule: &Rule) -> (usize, &str, &str) {
    (rule.line(), rule.pattern(), rule.flags())
}

fuzz_target!(|bytes: &[u8]| {
    let (encoding, universe) = match bytes.len() % 2 {
        0 => (Encoding::Detect, Universe::Unicode),
        _ => (Encoding::Latin1, Universe::Bytes),
    };
    let Ok(text) = decode(bytes, encoding) else {
        return;
    };
    let rules = read_rules(&text);
    let matching = [Matching::Whole, Matching::Search][bytes.len() / 2 % 2];
    let options = RegexOptions::new()
        .with_universe(universe)
        .with_matching(matching);
    let (options, budget) = (
        options.with_max_size(300),
        Budget::new().with_max_memory(1 << 20),
    );
    for rule in &rules {
        match rule.compile(&options, &budget) {
            Ok(automaton) => {
                let nfa = automaton.nfa();
                assert!(find_word(nfa).is_none_or(|word| accepts(nfa, &word)));
            }
            Err(error) => assert!(!error.to_string().is_empty()),
        }
    }
    let clean = text.as_str();
    if text.check(0..clean.len()).is_ok() && !clean.starts_with('\u{feff}') {
        let other = format!("\u{feff}{}\r\n", clean.replace('\n', "\r\n"));
        let other: Vec<_> = other.encode_utf16().flat_map(u16::to_be_bytes).collect();
        let again = read_rules(&decode(&other, encoding).unwrap());
        assert!(rules.iter().map(parts).eq(again.iter().map(parts)));
    }
});
