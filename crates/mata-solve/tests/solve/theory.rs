//! The corners of the theory of strings, and the edge of the fragment.

use mata_solve::{Answer, Value};

use crate::{output, verdict};

fn answer(formulas: &str) -> String {
    let verdict = verdict(formulas);
    verdict
        .reason()
        .map_or_else(|| verdict.answer().to_string(), ToString::to_string)
}

fn only_x(formulas: &str) -> Vec<u32> {
    let Some(Value::String(x)) = verdict(formulas).value("x").cloned() else {
        panic!("{formulas}: {}", answer(formulas));
    };
    let written = Value::String(x.clone());
    assert_eq!(
        answer(&format!("{formulas} (distinct x {written})")),
        "unsat",
        "{formulas}"
    );
    x
}

#[test]
fn escapes_are_those_of_the_theory() {
    let plain = |text: &str| Vec::from_iter(text.chars().map(u32::from));
    assert_eq!(
        only_x(r#"(= x "\u{0}\u0041\u{2FFFF}\u{0005c}u{41}""\ud800")"#),
        [&[0, 65, 0x2ffff], &plain(r#"\u{41}""#)[..], &[0xd800]].concat()
    );
    for text in [
        r"\u{30000}",
        r"\u{000041}",
        r"\u{}",
        r"\u004",
        r"\x41",
        r"\n",
        r"\\",
        r"\u{4",
        r"\",
    ] {
        assert_eq!(only_x(&format!(r#"(= x "{text}")"#)), plain(text));
    }
    assert_eq!(only_x("(= x (_ char #x1F600))"), [0x1f600]);
}

#[test]
fn the_alphabet_has_the_surrogates_and_ends_at_2ffff() {
    let between = |low: u32, high: u32| {
        format!(r#"(= (str.len x) 1) (str.< "\u{{{low:x}}}" x "\u{{{high:x}}}")"#)
    };
    for middle in [0xd7ff, 0xd800, 0xdfff, 0xe000, 0x2fffe] {
        assert_eq!(only_x(&between(middle - 1, middle + 1)), [middle]);
    }
    assert_eq!(
        only_x(r#"(str.in_re x (re.diff re.allchar (re.range "\u{0}" "\u{2fffe}")))"#),
        [0x2ffff]
    );
    assert_eq!(
        answer(r#"(distinct re.allchar (re.range "\u{0}" "\u{2ffff}"))"#),
        "unsat"
    );
    assert_eq!(
        only_x(
            r#"(= (str.replace_all (str.++ x x) "\u{2ffff}" "\u{d800}") "\u{d800}\u{d800}") (distinct x "\u{d800}")"#
        ),
        [0x2ffff]
    );
}

#[test]
fn functions_of_constants_have_their_defined_values() {
    for (term, value) in [
        (r#"(str.at "abc" 1)"#, r#""b""#),
        (r#"(str.at "abc" 3)"#, r#""""#),
        (
            r#"(str.substr "abcde" 1 99999999999999999999)"#,
            r#""bcde""#,
        ),
        (r#"(str.substr "abcde" (- 1) 3)"#, r#""""#),
        (r#"(str.substr "abcde" 1 (- 1))"#, r#""""#),
        (r#"(str.indexof "abab" "ab" 1)"#, "2"),
        (r#"(str.indexof "ab" "" 2)"#, "2"),
        (r#"(str.indexof "ab" "" 3)"#, "(- 1)"),
        (r#"(str.replace "ab" "" "c")"#, r#""cab""#),
        (r#"(str.replace_all "aaa" "aa" "b")"#, r#""ba""#),
        (r#"(str.replace_all "ab" "" "c")"#, r#""ab""#),
        (r#"(str.replace_re "ab" re.all "c")"#, r#""cab""#),
        (r#"(str.replace_re_all "ab" re.all "c")"#, r#""cc""#),
        (r#"(str.to_int "007")"#, "7"),
        (r#"(str.to_int "-7")"#, "(- 1)"),
        ("(str.from_int (- 7))", r#""""#),
        (
            "(str.from_int 123456789012345678901234567890)",
            r#""123456789012345678901234567890""#,
        ),
        (r#"(str.to_code "ab")"#, "(- 1)"),
        ("(str.from_code 196607)", r#""\u{2ffff}""#),
        ("(str.from_code 196608)", r#""""#),
        (r#"(str.is_digit "7")"#, "true"),
        ("(div (- 7) 2)", "(- 4)"),
        ("(div (- 7) (- 2))", "4"),
        ("(mod (- 7) (- 2))", "1"),
        ("(abs (- 1 4 5))", "8"),
        ("(distinct 1 2 1)", "false"),
    ] {
        assert_eq!(
            output(format!("(check-sat) (get-value ({term}))")),
            format!("sat\n(({term} {value}))")
        );
        assert_eq!(
            answer(&format!("(distinct {term} {value})")),
            "unsat",
            "{term}"
        );
    }
}

#[test]
fn equations_define_variables_in_any_order() {
    for (formulas, expected) in [
        (
            r#"(= r (str.to_re (str.replace_re (ite p "ab" "b") re.allchar "c"))) (str.in_re "cb" r) (not p)"#,
            "unsat",
        ),
        (
            r#"(str.in_re x r) (= (re.+ (str.to_re y)) r) (= "ab" y) (= n (str.len x)) (< 2 n 5)"#,
            "sat",
        ),
        (
            r#"(= z (str.++ x y)) (= z "ab") (= (str.len x) 3)"#,
            "unsat",
        ),
        (
            r#"(= x y) (= y z) (= z x) (str.prefixof "a" x) (str.prefixof "b" z)"#,
            "unsat",
        ),
        (r#"(= x y "a") (not (= y "a"))"#, "unsat"),
        (r#"(= x (ite (= x "a") "b" "a"))"#, "unsat"),
        (
            r#"(= x y) (= y (ite (= z "a") "b" "c")) (= z (ite (= x "b") "a" "d"))"#,
            "sat",
        ),
        (
            r#"(not (or p (not (= y (str.++ x x))))) (= (str.len y) 7)"#,
            "unsat",
        ),
        (
            r#"(= y (str.replace_all x "<s>" "")) (str.contains y "<s>")"#,
            "sat",
        ),
        (
            r#"(= y (str.replace_all x "<" "&lt;")) (str.contains (str.++ "a" y y) "<")"#,
            "unsat",
        ),
        (
            r#"(= r (re.* (str.to_re "a"))) (= r (re.opt (re.+ (str.to_re "a"))))"#,
            "sat",
        ),
    ] {
        assert_eq!(answer(formulas), expected, "{formulas}");
    }
}

#[test]
fn counts_and_lengths_may_have_any_size() {
    let huge = "100000000000000000000000000000";
    assert_eq!(answer(&format!("(< 2 (str.len x) {huge})")), "sat");
    assert_eq!(
        answer(&format!(
            r#"(= (str.len x) {huge}) (str.in_re x (re.opt (str.to_re "a")))"#
        )),
        "unsat"
    );
    assert_eq!(
        only_x(&format!(
            r#"(str.in_re x ((_ re.loop 1 {huge}) (str.to_re "a"))) (< (str.len x) 2)"#
        )),
        [97]
    );
    assert_eq!(
        answer(&format!(
            r#"(str.in_re x ((_ re.loop {huge}1 {huge}0) re.all))"#
        )),
        "unsat"
    );
    assert_eq!(
        only_x(r#"(str.in_re x (re.* (str.to_re "ab"))) (= (* 3 (str.len x)) 300000)"#).len(),
        100_000
    );
    assert_eq!(
        answer(r#"(str.in_re x (re.* (str.to_re "ab"))) (= (str.len x) 1000000001)"#),
        "unsat"
    );
    assert!(
        verdict(&format!("(= (str.len x) {huge})"))
            .reason()
            .unwrap()
            .is_limit()
    );
}

#[test]
fn what_is_outside_the_fragment_is_unknown_and_names_its_term() {
    for (formulas, term) in [
        ("(or p (= (* n n) 4)) (not p)", "(* n n)"),
        ("(forall ((i Int)) (= (str.at x i) y))", "(str.at x i)"),
        ("(str.in_re x (str.to_re y))", "(str.to_re y)"),
        ("(str.in_re x r)", "r"),
        (
            "(= (* (str.len x) (str.len x)) 4)",
            "(* (str.len x) (str.len x))",
        ),
        ("(= (div 1 0) 7)", "(div 1 0)"),
        ("(< 1.5 2)", "1.5"),
        ("(= (** 2 n) 8)", "(** 2 n)"),
        ("(= (** 2 (- 1)) 0)", "(** 2 (- 1))"),
        ("(= (^ 2 (div 1 0)) 0)", "(^ 2 (div 1 0))"),
        ("(= (^ 0.5 0) 1)", "(^ 0.5 0)"),
        ("(= (** n 2) 4)", "(* n n)"),
        ("(= x (_ Char 120))", "(_ Char 120)"),
        ("(= x (seq.unit (_ char #x78)))", r#"(seq.unit "x")"#),
        ("(= (bvadd #b1 #b0) #b1)", "(bvadd #b1 #b0)"),
        (
            r#"(forall ((w String)) (= w x))"#,
            r#"(forall ((w String)) (= w x))"#,
        ),
    ] {
        let verdict = verdict(formulas);
        let reason = verdict.reason().unwrap_or_else(|| panic!("{formulas}"));
        assert_eq!(
            (verdict.answer(), reason.term(), reason.is_limit()),
            (Answer::Unknown, Some(term), false)
        );
    }
}

#[test]
fn a_constant_power_has_its_value() {
    let numeral = |it: i128| match it < 0 {
        true => format!("(- {})", -it),
        false => it.to_string(),
    };
    for (base, exponent) in (-3_i128..=3).flat_map(|base| (0..70).map(move |it| (base, it))) {
        let (value, base) = (numeral(base.pow(exponent)), numeral(base));
        let formula = format!("(not (= (** {base} {exponent}) (^ {base} {exponent}) {value}))");
        assert_eq!(answer(&formula), "unsat", "{formula}");
    }
    for fact in [
        "(= (** 2 (** 2 3)) 256)",
        r#"(= (** 2 (- (+ (div 7 2) (mod (- 7) 4) (abs (- 2))) (str.len "a"))) 32)"#,
        "(let ((b (- 2)) (e (+ 1 2))) (= (** b e) (- 8)))",
        "(= (** (- 1) 9223372036854775807) (- 1))",
        "(= (** n 1) (* n (** n 0)))",
    ] {
        assert_eq!(answer(&format!("(not {fact})")), "unsat", "{fact}");
        assert_eq!(answer(fact), "sat", "{fact}");
    }
    let script = "(define-fun cube ((a Int)) Int (** a 3)) (define-fun two () Int 2)
        (check-sat) (get-value ((cube two) (** 3 two)))";
    assert_eq!(output(script), "sat\n(((cube two) 8) ((** 3 two) 9))");
    let too_large = verdict("(= n (** 2 1000000000000))");
    assert!(too_large.reason().unwrap().is_limit());
}

#[test]
fn counts_of_true_arguments_agree_with_brute_force() {
    let atoms = ["p", "(not q)", "(< n 0)"];
    for (name, weights, orders) in [
        ("at-most", None, -1..=0),
        ("at-least", None, 0..=1),
        ("pble", Some([2, -1, 3]), -1..=0),
        ("pbge", Some([1, 0, -2]), 0..=1),
        ("pbeq", Some([2, 3, -1]), 0..=0),
    ] {
        let indices = String::from_iter(weights.iter().flatten().map(|it| format!(" {it}")));
        for bound in weights.map_or(0, |_| -3)..=6_i32 {
            let constraint = format!("((_ {name} {bound}{indices}) {})", atoms.join(" "));
            for bits in 0..8 {
                let holds = |at: usize| (bits >> at) & 1 == 1;
                let weight = |at: usize| weights.map_or(1, |it| it[at]);
                let sum: i32 = (0..3).filter(|&at| holds(at)).map(weight).sum();
                let values = (0..3).map(|at| format!(" (= {} {})", atoms[at], holds(at)));
                let formulas = constraint.clone() + &String::from_iter(values);
                let is_met = orders.contains(&(sum - bound).signum());
                assert_eq!(
                    answer(&formulas),
                    if is_met { "sat" } else { "unsat" },
                    "{formulas}"
                );
            }
        }
    }
    for (constraint, message) in [
        ("((_ pble 1 2 3) true)", "pble takes 2 arguments, not 1"),
        ("((_ pbge 1) true)", "expected an integer weight, not )"),
        ("((_ at-most -1) true)", "expected a numeral, not -1"),
        (
            "((_ at-least 1) 1)",
            "this argument of at-least has the sort Int, not Bool",
        ),
    ] {
        let printed = output(format!("(assert {constraint})"));
        assert!(printed.contains(message), "{printed}");
    }
}
