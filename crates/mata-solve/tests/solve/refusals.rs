//! What a command that is refused does to the answers after it, and what other solvers' clients write.

use mata_core::Budget;
use mata_solve::{Solutions, Solver};

use crate::{DECLARATIONS, output};

/// The last response to the usual declarations, these `commands` and a `check-sat`.
fn answer(commands: &str) -> String {
    let printed = output(format!("{DECLARATIONS} {commands} (check-sat)"));
    printed.lines().last().unwrap().into()
}

/// z3 or cvc5 takes each of these, or a solver with one more theory might.
const VALID_ELSEWHERE: &[&str] = &[
    r#"(assert (= x "é"))"#,
    r#"(assert (= x (str.reverse y)))"#,
    r#"(assert (str.in_re x (re.from_ecma2020 'a(b)')))"#,
    "(assert (= n real.pi))",
    "(assert (= (+ p 1) 3))",
    "(assert (= n p))",
    "(assert (distinct n))",
    "(assert (= (** p 2) 1))",
    "(assert ((_ pbeq 1 0.5 0.5) p q))",
    "(declare-datatype D ((n)))",
    "(define-fun-rec f () Bool (not f))",
    "(define-funs-rec ((f ((a Int)) Bool) (g ((a Int)) Bool)) ((g a) (not (f a))))",
    "(assert (let () false))",
    "(assert (let ((a 1) (a 2)) (= a 1)))",
    "(assert (! false :named p))",
    "(assert (and (! p :named a) (not a)))",
    "(assert (match n ((not false))))",
    "(assert (forall ((c Unicode)) false))",
    "(assert (n 1))",
    "(assert false :weight 2)",
    "(assert-not true)",
    "(declare-const s Heap)",
    "(declare-const n String)",
    "(declare-codatatypes ((S 0)) (((cons (rest S)))))",
    "(define-fun f ((a Int)) Bool (odd a))",
    "(define-fun-rec f ((a Int)) Int (+ 1 (f a)))",
    "(declare-fun f (Int) Int) (declare-fun g (Int) Int) (assert (distinct f g))",
];

