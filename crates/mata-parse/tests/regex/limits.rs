//! Automata stay small, and patterns that cannot are refused.

use std::time::Duration;

use mata_core::{Budget, Limit};
use mata_parse::regex::{Matching, RegexErrorKind, RegexOptions, compile};

use crate::oracle::{accepts, compiled, try_compile};

#[test]
fn sizes_are_linear() {
    let written_out = ".?".repeat(1000);
    let cases = [
        (r"\pL{50}", 51, 50),
        ("(x?){1000}", 1001, 1000),
        (".{0,1000}", 1001, 1000),
        (&written_out, 1001, 1000),
        ("(x?y?){1000}", 2001, 4999),
        ("(ab|cd|ef)*", 4, 6),
        ("xing|ying", 5, 5),
        (r"a\bb", 0, 0),
    ];
    for (pattern, states, transitions) in cases {
        let (nfa, _) = compiled(pattern, &RegexOptions::new()).into_parts();
        assert!(
            nfa.num_states() <= states,
            "{pattern}: {}",
            nfa.num_states()
        );
        let found = nfa.delta().num_transitions();
        assert!(found <= transitions, "{pattern}: {found}");
    }
}

#[test]
fn a_search_ends_in_one_absorbing_state() {
    for pattern in ["ab|c+", "^a(b|cd)?.*", "", "a{2,5}"] {
        let (nfa, classes) = compiled(
            pattern,
            &RegexOptions::new().with_matching(Matching::Search),
        )
        .into_parts();
        let &[end] = nfa.finals().as_slice() else {
            panic!("{pattern} has several final states");
        };
        assert!(
            classes
                .alphabet()
                .iter()
                .all(|symbol| nfa.post(end).targets(symbol) == [end])
        );
    }
}

#[test]
fn large_patterns_are_refused() {
    let nested = format!("{}a{}", "(".repeat(100_000), ")".repeat(100_000));
    let small = RegexOptions::new().with_max_size(1000);
    let cases = [
        (&*nested, RegexOptions::new(), 10_000..10_001),
        ("((x{1000}){1000}){1000}", RegexOptions::new(), 17..23),
        ("(.){999999999}", RegexOptions::new(), 3..14),
        ("a{600}b{600}", small.clone(), 7..12),
        (&"a?b?".repeat(200), small, 0..800),
    ];
    for (pattern, options, span) in cases {
        let error = try_compile(pattern, &options).unwrap_err();
        assert_eq!(
            (error.kind(), error.span()),
            (RegexErrorKind::TooLarge, span)
        );
    }
}

#[test]
fn deep_nesting_needs_no_stack() {
    let options = RegexOptions::new().with_max_nesting(usize::MAX);
    let deep = format!("{}a{}", "(b|c".repeat(30_000), ")".repeat(30_000));
    assert!(accepts(
        &compiled(&format!("{deep}x|{deep}y"), &options),
        "ccby"
    ));
    let starred = format!("{}a{}", "(".repeat(100_000), ")*".repeat(100_000));
    assert!(accepts(&compiled(&starred, &options), "aaa"));
}

#[test]
fn the_budget_holds() {
    let cases = [
        (Budget::new().with_max_states(100), Limit::States(100)),
        (Budget::new().with_max_memory(10_000), Limit::Memory(10_000)),
        (
            Budget::new().with_timeout(Duration::ZERO),
            Limit::Time(Duration::ZERO),
        ),
    ];
    for (budget, limit) in cases {
        let error = compile("(x{100}){100}", &RegexOptions::new(), &budget).unwrap_err();
        assert_eq!(error.limit_error().map(|it| it.limit()), Some(limit));
    }
}
