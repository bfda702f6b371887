//! Linear arithmetic: seeded formulas beside trying all values, and what no bound can show.

use std::collections::BTreeSet;

use fastrand::Rng;
use mata_core::Budget;
use mata_solve::{Answer, Solutions, Value, solve};

use crate::{listed, output, verdict};

const NAMES: [&str; 4] = ["i", "j", "k", "p"];
pub(crate) const HEAD: &str =
    "(declare-const i Int) (declare-const j Int) (declare-const k Int) (declare-const p Bool)";

/// Its text, and its value under those of the `NAMES`. False is 0, and true is 1.
pub(crate) type Term = (String, Box<dyn Fn([i64; 4]) -> i64>);

pub(crate) fn numeral(number: i64) -> String {
    match number < 0 {
        true => format!("(- {})", -number),
        false => number.to_string(),
    }
}

fn binary(name: &str, (a, left): Term, (b, right): Term, apply: fn(i64, i64) -> i64) -> Term {
    (
        format!("({name} {a} {b})"),
        Box::new(move |it| apply(left(it), right(it))),
    )
}

fn constant(number: i64) -> Term {
    (numeral(number), Box::new(move |_| number))
}

fn number(rng: &mut Rng, depth: u32) -> Term {
    let factor = constant([2, 3, 4, 6, 7, -2, -3][rng.usize(..7)]);
    let at = rng.usize(..3);
    match rng.u32(..if depth == 0 { 3 } else { 11 }) {
        0 => constant(rng.i64(-6..9)),
        1 | 2 => (NAMES[at].into(), Box::new(move |it| it[at])),
        3 | 4 => binary(
            "+",
            number(rng, depth - 1),
            number(rng, depth - 1),
            |a, b| a + b,
        ),
        5 => binary(
            "-",
            number(rng, depth - 1),
            number(rng, depth - 1),
            |a, b| a - b,
        ),
        6 => binary("*", factor, number(rng, depth - 1), |a, b| a * b),
        7 => binary("div", number(rng, depth - 1), factor, i64::div_euclid),
        8 => binary("mod", number(rng, depth - 1), factor, i64::rem_euclid),
        9 => {
            let (text, value) = number(rng, depth - 1);
            (format!("(abs {text})"), Box::new(move |it| value(it).abs()))
        }
        _ => {
            let [(c, holds), (a, then), (b, otherwise)] = [
                formula(rng, 0),
                number(rng, depth - 1),
                number(rng, depth - 1),
            ];
            (
                format!("(ite {c} {a} {b})"),
                Box::new(move |it| {
                    if holds(it) == 1 {
                        then(it)
                    } else {
                        otherwise(it)
                    }
                }),
            )
        }
    }
}

fn quantified(rng: &mut Rng, (text, holds): Term) -> Term {
    let (at, is_universal, least) = (rng.usize(..4), rng.bool(), rng.i64(-3..2));
    let (name, range) = (
        NAMES[at],
        if at == 3 {
            0..=1
        } else {
            least..=least + rng.i64(0..4)
        },
    );
    let (sort, guard) = match at {
        3 => ("Bool", "true".into()),
        _ => (
            "Int",
            format!("(<= {} {name} {})", numeral(least), numeral(*range.end())),
        ),
    };
    let (quantifier, link) = if is_universal {
        ("forall", "=>")
    } else {
        ("exists", "and")
    };
    let value = move |mut values: [i64; 4]| {
        let decides = |value| {
            values[at] = value;
            (holds(values) == 1) != is_universal
        };
        i64::from(range.clone().any(decides) != is_universal)
    };
    (
        format!("({quantifier} (({name} {sort})) ({link} {guard} {text}))"),
        Box::new(value),
    )
}

