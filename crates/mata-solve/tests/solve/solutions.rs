//! Counting, listing and writing solutions. The seeded tests of each logic check which they are.

use fastrand::Rng;
use mata_core::{Budget, Limit};
use mata_solve::{Solutions, SolutionsError};
use mata_tracks::TrackDfa;

use crate::brute_force::{holds, words};
use crate::random::Maker;
use crate::{listed, seeds};

fn of_smtlib(script: &str) -> Solutions {
    Solutions::of_smtlib(script, &Budget::new()).unwrap()
}

fn count(solutions: &Solutions) -> Option<String> {
    solutions
        .count(&Budget::new())
        .unwrap()
        .map(|it| it.to_string())
}

#[test]
fn counts_need_no_list() {
    let pairs =
        "(declare-const a Int) (declare-const b Int) (assert (<= 1 a b 100000000000000000000))";
    assert_eq!(
        count(&of_smtlib(pairs)).unwrap(),
        format!("5{0}5{0}", "0".repeat(19))
    );
    let subsets = Solutions::of_mona("var2 S; S sub {0,...,99};", &Budget::new()).unwrap();
    assert_eq!(count(&subsets).unwrap(), (1u128 << 100).to_string());
    let flags = String::from_iter((0..100).map(|it| format!("(declare-const p{it} Bool)")));
    assert_eq!(count(&of_smtlib(&flags)), count(&subsets));
    assert_eq!(count(&of_smtlib("(declare-const unused Int)")), None);
}

#[test]
fn a_formula_without_variables_has_one_solution_or_none() {
    for (script, expected) in [("", 1), ("(assert false)", 0)] {
        assert_eq!(count(&of_smtlib(script)), Some(expected.to_string()));
        assert_eq!(listed(&of_smtlib(script)).count(), expected);
    }
}

#[test]
fn a_variable_for_the_length_of_the_string_is_hidden() {
    for program in [
        "var1 n, x; lastpos n; n = 2 & x < n;",
        "var2 S; var1 x; allpos S; max S = 2 & x < 2;",
    ] {
        let solutions = Solutions::of_mona(program, &Budget::new()).unwrap();
        assert_eq!(Vec::from_iter(solutions.variables()), ["x", "$"]);
        let mut found = Vec::from_iter(listed(&solutions).map(|it| format!("{} {}", it[0], it[1])));
        found.sort();
        assert_eq!(found, ["0 {0,1,2}", "1 {0,1,2}"]);
    }
}

#[test]
fn an_endless_list_starts_with_the_smallest() {
    let solutions = of_smtlib("(declare-const n Int) (assert (= (mod n 3) 1))");
    let first = Vec::from_iter(listed(&solutions).take(5).map(|it| it[0].to_string()));
    assert_eq!(first, ["1", "(- 2)", "4", "(- 5)", "7"]);
}

#[test]
fn the_problem_is_that_of_the_last_check_sat() {
    let script = "(declare-const n Int) (assert (<= 0 n 9)) (check-sat) (push) (assert (> n 4))
        (check-sat-assuming ((distinct n 7))) (get-model) (pop) (declare-const x String) (assert false)";
    assert_eq!(count(&of_smtlib(script)).unwrap(), "4");
}

#[test]
fn the_automaton_reads_binary_digits_and_signs() {
    let script = "(declare-const n Int) (declare-const |n<0| Int) (declare-const p Bool) (assert (and p (= n (- 6)) (= |n<0| 1)))";
    let (solutions, budget) = (of_smtlib(script), Budget::new());
    let names = solutions.track_names();
    let word = solutions.automaton().shortest_word().unwrap();
    let spelled =
        Vec::from_iter(word.iter().map(|letter| {
            Vec::from_iter(letter.iter().map(|&it| names.name(it).unwrap())).join(" ")
        }));
    assert_eq!(spelled, ["p n<0' n<0", "n", "n"]);
    assert!(
        solutions
            .automaton()
            .accepts(&[word, vec![vec![]]].concat())
    );
    let text = solutions.automaton().to_mata(names, &budget).unwrap();
    let read = TrackDfa::from_mata(&text, &mut names.clone(), &budget).unwrap();
    assert!(
        read.product(solutions.automaton(), |a, b| a != b, &budget)
            .unwrap()
            .is_empty()
    );
}

