//! Any text is refused with a place, or its verdict agrees with the automaton of its solutions.

#![no_main]

use libfuzzer_sys::fuzz_target;
use mata::Budget;
use mata::solve::{Answer, Solutions, solve_mona};

fuzz_target!(|text: &str| {
    let budget = Budget::new()
        .with_max_states(2_000)
        .with_max_memory(1 << 20);
    match solve_mona(text, &budget) {
        Err(error) => assert!(
            error.line() <= 1 + text.matches(['\r', '\n']).count(),
            "{error}"
        ),
        Ok(analysis) if analysis.answer() == Answer::Unknown => {}
        Ok(analysis) => {
            let solutions = Solutions::of_mona(text, &budget).ok();
            if let Some(Ok(first)) = solutions.map(|it| it.list(&budget)?.try_next(&budget)) {
                assert_eq!(first.is_none(), analysis.answer() == Answer::Unsat);
            }
        }
    }
});