pub(crate) fn formula(rng: &mut Rng, depth: u32) -> Term {
    let (choice, size) = (rng.u32(..if depth == 0 { 4 } else { 13 }), depth.min(2));
    let mut part = || {
        if choice < 5 {
            number(rng, size)
        } else {
            formula(rng, depth - 1)
        }
    };
    match choice {
        0 => ("p".into(), Box::new(|it| it[3])),
        1 => binary("<", part(), part(), |a, b| (a < b).into()),
        2 => binary(">=", part(), part(), |a, b| (a >= b).into()),
        3 | 5 => binary("=", part(), part(), |a, b| (a == b).into()),
        4 => {
            let (text, value) = part();
            (
                format!("(exists ((h Int)) (= (* 3 h) {text}))"),
                Box::new(move |it| (value(it) % 3 == 0).into()),
            )
        }
        6 => binary("distinct", part(), part(), |a, b| (a != b).into()),
        7 | 8 => binary("and", part(), part(), |a, b| a & b),
        9 => binary("or", part(), part(), |a, b| a | b),
        _ => {
            let body = part();
            quantified(rng, body)
        }
    }
}

pub(crate) fn as_numbers<'v>(values: impl IntoIterator<Item = &'v Value>) -> [i64; 4] {
    let number = |value: &Value| match value {
        Value::Int(number) => number.to_i64().unwrap(),
        other => (*other == Value::Bool(true)).into(),
    };
    Vec::from_iter(values.into_iter().map(number))
        .try_into()
        .unwrap()
}

#[test]
fn answers_models_and_solutions_are_those_of_trying_all_values() {
    let (budget, mut unsatisfiable) = (Budget::new(), 0);
    let all = Vec::from_iter(
        (0..6 * 4 * 3 * 2).map(|it| [it % 6 - 3, it / 6 % 4, it / 24 % 3 - 1, it / 72]),
    );
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let (text, holds) = binary("and", formula(rng, 3), formula(rng, 2), |a, b| a & b);
        let expected = BTreeSet::from_iter(all.iter().copied().filter(|&it| holds(it) == 1));
        let free = format!("{HEAD} (assert {text})");
        let boxed = format!("{free} (assert (and (<= (- 3) i 2) (<= 0 j 3) (<= (- 1) k 1)))");
        for script in [&free, &boxed] {
            let verdict = solve(script, &budget).unwrap();
            match verdict.answer() {
                Answer::Sat => assert_eq!(
                    holds(as_numbers(verdict.model().map(|it| it.1))),
                    1,
                    "{script}"
                ),
                other => assert_eq!((other, expected.len()), (Answer::Unsat, 0), "{script}"),
            }
        }
        let solutions = Solutions::of_smtlib(&boxed, &budget).unwrap();
        let mut found = Vec::from_iter(listed(&solutions).map(|it| as_numbers(&it)));
        found.sort_unstable();
        assert!(found.iter().eq(&expected), "{boxed}");
        assert_eq!(
            solutions.count(&budget).unwrap().unwrap().to_string(),
            found.len().to_string()
        );
        assert_eq!(
            solve(&boxed, &budget).unwrap().answer() == Answer::Unsat,
            found.is_empty()
        );
        unsatisfiable += usize::from(found.is_empty());
    }
    assert!((40..300).contains(&unsatisfiable), "{unsatisfiable}");
}

#[test]
fn bounds_and_congruences_of_one_variable_are_solved_exactly() {
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let mut literal = |kind: u32| {
            let (period, j, k): (_, Term, Term) = (
                rng.i64(2..7),
                ("j".into(), Box::new(|it| it[1])),
                ("k".into(), Box::new(|it| it[2])),
            );
            let other = binary(
                "*",
                constant([0, 0, 1, period, 60][rng.usize(..5)]),
                j,
                |a, b| a * b,
            );
            let other = binary("+", other, constant(rng.i64(-9..9)), |a, b| a + b);
            let own = binary(
                "*",
                constant(rng.i64(-1..3) | i64::from(kind < 2)),
                k,
                |a, b| a * b,
            );
            if kind < 2 {
                return binary("<=", own, other, |a, b| (a <= b).into());
            }
            let remainder = binary(
                "mod",
                binary("+", own, other, |a, b| a + b),
                constant(period),
                i64::rem_euclid,
            );
            match kind {
                2 => binary("=", remainder, constant(1), |a, b| (a == b).into()),
                _ => binary("distinct", remainder, constant(1), |a, b| (a != b).into()),
            }
        };
        let parts = [0, 1, 2, 3, seed as u32 % 4].map(&mut literal);
        let (text, holds) = parts
            .into_iter()
            .reduce(|a, b| binary("and", a, b, |a, b| a & b))
            .unwrap();
        let script = format!(
            "(declare-const j Int) (assert (<= (- 3) j 3)) (assert (exists ((k Int)) {text}))"
        );
        let mut found = Vec::from_iter(
            listed(&Solutions::of_smtlib(&script, &Budget::new()).unwrap()).map(|it| it[0].clone()),
        );
        let expected = (-3..=3).filter(|&j| (-300..300).any(|k| holds([0, j, k, 0]) == 1));
        let (mut expected, answer) = (
            Vec::from_iter(expected.map(|it| Value::Int(it.into()))),
            solve(&script, &Budget::new()).unwrap(),
        );
        assert_eq!(
            answer.value("j").map(|it| expected.contains(it)),
            (!expected.is_empty()).then_some(true),
            "{script}"
        );
        [&mut found, &mut expected]
            .into_iter()
            .for_each(|it| it.sort_by_key(Value::to_string));
        assert_eq!(found, expected, "{script}");
    }
}

