//! Replacements with variables in any argument, and their lengths.

use std::collections::BTreeSet;

use fastrand::Rng;
use mata_core::Budget;
use mata_solve::{Answer, Solver, Value};

use crate::brute_force::{by_layouts, holds, words};
use crate::oracle::Term;
use crate::repeats::answer;
use crate::{DECLARATIONS, seeds, verdict};

by_layouts! {
    a_pattern_may_have_variables: r#"(= (str.replace_all x y "b") "bb")
        (= (str.replace_all x y "") y)
        (= (str.replace_all "abab" x y) (str.++ y y))
        (= (str.len (str.replace_all x (str.++ y "a") "ab")) n)
        (= (str.replace_all x (str.at x 1) y) x)
        (str.contains (str.replace_all (str.++ x "a") x y) "ba")"#;
    a_replacement_may_have_variables: r#"(= (str.replace_all x "a" y) (str.++ y y))
        (= (str.len (str.replace_all x "ab" y)) n)
        (< (str.len (str.replace_all x "a" y)) (str.len x))
        (= (str.replace_re x (re.+ (str.to_re "a")) y) (str.++ x y))
        (= (str.replace_re x (re.* (str.to_re "a")) y) (str.++ x y))
        (= (str.len (str.replace_re_all x (re.++ (str.to_re "a") re.all (str.to_re "b")) y)) n)
        (= (str.replace_re_all "abaa" (re.* (str.to_re "a")) y) x)
        (= (str.replace_all x y x) (str.++ x y))"#;
}

