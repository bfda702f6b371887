//! A small string solver, and a check of two sanitizers.
//!
//! Run it with `cargo run -p mata-strings --example solve`.

use std::collections::{BTreeMap, VecDeque};
use std::error::Error;

use mata_algos::{
    accepts, all_words, concat, is_empty, plus, shortest_word, single_word, star, trim,
    try_intersect, try_minimize, word_set,
};
use mata_core::{Alphabet, Budget, LimitError, Nfa, Symbol, Word};
use mata_strings::{Transducer, noodlify, replace_all};

/// The language of each variable. Variables are capitals, and other characters stand for themselves.
type Constraints = BTreeMap<char, Nfa>;
type Model = BTreeMap<char, Word>;

enum Verdict {
    Sat(Model),
    Unsat,
    Unknown,
}

fn word(text: &str) -> Word {
    text.chars().map(Symbol::from).collect()
}

fn text(word: &[Symbol]) -> String {
    let characters = word.iter().map(|symbol| char::from_u32(symbol.get()));
    characters.map(|c| c.unwrap_or('\u{fffd}')).collect()
}

fn literal(text: &str) -> Nfa {
    single_word(&word(text))
}

/// The word that one side of an equation is under `model`.
fn value(side: &str, model: &Model) -> Word {
    let part = |name| model.get(&name).cloned().unwrap_or(vec![name.into()]);
    side.chars().flat_map(part).collect()
}

/// Narrows the languages, noodle by noodle, until their shortest words solve the equation.
fn solve(
    left: &str,
    right: &str,
    start: &Constraints,
    budget: &Budget,
) -> Result<Verdict, LimitError> {
    const MOST_ROUNDS: usize = 200;
    let mut pending = VecDeque::from([start.clone()]);
    for _ in 0..MOST_ROUNDS {
        let Some(constraints) = pending.pop_front() else {
            return Ok(Verdict::Unsat);
        };
        let shortest = constraints
            .iter()
            .map(|(&name, nfa)| Some((name, shortest_word(nfa)?)));
        let model: Option<Model> = shortest.collect();
        if let Some(model) = model.filter(|model| value(left, model) == value(right, model)) {
            return Ok(Verdict::Sat(model));
        }

        let language = |name| {
            constraints
                .get(&name)
                .cloned()
                .unwrap_or_else(|| single_word(&[name.into()]))
        };
        let [xs, ys] = [left, right].map(|side| Vec::from_iter(side.chars().map(language)));
        for noodle in noodlify(&Vec::from_iter(&xs), &Vec::from_iter(&ys), budget)? {
            let (noodle, mut narrowed) = (noodle?, constraints.clone());
            // A variable must fit each place where it occurs.
            for (&name, nfa) in &mut narrowed {
                for (position, _) in left.match_indices(name) {
                    *nfa = try_intersect(nfa, &noodle.left_language(position, budget)?, budget)?;
                }
                for (position, _) in right.match_indices(name) {
                    *nfa = try_intersect(nfa, &noodle.right_language(position, budget)?, budget)?;
                }
                trim(nfa);
                *nfa = try_minimize(nfa, budget)?;
            }
            if !narrowed.values().any(is_empty) {
                pending.push_back(narrowed);
            }
        }
    }
    Ok(Verdict::Unknown)
}

fn equations(budget: &Budget) -> Result<(), LimitError> {
    let (a, b, ab) = (literal("a"), literal("b"), literal("ab"));
    let any = all_words(&Alphabet::from_iter(['a', 'b']));
    let digits = plus(&word_set(('0'..='9').map(|digit| [digit.into()])));
    let problems = [
        (
            "XY",
            "YX",
            vec![
                ('X', "(ab)+", plus(&ab)),
                ('Y', "[ab]*bab", concat(&any, &literal("bab"))),
            ],
        ),
        (
            "XabY",
            "YbaX",
            vec![
                (
                    'X',
                    "[ab]+",
                    concat(&word_set([word("a"), word("b")]), &any),
                ),
                ('Y', "b*", star(&b)),
            ],
        ),
        (
            "X-Y",
            "20Y-26",
            vec![('X', "[0-9]+", digits.clone()), ('Y', "[0-9]+", digits)],
        ),
        (
            "XY",
            "YX",
            vec![('X', "a+", plus(&a)), ('Y', "b+", plus(&b))],
        ),
    ];
    for (left, right, variables) in problems {
        print!("{left} = {right}");
        let mut constraints = Constraints::new();
        for (name, pattern, nfa) in variables {
            print!(", {name} in {pattern}");
            constraints.insert(name, nfa);
        }
        match solve(left, right, &constraints, budget)? {
            Verdict::Sat(model) => {
                assert_eq!(value(left, &model), value(right, &model));
                print!(": sat");
                for (name, word) in &model {
                    assert!(accepts(&constraints[name], word));
                    print!(", {name} = {:?}", text(word));
                }
                println!();
            }
            Verdict::Unsat => println!(": unsat"),
            Verdict::Unknown => println!(": unknown"),
        }
    }
    Ok(())
}

/// Can the `steps`, applied in turn to any string, output one that contains `forbidden`?
fn sanitizer(
    steps: &[(&str, &str)],
    forbidden: &str,
    budget: &Budget,
) -> Result<(), Box<dyn Error>> {
    let unicode = Alphabet::from_ranges([
        '\0'.into()..='\u{d7ff}'.into(),
        '\u{e000}'.into()..=char::MAX.into(),
    ]);
    let any = all_words(&unicode);
    let mut pipeline = Transducer::identity(&any, 2, budget)?;
    for (from, to) in steps {
        let step = replace_all(&word(from), &word(to), &unicode, budget)?;
        pipeline = pipeline.compose(&step, budget)?.reduce(budget)?;
    }
    let harmful = concat(&concat(&any, &literal(forbidden)), &any);
    print!("replacing {steps:?}: ");
    match shortest_word(&pipeline.preimage(&harmful, budget)?) {
        None => println!("never outputs {forbidden:?}"),
        Some(input) => {
            let input = text(&input);
            let output = steps
                .iter()
                .fold(input.clone(), |s, (from, to)| s.replace(from, to));
            assert!(output.contains(forbidden));
            println!("turns {input:?} into {output:?}");
        }
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let budget = Budget::new().with_max_memory(500 << 20);
    equations(&budget)?;
    sanitizer(
        &[("<script>", ""), ("javascript:", "")],
        "<script>",
        &budget,
    )?;
    sanitizer(
        &[("&", "&amp;"), ("<", "&lt;"), (">", "&gt;")],
        "<script>",
        &budget,
    )
}