#[test]
fn sat_is_unknown_and_unsat_stands_until_the_scope_ends() {
    for command in VALID_ELSEWHERE {
        for (script, expected) in [
            (command.to_string(), "unknown"),
            (format!("{command} (push) (pop)"), "unknown"),
            (format!("{command} (assert (< n n))"), "unsat"),
            (format!("(push) {command} (pop)"), "sat"),
            (format!("{command} (reset-assertions)"), "sat"),
            (format!("{command} (reset)"), "sat"),
        ] {
            assert_eq!(answer(&script), expected, "{script}");
        }
    }
    assert_eq!(
        output("(assert (odd 2)) (check-sat) (get-info :reason-unknown)")
            .lines()
            .last(),
        Some(r#"(:reason-unknown "an earlier assert was left out: unknown function odd")"#)
    );
}

#[test]
fn what_no_solver_takes_or_what_only_asks_changes_nothing() {
    for command in [
        "(assert)",
        "(assert p q)",
        "(assert (not p q))",
        "(assert (and))",
        "(assert n)",
        "(assert (= n (** 2 3 2)))",
        "(assert (= n (** x 2)))",
        "(assert ((_ at-most 1)))",
        "(assert ((_ at-most 1) p n))",
        "(assert ((_ pble 1 1) p q))",
        "(define-fun-rec f ((a Int)) Int x)",
        "(assert (= x 1))",
        "(assert (str.in_re x y))",
        "(define-fun f ((a Int)) Int a) (assert (= (f 1 2) 3))",
        "(define-fun f () Int x)",
        "(declare-const x String)",
        "(declare-const 1 Int)",
        "(declare-const y)",
        "()",
        ") stray words\n",
        "(pop 1)",
        "(get-value (nothing))",
        "(get-objectives)",
        "(check-sat-assuming (nothing))",
        "(set-option :timeout soon)",
    ] {
        assert!(
            output(format!("{DECLARATIONS} {command}")).starts_with("(error"),
            "{command}"
        );
        assert_eq!(answer(command), "sat", "{command}");
    }
    assert_eq!(
        answer("(set-logic HO_ALL) (declare-fun f (Int Int) Int) (assert (= (f 1) (f 2)))"),
        "unknown"
    );
}

#[test]
fn global_declarations_keep_their_gaps_and_assertions_do_not() {
    let scoped = |it| {
        answer(&format!(
            "(set-option :global-declarations true) (push) {it} (pop)"
        ))
    };
    assert_eq!(scoped("(assert (odd 2))"), "sat");
    assert_eq!(scoped("(declare-const n String)"), "unknown");
}

#[test]
fn unsat_does_not_stand_where_a_name_or_an_option_means_something_else() {
    for script in [
        "(define-fun-rec abs ((a Int)) Int 7) (assert (= (abs 1) 7))",
        "(define-fun ** ((a Int) (b Int)) Int (seven a)) (assert (= (** 1 1) 7))",
        "(define-fun abs ((a Int)) Int (seven a)) (assert (= (abs 1) 7))",
        "(define-fun one () Int 1) (reset-assertions) (define-fun one () Int (two)) (assert (= one 2))",
        "(push) (set-option :global-negate true) (pop) (assert false)",
        "(set-option :strings-alpha-card 256) (assert (= (str.from_code 300) \"\"))",
    ] {
        assert_eq!(answer(script), "unknown", "{script}");
    }
    assert_eq!(
        answer("(set-option :encoding unicode) (assert false)"),
        "unsat"
    );
    assert!(Solutions::of_smtlib("(set-option :global-negate true)", &Budget::new()).is_err());
}

#[test]
fn input_that_is_lost_to_a_limit_leaves_a_gap() {
    let (mut solver, small) = (Solver::new(), Budget::new().with_max_memory(100_000));
    let script = format!("(assert (= \"a\" \"{}\"))", "b".repeat(200_000));
    assert_eq!(solver.run(script.as_bytes(), &small).count(), 1);
    let answer = solver.run(&b"(check-sat)"[..], &small).next().unwrap();
    assert_eq!(answer.to_string(), "unknown");
}

#[test]
fn a_term_of_another_theory_can_be_named() {
    for term in [
        "(= #b0 #b1)",
        "(< 1.5 0.5)",
        "(= (_ bv1 8) #x00)",
        "(= (bvnot #b0) #b0)",
    ] {
        assert_eq!(
            output(format!("(assert (! {term} :named a)) (check-sat)")),
            "unknown"
        );
    }
}

#[test]
fn the_names_of_z3_mean_what_they_do_there() {
    for fact in [
        r#"(not (str.in.re "q" (re.complement (str.to.re "q"))))"#,
        r#"(= re.empty re.none (as re.empty (RegEx String)) (as re.nostr (RegEx (Seq Unicode))))"#,
        r#"(= "" (as seq.empty String) (as seq.empty (Seq Unicode)))"#,
        r#"(= (seq.len (seq.++ "ab" (seq.at "cd" 1) (seq.extract "efg" 1 2))) 5)"#,
        r#"(and (seq.contains "abc" "b") (seq.prefixof "a" "ab") (seq.suffixof "b" "ab"))"#,
        r#"(= (seq.indexof "abb" "b" 0) (str.to-int (str.from-int 1)))"#,
        r#"(seq.in.re (seq.replace "aa" "a" "b") (seq.to.re "ba"))"#,
        r#"(str.in-re (_ char 97) (str.to-re "a"))"#,
        r#"(= "xy" (seq.++ (seq.unit (_ Char 120)) (let ((c (_ Char #x79))) (seq.unit c))))"#,
        "(and and (not or))",
        "(implies p (iff q (if p q (not q))))",
    ] {
        assert_eq!(
            output(format!("{DECLARATIONS} (assert (not {fact})) (check-sat)")),
            "unsat",
            "{fact}"
        );
    }
    assert_eq!(
        answer("(declare-const s (Seq Int)) (assert (< (seq.len (seq.++ s s)) 0))"),
        "unknown"
    );
}

#[test]
fn a_script_may_have_its_own_meaning_for_a_name_outside_the_core() {
    for script in [
        "(define-fun implies ((a Int)) Int 7) (assert (= (implies 1) 7))",
        "(define-fun abs ((a Int)) Int 7) (assert (= (abs 1) 7))",
        "(declare-const re.empty Int) (assert (= re.empty 7))",
        "(define-sort String () Int) (declare-const s String) (assert (= s 7))",
    ] {
        assert_eq!(output(format!("{script} (check-sat)")), "sat", "{script}");
    }
}

#[test]
fn the_options_that_sbv_sends_succeed() {
    let script = r#"(set-option :smtlib2_compliant true) (set-option :global-declarations true)
        (set-option :diagnostic-output-channel "stdout") (set-option :pp.max_depth 4294967295)
        (set-option :pp.min_alias_size 4294967295) (set-option :model.inline_def true)"#;
    assert_eq!(output(script), ["success"; 6].join("\n"));
}