#[test]
fn the_largest_amount_that_two_coins_cannot_pay_is_found() {
    for (a, b) in [(2, 3), (7, 12), (31, 37)] {
        let script = format!(
            "(define-fun pays ((n Int)) Bool (exists ((x Int) (y Int)) (and (>= x 0) (>= y 0) (= n (+ (* {a} x) (* {b} y))))))
             (declare-const P Int) (assert (not (pays P))) (assert (forall ((m Int)) (=> (> m P) (pays m))))
             (check-sat) (get-value (P))"
        );
        assert_eq!(output(script), format!("sat\n((P {}))", a * b - a - b));
    }
}

#[test]
fn quantifiers_range_over_all_integers() {
    for (formula, expected) in [
        ("(forall ((a Int)) (exists ((b Int)) (< b a)))", "sat"),
        ("(exists ((b Int)) (forall ((a Int)) (<= b a)))", "unsat"),
        (
            "(forall ((a Int)) (= a (+ (* (- 5) (div a (- 5))) (mod a (- 5)))))",
            "sat",
        ),
        (
            "(forall ((a Int)) (exists ((b Int) (c Int)) (= a (+ (* 6 b) (* 35 c)))))",
            "sat",
        ),
        (
            "(forall ((a Int)) (exists ((b Int) (c Int)) (= a (+ (* 6 b) (* 15 c)))))",
            "unsat",
        ),
        (
            "(forall ((a Int)) (or (<= (abs a) n) ((_ divisible 2) a)))",
            "unsat",
        ),
        (
            "(forall ((a Bool)) (exists ((b Int)) (= a (> b n))))",
            "sat",
        ),
    ] {
        assert_eq!(verdict(formula).answer().to_string(), expected, "{formula}");
    }
}

#[test]
fn integers_may_have_any_size() {
    let huge = format!("1{}", "0".repeat(60));
    let script = format!(
        "{HEAD} (assert (forall ((a Int)) (= (< (* 3 a) {huge}) (or (< a i) (= (* 2 a) (* 2 i))))))"
    );
    let found = solve(&script, &Budget::new()).unwrap();
    assert_eq!(found.value("i").unwrap().to_string(), "3".repeat(60));
}

#[test]
fn the_lengths_of_strings_meet_in_arithmetic() {
    let repeated = |name: &str, size: usize| {
        format!(
            r#"(str.in_re {name} (re.+ (str.to_re "{}")))"#,
            "a".repeat(size)
        )
    };
    for (a, b, total) in (1..4).flat_map(|a| (0..40).map(move |it| (2 * a, 3 + it % 4, 3 + it / 2)))
    {
        let formulas = format!(
            "{} {} (= (str.len (str.++ x y)) {total}) (< (str.len x) (* 2 (str.len y)))",
            repeated("x", a),
            repeated("y", b)
        );
        let is_possible = (a..total)
            .step_by(a)
            .any(|x| (total - x) % b == 0 && x < 2 * (total - x));
        assert_eq!(
            verdict(&formulas).answer(),
            if is_possible {
                Answer::Sat
            } else {
                Answer::Unsat
            },
            "{formulas}"
        );
    }
    let found = verdict(&format!(
        "{} {} (= n (str.len x) (str.len y)) (< n 20)",
        repeated("x", 4),
        repeated("y", 6)
    ));
    assert_eq!(found.value("n").unwrap().to_string(), "12");
}