#[test]
fn what_has_no_automaton_is_an_error() {
    let error = |script, budget| Solutions::of_smtlib(script, &budget).unwrap_err();
    for (script, term) in [
        ("(declare-const x String) (declare-const y String)", "x"),
        ("(declare-const x String) (declare-const n Int)", "x"),
        (
            r#"(declare-const x String) (assert (= (str.++ x "a") (str.++ "a" x)))"#,
            r#"(= (str.++ x "a") (str.++ "a" x))"#,
        ),
        (
            "(declare-const x String) (assert (< (str.to_int x) (str.len x)))",
            "(< (str.to_int x) (str.len x))",
        ),
        ("(declare-const n Int) (assert (= (* n n) 4))", "(* n n)"),
    ] {
        assert!(
            matches!(error(script, Budget::new()), SolutionsError::Unknown(it) if it.term() == Some(term))
        );
    }
    assert!(
        matches!(error("\n(assert n)", Budget::new()), SolutionsError::Script(it) if it.line() == 2)
    );
    let SolutionsError::Unknown(reason) = error(
        "(declare-const n Int) (assert (= (mod n 1001) 0))",
        Budget::new().with_max_states(100),
    ) else {
        panic!("the script is right");
    };
    assert_eq!(reason.limit_error().unwrap().limit(), Limit::States(100));
}

#[test]
fn the_solutions_for_a_string_are_those_of_trying_all_short_words() {
    let (short, mut counts) = (words("abc", 3), [0; 2]);
    for seed in seeds(600) {
        let mut maker = Maker {
            rng: Rng::with_seed(seed),
            variables: &["x"],
        };
        let formula = maker.formula(3);
        let script =
            format!(r#"(declare-const x String) (define-fun p () Bool false) (assert {formula})"#);
        let expected = Vec::from_iter(
            short
                .iter()
                .filter(|&it| holds(&formula, &(it.clone(), String::new(), 0)))
                .cloned(),
        );
        let all = of_smtlib(&script);
        let accepts = |word: &&String| {
            mata_algos::accepts(
                all.language().unwrap(),
                &Vec::from_iter(word.chars().map(Into::into)),
            )
        };
        assert!(short.iter().filter(accepts).eq(&expected), "{formula}");
        let few = of_smtlib(&format!(
            r#"{script} (assert (str.in_re x ((_ re.loop 0 3) (re.range "a" "c"))))"#
        ));
        assert!(
            listed(&few)
                .map(|it| it[0].to_text().unwrap())
                .eq(expected.iter().cloned()),
            "{formula}"
        );
        assert_eq!(count(&few).unwrap(), expected.len().to_string());
        assert_eq!(few.automaton().is_empty(), expected.is_empty());
        counts[usize::from(expected.is_empty() || expected.len() == short.len())] += 1;
    }
    assert!(counts[0] > 150, "{counts:?}");
}

#[test]
fn a_string_has_all_characters_of_the_standard() {
    let of = |formulas: &str| of_smtlib(&format!("(declare-const x String) {formulas}"));
    assert_eq!(count(&of("")), None);
    for (formulas, expected) in [
        ("(assert (= (str.len x) 2))", 0x30000_u64 * 0x30000),
        (
            r#"(assert (str.in_re x (re.range "\u{d7ff}" "\u{e000}")))"#,
            0x802,
        ),
        ("(assert (> (str.to_code x) 196605))", 2),
        (r#"(assert (= x "a"))"#, 1),
        (
            "(assert (and (< 5 (str.to_int x) 300) (< (str.len x) 4)))",
            4 + 94 + 294,
        ),
        (
            r#"(assert (str.in_re x ((_ re.loop 0 9) (str.to_re "a")))) (assert (= (mod (* 2 (str.len x)) 3) 1))"#,
            3,
        ),
        (
            r#"(assert (exists ((w String)) (= (str.++ w x) "abc")))"#,
            4,
        ),
        // Constants that equations define add no solutions.
        (
            r#"(declare-const y String) (declare-const n Int) (assert (= y (str.++ x x) "abab")) (assert (= n (str.len y)))"#,
            1,
        ),
    ] {
        assert_eq!(
            count(&of(formulas)),
            Some(expected.to_string()),
            "{formulas}"
        );
    }
}

#[test]
fn the_automaton_of_a_string_is_written_over_characters() {
    let script = r#"(declare-const x String) (assert (str.in_re x (re.union (re.range "\u{d7ff}" "\u{e001}") (str.to_re "\u{d800}a") (str.to_re "\u{2ffff}"))))"#;
    let (solutions, budget) = (of_smtlib(script), Budget::new());
    assert_eq!(
        (
            Vec::from_iter(solutions.variables()),
            solutions.num_states()
        ),
        (vec!["x"], 3)
    );
    let text = solutions.to_mata(&budget).unwrap();
    assert!(
        text.contains(r"q0 [\u{d7ff}-\u{e001}\u{2ffff}] q1"),
        "{text}"
    );
    assert!(solutions.to_dot(&budget).unwrap().starts_with("digraph"));
}
