//! Equations in which variables repeat, and negated predicates between them.

use std::collections::BTreeSet;

use fastrand::Rng;
use mata_core::Budget;
use mata_solve::{Answer, Response, Solver, Value};

use crate::brute_force::{holds, words};
use crate::oracle::Term;
use crate::{DECLARATIONS, seeds, verdict};

fn random_side(rng: &mut Rng) -> String {
    let items = ["x", "x", "y", "y", r#""a""#, r#""b""#, r#""ab""#];
    let side = Vec::from_iter((0..rng.usize(2..6)).map(|_| items[rng.usize(..items.len())]));
    format!("(str.++ {})", side.join(" "))
}

pub(crate) fn answer(solver: &mut Solver, formula: &str) -> Answer {
    let script = format!("(push) (assert {formula}) (check-sat) (pop)");
    let budget = Budget::new();
    let responses = Vec::from_iter(solver.run(script.as_bytes(), &budget));
    match &responses[..] {
        [Response::Verdict(verdict)] => verdict.answer(),
        _ => panic!("{script}"),
    }
}

/// The lemmas of a search for long solutions stay. None of them may rule out the lengths of a short one.
#[test]
fn lemmas_keep_the_lengths_of_all_short_solutions() {
    let (short, mut transformations) = (words("ab", 4), 0);
    for seed in seeds(250) {
        let rng = &mut Rng::with_seed(seed);
        let (left, right) = (random_side(rng), random_side(rng));
        let formula = match seed % 5 {
            0 => format!("(str.prefixof {left} {right})"),
            1 => format!(r#"(and (= {left} {right}) (not (str.contains y "a")))"#),
            2 => format!(
                r#"(and (= {left} (str.replace_all {right} "a" "ba")) (str.in_re y (re.* (str.to_re "b"))))"#
            ),
            _ => format!("(= {left} {right})"),
        };
        let (term, mut lengths) = (Term::read(&formula), BTreeSet::new());
        for (x, y) in short.iter().flat_map(|x| short.iter().map(move |y| (x, y))) {
            lengths.extend(holds(&term, &(x.clone(), y.clone(), 0)).then_some((x.len(), y.len())));
        }
        let mut solver = Solver::new();
        let script = format!("{DECLARATIONS} (assert {formula})");
        assert_eq!(solver.run(script.as_bytes(), &Budget::new()).count(), 0);
        let long = if seed % 5 == 2 { 3 } else { 300 };
        for (x, y) in [(long, 0), (long + 1, 0), (long, 1), (1, long)] {
            answer(
                &mut solver,
                &format!("(and (= (str.len x) {x}) (<= {y} (str.len y) {}))", y + 20),
            );
        }
        for x in 0..=4 {
            for y in 0..=4 {
                let found = answer(
                    &mut solver,
                    &format!("(and (= (str.len x) {x}) (= (str.len y) {y}))"),
                );
                // Other letters help only where something is negated.
                if lengths.contains(&(x, y)) || seed % 5 > 2 {
                    assert_eq!(
                        found == Answer::Sat,
                        lengths.contains(&(x, y)),
                        "{formula} {x} {y}"
                    );
                }
            }
        }
        transformations += solver
            .statistics()
            .counts()
            .find(|it| it.0 == "transformations")
            .unwrap()
            .1;
    }
    assert!(transformations > 100, "{transformations}");
}

#[test]
fn equations_without_a_solution_of_any_length_are_refuted() {
    for formulas in [
        r#"(= (str.++ x "aabb") (str.++ "abab" x))"#,
        r#"(= (str.++ x "abcd" y z) (str.++ y "dcab" x "e" z z))"#,
        r#"(str.prefixof (str.++ x "a") (str.++ "b" x))"#,
        // These have solutions, but not of such lengths.
        r#"(= (str.++ x "ab") (str.++ "ab" x)) (= (str.len x) (+ (* 2 n) 1))"#,
        r#"(= (str.++ x "abc") (str.++ "cab" x)) (= (str.++ y "abc") (str.++ "abc" y)) (= (str.len x) (str.len y))"#,
        // These need the counts of letters.
        r#"(= (str.++ x x "b" x) (str.++ x "a" x x))"#,
        r#"(= (str.++ x "a" y x) (str.++ y x z x)) (str.in_re z (re.* (re.range "b" "z")))"#,
        r#"(= (str.++ x "a" y y) (str.++ y z y)) (= (str.++ z y y) (str.++ y "b" x y))"#,
    ] {
        assert_eq!(verdict(formulas).answer(), Answer::Unsat, "{formulas}");
    }
}

#[test]
fn cycles_give_long_solutions() {
    for formulas in [
        r#"(= (str.++ x "abdc" y) (str.++ y "dcba" x))"#,
        r#"(= (str.++ x "abc" z) (str.++ "cab" x z)) (= (mod (str.len x) 7) 2)"#,
        r#"(= (str.++ x "ab" y z "c") (str.++ y "ba" x "c" z)) (> (str.len z) (str.len x))"#,
    ] {
        let found = verdict(&format!("{formulas} (> (str.len x) 20000)"));
        assert!(found.value("x").and_then(Value::to_text).unwrap().len() > 20_000);
    }
}

#[test]
fn powers_of_one_word_commute() {
    for word in ["a", "ab", "aab", "abcab"] {
        let powers =
            ["x", "y", "z"].map(|it| format!(r#"(str.in_re {it} (re.* (str.to_re "{word}")))"#));
        for predicate in [
            "(= (str.++ x y z x) (str.++ z x x y))",
            "(str.prefixof (str.++ y x) (str.++ x z y))",
            "(str.suffixof (str.++ y x) (str.++ x z y))",
            "(str.contains (str.++ x y z y) (str.++ z y x))",
        ] {
            let formulas = format!("(not {predicate}) {}", powers.join(" "));
            assert_eq!(verdict(&formulas).answer(), Answer::Unsat, "{formulas}");
            let with_other =
                formulas.replace(&powers[1], r#"(str.in_re y (re.* (str.to_re "ba")))"#);
            assert_eq!(verdict(&with_other).answer(), Answer::Sat, "{with_other}");
        }
    }
}
