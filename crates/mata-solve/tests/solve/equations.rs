//! Equations and positions.

use fastrand::Rng;
use mata_solve::{Answer, Value};

use crate::brute_force::{by_layouts, check_all, check_solutions, holds, words};
use crate::oracle::Term;
use crate::{seeds, verdict};

by_layouts! {
    the_rule_of_substr: r#"(= y (str.substr x n 2))
        (= y (str.substr x 1 n))
        (= (str.len (str.substr x n (- (str.len x) 1))) 2)
        (= (str.substr (str.substr x n 3) 1 n) "b")
        (= y (str.substr "abba" n 2))
        (= y (str.substr x 0 (+ (str.len x) 1)))"#;
    the_rule_of_at: r#"(= (str.at x n) (str.at y 1))
        (= (str.++ (str.at x 2) (str.at x 0)) "ab")"#;
    the_rule_of_indexof: r#"(= n (str.indexof x y 0))
        (= (str.indexof x y n) 1)
        (= n (str.indexof x "ab" 1))
        (< (str.indexof x "" n) (str.indexof x "a" n))
        (= n (str.indexof "abab" x 1))"#;
    the_rule_of_replace: r#"(= (str.replace x y "b") "ab")
        (= (str.replace x "a" y) (str.++ y "b"))
        (= y (str.replace x "ab" ""))
        (= (str.replace "aba" x y) "ba")
        (= (str.replace x y y) "ab")"#;
    the_rules_of_affixes: r#"(str.prefixof y x)
        (str.suffixof y x)
        (str.prefixof (str.at x n) (str.substr y n 2))
        (and (str.suffixof y "bab") (str.prefixof x (str.++ y "a")))"#;
    the_rules_of_codes: r#"(= (str.to_code x) (+ n 96))
        (< (str.to_code (str.at x n)) (str.to_code y))
        (= x (str.from_code (+ n 96)))
        (= x (str.from_code n))"#;
    the_rules_of_order: r#"(str.< x y)
        (str.<= x y)
        (str.< (str.++ y "a") x "bb")"#;
    the_rule_that_names_choices:
        r#"(= y (str.++ (ite (< n 1) x "") (ite (< n 2) "a" "") (ite (= x "a") "" "b") (ite (< n 3) "" x) (ite (< n 0) "a" "")))"#;
    lemmas_on_two_words: r#"(= (str.++ x "ab") (str.++ "a" y x))
        (= (str.++ x "a" y) (str.++ y "b" x))
        (and (str.prefixof "a" x) (= (str.++ x y) (str.++ y "b" (str.substr x 1 n))))
        (and (str.suffixof "a" y) (= (str.++ y x) (str.++ (str.substr x 0 n) "b" y)))
        (= (str.++ x x) (str.++ y "abab" y))"#;
    lemmas_on_forbidden_letters:
        r#"(and (not (str.contains x "a")) (str.contains (str.++ x "a") (str.++ y y)))
        (and (= x (str.++ y "b")) (not (str.contains (str.substr x n 2) "b")))"#;
    lemmas_on_forbidden_words:
        r#"(and (= x (str.++ y (str.at y n))) (not (str.contains x "ab")) (not (str.suffixof "ba" x)))
        (and (str.prefixof y x) (not (str.prefixof "ab" x)) (distinct x "ba"))"#;
    lemmas_on_codes:
        r#"(and (= (str.at x 0) (str.at y 0)) (<= (str.to_code (str.at x 0)) (str.to_code (str.at y 1))))
        (and (distinct (str.at x 0) (str.at x 1)) (= (- (str.to_code (str.at x 0)) (str.to_code (str.at x 1))) n))"#;
    lemmas_on_windows_of_regexes:
        r#"(and (str.in_re x (re.* (str.to_re "ab"))) (str.contains (str.++ y "b") (str.substr x n 2)))
        (and (= x (str.++ y "a" y)) (str.in_re x (re.++ (re.* (str.to_re "b")) re.allchar (re.opt (str.to_re "b")))))
        (and (str.prefixof "b" x) (distinct x y) (str.in_re (str.++ y x) (re.++ re.all (str.to_re "a") re.allchar)))
        (and (str.suffixof "b" x) (distinct x y) (str.in_re (str.++ x y) (re.++ re.allchar (str.to_re "a") re.all)))
        (and (str.in_re (str.substr x n 3) (re.++ re.all (str.to_re "a") re.allchar)) (str.suffixof y x))"#;
    lemmas_on_periods: r#"(and (str.in_re x (re.* (str.to_re "ab"))) (str.contains x (str.++ y y)))
        (and (str.in_re (str.++ y x) (re.++ (str.to_re "b") (re.* (re.++ (str.to_re "a") re.allchar)))) (= (str.at x n) "b"))
        (and (str.in_re (str.++ x y) (re.++ (re.* (re.++ re.allchar (str.to_re "a"))) (str.to_re "b"))) (= (str.at x n) "b"))
        (and (str.in_re (str.++ x y) (re.++ (re.opt (str.to_re "b")) (re.* (str.to_re "ab")))) (distinct (str.at x n) (str.at y 0)))
        (and (str.in_re (str.++ x y x) (re.* (re.++ re.allchar re.allchar (str.to_re "a")))) (str.contains x "b") (distinct x y))"#;
    lemmas_on_mismatches: r#"(distinct (str.++ x y) (str.++ y x))
        (and (= (str.++ x "a") (str.++ y y "a")) (distinct x (str.++ y y)))"#;
    lemmas_on_instances_of_contains: r#"(str.contains x y)
        (str.contains (str.++ "a" x "b") (str.++ y y))
        (str.contains (str.++ y x) (str.at x n))
        (and (str.contains "abba" x) (distinct x y))"#;
    lemmas_on_layouts_without_letters:
        r#"(and (= (str.len y) 1) (distinct (str.at x 0) y) (distinct (str.at x 1) y) (distinct (str.at x 0) (str.at x n)))"#;
    lemmas_on_replacements: r#"(distinct y (str.replace_all x "ab" "b"))
        (= (str.len (str.replace_all x "a" "")) n)
        (distinct (str.replace_all x "a" "bb") (str.++ y y))
        (distinct y (str.replace_re x (re.++ (str.to_re "a") re.all (str.to_re "a")) "b"))
        (distinct y (str.replace_re_all x (re.union (str.to_re "aba") (re.* (str.to_re "b"))) ""))
        (distinct y (str.replace_re x (re.* (str.to_re "a")) "b"))"#;
}

