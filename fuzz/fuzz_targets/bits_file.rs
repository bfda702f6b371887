//! What is read as an automaton over tracks is written so that it reads back the same.

#![no_main]

use libfuzzer_sys::fuzz_target;
use mata::Budget;
use mata::tracks::{TrackDfa, TrackNames};

fuzz_target!(|text: &str| {
    let budget = Budget::new()
        .with_max_states(2_000)
        .with_max_memory(1 << 20);
    let (mut names, unlimited) = (TrackNames::new(), Budget::new());
    if let Ok(read) = TrackDfa::from_mata(text, &mut names, &budget)
        && let Ok(written) = read.to_mata(&names, &budget)
    {
        let again = TrackDfa::from_mata(&written, &mut names, &unlimited).unwrap();
        let differing = read.product(&again, |left, right| left != right, &unlimited);
        assert!(differing.unwrap().is_empty(), "{written}");
    }
});
