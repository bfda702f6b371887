//! Deep terms, shared terms, and limits.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use mata_core::{Budget, Limit, Progress};
use mata_solve::{Answer, Solutions, SolutionsError, Solver, solve};

use crate::{DECLARATIONS, output, verdict};

const DEEP: usize = 100_000;

fn nested(before: &str, middle: &str, after: &str) -> String {
    before.repeat(DEEP) + middle + &after.repeat(DEEP)
}

/// `body`, where `t` is `first` after so many rounds of `step`.
fn rebound(first: &str, step: &str, rounds: usize, body: &str) -> String {
    format!(
        "(let ((t {first})) {}{body}{})",
        format!("(let ((t {step})) ").repeat(rounds),
        ")".repeat(rounds)
    )
}

fn assert_answers(cases: Vec<(String, Answer)>) {
    let check = move || {
        for (formulas, expected) in cases {
            let found = verdict(&formulas);
            assert_eq!(
                found.answer(),
                expected,
                "{formulas:.200}: {:?}",
                found.reason()
            );
        }
    };
    on_a_small_stack(check);
}

pub(crate) fn on_a_small_stack(check: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new()
        .stack_size(256 << 10)
        .spawn(check)
        .unwrap()
        .join()
        .unwrap();
}

#[test]
fn terms_nest_a_hundred_thousand_deep() {
    let (a, b) = (r#"(str.to_re "a")"#, r#"(str.to_re "b")"#);
    let member = |regex: String| format!("(str.in_re x {regex})");
    assert_answers(vec![
        (nested("(not ", "p", ")") + "(not p)", Answer::Unsat),
        (
            nested("(and p (or q ", "(= x \"a\")", "))") + "(not q)",
            Answer::Sat,
        ),
        (
            nested("(or (= x \"b\") (and (= y \"b\") ", "(= x \"a\")", "))") + "(distinct x \"b\")",
            Answer::Sat,
        ),
        (
            nested("(or (= x \"b\") (not ", "(= x \"a\")", "))") + "(distinct x \"b\")",
            Answer::Sat,
        ),
        (nested("(! ", "p", " :weight 1)"), Answer::Sat),
        (
            format!("(= x {})", nested("(ite p \"b\" ", "\"a\"", ")")),
            Answer::Sat,
        ),
        (
            format!("(= (str.len x) {})", nested("(- ", "3", ")")),
            Answer::Sat,
        ),
        (
            format!("(= x {})", nested("(str.++ \"ab\" ", "y", ")")),
            Answer::Sat,
        ),
        (member(nested(&format!("(re.++ {a} "), b, ")")), Answer::Sat),
        (member(nested("(re.++ ", b, &format!(" {a})"))), Answer::Sat),
        (member(nested("(re.comp ", b, ")")), Answer::Sat),
        (
            member(nested("(re.* (re.opt ", b, "))")) + "(= (str.len x) 2)",
            Answer::Sat,
        ),
        (
            member(nested(&format!("(re.union {b} (re.++ {a} "), a, "))"))
                + "(str.prefixof \"c\" x)",
            Answer::Unsat,
        ),
        (
            rebound("\"b\"", "(str.++ t \"a\")", DEEP, "(= x t)"),
            Answer::Sat,
        ),
        (
            rebound("x", "(str.++ t \"a\")", DEEP / 10, "(str.prefixof \"b\" t)"),
            Answer::Sat,
        ),
    ]);
}

#[test]
fn shared_terms_are_not_expanded() {
    let a = r#"(str.to_re "a")"#;
    assert_answers(vec![
        (
            rebound(
                "p",
                "(and (or t q) (or t (= x \"a\")))",
                1000,
                "(and t (not q))",
            ),
            Answer::Sat,
        ),
        (
            rebound(
                "(= x \"a\")",
                "(xor t (xor t (and t (< (str.len x) 3))))",
                200,
                "t",
            ),
            Answer::Sat,
        ),
        (
            rebound(
                "(= x \"a\")",
                "(ite (str.prefixof \"b\" x) (not t) t)",
                200,
                "(and t (distinct x \"a\"))",
            ),
            Answer::Unsat,
        ),
        (
            rebound(
                a,
                "(re.++ t t)",
                200,
                "(and (str.in_re x t) (< (str.len x) 9))",
            ),
            Answer::Unsat,
        ),
        (
            rebound(
                a,
                "(re.union t (re.++ t t))",
                200,
                "(and (str.in_re x t) (= (str.len x) 5))",
            ),
            Answer::Sat,
        ),
        (
            rebound(
                a,
                "(re.union t (re.++ t t))",
                200,
                "(and (str.in_re x t) (str.contains x \"b\"))",
            ),
            Answer::Unsat,
        ),
        (
            rebound(
                a,
                "(re.++ (re.opt t) (re.* t))",
                200,
                "(str.in_re \"aaa\" t)",
            ),
            Answer::Sat,
        ),
        (
            rebound(
                a,
                "(re.++ (re.opt t) (re.* t))",
                200,
                "(str.in_re \"aab\" t)",
            ),
            Answer::Unsat,
        ),
        (
            rebound(
                a,
                "(re.union (re.++ t (str.to_re \"b\")) (re.++ (str.to_re \"c\") t))",
                60,
                "(str.in_re x t)",
            ),
            Answer::Sat,
        ),
        (
            rebound(
                a,
                "(re.inter (re.* t) (re.comp (re.++ t re.allchar t)))",
                40,
                "(not (str.in_re x t))",
            ),
            Answer::Sat,
        ),
        (
            rebound(
                "\"a\"",
                "(str.++ t t)",
                60,
                "(and (= (str.len x) 2) (str.prefixof t x))",
            ),
            Answer::Unsat,
        ),
        (rebound("x", "(str.++ t t)", 200, "(= t \"\")"), Answer::Sat),
        (
            rebound("x", "(str.++ t t)", 200, "(= (str.len t) 6)"),
            Answer::Unsat,
        ),
        (
            rebound("(str.len x)", "(+ t t)", 200, "(< 0 t 9)"),
            Answer::Unsat,
        ),
        (
            rebound("0", "(ite p (+ t 1) t)", 100, "(= t 50)"),
            Answer::Unsat,
        ),
    ]);
}

#[test]
fn a_deep_or_shared_term_is_printed_at_its_own_size() {
    let shared = rebound("re.allchar", "(re.++ (re.* t) t)", 200, "(= r t)");
    let printed = output(format!(
        "{DECLARATIONS} (assert {shared}) (check-sat) (get-value (r))"
    ));
    let value = printed
        .strip_prefix("sat\n((r ")
        .unwrap()
        .strip_suffix("))")
        .unwrap();
    assert!(value.len() < 20_000);
    assert_eq!(
        verdict(&format!("{shared} (distinct r {value})")).answer(),
        Answer::Unsat
    );
    let outside = verdict(&format!(
        "(str.in_re y (str.to_re {}))",
        nested("(str.replace ", "x", " \"a\" \"\")")
    ));
    assert_eq!(outside.reason().unwrap().term().unwrap().len(), 203);
}

/// Under a concatenation the complement is built, which has 2^40 states.
const HARD_REGEXES: &str = r#"(declare-const x String) (assert (= (str.len x) 999))
    (assert (not (str.in_re (str.++ x x)
        (re.++ re.all (str.to_re "a") ((_ re.^ 40) re.allchar) (str.to_re "a") re.all))))"#;

fn pigeons(holes: usize) -> String {
    let mut script = String::new();
    for pigeon in 0..=holes {
        script += &String::from_iter(
            (0..holes).map(|hole| format!("(declare-const p{pigeon}_{hole} Bool)")),
        );
        script += &format!(
            "(assert (or {}))",
            String::from_iter((0..holes).map(|hole| format!(" p{pigeon}_{hole}")))
        );
        for (other, hole) in (0..pigeon).flat_map(|other| (0..holes).map(move |hole| (other, hole)))
        {
            script += &format!("(assert (not (and p{pigeon}_{hole} p{other}_{hole})))");
        }
    }
    script
}

#[test]
fn a_limit_is_unknown_and_the_solver_goes_on() {
    assert_eq!(
        solve(&pigeons(5), &Budget::new()).unwrap().answer(),
        Answer::Unsat
    );
    let limit = |script: &str, budget: Budget| {
        solve(script, &budget)
            .unwrap()
            .reason()
            .unwrap()
            .limit_error()
            .unwrap()
            .limit()
    };
    assert_eq!(
        limit(HARD_REGEXES, Budget::new().with_max_states(10_000)),
        Limit::States(10_000)
    );
    assert_eq!(
        limit(HARD_REGEXES, Budget::new().with_max_memory(4 << 20)),
        Limit::Memory(4 << 20)
    );
    let time = Duration::from_millis(200);
    for hard in [HARD_REGEXES, &pigeons(14)] {
        let script = format!("(push) {hard} (check-sat) (pop) (check-sat)");
        let answers = Vec::from_iter(
            Solver::new()
                .with_timeout(time)
                .run(script.as_bytes(), &Budget::new())
                .map(|it| it.to_string()),
        );
        assert_eq!(answers, ["unknown", "sat"]);
        assert_eq!(
            limit(
                &format!("(set-option :timeout 200) {hard} (check-sat)"),
                Budget::new()
            ),
            Limit::Time(time)
        );
    }
}

#[test]
fn a_definition_that_is_too_large_to_expand_leaves_the_answer_unknown() {
    let mut script = String::from(
        "(declare-const x String) (define-fun f0 ((w String)) String (str.++ w \"a\" w))",
    );
    script.extend((1..40).map(|at| {
        format!(
            "(define-fun f{at} ((w String)) String (f{0} (f{0} w)))",
            at - 1
        )
    }));
    let budget = Budget::new().with_max_memory(1 << 20);
    assert!(solve(&script, &budget).unwrap_err().is_limit());
    let last = Solver::new()
        .run(
            (script + "(assert (= (f39 x) \"\")) (check-sat)").as_bytes(),
            &budget,
        )
        .last();
    assert_eq!(last.unwrap().to_string(), "unknown");
}

/// A budget that ends after so many looks at it, which are some thousand units of work apart.
fn of_looks(most: usize) -> Budget {
    let looks = AtomicUsize::new(0);
    let count =
        move |_: &Progress| (looks.fetch_add(1, Relaxed) >= most).then_some(Limit::Cancelled);
    Budget::new().with_supervisor(count)
}

#[test]
fn replacing_in_a_long_constant_is_not_quadratic() {
    let text = "abc".repeat(10_000);
    for (regex, length) in [
        (r#"(re.+ (re.range "a" "b"))"#, 10_000),
        (r#"(re.* (re.range "a" "c"))"#, 0),
        (r#"(re.++ (str.to_re "a") re.all (str.to_re "z"))"#, 30_000),
        (r#"(re.inter re.allchar (re.comp (str.to_re "a")))"#, 10_000),
    ] {
        let script = format!(
            r#"(declare-const x String) (assert (= x (str.replace_re_all "{text}" {regex} "")))
            (assert (= (str.len x) {length}))"#
        );
        assert_eq!(
            solve(&script, &of_looks(5_000)).unwrap().answer(),
            Answer::Sat,
            "{regex}"
        );
    }
}

#[test]
fn a_long_literal_is_charged_before_its_regex_is_built() {
    let (literal, budget) = (
        "ab-".repeat(100_000),
        Budget::new().with_max_memory(10 << 20),
    );
    for formula in [
        r#"(= (str.++ x "-" y) "_")"#,
        r#"(str.in_re x (re.+ (str.to_re "_")))"#,
    ] {
        let script = format!(
            "{DECLARATIONS} (assert {})",
            formula.replace("\"_", &format!("\"{literal}"))
        );
        let verdict = solve(&script, &budget).unwrap();
        let error = verdict.reason().unwrap().limit_error().unwrap();
        assert_eq!(
            (error.operation(), error.limit()),
            ("translation", Limit::Memory(10 << 20))
        );
    }
}

#[test]
fn the_search_for_a_common_divisor_can_be_stopped() {
    let power = |base: u8| rebound(&base.to_string(), "(* t t)", 16, "t");
    let (threes, fives) = (power(3), power(5));
    for formula in [
        format!("(and (= (mod n {threes}) 5) (= (mod n {fives}) 7))"),
        format!("(= (+ (* {threes} n) (* {fives} m)) 1)"),
    ] {
        let script = format!("(declare-const n Int) (declare-const m Int) (assert {formula})");
        let verdict = solve(&script, &of_looks(100)).unwrap();
        let error = verdict.reason().unwrap().limit_error().unwrap();
        assert_eq!(error.limit(), Limit::Cancelled);
    }
}

#[test]
fn solve_ends_at_the_first_check_that_is_cancelled() {
    let looks = Arc::new(AtomicUsize::new(0));
    let seen = looks.clone();
    let budget = Budget::new().with_supervisor(move |it| {
        seen.fetch_add(usize::from(it.operation == "check-sat"), Relaxed);
        (it.operation == "check-sat").then_some(Limit::Cancelled)
    });
    let verdict = solve(&"(check-sat)".repeat(5), &budget).unwrap();
    assert_eq!(
        (verdict.answer(), looks.load(Relaxed)),
        (Answer::Unknown, 1)
    );
}

/// Each script keeps one procedure busy for far longer than this test takes.
#[test]
fn every_procedure_for_strings_can_be_stopped() {
    let chain = |steps: usize| {
        (0..steps).fold("x".into(), |text: String, at| {
            format!(
                r#"(str.replace_all {text} "{}" "{}")"#,
                ["ab", "ca", "b"][at % 3],
                ["bca", "abb"][at % 2]
            )
        })
    };
    let large = r#"(re.++ re.all (str.to_re "a") ((_ re.^ 30) re.allchar))"#;
    let row = |items: &str| format!("(str.++ {})", items.repeat(150));
    let budgets = || [of_looks(100), Budget::new().with_max_memory(1 << 18)];
    for formula in [
        format!(
            "(= {} {}) (> (str.len y) (str.len x) 100000)",
            row(r#"x "ab" y z "#),
            row(r#"z y "ba" x "#)
        ),
        "(= (str.from_int n) (str.++ x x)) (> (str.len x) 50000)".into(),
        format!("(distinct {} {})", chain(200), chain(199)),
        format!("(= (str.len {}) (+ 1 (* 3 (str.len x))))", chain(200)),
        r#"(= (str.len (str.replace_all x "a" "bb")) 50000000) (= (str.len x) 30000000)"#.into(),
        format!("(forall ((w String)) (str.in_re (str.++ x w y w) (re.* (re.comp {large}))))"),
    ] {
        for budget in budgets() {
            let verdict =
                solve(&format!("{DECLARATIONS} (assert (and {formula}))"), &budget).unwrap();
            assert!(
                verdict
                    .reason()
                    .is_some_and(|it| it.limit_error().is_some()),
                "{formula}: {verdict:?}"
            );
        }
    }
    for budget in budgets() {
        let found = Solutions::of_smtlib(
            &format!("(declare-const x String) (assert (str.in_re x {large}))"),
            &budget,
        );
        assert!(matches!(found, Err(SolutionsError::Unknown(it)) if it.is_limit()));
    }
}
