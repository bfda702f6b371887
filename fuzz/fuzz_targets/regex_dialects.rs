//! In any dialect, a pattern is refused, or its matcher, its automaton and its witnesses agree.
//! Its warnings point into it.

#![no_main]

use libfuzzer_sys::fuzz_target;
use mata::chars::Universe;
use mata::regex::{Dialect, Matching, RegexOptions, warnings};
use mata::{Budget, Language, Pattern};

fuzz_target!(|text: &str| {
    let (source, word) = text.split_once('\n').unwrap_or((text, ""));
    let dialect = Dialect::ALL[text.len() % Dialect::ALL.len()];
    let options = RegexOptions::new()
        .with_dialect(dialect)
        .with_universe([Universe::Unicode, Universe::Bytes][text.len() / Dialect::ALL.len() % 2])
        .with_matching([Matching::Whole, Matching::Search][word.len() % 2])
        .with_boolean(!dialect.is_glob())
        .with_max_size(2000);
    let budget = Budget::new().with_max_memory(4 << 20).with_max_states(3000);
    let pattern = match Pattern::with_options(source, &options, &budget) {
        Ok(pattern) => pattern,
        Err(error) => return assert!(!error.to_string().is_empty()),
    };
    for warning in warnings(source, &options, &budget).unwrap_or_default() {
        assert!(source.get(warning.span()).is_some() && !warning.to_string().is_empty());
    }
    let inside = pattern.try_find_word(&budget);
    let outside = pattern.try_universal_counterexample(&budget);
    let is_accepted = pattern.accepts(word);
    let Ok(language) = Language::from_pattern(&pattern, &budget) else {
        return;
    };
    assert_eq!(is_accepted, language.accepts(word));
    if let Ok(inside) = inside {
        assert_eq!(inside.is_none(), language.is_empty());
        assert!(inside.is_none_or(|it| language.accepts(&*it) && pattern.accepts(&it)));
    }
    match outside {
        Ok(Some(outside)) => assert!(!language.accepts(&*outside)),
        Ok(None) => assert!(!matches!(
            language.try_universal_counterexample(&budget),
            Ok(Some(_))
        )),
        Err(_) => {}
    }
});
