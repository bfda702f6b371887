//! Counts the allocations of calls on tiny automata, and holds them to bounds. To see the table:
//! `cargo test -p mata-benches --test allocations -- --nocapture`.

#[path = "micro/tiny_calls.rs"]
mod tiny_calls;

use tiny_calls::{CALLS, SIZES, operands};

/// For each of the calls, the most allocations on average at each size.
const BOUNDS: [[f64; SIZES.len()]; CALLS.len()] = [
    [3.0, 3.0, 3.0],
    [3.0, 6.0, 9.0],
    [8.0, 8.0, 8.0],
    [4.0, 4.0, 6.0],
    [4.0, 4.0, 6.0],
    [20.0, 25.0, 30.0],
    [1.0, 1.0, 9.0],
];

#[test]
fn tiny_calls_allocate_little() {
    for ((name, call), bounds) in CALLS.into_iter().zip(BOUNDS) {
        let means = SIZES.map(|size| {
            let pairs = operands(size);
            let run = || pairs.iter().for_each(|[left, right]| call(left, right));
            // The first round leaves the thread the room that it keeps.
            run();
            allocation_counter::measure(run).count_total as f64 / pairs.len() as f64
        });
        println!("{name:20}{means:6.1?}");
        assert!(
            means.iter().zip(bounds).all(|(&mean, bound)| mean <= bound),
            "{name}"
        );
    }
}
