//! All short solutions of a formula, against trying all short words.
//!
//! The evaluator would catch a wrong model, but a wrong rule or lemma only loses solutions. So these checks
//! list *all* short solutions in one session, in which every lemma stays, and none may be missing.

use std::collections::BTreeSet;

use mata_core::Budget;
use mata_solve::{Answer, Response, Solver, Value};

use crate::DECLARATIONS;
use crate::oracle::{Term, World};

type Solution = (String, String, i64);

pub(crate) fn words(letters: &str, longest: usize) -> Vec<String> {
    let (mut all, mut at) = (vec![String::new()], 0);
    while all[at].len() < longest {
        all.extend(Vec::from_iter(
            letters.chars().map(|it| format!("{}{it}", all[at])),
        ));
        at += 1;
    }
    all
}

pub(crate) fn holds(formula: &Term, (x, y, n): &Solution) -> bool {
    World {
        x,
        y,
        p: false,
        n: *n,
        z: formula,
    }
    .holds(formula)
}

/// Holds the solutions of `formula` to brute force, and returns the solver that listed them.
pub(crate) fn check_solutions(formula: &str) -> Solver {
    let has = |name| formula.split(['(', ')', ' ']).any(|it| it == name);
    // The character before the digits is none.
    let (letters, greatest) = if formula.contains("_int ") {
        ("/01", 11)
    } else {
        ("ab", 3)
    };
    let longest_x = 6 - letters.len() - usize::from(has("y"));
    let longest_y = if has("y") { 2 } else { 0 };
    let numbers = if has("n") { -1..=greatest } else { 0..=0 };
    let (term, mut expected) = (Term::read(formula), BTreeSet::new());
    for x in words(letters, longest_x) {
        for y in words(letters, longest_y) {
            expected.extend(
                numbers
                    .clone()
                    .map(|n| (x.clone(), y.clone(), n))
                    .filter(|it| holds(&term, it)),
            );
        }
    }
    let short = |name, most| {
        let (first, last) = (&letters[..1], &letters[letters.len() - 1..]);
        format!(
            r#"(assert (str.in_re {name} ((_ re.loop 0 {most}) (re.range "{first}" "{last}"))))"#
        )
    };
    let mut script = format!(
        "{DECLARATIONS} (assert {formula}) {} {} (assert (<= {} n {}))",
        short("x", longest_x),
        short("y", longest_y),
        numbers.start(),
        numbers.end(),
    );
    let (mut solver, mut found) = (Solver::new(), BTreeSet::new());
    loop {
        script += "(check-sat)";
        let Some(Response::Verdict(verdict)) = solver.run(script.as_bytes(), &Budget::new()).last()
        else {
            panic!("{script}");
        };
        if verdict.answer() != Answer::Sat {
            assert_eq!(
                (verdict.answer(), found),
                (Answer::Unsat, expected),
                "{formula}: {verdict:?}"
            );
            return solver;
        }
        let [x, y] = ["x", "y"].map(|it| verdict.value(it).and_then(Value::to_text).unwrap());
        let Some(Value::Int(n)) = verdict.value("n") else {
            panic!("{verdict:?}");
        };
        script = format!(r#"(assert (not (and (= x "{x}") (= y "{y}") (= n {n}))))"#);
        assert!(found.insert((x, y, n.to_i64().unwrap())), "{formula}");
    }
}

/// Checks each of the `formulas` and its negation, and returns how many `steps` of that name were taken.
pub(crate) fn check_all(formulas: &str, steps: &str) -> u64 {
    let both = formulas
        .lines()
        .map(str::trim)
        .flat_map(|it| [it.into(), format!("(not {it})")]);
    let taken = |solver: Solver| {
        solver
            .statistics()
            .counts()
            .find(|it| it.0 == steps)
            .unwrap()
            .1
    };
    both.map(|it| taken(check_solutions(&it))).sum()
}

/// Tests whose formulas need layouts.
macro_rules! by_layouts {
    ($($name:ident: $formulas:literal;)*) => {$(
        #[test]
        fn $name() {
            assert!(crate::brute_force::check_all($formulas, "layouts") > 0);
        }
    )*};
}

pub(crate) use by_layouts;
