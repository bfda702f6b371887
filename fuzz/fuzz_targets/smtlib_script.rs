//! Any bytes get the same responses whole and in pieces, and no model fails its check. Errors have
//! a place in the script, and the answer agrees with the automaton of the solutions.

#![no_main]

use std::io::{BufRead, BufReader};

use libfuzzer_sys::fuzz_target;
use mata::Budget;
use mata::solve::{Answer, Response, Solutions, Solver, solve};

fn budget() -> Budget {
    Budget::new()
        .with_max_states(2_000)
        .with_max_memory(1 << 20)
}

/// The responses, unless one is about a limit: where that is reached depends on the pieces.
fn responses(script: impl BufRead, lines: usize) -> Option<Vec<String>> {
    let check = |response: Response| {
        let is_limit = match &response {
            Response::Error(error) => {
                assert!((1..=lines).contains(&error.line()), "{error}");
                error.is_limit()
            }
            Response::Verdict(verdict) => verdict.reason().is_some_and(|reason| {
                assert!(
                    !reason.to_string().starts_with("a fault in mata"),
                    "{reason}"
                );
                reason.is_limit()
            }),
            _ => false,
        };
        (!is_limit).then(|| response.to_string())
    };
    Solver::new().run(script, &budget()).map(check).collect()
}

fuzz_target!(|bytes: &[u8]| {
    let lines = 1 + bytes.iter().filter(|it| b"\r\n".contains(it)).count();
    if let Some(whole) = responses(bytes, lines) {
        let in_pieces = responses(BufReader::with_capacity(3, bytes), lines);
        assert!(in_pieces.is_none_or(|it| it == whole), "{whole:?}");
    }
    if let Ok(text) = str::from_utf8(bytes)
        && let Ok(solutions) = Solutions::of_smtlib(text, &budget())
        && let Ok(verdict) = solve(text, &budget())
    {
        let is_empty = solutions.automaton().is_empty();
        assert_ne!(
            verdict.answer(),
            if is_empty { Answer::Sat } else { Answer::Unsat }
        );
    }
});
