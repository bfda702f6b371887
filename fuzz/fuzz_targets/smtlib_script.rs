//! Any bytes get the same responses whole and in pieces, and no model fails its check. Errors have
//! a place in the script.

#![no_main]

use std::io::{BufRead, BufReader};

use libfuzzer_sys::fuzz_target;
use mata::Budget;
use mata::solve::{Response, Solver};

/// The responses, unless one is about a limit: where that is reached depends on the pieces.
fn responses(script: impl BufRead, lines: usize) -> Option<Vec<String>> {
    let budget = Budget::new()
        .with_max_states(2_000)
        .with_max_memory(1 << 20);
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
    Solver::new().run(script, &budget).map(check).collect()
}

fuzz_target!(|bytes: &[u8]| {
    let lines = 1 + bytes.iter().filter(|it| b"\r\n".contains(it)).count();
    if let Some(whole) = responses(bytes, lines) {
        let in_pieces = responses(BufReader::with_capacity(3, bytes), lines);
        assert!(in_pieces.is_none_or(|it| it == whole), "{whole:?}");
    }
});