#[test]
fn lemmas_of_stabilization() {
    let formulas = r#"(and (= (str.++ x "a") (str.++ y (str.replace_all y "a" "ba"))) (= (str.len x) n))
        (and (= (str.replace_all (str.substr x n 2) "b" "") y) (str.contains x y))
        (and (str.in_re (str.++ x y) (re.* (str.to_re "ab"))) (= (str.len x) (+ (str.len y) n)))"#;
    assert!(check_all(formulas, "stabilizations") > 0);
}

#[test]
fn positions_with_constant_arguments_need_no_layout() {
    let formulas = r#"(= (str.at x 1) "b")
        (= (str.substr x 1 2) "")
        (str.contains (str.substr x 1 3) "ab")
        (str.in_re (str.substr x 0 3) (re.* (re.++ re.allchar (str.to_re "b"))))
        (= (str.at (str.substr x 1 2) 1) "a")
        (= (str.len (str.substr x 2 5)) 1)
        (str.< (str.substr x 1 2) "ab")
        (= (str.indexof x "ab" 1) 2)
        (= (str.indexof x "a" 0) -1)
        (< (str.indexof x "" 2) 2)
        (>= (* 2 (str.indexof (str.substr x 1 9) "b" 0)) 1)
        (= (str.to_code (str.at x 2)) 98)
        (< (str.to_code x) 98)
        (= (str.to_code x) -1)"#;
    assert_eq!(check_all(formulas, "layouts"), 0);
}

#[test]
fn the_rule_of_constant_ends() {
    let regexes = [
        r#"(re.* (str.to_re "ab"))"#,
        r#"(re.++ (str.to_re "ab") re.all (str.to_re "ba"))"#,
        r#"(re.comp (re.++ re.all (str.to_re "bb") re.all))"#,
        r#"(re.inter (re.+ (re.++ re.allchar (re.opt (str.to_re "a")))) (re.++ (re.* (str.to_re "a")) (str.to_re "b") re.all))"#,
    ];
    for text in [
        r#""a" x"#,
        r#"x "ba""#,
        r#""ab" (str.++ "a" x "b") "a""#,
        r#"(str.++ "a" x) x "b""#,
    ] {
        let formulas = regexes.map(|it| format!("(str.in_re (str.++ {text}) {it})"));
        assert_eq!(check_all(&formulas.join("\n"), "layouts"), 0);
    }
}

