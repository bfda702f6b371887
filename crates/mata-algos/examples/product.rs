//! A product-like algorithm written on the public API alone: a product whose final states the
//! caller chooses. With "both" it is plain intersection, which is timed beside the library's.
//!
//! Run it with `cargo run --release -p mata-algos --example product`.

use std::time::Instant;

use mata_algos::{PairTable, intersect};
use mata_core::{Budget, DeltaBuilder, LimitError, Nfa, State, Symbol};

/// The product of two epsilon-free automata, with the final states that `accept` picks.
fn product_where(
    left: &Nfa,
    right: &Nfa,
    accept: impl Fn(bool, bool) -> bool,
    budget: &Budget,
) -> Result<Nfa, LimitError> {
    let mut meter = budget.meter("my product");
    let mut table = PairTable::new(left.num_states(), right.num_states());
    let starts = left
        .initial()
        .iter()
        .flat_map(|p| right.initial().iter().map(move |q| (p, q)));
    let initial = starts.map(|(p, q)| table.intern(p, q)).collect();
    let (mut rows, mut finals, mut targets) = (DeltaBuilder::new(), Vec::new(), Vec::new());
    // The table numbers pairs as they are found, so the next row to build is the next pair.
    while let Some(&(p, q)) = table.pairs().get(rows.num_rows()) {
        if accept(left.is_final(p), right.is_final(q)) {
            finals.push(State::from_index(rows.num_rows()));
        }
        for run in left.post(p).common_runs(right.post(q)) {
            targets.clear();
            for &p in run.left {
                for &q in run.right {
                    targets.push(table.intern(p, q));
                }
            }
            targets.sort_unstable();
            rows.push(run.range(), &targets);
        }
        rows.end_row();
        meter.step(1, table.pairs().len(), || {
            rows.memory_usage() + table.memory_usage()
        })?;
    }
    Ok(Nfa::from_parts(rows.finish()?, initial, finals.into()))
}

/// The binary numbers that `modulus` divides.
fn multiples_of(modulus: u32) -> Nfa {
    let mut nfa = Nfa::new();
    nfa.add_initial(0);
    nfa.add_final(0);
    for rest in 0..modulus {
        for bit in 0..2 {
            nfa.add_transition(rest, Symbol::new(bit), (2 * rest + bit) % modulus);
        }
    }
    nfa
}

fn best_of_five(mut build: impl FnMut() -> Nfa) -> f64 {
    let seconds = (0..5).map(|_| {
        let start = Instant::now();
        std::hint::black_box(build());
        start.elapsed().as_secs_f64()
    });
    seconds.fold(f64::INFINITY, f64::min)
}

fn main() -> Result<(), LimitError> {
    let (left, right, budget) = (multiples_of(499), multiples_of(503), Budget::new());
    let one = product_where(&left, &right, |p, q| p != q, &budget)?;
    println!(
        "exactly one divides: {} states, {} final",
        one.num_states(),
        one.finals().len()
    );

    let mine = || product_where(&left, &right, |p, q| p && q, &budget).expect("no limits");
    assert_eq!(mine(), intersect(&left, &right));
    let ratio = best_of_five(mine) / best_of_five(|| intersect(&left, &right));
    println!("both divide: {ratio:.2} times the time of `intersect`");
    Ok(())
}
