//! Depth, size and budgets.

use std::time::Duration;

use mata_core::{Budget, Limit};
use mata_parse::regex::{Dialect, RegexErrorKind};
use mata_regex::{Pattern, compile};

use crate::{accepts, options, read};

#[test]
fn deep_nesting_needs_no_stack() {
    let nested = |open: &str, close: &str| format!("{}a{}", open.repeat(3000), close.repeat(3000));
    let patterns = [
        nested("(?=", ")a*"),
        nested("~(", "|b)"),
        nested("(?>b|", ")"),
        nested("(", "(?!bb))"),
        nested("(b{300}|", ")c?"),
    ];
    let check = move || {
        let options = options(Dialect::Pcre).with_boolean(true);
        for pattern in patterns {
            assert!(read(&pattern, &options).accepts("a"));
            assert_eq!(
                Pattern::common_word(&[&read(&pattern, &options), &read("a", &options)]),
                Ok(Some("a".into()))
            );
        }
        assert!(accepts(&nested("(?=", ")a*"), &options, "aa"));
    };
    std::thread::Builder::new()
        .stack_size(100 << 10)
        .spawn(check)
        .unwrap()
        .join()
        .unwrap();
}

#[test]
fn the_budget_holds() {
    let options = options(Dialect::Js).with_boolean(true);
    let budgets = [
        (Budget::new().with_max_states(1000), Limit::States(1000)),
        (
            Budget::new().with_max_memory(1 << 20),
            Limit::Memory(1 << 20),
        ),
        (
            Budget::new().with_timeout(Duration::ZERO),
            Limit::Time(Duration::ZERO),
        ),
    ];
    for (budget, limit) in budgets {
        for pattern in ["x~(.*a.{40})x", ".*(?<=a.{40})x", "~(.*a.{40})"] {
            let error = compile(pattern, &options, &budget).unwrap_err();
            assert_eq!(
                error.limit_error().map(|it| it.limit()),
                Some(limit),
                "{pattern}"
            );
        }
    }
    let (slow, text) = (
        read("(.{0,9000000}&~(.*b))*c", &options),
        "a".repeat(100_000),
    );
    assert!(
        slow.try_accepts(&text, &Budget::new().with_timeout(Duration::ZERO))
            .is_err()
    );
}

#[test]
fn what_cannot_be_written_out_is_an_error() {
    let digits = Pattern::new(r"\d{1,3000000}").unwrap();
    assert_eq!(
        digits.to_automaton(&Budget::new()).unwrap_err().kind(),
        RegexErrorKind::TooLarge
    );
    for pattern in [
        "(a{999999999}){999999999}",
        "((a{999999999}b){999999999}c){999999999}",
        "(a{999999999}){2}",
    ] {
        let pattern = Pattern::new(pattern).unwrap();
        assert_eq!(
            pattern.find_word().unwrap_err().kind(),
            RegexErrorKind::TooLarge
        );
        assert_eq!(pattern.is_empty(), Ok(false));
        assert!(
            pattern.is_subset(&Pattern::new("[a-c]+").unwrap()).unwrap() && !pattern.accepts("a")
        );
    }
}
