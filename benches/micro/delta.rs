//! Edits of a relation in random order. The time of one edit should not grow with the relation.

use criterion::{BatchSize, BenchmarkId, Criterion, SamplingMode, Throughput};
use fastrand::Rng;
use mata::{Delta, State, Symbol, Transition};

const ROW: u32 = 8;

pub(crate) fn edits(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("delta");
    group.sampling_mode(SamplingMode::Flat);
    for size in [1_000, 100_000] {
        let mut rng = Rng::with_seed(1);
        let mut edges: Vec<_> = (0..size)
            .map(|_| Transition {
                source: State::new(rng.u32(..size / ROW)),
                symbol: Symbol::new(rng.u32(..2 * ROW)),
                target: State::new(rng.u32(..size / ROW)),
            })
            .collect();
        let full: Delta = edges.iter().copied().collect();
        rng.shuffle(&mut edges);
        group.throughput(Throughput::Elements(size.into()));

        let mut bench = |name: &str, start: &Delta, edit: fn(&mut Delta, &Transition) -> bool| {
            group.bench_function(BenchmarkId::new(name, size), |b| {
                let edit_all = |delta: &mut Delta| edges.iter().filter(|t| edit(delta, t)).count();
                b.iter_batched_ref(|| start.clone(), edit_all, BatchSize::LargeInput);
            });
        };
        bench("add", &Delta::new(), |d, t| {
            d.add(t.source, t.symbol, t.target)
        });
        bench("remove", &full, |d, t| {
            d.remove(t.source, t.symbol, t.target)
        });
        bench("contains", &full, |d, t| {
            d.contains(t.source, t.symbol, t.target)
        });
        bench("redirect", &full, |d, t| {
            d.remove(t.source, t.symbol, t.target) & d.add(t.source, t.symbol, t.source)
        });
        group.bench_function(BenchmarkId::new("collect", size), |b| {
            b.iter(|| edges.iter().copied().collect::<Delta>());
        });
        // Two rows grow in turns: by targets of one symbol, or by symbols.
        for (name, is_wide) in [("add_targets", false), ("add_symbols", true)] {
            group.bench_function(BenchmarkId::new(name, size), |b| {
                b.iter(|| {
                    let mut delta = Delta::new();
                    for step in 0..size {
                        let symbol = Symbol::new(if is_wide { step } else { 0 });
                        delta.add(State::new(step % 2), symbol, State::new(step));
                    }
                    delta
                });
            });
        }
    }
}
