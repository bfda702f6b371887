//! Quantifiers over strings.

use fastrand::Rng;
use mata_solve::Answer;

use crate::oracle::{SHORT_WORDS, Term, World};
use crate::random::Maker;
use crate::{output, seeds, verdict};

/// A formula with a quantifier on `y`. It may have another inside, on either name.
fn quantified(maker: &mut Maker, depth: usize) -> Term {
    let variable = |name| Term::Apply(name, Vec::new());
    let mut row = vec![
        variable("x"),
        variable("y"),
        variable(["x", "y"][maker.rng.usize(..2)]),
    ];
    maker.rng.shuffle(&mut row);
    row.truncate(maker.rng.usize(2..4));
    let mut parts = vec![
        Term::Apply(
            "str.in_re",
            vec![Term::Apply("str.++", row), maker.regex(3)],
        ),
        maker.formula(2),
    ];
    if depth > 0 {
        parts[maker.rng.usize(..2)] = Term::Apply("not", vec![quantified(maker, depth - 1)]);
    }
    let body = Term::Apply(["and", "and", "xor"][maker.rng.usize(..3)], parts);
    Term::Exists(["y", "y", "x"][maker.rng.usize(..3)], body.into())
}

#[test]
fn answers_are_those_of_trying_all_short_words() {
    let mut counts = [0; 2];
    for seed in seeds(500) {
        let mut maker = Maker {
            rng: Rng::with_seed(seed),
            variables: &["x", "y"],
        };
        let formula = quantified(&mut maker, usize::from(seed % 3 == 0));
        // The rest of a script decides how its terms are rewritten.
        let rest = ["", "(> (str.len z) n)", "(distinct z (str.++ x y))"][maker.rng.usize(..3)];
        for _ in 0..4 {
            let [x, y] = [(); 2].map(|()| SHORT_WORDS[maker.rng.usize(..SHORT_WORDS.len())]);
            let (p, q) = (maker.rng.bool(), maker.rng.bool());
            let holds = World {
                x,
                y,
                p,
                n: 0,
                z: &formula,
            }
            .holds(&formula);
            let values = format!(
                r#"(str.in_re x (str.to_re "{x}")) (str.in_re y (str.to_re "{y}")) (xor p {})"#,
                !p
            );
            let found = verdict(&format!(
                "{} {values} {rest}",
                if q {
                    formula.to_string()
                } else {
                    format!("(not {formula})")
                }
            ));
            // An outer string may not be in one replacement with a bound one.
            if found.answer() != Answer::Unknown || !formula.to_string().contains("replace") {
                let expected = if holds == q {
                    Answer::Sat
                } else {
                    Answer::Unsat
                };
                assert_eq!(found.answer(), expected, "{formula} {values}: {found:?}");
                counts[usize::from(holds)] += 1;
            }
        }
    }
    assert!(counts.iter().all(|&it| it > 300), "{counts:?}");
}

#[test]
fn a_bound_string_may_have_any_length() {
    for fact in [
        r#"(not (forall ((w String)) (= w "a")))"#,
        r#"(forall ((w String)) (=> (= (str.to_int w) 7) (str.suffixof "7" w)))"#,
        r#"(forall ((w String)) (=> (str.in_re w (re.* (str.to_re "abc"))) (= (mod (str.len w) 3) 0)))"#,
        r#"(forall ((w String)) (not (str.contains (str.replace_all w "<" "&lt;") "<")))"#,
        r#"(not (forall ((w String)) (not (str.contains (str.replace_all w "ab" "") "ab"))))"#,
        r#"(forall ((w String)) (exists ((v String)) (str.suffixof "end" (str.++ w v))))"#,
        r#"(= (exists ((w String)) (= (str.++ x w) "abc")) (str.prefixof x "abc"))"#,
        r#"(= (forall ((w String) (i Int)) (or (< i n) (> i 5) (not (str.prefixof "ab" (str.++ x w))))) (or (> n 5) (not (or (str.prefixof x "ab") (str.prefixof "ab" x)))))"#,
        r#"(= (exists ((w String)) (and (= (str.len w) 3) (str.in_re (str.++ w x) ((_ re.loop 5 90) (str.to_re "a"))))) (str.in_re x ((_ re.loop 2 87) (str.to_re "a"))))"#,
    ] {
        assert_eq!(
            verdict(&format!("(not {fact})")).answer(),
            Answer::Unsat,
            "{fact}"
        );
        assert_eq!(verdict(fact).answer(), Answer::Sat, "{fact}");
    }
}

#[test]
fn a_string_that_is_only_said_to_exist_may_be_in_any_term() {
    let script = r#"(declare-const x String) (declare-const y String)
        (define-fun square ((s String)) Bool (exists ((w String)) (= s (str.++ w w))))
        (assert (square x)) (assert (square y)) (assert (< 0 (str.len x) (str.len y))) (check-sat)
        (push) (assert (= (str.len y) 7)) (check-sat) (pop)
        (declare-const z String) (assert (square z)) (check-sat) (assert (= z "ab")) (check-sat)"#;
    assert_eq!(output(script), "sat\nunsat\nsat\nunsat");
}

#[test]
fn each_use_of_a_macro_binds_its_own_string() {
    let script = r#"(declare-const x String)
        (define-fun fits ((s String)) Bool (exists ((w String)) (= (str.++ s w) "ab")))
        (assert (fits (ite (fits x) "" "b"))) (check-sat)
        (assert (= (str.len x) 1)) (check-sat) (assert (distinct x "a")) (check-sat)"#;
    assert_eq!(output(script), "sat\nsat\nunsat");
}

#[test]
fn a_string_stays_outer_where_an_argument_binds_it_again() {
    // The macro is false: `v` is "a" or it is not, but never both.
    let script = r#"(declare-const p Bool)
        (define-fun both ((q Bool)) Bool (exists ((v String)) (and (= v "a")
            (exists ((w String)) (and (distinct v "a") (xor q (= w "b")))))))
        (assert (or (and p (not p)) (both (both p)))) (check-sat)"#;
    assert_eq!(output(script), "unsat");
}
