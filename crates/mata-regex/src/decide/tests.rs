//! Each step by itself against unrolling, on seeded shapes whose counts allow that.

use fastrand::Rng;
use mata_parse::chars::Universe;
use mata_parse::regex::terms::Repetitions;
use mata_parse::regex::{Dialect, RegexOptions};

use super::*;

fn unit(rng: &mut Rng) -> &'static str {
    const UNITS: [&str; 16] = [
        "a", "a", "b", "[ab]", "[ab]", ".", ".", "ab", "ba", "a.", "aaa", "a|bb", "ab?", "a+b",
        r"\b.", "(?!ab).",
    ];
    UNITS[rng.usize(..UNITS.len())]
}

/// Items with large counts among small ones. `counts` draws only the numbers.
fn shape(rng: &mut Rng, counts: &mut Rng, depth: usize) -> String {
    let items = rng.usize(1..=3 - depth);
    let item = |_| {
        let is_nested = depth == 0 && rng.u8(..6) == 0;
        let inner = if is_nested {
            shape(rng, counts, 1)
        } else {
            unit(rng).into()
        };
        let scale = if is_nested || depth > 0 { 3 } else { 14 };
        let [low, high] = [(); 2].map(|()| scale * rng.usize(1..3) + counts.usize(..2));
        match rng.u8(..9) {
            0..3 => format!("({inner})"),
            3 => format!("({inner}){}", ["*", "?", "+"][rng.usize(..3)]),
            4 => format!("({inner}){{{low}}}"),
            5 => format!("({inner}){{{low},}}"),
            6 => format!("({inner}){{{low},{}}}", low + high),
            _ => format!("({inner}){{{},{}}}", counts.usize(..2), low + high),
        }
    };
    (0..items).map(item).collect()
}

fn question(rng: &mut Rng) -> String {
    let (mut twin, mut counts) = (rng.clone(), Rng::with_seed(rng.u64(..)));
    twin.u64(..);
    let left = shape(rng, &mut counts, 0);
    let right = match rng.u8(..4) {
        0 => shape(&mut twin, &mut counts, 0),
        1 => shape(rng, &mut counts, 0),
        _ => format!(
            "({})?({}){{{},{}}}",
            unit(rng),
            unit(rng),
            rng.usize(..30),
            rng.usize(30..150)
        ),
    };
    let [open, close] = [["", ""], ["", ""], ["^", "$"], [".*", ""]][rng.usize(..4)];
    match rng.u8(..3) {
        0 => format!("{open}{left}{close}&{right}"),
        1 => format!("{left}&~({open}{right}{close})"),
        _ => format!("{right}&~({left})"),
    }
}

#[test]
fn no_step_contradicts_unrolling() {
    let rounds = std::env::var("MATA_ROUNDS").map_or(600, |it| it.parse().unwrap());
    let options = RegexOptions::new()
        .with_dialect(Dialect::Pcre)
        .with_boolean(true);
    let (budget, mut settled) = (Budget::new().with_max_states(50_000), [0; 6]);
    for seed in 0..rounds {
        let (text, terms) = (
            question(&mut Rng::with_seed(seed)),
            &mut Terms::new(Universe::Unicode),
        );
        let root = terms
            .parse(&text, &options, Repetitions::Counted, &budget)
            .unwrap();
        let Ok(truth) = search(terms, root, Want::Short, usize::MAX / 16, &budget) else {
            continue;
        };
        let resolved = outer_assertions::resolved(terms, root);
        let goal = Goal::all_of(terms, resolved).swap_remove(0);
        let mut question = Question::new(terms, 1 << 20, &budget);
        let covered = if covering::refutes(question.terms, &goal) {
            Outcome::Empty
        } else {
            Outcome::Undecided
        };
        let steps = [
            Step::Approximations(tuning::CUTOFFS[0]),
            Step::Lengths,
            Step::SharedIterations,
            Step::Guesses,
        ]
        .map(|it| question.try_step(it, &goal).unwrap());
        let whole = question
            .find_word(root)
            .unwrap()
            .map_or(Outcome::Empty, Outcome::Found);
        for (at, outcome) in [covered]
            .into_iter()
            .chain(steps)
            .chain([whole])
            .enumerate()
        {
            match outcome {
                Outcome::Undecided | Outcome::TooLong => continue,
                Outcome::Empty => assert_eq!(truth, None, "step {at}: {text}"),
                Outcome::Found(word) => {
                    assert!(
                        truth.is_some() && matches(question.terms, root, &word, &budget).unwrap(),
                        "step {at}: {text}"
                    );
                }
            }
            settled[at] += 1;
        }
    }
    println!("settled: {settled:?}");
    assert!(
        settled.iter().all(|&count| count > rounds / 100),
        "{settled:?}"
    );
}
