//! `mata-bench growth`: how time and memory grow with the size of generated automata.

use std::fmt::Write;

use clap::Args;
use fastrand::Rng;
use mata::{Automaton, DeltaBuilder, LimitError, Nfa, State, StateSet, Symbol};

use crate::Result;
use crate::resident::peak_kib;
use crate::table::Row;
use crate::task::{Limits, Progress, Task, UNTIMED};
use crate::timing::{best_of, milliseconds, timed};

const OPERATIONS: [&str; 6] = ["parse", "trim", "union", "concat", "is_empty", "minimize"];
/// Targets near their source, which the caches hold at any size, or anywhere.
const SHAPES: [&str; 2] = ["local", "scattered"];
const SYMBOLS: u32 = 4;

#[derive(Debug, Args)]
pub(crate) struct Growth {
    /// The transitions of the smallest automata
    #[arg(long, value_name = "N", default_value_t = 100_000)]
    #[arg(value_parser = clap::value_parser!(u32).range(100..=10_000_000))]
    transitions: u32,
    /// The operations to measure [default: all]
    #[arg(long, value_delimiter = ',', value_parser = OPERATIONS)]
    operation: Vec<String>,
    #[command(flatten)]
    limits: Limits,
}

impl Task for Growth {
    const COLUMNS: &[&str] = &[
        "operation",
        "shape",
        "transitions",
        "status",
        "ms",
        "peak_kib",
    ];
    const KEY: &[&str] = &["operation", "shape", "transitions"];

    fn limits(&self) -> &Limits {
        &self.limits
    }

    fn jobs(&self) -> Result<Vec<Row>> {
        let is_wanted =
            |name: &&str| self.operation.is_empty() || self.operation.iter().any(|op| op == name);
        let mut jobs = Vec::new();
        for operation in OPERATIONS.into_iter().filter(is_wanted) {
            for shape in SHAPES {
                let job = Row::default()
                    .with("operation", operation)
                    .with("shape", shape);
                let sizes = [1, 10, 100].map(|factor| factor * self.transitions);
                jobs.extend(sizes.map(|size| job.clone().with("transitions", size)));
            }
        }
        Ok(jobs)
    }

    fn measure(&self, job: &Row, progress: Progress<'_>) -> Result<()> {
        let transitions: u32 = job.get("transitions").parse()?;
        let mut nfa = random_dfa(transitions / SYMBOLS, job.get("shape") == "local")?;
        let cells = match job.get("operation") {
            "parse" => {
                let text = to_text(&nfa)?;
                observe(|| (), |()| Ok(text.parse::<Automaton>()?))
            }
            "trim" => observe(
                || nfa.clone(),
                |mut copy| {
                    mata::trim(&mut copy);
                    Ok(copy)
                },
            ),
            "union" => observe(|| (), |()| Ok(mata::union(&nfa, &nfa))),
            "concat" => observe(|| (), |()| Ok(mata::concat(&nfa, &nfa))),
            "is_empty" => {
                // The search has to visit everything to learn that it never gets there.
                let unreachable = nfa.add_state();
                nfa.set_finals([unreachable]);
                observe(|| (), |()| Ok(mata::is_empty(&nfa)))
            }
            _ => observe(
                || (),
                |()| Ok(mata::try_minimize(&nfa, &self.limits.budget())?),
            ),
        };
        progress(cells?, UNTIMED);
        Ok(())
    }
}

/// The peak memory and the time of `work`, on what `prepare` makes off the clock.
fn observe<I, O>(prepare: impl Fn() -> I, work: impl Fn(I) -> Result<O>) -> Result<Row> {
    let input = prepare();
    let (peak, result) = peak_kib(|| work(input));
    drop(result?);
    let (time, _) = best_of(|| {
        let input = prepare();
        timed(|| work(input))
    })?;
    let cells = Row::default().with("ms", milliseconds(time));
    Ok(peak
        .into_iter()
        .fold(cells, |row, kib| row.with("peak_kib", kib)))
}

/// A complete DFA in which a tenth of the states are unreachable and a tenth are final.
fn random_dfa(states: u32, is_local: bool) -> Result<Nfa, LimitError> {
    let mut rng = Rng::with_seed(1);
    let mut builder = DeltaBuilder::new();
    for source in 0..states {
        for symbol in (0..SYMBOLS).map(Symbol::new) {
            let target = match symbol {
                Symbol::MIN => source + 1,
                _ if is_local => source + rng.u32(..64),
                _ => rng.u32(..states),
            };
            let target = target + u32::from(target % 10 == 9);
            builder.push(symbol..=symbol, &[State::new(target % states)]);
        }
        builder.end_row();
    }
    let finals = (0..states).filter(|_| rng.u8(..10) == 0).map(State::new);
    let initial = StateSet::from(vec![State::new(0)]);
    Ok(Nfa::from_parts(
        builder.finish()?,
        initial,
        finals.collect(),
    ))
}

fn to_text(nfa: &Nfa) -> Result<String, std::fmt::Error> {
    let mut text = "@NFA-explicit\n%Initial q0\n%Final".to_owned();
    for state in nfa.finals() {
        write!(text, " q{state}")?;
    }
    for edge in nfa.delta().transitions() {
        write!(text, "\nq{} {} q{}", edge.source, edge.symbol, edge.target)?;
    }
    Ok(text + "\n")
}
