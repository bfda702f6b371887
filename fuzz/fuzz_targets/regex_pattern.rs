//! Any pattern is refused, or has a language that survives conversion to .mata and to a regex of
//! any dialect, and that the `regex` crate agrees with where its syntax and RE2's coincide.

#![no_main]

use libfuzzer_sys::fuzz_target;
use mata::chars::Universe;
use mata::regex::{Dialect, Matching, RegexOptions};
use mata::{Budget, ErrorKind, Language};

/// Whether the pattern keeps to a part of the syntax that both dialects read alike.
fn is_common(pattern: &str) -> bool {
    let brackets: String = pattern.matches(['[', ']']).collect();
    pattern
        .chars()
        .all(|it| r"abBdwW12,()|*+?.^$[]{}\".contains(it))
        && brackets.replace("[]", "").is_empty()
        && !["[]", "[^]", "{,", r"\[", r"\]", r"\1", r"\2", r"b{"]
            .iter()
            .any(|it| pattern.contains(it))
}

fn round_trips(language: &Language, options: &RegexOptions, budget: &Budget) -> Option<()> {
    let pattern = language.to_regex_with(options, budget).ok()?;
    let again = match Language::from_regex_with(&pattern, options, budget) {
        Err(error) if error.kind() == ErrorKind::Limit => return None,
        again => again.expect(&pattern),
    };
    let stored = Language::from_mata(&language.automaton().try_to_mata(budget).ok()?).unwrap();
    for other in [again, stored] {
        let witness = language
            .try_equivalence_counterexample(&other, budget)
            .ok()?;
        assert_eq!(witness, None, "{pattern}");
    }
    Some(())
}

fuzz_target!(|text: &str| {
    let (pattern, word) = text.split_once('\n').unwrap_or((text, ""));
    let universe = [Universe::Unicode, Universe::Bytes][text.len() % 2];
    let matching = [Matching::Whole, Matching::Search][text.len() / 2 % 2];
    let whole = RegexOptions::new()
        .with_universe(universe)
        .with_max_size(200);
    let budget = Budget::new().with_max_memory(1 << 20).with_max_states(500);
    let options = whole.clone().with_matching(matching);
    let language = match Language::from_regex_with(pattern, &options, &budget) {
        Ok(language) => language,
        Err(error) => return assert!(!error.to_string().is_empty()),
    };
    let dialect = Dialect::ALL[word.len() % Dialect::ALL.len()].as_written();
    round_trips(&language, &whole.with_dialect(dialect), &budget);
    if !is_common(pattern) {
        return;
    }
    let anchored = match matching {
        Matching::Whole => format!("^(?:{pattern})$"),
        _ => pattern.to_owned(),
    };
    let Ok(peer) = regex::Regex::new(&anchored) else {
        return;
    };
    let ends = [
        language.shortest_word(),
        language
            .try_universal_counterexample(&budget)
            .ok()
            .flatten(),
    ];
    let ends = ends.into_iter().flatten().map(|it| it.to_string());
    for word in ends.chain([word.to_owned()]).filter(|word| word.is_ascii()) {
        assert_eq!(language.accepts(&*word), peer.is_match(&word), "{word:?}");
    }
});
