//! `str.to_int` and `str.from_int`.

use fastrand::Rng;
use mata_solve::{Answer, Value};

use crate::brute_force::{by_layouts, check_all};
use crate::{seeds, verdict};

by_layouts! {
    the_rule_of_to_int: r#"(= n (str.to_int x))
        (< (str.to_int x) (str.to_int y))
        (= (str.to_int (str.++ x "1")) (+ (* 10 n) 1))
        (= (str.to_int (str.at x n)) (str.len x))
        (= (mod (str.to_int x) 3) 2)"#;
    the_rule_of_from_int: r#"(= x (str.from_int n))
        (= (str.len (str.from_int (* n 11))) (str.len x))
        (= (str.to_int (str.from_int (- n 3))) (- (str.len x) 2))
        (str.contains (str.from_int (* n 101)) x)"#;
    lemmas_on_lengths_of_numerals: r#"(= (str.len (str.from_int (- (* n 100) (str.len x)))) 3)
        (> (* 4 (str.len (str.from_int (+ n 98)))) (+ n 7))
        (= (str.len (str.from_int (+ n 995))) (+ (str.len x) 2))"#;
    lemmas_on_digits: r#"(str.suffixof x (str.from_int (* n 10101)))
        (str.prefixof (str.from_int n) (str.from_int (+ 101000 (str.to_int x))))
        (str.in_re (str.from_int (+ (* n 10000) (str.to_int x))) (re.* (re.union (str.to_re "10") (str.to_re "0"))))"#;
    lemmas_on_pairs_of_numerals:
        r#"(= (str.from_int (+ n 1000000)) (str.from_int (+ (str.to_int x) 1000000)))
        (= (str.from_int (* (- n 2) 100000)) (str.from_int (* (str.to_int x) 100000)))"#;
}

#[test]
fn a_comparison_with_a_constant_needs_no_layout() {
    let formulas = r#"(= (str.to_int x) 10)
        (= (str.to_int x) 0)
        (= (str.to_int x) -1)
        (< (str.to_int x) -1)
        (> (str.to_int x) 0)
        (<= (* 2 (str.to_int x)) 201)
        (< (str.to_int (str.substr x 1 2)) 11)
        (and (> (str.to_int (str.++ x y)) 9) (< (str.len x) (str.len y)))"#;
    assert_eq!(check_all(formulas, "layouts"), 0);
}

#[test]
fn bounds_of_any_size_are_exact() {
    for seed in seeds(200) {
        let mut rng = Rng::with_seed(seed);
        let bound = rng.u128(..) >> rng.u32(1..128);
        let number = bound.saturating_add_signed(rng.i128(-1..2) << (7 * rng.u32(0..4)));
        let padding = "0".repeat(rng.usize(..3));
        // Not an equation, which would define `x`.
        let is_it = format!(r#"(str.in_re x (str.to_re "{padding}{number}"))"#);
        for excess in [bound.to_string(), format!("(+ n {bound})")] {
            let found = verdict(&format!("{is_it} (> (str.to_int x) {excess}) (<= 0 n 0)"));
            assert_eq!(
                found.answer() == Answer::Sat,
                number > bound,
                "{number} {bound}"
            );
            assert_ne!(found.answer(), Answer::Unknown);
        }
    }
}

#[test]
fn numbers_have_any_length() {
    let found = verdict(r#"(= x (str.from_int n)) (= (str.len x) 500) (= (mod n 7) 3)"#);
    assert_eq!(
        found.value("x").and_then(Value::to_text).unwrap().len(),
        500
    );
    let padded = verdict("(= (str.to_int x) (+ n 5)) (> n 7) (> (str.len x) (* 40000 n))");
    assert!(padded.value("x").and_then(Value::to_text).unwrap().len() > 320_000);
}

#[test]
fn what_holds_for_all_numbers_is_proved() {
    for formulas in [
        "(>= n 0) (distinct n (str.to_int (str.from_int n)))",
        "(>= n 0) (= (str.from_int n) (str.from_int (+ n 1)))",
        "(> (str.len (str.from_int n)) (+ n 1)) (>= n 0)",
        r#"(distinct (str.to_int (str.++ "0" x)) (str.to_int x)) (distinct x "")"#,
        r#"(str.in_re x (re.++ (re.range "1" "9") (re.* (re.range "0" "9")))) (distinct x (str.from_int (str.to_int x)))"#,
        r#"(str.suffixof "4" x) (= (str.to_int x) (+ (* 2 n) 1)) (>= n 0)"#,
        r#"(str.contains (str.from_int n) "-")"#,
    ] {
        assert_eq!(verdict(formulas).answer(), Answer::Unsat, "{formulas}");
    }
}
