//! `mata-bench growth`: how time and memory grow with the size of generated automata.

use std::fmt::Write;

use clap::{Args, ValueEnum};
use fastrand::Rng;
use mata::{Automaton, Budget, DeltaBuilder, LimitError, Nfa, State, StateSet, Symbol};

use crate::Result;
use crate::resident::peak_kib;
use crate::timing::{best_of, milliseconds, timed};

const SYMBOLS: u32 = 4;

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Operation {
    Parse,
    Trim,
    Union,
    Concat,
    IsEmpty,
    Minimize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Shape {
    /// Targets are near their source, so the caches hold them at any size
    Local,
    /// Targets are anywhere
    Scattered,
}

#[derive(Debug, Args)]
pub(crate) struct Growth {
    operation: Operation,
    shape: Shape,
    /// The size of the automaton
    #[arg(value_parser = clap::value_parser!(u32).range(100..=1_000_000_000))]
    transitions: u32,
}

impl Growth {
    /// Prints one line.
    pub(crate) fn measure(&self, budget: &Budget) -> Result<()> {
        let mut nfa = random_dfa(self.transitions / SYMBOLS, self.shape == Shape::Local)?;
        match self.operation {
            Operation::Parse => {
                let text = to_text(&nfa)?;
                observe(|| (), |()| Ok(text.parse::<Automaton>()?))
            }
            Operation::Trim => observe(
                || nfa.clone(),
                |mut copy| {
                    mata::trim(&mut copy);
                    Ok(copy)
                },
            ),
            Operation::Union => observe(|| (), |()| Ok(mata::union(&nfa, &nfa))),
            Operation::Concat => observe(|| (), |()| Ok(mata::concat(&nfa, &nfa))),
            Operation::IsEmpty => {
                // The search has to visit everything to learn that it never gets there.
                let unreachable = nfa.add_state();
                nfa.set_finals([unreachable]);
                observe(|| (), |()| Ok(mata::is_empty(&nfa)))
            }
            Operation::Minimize => observe(|| (), |()| Ok(mata::try_minimize(&nfa, budget)?)),
        }
    }
}

/// Prints the peak memory and the time of `work`, on what `prepare` makes off the clock.
fn observe<I, O>(prepare: impl Fn() -> I, work: impl Fn(I) -> Result<O>) -> Result<()> {
    let input = prepare();
    let (peak, result) = peak_kib(|| work(input));
    drop(result?);
    let (time, _) = best_of(|| {
        let input = prepare();
        timed(|| work(input))
    })?;
    if let Some(peak) = peak {
        print!("peak_kib={peak} ");
    }
    println!("ms={}", milliseconds(time));
    Ok(())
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
