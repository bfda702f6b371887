//! MONA's language: seeded programs beside trying all values, and what `mona` says of its corners.

use std::collections::BTreeSet;

use fastrand::Rng;
use mata_core::Budget;
use mata_solve::{Example, Solutions, Value, solve_mona};

use crate::listed;

const NAMES: [&str; 5] = ["a", "x", "y", "V", "W"];
const ORDERS: [usize; 5] = [0, 1, 1, 2, 2];
const LONGEST: u32 = 3;

/// A value for each of the `NAMES`, with sets as bits, and last the length of the string.
type Values = [u32; 6];
type Term = (String, Box<dyn Fn(Values) -> u32>);

fn values_of(order: usize, length: u32) -> std::ops::Range<u32> {
    0..[2, length, 1 << length][order]
}

fn variable(at: usize) -> Term {
    (NAMES[at].into(), Box::new(move |it| it[at]))
}

fn unary(shape: &str, (text, value): Term, apply: fn(u32) -> u32) -> Term {
    (
        shape.replace('_', &text),
        Box::new(move |it| apply(value(it))),
    )
}

fn binary(sign: &str, (a, left): Term, (b, right): Term, apply: fn(u32, u32) -> u32) -> Term {
    (
        format!("({a} {sign} {b})"),
        Box::new(move |it| apply(left(it), right(it))),
    )
}

fn position(rng: &mut Rng, depth: u32) -> Term {
    match rng.u32(..if depth == 0 { 3 } else { 8 }) {
        0 | 1 => variable(rng.usize(1..3)),
        2 | 3 => ("1".into(), Box::new(|_| 1)),
        4 => unary("(_ + 2)", position(rng, depth - 1), |it| it + 2),
        5 => unary("(_ - 1)", variable(rng.usize(1..3)), |it| {
            it.saturating_sub(1)
        }),
        6 => unary("(min _)", set(rng, depth - 1), |it| {
            it.trailing_zeros() % 32
        }),
        _ => unary("(max _)", set(rng, depth - 1), |it| it.max(1).ilog2()),
    }
}

fn set(rng: &mut Rng, depth: u32) -> Term {
    match rng.u32(..if depth == 0 { 3 } else { 10 }) {
        0 | 1 => variable(rng.usize(3..5)),
        2 => ("pconst(5)".into(), Box::new(|_| 5)),
        3 => binary("union", set(rng, depth - 1), set(rng, depth - 1), |a, b| {
            a | b
        }),
        4 => binary("inter", set(rng, depth - 1), set(rng, depth - 1), |a, b| {
            a & b
        }),
        5 => binary("\\", set(rng, depth - 1), set(rng, depth - 1), |a, b| {
            a & !b
        }),
        6 => unary("(_ + 1)", set(rng, depth - 1), |it| it << 1),
        7 => unary("(_ - 1)", set(rng, depth - 1), |it| it >> 1 | it & 1),
        8 => unary("{_}", position(rng, depth - 1), |it| 1 << it),
        _ => unary("{1,...,_}", position(rng, depth - 1), |it| (2 << it) - 2),
    }
}

/// In WS1S each quantifier has a `where` that keeps it as short as the longest string.
fn formula(rng: &mut Rng, depth: u32, has_string: bool) -> Term {
    let (choice, at, size) = (
        rng.u32(..if depth == 0 { 6 } else { 17 }),
        rng.usize(..5),
        rng.u32(..3),
    );
    let mut part = || formula(rng, depth - 1, has_string);
    match choice {
        0 => variable(0),
        1 => binary("<", position(rng, size), position(rng, 0), |a, b| {
            (a < b).into()
        }),
        2 => binary("~=", position(rng, 0), position(rng, size), |a, b| {
            (a != b).into()
        }),
        3 => binary("in", position(rng, size), set(rng, size), |a, b| b >> a & 1),
        4 => binary("sub", set(rng, size), set(rng, 0), |a, b| {
            (a & !b == 0).into()
        }),
        5 => binary("=", set(rng, 0), set(rng, size), |a, b| (a == b).into()),
        6 => unary("~_", part(), |it| 1 - it),
        7 | 8 => binary("&", part(), part(), |a, b| a & b),
        9 => binary("|", part(), part(), |a, b| a | b),
        10 => binary("=>", part(), part(), |a, b| (1 - a) | b),
        11 => binary("<=>", part(), part(), |a, b| (a == b).into()),
        12 => {
            let ((a, own), (b, body)) = (part(), part());
            let value = move |it: Values| body([own(it), it[1], it[2], it[3], it[4], it[5]]);
            (format!("(let0 a = {a} in {b})"), Box::new(value))
        }
        _ => {
            let ((text, body), name, order, is_universal) =
                (part(), NAMES[at], ORDERS[at], choice % 2 == 0);
            let bound = match order {
                1 if !has_string => format!("where {name} < {LONGEST}"),
                2 if !has_string => format!("where {name} sub {{0,...,{LONGEST} - 1}}"),
                _ => String::new(),
            };
            let value = move |mut values: Values| {
                let decides = values_of(order, values[5]).any(|value| {
                    values[at] = value;
                    (body(values) == 1) != is_universal
                });
                (decides != is_universal).into()
            };
            (
                format!(
                    "({}{order} {name} {bound}: {text})",
                    if is_universal { "all" } else { "ex" }
                ),
                Box::new(value),
            )
        }
    }
}

