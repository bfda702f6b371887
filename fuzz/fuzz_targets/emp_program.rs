//! Any bytes are refused with a place, or are a program on which all modes agree, with witnesses
//! that membership confirms.

#![no_main]

use std::sync::LazyLock;

use libfuzzer_sys::fuzz_target;
use mata::emp::{Inputs, Mode, Program, RunOptions};
use mata::{Budget, ReadOptions};

const AUTOMATA: [&str; 5] = [
    "%Initial p\n%Final p\np a q\nq a p\np b p",
    "%Initial p\n%Final r\np a p\np b p\np b q\nq a r",
    "%Initial p\n%Final q\n%Epsilon e\np e q\np a p\nq b q",
    "%Initial p\np c p",
    "%Initial p q\n%Final q\np b q",
];

/// The first automaton, the first two, and so on.
static INPUTS: LazyLock<Vec<Inputs>> = LazyLock::new(|| {
    let automata = AUTOMATA.map(|lines| format!("@NFA\n{lines}").parse().unwrap());
    let first = |count| automata[..count].to_vec();
    let inputs = |count| Inputs::from_automata(first(count), &ReadOptions::new(), &Budget::new());
    (1..=AUTOMATA.len())
        .map(|count| inputs(count).unwrap())
        .collect()
});

fuzz_target!(|bytes: &[u8]| {
    let program = match Program::from_bytes("input", bytes) {
        Ok(program) => program,
        Err(error) => return assert!(error.line().is_some(), "{error}"),
    };
    let budget = Budget::new().with_max_states(500);
    for inputs in &*INPUTS {
        let mut expected = None;
        for mode in [Mode::Eager, Mode::Lazy, Mode::EagerReduced] {
            let options = RunOptions::new().with_mode(mode);
            let Ok(answers) = program.run(inputs, &options, &budget) else {
                break;
            };
            for (query, answer) in answers.iter().enumerate() {
                let check = |word| program.check_witness(query, inputs, word).unwrap();
                assert!(answer.witness().is_none_or(check), "{mode:?}");
            }
            let holds: Vec<_> = answers.iter().map(|it| it.holds()).collect();
            assert_eq!(
                *expected.get_or_insert_with(|| holds.clone()),
                holds,
                "{mode:?}"
            );
        }
    }
});
