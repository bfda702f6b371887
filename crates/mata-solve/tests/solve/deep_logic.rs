//! Deep and wide formulas of arithmetic and WS1S, and their limits.

use std::time::Duration;

use mata_core::{Budget, Limit};
use mata_solve::{Answer, solve, solve_mona};

use crate::large::on_a_small_stack;

const DEEP: usize = 1_000;

fn nested(before: &str, middle: &str, after: &str) -> String {
    before.repeat(DEEP) + middle + &after.repeat(DEEP)
}

#[test]
fn programs_nest_deeply() {
    on_a_small_stack(|| {
        for (formula, expected) in [
            (nested("~(", "x = x", ")"), Answer::Valid),
            (nested("a => ", "false", ""), Answer::Sat),
            (nested("a & (x in S | ", "false", ")"), Answer::Sat),
            (nested("all1 y: ex1 z: y < z & ", "true", ""), Answer::Valid),
            (nested("let1 x = x in ", "x in S", ""), Answer::Sat),
            (format!("x < {}", nested("(", "x", " + 1)")), Answer::Valid),
            (
                format!("S ~= {}", nested("(S union ", "S", ")")),
                Answer::Unsat,
            ),
        ] {
            let analysis = solve_mona(
                &format!("var0 a; var1 x; var2 S; {formula};"),
                &Budget::new(),
            );
            assert_eq!(analysis.unwrap().answer(), expected, "{formula:.40}");
        }
    });
}

#[test]
fn arithmetic_nests_deeply() {
    on_a_small_stack(|| {
        let chain = String::from_iter((0..DEEP).map(|it| {
            format!(
                "(declare-const v{} Int) (assert (< v{it} v{}))",
                it + 1,
                it + 1
            )
        }));
        for (commands, expected) in [
            (
                format!(
                    "(assert {})",
                    nested(
                        "(forall ((a Int)) (exists ((b Int)) (and (< a b) ",
                        "(< v0 0)",
                        ")))"
                    )
                ),
                Answer::Sat,
            ),
            (
                format!("(assert (= v0 {}))", nested("(+ 1 ", "v0", ")")),
                Answer::Unsat,
            ),
            (
                format!("(assert (< {} 0))", nested("(abs ", "v0", ")")),
                Answer::Unsat,
            ),
            (
                format!("{chain} (assert (< v{DEEP} (+ v0 {DEEP})))"),
                Answer::Unsat,
            ),
        ] {
            let verdict = solve(
                &format!("(declare-const v0 Int) {commands}"),
                &Budget::new(),
            );
            assert_eq!(verdict.unwrap().answer(), expected, "{commands:.60}");
        }
    });
}

#[test]
fn each_limit_makes_the_answer_unknown() {
    let brief = Duration::from_millis(50);
    let program = "var2 S, T; S = T + 60;";
    let script = "(declare-const n Int) (assert (forall ((a Int) (b Int)) (or (< a 0) (< b 0) (distinct n (+ (* 1000003 a) (* 1000033 b))))))
        (assert (> n 1000034000063))";
    let budgets: [(&dyn Fn() -> Budget, _); 3] = [
        (
            &|| Budget::new().with_max_states(5_000),
            Limit::States(5_000),
        ),
        (
            &|| Budget::new().with_max_memory(1 << 20),
            Limit::Memory(1 << 20),
        ),
        (&|| Budget::new().with_timeout(brief), Limit::Time(brief)),
    ];
    for (budget, limit) in budgets {
        let reasons = [
            solve_mona(program, &budget()).unwrap().reason().cloned(),
            solve(script, &budget()).unwrap().reason().cloned(),
        ];
        assert_eq!(
            reasons.map(|it| it.unwrap().limit_error().unwrap().limit()),
            [limit; 2]
        );
    }
}