fn all_values(length: u32) -> Vec<Values> {
    (0..5).fold(vec![[length; 6]], |partial, at| {
        let with = |own: Values| {
            values_of(ORDERS[at], length)
                .map(move |it| std::array::from_fn(|i| if i == at { it } else { own[i] }))
        };
        partial.into_iter().flat_map(with).collect()
    })
}

fn as_numbers<'v>(values: impl Iterator<Item = &'v Value>, length: u32) -> Values {
    let number = |value: &Value| match value {
        Value::Int(number) => number.to_i64().unwrap() as u32,
        Value::Set(members) => members.iter().map(|it| 1 << it).sum(),
        other => (*other == Value::Bool(true)).into(),
    };
    Vec::from_iter(values.take(5).map(number).chain([length]))
        .try_into()
        .unwrap()
}

#[test]
fn least_examples_and_solutions_are_those_of_trying_all_values() {
    let (budget, mut answers) = (Budget::new(), BTreeSet::new());
    for seed in 0..300 {
        let has_string = seed % 2 == 0;
        let (text, holds) = formula(&mut Rng::with_seed(seed), 4, has_string);
        let (header, short) = match has_string {
            true => ("m2l-str", "max $ < 3"),
            false => ("ws1s", "max ({x, y} union V union W) < 3"),
        };
        let program = format!("{header}; var0 a; var1 x, y; var2 V, W; assert {short}; {text};");
        let range = |length: u32| if has_string { length } else { LONGEST };
        let of_length = |length| {
            all_values(length)
                .into_iter()
                .map(move |[a, x, y, v, w, _]| [a, x, y, v, w, range(length)])
        };
        let analysis = solve_mona(&program, &budget).unwrap();
        for (found, truth) in [(analysis.example(), 1), (analysis.counterexample(), 0)] {
            let least =
                (1..=LONGEST).find(|&length| of_length(length).any(|it| holds(it) == truth));
            assert_eq!(found.map(|it| it.length() as u32), least, "{program}");
            let values =
                found.map(|it| as_numbers(it.values().map(|it| it.1), range(it.length() as u32)));
            assert!(values.is_none_or(|it| holds(it) == truth), "{program}");
        }
        answers.insert(analysis.answer().to_string());
        let expected = BTreeSet::from_iter(
            (1..=LONGEST)
                .flat_map(of_length)
                .filter(|&it| holds(it) == 1),
        );
        let mut found = Vec::from_iter(
            listed(&Solutions::of_mona(&program, &budget).unwrap()).map(|it| match it.get(5) {
                Some(Value::Set(positions)) => as_numbers(it.iter(), positions.len() as u32),
                _ => as_numbers(it.iter(), LONGEST),
            }),
        );
        found.sort_unstable();
        assert!(found.iter().eq(&expected), "{program}");
    }
    assert_eq!(Vec::from_iter(answers), ["sat", "unsat", "valid"]);
}

#[test]
fn the_verdicts_and_lengths_are_those_of_mona() {
    for line in include_str!("mona.tsv").lines() {
        let (expected, program) = line.split_once('\t').unwrap();
        let analysis = solve_mona(program, &Budget::new()).unwrap();
        let length = |it: Option<&Example>| it.map_or("-".into(), |it| it.length().to_string());
        let found = format!(
            "{} {} {}",
            analysis.answer(),
            length(analysis.example()),
            length(analysis.counterexample())
        );
        assert_eq!(found, expected, "{program}");
    }
}

#[test]
fn the_meaning_of_a_call_does_not_depend_on_other_calls() {
    let start = "m2l-str; pred pos(var1 p) = p > 0; pred wrapped(var1 p) = pos(p);";
    for body in [
        "pos(x) => pos(x + 1)",
        "pos(x + 1) | ~pos(x)",
        "wrapped(x) => wrapped(x + 1)",
    ] {
        let analysis = solve_mona(&format!("{start} all1 x: {body};"), &Budget::new());
        assert_eq!(analysis.unwrap().answer().to_string(), "valid", "{body}");
    }
}

#[test]
fn a_macro_is_read_once_for_the_same_arguments() {
    let twice = |at: usize| format!("macro m{}(var1 p) = m{at}(p) & (a | m{at}(p));", at + 1);
    let macros = String::from_iter((0..60).map(twice));
    let program = format!("var0 a; var1 x; macro m0(var1 p) = p > 2; {macros} m60(x + 1);");
    let analysis = solve_mona(&program, &Budget::new()).unwrap();
    assert_eq!(analysis.example().unwrap().length(), 3);
}

#[test]
fn errors_say_where_and_why() {
    let programs = [
        "",
        "ws2s; true;",
        "m2l-tree; true;",
        "var1 x;\n  x.0 = x;",
        "tree t; true;",
        "include \"other.mona\";",
        "true",
        "x < 3;",
        "var1 x, x;",
        "var1 x; var2 S; x sub S;",
        "var1 x; x + x = 2;",
        "var1 x; x = 0 - 1;",
        "var1 x; x = 99999999999;",
        "const n = 1 / 0;",
        "pred p(var1 x) = true; p(1, 2);",
        "pred p(var1 x) = p(x);",
        "true; /* open",
        "var1 é;",
    ];
    let errors =
        programs.map(|it| format!("{it:?}\n  {}", solve_mona(it, &Budget::new()).unwrap_err()));
    insta::assert_snapshot!(errors.join("\n"));
}
