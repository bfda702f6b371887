//! Commands, their responses and their errors.

use std::io::{self, BufReader, Read};

use insta::assert_snapshot;
use mata_core::Budget;
use mata_solve::{Answer, Solver, solve};

use crate::output;

#[test]
fn a_session_with_scopes_and_models() {
    let script = r#"
        (set-option :print-success true) (set-option :nonsense 1) (get-option :print-success)
        (set-option :print-success false)
        (set-info :source |a ) ; "|) (set-logic QF_SLIA) ; (check-sat)
        (define-sort Name () String)
        (declare-fun |a b| () Name) (declare-const r RegLan) (declare-const p Bool) (declare-const n Int)
        (define-fun twice ((w String)) String (str.++ w w))
        (assert (! (= (twice |a b|) "\u{e9}""\u{e9}""") :named both))
        (assert (let ((r (re.* re.allchar)) (s r)) (= s ((_ re.^ 2) r))))
        (assert (= n (- (str.len |a b|))))
        (check-sat) (get-model) (get-value (both (twice   "a") (= r re.all) (= r re.none)))
        (push 2) (declare-const y String) (assert (not both)) (check-sat) (get-model)
        (pop) (get-info :assertion-stack-levels) (check-sat-assuming (p)) (get-value (p)) (get-value (y))
        (pop 2) (pop 1)
        (assert (= |a b| (str.from_int (* n n)))) (check-sat) (get-info :reason-unknown)
        (reset-assertions) (declare-const n String) (assert p) (check-sat) (get-model)
        (reset) (assert p) (echo "a ""b""") (get-unsat-core) (exit) (check-sat)"#;
    assert_snapshot!(output(script));
}

#[test]
fn an_error_says_where_and_why() {
    let lines: &[&[u8]] = &[
        b"(declare-const x String) (declare-const x Int)",
        b"(assert (str.in_re x \"a\"))",
        b"(assert (str.len x))",
        b"(assert (not true false))",
        b"(assert (= x y)) (assert (f x))",
        b"(assert (let ((a 1) (a 2)) true)) (assert (= a 1))",
        b"(assert (! false :named gone) true) (assert gone)",
        b"(define-fun f ((w String)) Int w) (assert (= w x))",
        b"(assert (= x \"\xc3\xa9\")) (assert (= x \"\xe9\"))",
        b"(assert ((_ re.loop a 2) re.all)) (assert (= x (_ char #x30000)))",
        b"(declare-const y Strng) (declare-const true Bool) (declare-const 1 Int)",
        b") stray words",
        b"() (checksat) (push -1) (get-value (x)) (assert)",
        b"(check-sat)",
        b"(assert (= x \"a))",
    ];
    let printed = output(lines.join(&b'\n'));
    assert_snapshot!(printed);
    assert_eq!(output(lines.join(&b"\r\n"[..])), printed);
    assert_eq!(
        output([b"\xef\xbb\xbf\n", &*lines.join(&b'\r')].concat())
            .lines()
            .count(),
        printed.lines().count()
    );
}