/// The lemmas of a search for long solutions stay, and the lengths of the short ones have to be as before.
#[test]
fn lemmas_keep_the_lengths_of_all_short_solutions() {
    let (short, mut stabilizations) = (words("ab", 4), 0);
    for seed in seeds(60) {
        let rng = &mut Rng::with_seed(seed);
        let mut text =
            String::from(["x", "x", r#"(str.++ x "a" y)"#, "(str.++ y x)"][rng.usize(..4)]);
        for _ in 0..rng.usize(1..3) {
            let (old, new) = (&short[rng.usize(1..7)], &short[rng.usize(..15)]);
            text = match rng.u8(..4) {
                0 => format!(
                    r#"(str.replace_re_all {text} (re.++ (str.to_re "{old}") (re.* (str.to_re "a")) (str.to_re "b")) "{new}")"#
                ),
                _ => format!(r#"(str.replace_all {text} "{old}" "{new}")"#),
            };
        }
        let some = |rng: &mut Rng| {
            format!(
                r#"(re.* (re.union (str.to_re "{}") (str.to_re "{}")))"#,
                short[rng.usize(1..7)],
                short[rng.usize(1..15)]
            )
        };
        let formula = format!(
            r#"(and (str.in_re x {}) (str.in_re y (re.opt (str.to_re "b"))))"#,
            some(rng)
        );
        let (is_right, mut solver) = (
            Term::read(&format!("(= (str.len {text}) n)")),
            Solver::new(),
        );
        let (term, mut lengths) = (Term::read(&formula), BTreeSet::new());
        for (x, y) in short.iter().flat_map(|x| [(x, ""), (x, "b")]) {
            let solutions = (0..=8).map(|n| (x.clone(), y.into(), n));
            lengths.extend(
                solutions
                    .filter(|it| holds(&term, it) && holds(&is_right, it))
                    .map(|it| (x.len(), it.2)),
            );
        }
        let script =
            format!("{DECLARATIONS} (assert {formula}) (assert (<= n (str.len {text}) n))");
        assert_eq!(solver.run(script.as_bytes(), &Budget::new()).count(), 0);
        for long in [40, 61] {
            let found = answer(
                &mut solver,
                &format!("(<= {long} (str.len x) (+ n 1) {})", long + 9),
            );
            assert_ne!(found, Answer::Unknown, "{script}");
        }
        for (x, n) in (0..=4).flat_map(|x| (0..=8).map(move |n| (x, n))) {
            let found = answer(
                &mut solver,
                &format!("(and (= (str.len x) {x}) (<= {n} n {n}))"),
            );
            assert_eq!(
                found == Answer::Sat,
                lengths.contains(&(x, n)),
                "{script} {x} {n}"
            );
        }
        stabilizations += solver
            .statistics()
            .counts()
            .find(|it| it.0 == "stabilizations")
            .unwrap()
            .1;
    }
    assert!(stabilizations > 100, "{stabilizations}");
}

#[test]
fn lengths_may_be_in_any_arithmetic() {
    let halves = r#"(= y (str.replace_all x "ab" "c")) (str.in_re x (re.* (re.union (str.to_re "ab") (str.to_re "aab"))))"#;
    let tags = r#"(= y (str.replace_re_all x (re.++ (str.to_re "<") re.all (str.to_re ">")) "")) (str.in_re x (re.* (re.union (str.to_re "<b>") (str.to_re "hi"))))"#;
    for (formulas, lengths) in [
        (halves, "(> (* 3 (str.len y)) (* 2 (str.len x)))"),
        (tags, "(= (str.len y) (+ (* 2 n) 1))"),
        (tags, "(= (- (str.len x) (str.len y)) (+ (* 3 n) 1))"),
    ] {
        assert_eq!(
            verdict(&format!("{formulas} {lengths}")).answer(),
            Answer::Unsat,
            "{lengths}"
        );
    }
    for formulas in [halves, tags] {
        let found = verdict(&format!(
            "{formulas} (= (* 5 (str.len y)) (* 3 (str.len x))) (> (str.len x) 10000)"
        ));
        assert!(found.value("x").and_then(Value::to_text).unwrap().len() > 10_000);
    }
}

#[test]
fn a_long_result_is_no_large_automaton() {
    let found =
        verdict(r#"(= (str.len (str.replace_all x "a" "bb")) 100000) (= (str.len x) 60000)"#);
    assert_eq!(
        found
            .value("x")
            .and_then(Value::to_text)
            .unwrap()
            .matches('a')
            .count(),
        40_000
    );
}

#[test]
fn two_chains_differ_just_if_they_do_on_a_short_word() {
    let (short, subjects, mut counts) = (words("ab", 2), words("abc", 6), [0; 2]);
    for seed in seeds(300) {
        let rng = &mut Rng::with_seed(seed);
        let mut steps = Vec::from_iter((0..3).map(|_| {
            (
                &short[[1, 2, rng.usize(1..7)][rng.usize(..3)]],
                &short[rng.usize(..5)],
            )
        }));
        let chains = [(); 2].map(|()| {
            rng.shuffle(&mut steps);
            steps[..rng.usize(..4)].to_vec()
        });
        let [left, right] = chains.each_ref().map(|chain| {
            chain.iter().fold("x".into(), |text: String, (old, new)| {
                format!(r#"(str.replace_all {text} "{old}" "{new}")"#)
            })
        });
        let banned = ["d", "a", "ab", "bb"][rng.usize(..4)];
        let differs = |word: &String| {
            let [left, right] = chains.each_ref().map(|chain| {
                chain
                    .iter()
                    .fold(word.clone(), |it, (old, new)| it.replace(*old, new))
            });
            left != right && !word.contains(banned)
        };
        let formulas = format!(r#"(distinct {left} {right}) (not (str.contains x "{banned}"))"#);
        let found = verdict(&formulas);
        match found.value("x").and_then(Value::to_text) {
            Some(word) => assert!(differs(&word), "{formulas}"),
            None => assert!(
                found.answer() == Answer::Unsat && !subjects.iter().any(differs),
                "{formulas}"
            ),
        }
        counts[usize::from(found.answer() == Answer::Sat && left != right)] +=
            usize::from(left != right);
    }
    assert!(counts.iter().all(|&it| it > 30), "{counts:?}");
}

#[test]
fn two_characters_of_one_class_can_differ() {
    // One keeps the letter before the `-` and the other that after it. The two are of one class.
    let [first, last] = [
        r#"(re.++ (str.to_re "-") re.allchar)"#,
        r#"(re.++ re.allchar (str.to_re "-"))"#,
    ]
    .map(|it| format!(r#"(str.replace_re x {it} "")"#));
    let shape = r#"(str.in_re x (re.++ (re.range "a" "z") (str.to_re "-") (re.range "a" "z")))"#;
    assert_eq!(
        verdict(&format!("(distinct {first} {last}) {shape}")).answer(),
        Answer::Sat
    );
}