/// A term of a grammar in which capitals stand for a Formula, a Text, an Integer and a Regex.
fn random_term(kind: char, depth: usize, rng: &mut Rng) -> String {
    let (leaves, branches) = match kind {
        'F' => (
            "(= T T)",
            "(= T T)|(= T T)|(str.prefixof T T)|(str.suffixof T T)|(str.contains T T)|(str.< T T)|(= I I)|(< I I)\
             |(not F)|(not F)|(not F)|(or F F)|(str.in_re T R)|(str.in_re T R)",
        ),
        'T' => (
            r#"x|x|x|y|y|y|""|"a"|"b"|"ab""#,
            "x|y|(str.++ T T)|(str.++ T T)|(str.++ T T T)|(str.at T I)|(str.substr T I I)|(str.replace T T T)\
             |(ite F T T)|(str.from_code (+ 96 I))|(str.replace_all T \"a\" \"ba\")",
        ),
        'I' => (
            "n|n|0|1|2",
            "n|1|(str.len T)|(- I I)|(str.indexof T T I)|(- (str.to_code T) 96)",
        ),
        'R' => (
            r#"(str.to_re "a")|(str.to_re "ba")|re.allchar|re.all"#,
            "(re.++ R R)|(re.++ R R)|(re.union R R)|(re.* R)|(re.* R)|(re.comp R)",
        ),
        other => return other.into(),
    };
    let shapes = Vec::from_iter(if depth == 0 { leaves } else { branches }.split('|'));
    let shape = shapes[rng.usize(..shapes.len())];
    shape
        .chars()
        .map(|it| random_term(it, depth.saturating_sub(1), rng))
        .collect()
}

fn random_formula(seed: u64) -> String {
    let rng = &mut Rng::with_seed(seed);
    let parts = Vec::from_iter((0..2 + seed % 3).map(|_| random_term('F', rng.usize(2..4), rng)));
    format!("(and {})", parts.join(" "))
}

#[test]
fn random_formulas_have_the_short_solutions_of_brute_force() {
    seeds(150).for_each(|seed| drop(check_solutions(&random_formula(seed))));
}

#[test]
fn random_formulas_with_a_short_solution_are_solved() {
    let (mut solved, short) = (0, words("ab", 3));
    for seed in seeds(1000) {
        let formula = random_formula(seed);
        let (term, pairs) = (
            Term::read(&formula),
            short.iter().flat_map(|x| short.iter().map(move |y| (x, y))),
        );
        if pairs
            .flat_map(|(x, y)| (-1..3).map(|n| (x.clone(), y.clone(), n)))
            .any(|it| holds(&term, &it))
        {
            assert_eq!(verdict(&formula).answer(), Answer::Sat, "{formula}");
            solved += 1;
        }
    }
    assert!(solved > 200, "{solved}");
}

#[test]
fn what_holds_for_all_lengths_is_proved() {
    for formulas in [
        "(= (str.++ x y) (str.++ x z)) (distinct y z)",
        "(str.contains x y) (str.contains y z) (not (str.contains x z))",
        "(str.< x y) (str.< y z) (str.<= z x)",
        "(str.prefixof x y) (str.prefixof y x) (distinct x y)",
        "(distinct x (str.++ (str.substr x 0 n) (str.substr x n (str.len x)))) (>= n 0)",
        r#"(> (str.len (str.replace_all x "_" "")) (str.len x))"#,
        r#"(str.in_re x (re.+ (str.to_re "ab"))) (str.in_re y (re.+ (str.to_re "ba"))) (= (str.++ x z) (str.++ y z))"#,
        r#"(str.in_re x (re.++ (re.+ (re.range "a" "z")) (str.to_re "@") (re.+ (re.range "a" "z"))))
           (str.contains (str.substr x (+ (str.indexof x "@" 0) 1) (str.len x)) "@")"#,
    ] {
        assert_eq!(verdict(formulas).answer(), Answer::Unsat, "{formulas}");
    }
}

#[test]
fn long_words_and_many_words_are_laid_out() {
    let mut rng = Rng::with_seed(1);
    let mut word = |length| String::from_iter((0..length).map(|_| rng.lowercase()));
    let long = word(20_000);
    let halves = verdict(&format!(
        r#"(= (str.++ x y) "{long}") (= (str.len x) (str.len y))"#
    ));
    assert_eq!(
        halves.value("y").and_then(Value::to_text).as_deref(),
        Some(&long[10_000..])
    );
    let forbidden = Vec::from_iter((0..300).map(|_| word(6)));
    let avoids = String::from_iter(
        forbidden
            .iter()
            .map(|it| format!(r#"(not (str.contains x "{it}"))"#)),
    );
    for (middle, answer) in [("select", Answer::Sat), (&forbidden[200], Answer::Unsat)] {
        let found = verdict(&format!(
            r#"{avoids} (= x (str.++ y "{middle}" z)) (> (str.len y) (str.len z))"#
        ));
        assert_eq!(found.answer(), answer);
    }
}

#[test]
fn a_search_that_gets_nowhere_ends_with_its_reason() {
    let found =
        verdict(r#"(distinct (str.prefixof x (str.++ "B" x)) (str.suffixof x (str.++ x "B")))"#);
    let reason = found.reason().unwrap();
    assert!(
        reason
            .to_string()
            .contains("neither a solution nor a refutation")
            && !reason.is_limit()
    );
}