#[test]
fn no_model_is_known_while_an_unsupported_definition_is_in_scope() {
    let script = "(push) (define-fun-rec f ((n Int)) Int (+ 1 (f n))) (check-sat) (pop) (check-sat)
        (declare-fun g (String) Bool) (check-sat) (assert (g \"\")) (check-sat) (get-info :reason-unknown)";
    let reason =
        r#"(:reason-unknown "a function that is uninterpreted, or of another theory: (g """")")"#;
    assert_eq!(
        output(script),
        format!("unsupported\nunknown\nsat\nsat\nunknown\n{reason}")
    );
}

#[test]
fn a_datatype_or_a_recursion_that_ends_matters_only_where_it_is_used() {
    let list = "((nil) (cons (head Int) (tail L)))";
    let (plain, generic) = (
        format!("(declare-datatype L {list}) (declare-const l L)"),
        "(declare-datatypes ((L 1) (U 0)) ((par (T) ((nil) (cons (head T) (tail (L T))))) ((Unit))))
        (declare-const l (L Int))",
    );
    for (declarations, formula) in [
        (&*plain, "(= (head l) 1)"),
        (&plain, "((_ is cons) l)"),
        (&plain, "(is-nil l)"),
        (&plain, "(= nil (cons 1 nil))"),
        (generic, "(distinct l (as nil (L Int)))"),
        (generic, "(forall ((a U)) (= a Unit))"),
        (
            "(declare-datatypes () ((C red green) (P (pair (one C)))))",
            "(= red green)",
        ),
        (
            "(declare-datatypes (T) ((O none (some (value T)))))",
            "(= (value (some 1)) 2)",
        ),
        (
            "(declare-datatype A ((a (v Int)))) (declare-datatype B ((b (v Bool))))",
            "(= (v (a 1)) 2)",
        ),
        (
            "(declare-datatype A ((abs (v Int))))",
            "(= (abs 1) (abs (- 1)))",
        ),
        (
            "(declare-sort S 0) (declare-fun f (S) Int) (declare-const s S)",
            "(= (f s) 1)",
        ),
        ("(define-fun-rec f () Int 1)", "(= f 2)"),
        (
            "(define-fun-rec f ((a Int)) Int (ite (<= a 0) 1 (* a (f (- a 1)))))",
            "(= (f 3) 7)",
        ),
        (
            r#"(define-fun-rec f ((a Int) (w String)) Int (ite (= w "") a (f (+ a 1) (str.substr w 1 9))))"#,
            r#"(= (f 0 "a") 0)"#,
        ),
        (
            "(define-funs-rec ((even ((a Int)) Bool) (odd ((b Int)) Bool))
            ((ite (< 0 a) (odd (- a 1)) true) (ite (not (> b 0)) false (even (- b 1)))))",
            "(even 1)",
        ),
    ] {
        let script = format!(
            "(push) {declarations} (declare-const n Int) (assert (= n 1)) (check-sat) (get-model)
            (check-sat-assuming ((< n n))) (assert {formula}) (check-sat) (pop) {declarations} (check-sat)"
        );
        let expected = "sat\n(\n  (define-fun n () Int 1)\n)\nunsat\nunknown\nsat";
        assert_eq!(output(&script), expected, "{script}");
    }
}

#[test]
fn a_constant_and_a_selector_may_share_a_name() {
    let (constant, datatype) = (
        "(declare-const v Int)",
        "(declare-datatype A ((a (v Int))))",
    );
    for declarations in [[constant, datatype].concat(), [datatype, constant].concat()] {
        let printed = output(format!(
            "{declarations} (assert (= v 3)) (check-sat) (get-value (v)) (assert (= (v (a 1)) 2)) (check-sat)"
        ));
        assert!(
            printed.starts_with("sat\n((v 3))") && printed.ends_with("unknown"),
            "{printed}"
        );
    }
}

#[test]
fn a_recursion_that_may_not_end_leaves_sat_unknown() {
    for body in [
        "(+ 1 (f a w))",
        "(+ 1 (f (- a 1) w))",
        "(ite (= a 0) 0 (+ 1 (abs (f (- a 1) w))))",
        "(ite (> a 0) 0 (+ 1 (abs (f (- a 1) w))))",
        "(ite (> a 0) (+ 1 (f (- a 0) w)) 0)",
        "(ite (> a 0) (+ 1 (f (- a (- 1)) w)) 0)",
        "(ite (> a (- a 1)) (+ 1 (abs (f (- a 1) w))) 0)",
        "(ite (or (> a 0) true) (+ 1 (abs (f (- a 1) w))) 0)",
        "(ite (and (> a 0) (= (f a w) 0)) 1 0)",
        "(ite (>= (str.len w) 0) (+ 1 (f a (str.substr w 1 9))) 0)",
        "(let ((call (f (- a 1) w))) (+ (ite (> a 0) call 0) 1 (abs call)))",
        "(+ 1 ((as f Int) a w))",
        "(+ 1 (select (_ as-array f) a w))",
        "(match a ((b (+ 1 (f b w)))))",
    ] {
        let script = format!(
            "(define-fun-rec f ((a Int) (w String)) Int {body}) (check-sat) (assert false) (check-sat)"
        );
        assert_eq!(output(script), "unsupported\nunknown\nunsat", "{body}");
    }
}

#[test]
fn a_name_takes_no_bound_variable_out_of_its_scope() {
    for script in [
        "(assert (exists ((n Int)) (! (> n 0) :named a)))",
        "(define-fun f ((n Int)) Bool (! (forall ((m Int)) (> n m)) :named a))",
    ] {
        assert!(output(script).contains("bound outside it"), "{script}");
    }
    let closed = "(declare-const m Int) (assert (! (exists ((n Int)) (= m (* 2 n))) :named a)) (assert (not a)) (check-sat)";
    assert_eq!(output(closed), "unsat");
}

#[test]
fn global_declarations_outlast_their_scope() {
    let script = "(set-option :global-declarations true) (push 18446744073709551615) (declare-const p Bool) (assert p) (assert (not p))
        (pop 18446744073709551615) (assert p) (check-sat) (get-value (p))";
    assert_eq!(output(script), "sat\n((p true))");
}

#[test]
fn solve_gives_the_last_verdict_or_the_first_error() {
    let answer = |script| solve(script, &Budget::new()).map(|it| it.answer());
    assert_eq!(
        answer("(check-sat) (assert false) (check-sat) (get-model) (reset)").unwrap(),
        Answer::Unsat
    );
    assert_eq!(answer("(assert false)").unwrap(), Answer::Unsat);
    let error = answer("(check-sat)\n  (assert nothing)").unwrap_err();
    assert_eq!(
        (error.line(), error.column(), error.message()),
        (2, 11, "unknown constant nothing")
    );
}

/// Gives one byte at a time, and fails past its end as a pipe would block.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        assert!(!self.0.is_empty(), "it has read past the command");
        self.0.read(&mut buffer[..1])
    }
}

#[test]
fn a_command_is_answered_before_more_is_read() {
    let script = r#"(declare-const |x| String) ; )
        (assert (= x "a""(")) (check-sat) (get-value (x))"#;
    let (mut solver, budget) = (Solver::new(), Budget::new());
    let responses = solver.run(BufReader::new(Trickle(script.as_bytes())), &budget);
    assert_eq!(
        Vec::from_iter(responses.take(2).map(|it| it.to_string())),
        ["sat", r#"((x "a""("))"#]
    );
}

#[test]
fn places_stay_right_in_a_long_session() {
    let script = "(push) (assert true) (pop) ; é\n".repeat(20_000) + "(echo \"é\") (pop)";
    assert!(
        output(script)
            .ends_with(r#"(error "line 20001 column 13: cannot pop 1: the open scopes are 0")"#)
    );
}
