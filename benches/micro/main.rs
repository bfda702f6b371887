//! Criterion benchmarks on generated workloads: `cargo bench -p mata-benches [FILTER]`.

mod delta;
mod operations;
mod peer;
mod text;
mod tiny;
mod tiny_calls;
mod workloads;

use std::time::Duration;

use criterion::Criterion;

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .nresamples(10_000)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_millis(600))
        .configure_from_args();
    delta::edits(&mut criterion);
    operations::linear(&mut criterion);
    operations::constructions(&mut criterion);
    operations::reductions(&mut criterion);
    operations::questions(&mut criterion);
    tiny::calls(&mut criterion);
    text::read_and_write(&mut criterion);
    peer::regex_automata(&mut criterion);
    criterion.final_summary();
}
