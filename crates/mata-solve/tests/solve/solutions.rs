//! Counting, listing and writing solutions. The seeded tests of each logic check which they are.

use mata_core::{Budget, Limit};
use mata_solve::{Solutions, SolutionsError};
use mata_tracks::TrackDfa;

use crate::listed;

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
        ("(declare-const x String)", "x"),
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
