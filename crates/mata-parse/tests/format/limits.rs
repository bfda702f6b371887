use mata_core::{Budget, CancelToken, Limit, Nfa, Symbol};
use mata_parse::{Automaton, ParseErrorKind, ReadLimits, ReadOptions, Reader};

use crate::{read_all, targets};

fn independent(variables: usize) -> String {
    let lines: String = (0..variables).map(|n| format!("p a{n} q{n}\n")).collect();
    format!("@NFA-bits\n{lines}")
}

fn nested(depth: usize, target: &str) -> String {
    format!(
        "@NFA-bits\np {}a{} {target}",
        "(a & ".repeat(depth),
        ")".repeat(depth)
    )
}

#[test]
fn each_limit_admits_its_value_and_refuses_one_more() {
    type Setter = fn(ReadLimits, usize) -> ReadLimits;
    let wide = format!(
        "{}p \\true q\n%Alphabet{}",
        independent(3),
        String::from_iter((0..70).map(|n| format!(" a{n}")))
    );
    let cases: [(Setter, usize, &str, &str); 8] = [
        (
            ReadLimits::with_max_nesting,
            5,
            &nested(5, "q"),
            "nested parentheses",
        ),
        (
            ReadLimits::with_max_nesting,
            5,
            &nested(5, "\"q\""),
            "nested parentheses",
        ),
        (
            ReadLimits::with_max_variables,
            3,
            &independent(3),
            "bit variables",
        ),
        (
            ReadLimits::with_max_minterms,
            8,
            &independent(3),
            "minterms",
        ),
        (ReadLimits::with_max_minterms, 8, &wide, "minterms"),
        (ReadLimits::with_max_states, 4, &independent(3), "states"),
        (
            ReadLimits::with_max_symbols,
            2,
            "@NFA\np x q\np y q",
            "symbols or guards",
        ),
        (
            ReadLimits::with_max_line_length,
            7,
            "@NFA\nplain line q\np \"x\" q",
            "bytes in a line that is not plain",
        ),
    ];
    for (set, value, text, what) in cases {
        let read = |value| {
            read_all(
                text,
                &ReadOptions::new().with_limits(set(ReadLimits::new(), value)),
            )
        };
        assert!(read(value).is_ok(), "{what}");
        let error = read(value - 1).unwrap_err();
        assert_eq!(error.kind(), ParseErrorKind::Limit);
        assert_eq!(
            error.message(),
            format!("more {what} than the limit of {}", value - 1)
        );
    }
}

#[test]
fn a_bdd_that_explodes_is_refused() {
    // With all `a` before all `b`, this needs 2^40 nodes.
    let order: String = ["a", "b"]
        .iter()
        .flat_map(|it| (0..40).map(move |n| format!(" {it}{n}")))
        .collect();
    let pairs: Vec<_> = (0..40).map(|n| format!("a{n} & b{n}")).collect();
    let text = format!("@NFA-bits\n%Alphabet{order}\np {} q", pairs.join(" | "));
    let options = ReadOptions::new().with_limits(ReadLimits::new().with_max_bdd_nodes(2000));
    let error = read_all(&text, &options).unwrap_err();
    assert_eq!(
        error.message(),
        "more nodes in one BDD than the limit of 2000"
    );
}

#[test]
fn no_depth_of_nesting_overflows_the_stack() {
    let on_small_stack = std::thread::Builder::new().stack_size(256 << 10);
    let test = || {
        let error = read_all(&nested(100_000, "q"), &ReadOptions::new()).unwrap_err();
        assert_eq!(
            (error.kind(), error.line()),
            (ParseErrorKind::Limit, Some(2))
        );
        let options = ReadOptions::new().with_limits(ReadLimits::new().with_max_nesting(100_000));
        let automata = read_all(&nested(100_000, "q"), &options).unwrap();
        assert_eq!(
            (
                targets(&automata[0], "1").len(),
                targets(&automata[0], "0").len()
            ),
            (1, 0)
        );
    };
    on_small_stack.spawn(test).unwrap().join().unwrap();
}

#[test]
fn budgets_stop_reading_mintermization_and_writing() {
    let token = CancelToken::new();
    token.cancel();
    let budgets = [
        (
            Budget::new().with_max_memory(100_000),
            Limit::Memory(100_000),
        ),
        (Budget::new().with_cancel_token(token), Limit::Cancelled),
    ];
    for (budget, limit) in budgets {
        for text in [
            independent(48),
            independent(80),
            format!("@NFA\n{}", "p x q\n".repeat(20_000)),
        ] {
            let mut reader = Reader::new(&ReadOptions::new(), &budget);
            let error = reader
                .add_text(&text)
                .and_then(|_| reader.finish())
                .unwrap_err();
            assert_eq!(error.limit_error().unwrap().limit(), limit);
        }
        let mut nfa = Nfa::new();
        (nfa.delta_mut()).add_range(0.into(), Symbol::MIN..=Symbol::new(4_000_000_000), 0.into());
        let automaton = Automaton::from(nfa);
        assert_eq!(automaton.try_to_mata(&budget).unwrap_err().limit(), limit);
        assert!(automaton.to_dot().contains("0–4000000000"));
    }
}
