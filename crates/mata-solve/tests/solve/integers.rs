//! Problems of integers without quantifiers: ordinary ones, and seeded systems beside trying all values.

use fastrand::Rng;
use mata_core::Budget;
use mata_solve::{Answer, Verdict, solve};

use crate::arithmetic::numeral;

/// The verdict on `formulas` over integers, each of whose `names` is one letter.
fn verdict(names: &str, formulas: &str) -> Verdict {
    let declarations =
        String::from_iter(names.chars().map(|it| format!("(declare-const {it} Int)")));
    solve(
        &format!("{declarations} (assert (and {formulas}))"),
        &Budget::new(),
    )
    .unwrap()
}

#[test]
fn systems_with_large_coefficients_are_decided_as_by_trying_all_values() {
    let mut satisfiable = 0;
    for seed in 0..500 {
        let rng = &mut Rng::with_seed(seed);
        let (size, near) = (
            [3, 20, 1000][rng.usize(..3)],
            [(); 4].map(|()| rng.i64(-3..=3)),
        );
        let (mut text, mut rows) = (String::new(), Vec::new());
        for _ in 0..rng.usize(1..5) {
            let factors = [(); 4].map(|()| rng.i64(-size..=size));
            let value =
                move |values: [i64; 4]| (0..4).map(|it| factors[it] * values[it]).sum::<i64>();
            let least = value(near) + rng.i64(-2..=2) * rng.i64(0..=size / 3);
            let (most, is_inside) = (least + rng.i64(0..2) * rng.i64(0..size), rng.u8(..6) > 0);
            let terms = factors.iter().zip("abcd".chars());
            let sum = String::from_iter(
                terms.map(|(&factor, name)| format!("(* {} {name})", numeral(factor))),
            );
            text += &format!(
                "(= {is_inside} (<= {} (+ {sum}) {}))",
                numeral(least),
                numeral(most)
            );
            rows.push(move |values| (least..=most).contains(&value(values)) == is_inside);
        }
        let mut all = (0..7_i64.pow(4)).map(|it| [1, 7, 49, 343].map(|step| it / step % 7 - 3));
        let has_model = all.any(|values| rows.iter().all(|it| it(values)));
        let bounds = String::from_iter("abcd".chars().map(|it| format!("(<= (- 3) {it} 3)")));
        let answer = verdict("abcd", &format!("{bounds} {text}")).answer();
        assert_eq!(
            answer,
            if has_model {
                Answer::Sat
            } else {
                Answer::Unsat
            },
            "{text}"
        );
        // The solver checks its own models, so without the bounds only `unsat` can be wrong.
        let answer = verdict("abcd", &text).answer();
        assert!(
            answer == Answer::Sat || answer == Answer::Unsat && !has_model,
            "{text}"
        );
        satisfiable += usize::from(has_model);
    }
    assert!((150..400).contains(&satisfiable), "{satisfiable}");
}

#[test]
fn send_plus_more_is_money() {
    let digits = String::from_iter("sendmory".chars().map(|it| format!("(<= 0 {it} 9)")));
    let number = |word: &str| {
        word.chars()
            .fold("0".into(), |all, it| format!("(+ (* 10 {all}) {it})"))
    };
    let [send, more, money]: [String; 3] = ["send", "more", "money"].map(number);
    let rules = format!(
        "{digits} (distinct s e n d m o r y) (> s 0) (> m 0) (= (+ {send} {more}) {money})"
    );
    let found = verdict("sendmory", &rules);
    assert_eq!(
        String::from_iter(found.model().map(|it| it.1.to_string())),
        "95671082"
    );
    assert_eq!(
        verdict("sendmory", &format!("{rules} (distinct e 5)")).answer(),
        Answer::Unsat
    );
}

#[test]
fn problems_without_bounds_end() {
    for (formulas, expected) in [
        ("(<= 1 (- (* 3 a) (* 3 b)) 2)", Answer::Unsat),
        (
            "(<= (* 2 a) (+ (* 4 b) 1)) (>= (* 2 a) (+ (* 4 b) 1))",
            Answer::Unsat,
        ),
        (
            "(<= (+ a b) (* 2 c)) (<= (* 2 c) (+ a b)) (= (- a b) (+ (* 2 d) 1))",
            Answer::Unsat,
        ),
        (
            "(<= (* 3 a) (+ b c)) (<= b (+ (* 3 d) 1)) (<= (+ c (* 3 d) 1) (* 3 a)) (= (mod b 3) 0)",
            Answer::Unsat,
        ),
        (
            "(<= 27 (+ (* 11 a) (* 13 b)) 45) (<= (- 10) (- (* 7 a) (* 9 b)) 4)",
            Answer::Unsat,
        ),
        (
            "(= (- (* 1000003 a) (* 999983 b)) 7) (> a 123456789)",
            Answer::Sat,
        ),
        (
            "(= (mod a 4294967296) 7) (= (- a (* 1000003 (div a 1000003))) 5) (< a 0)",
            Answer::Sat,
        ),
        (
            "(distinct (mod a 299993) (- a (* 299993 (div a 299993))))",
            Answer::Unsat,
        ),
    ] {
        assert_eq!(verdict("abcd", formulas).answer(), expected, "{formulas}");
    }
}

#[test]
fn many_truths_can_be_counted() {
    let names = Vec::from_iter((0..60).map(|it| format!("p{it}")));
    let declarations =
        String::from_iter(names.iter().map(|it| format!("(declare-const {it} Bool)")));
    let all = names.join(" ");
    for (least, expected) in [(20, Answer::Sat), (21, Answer::Unsat)] {
        let script = format!(
            "{declarations} (assert ((_ at-most 20) {all})) (assert ((_ at-least {least}) {all}))"
        );
        assert_eq!(solve(&script, &Budget::new()).unwrap().answer(), expected);
    }
}
