//! mata's side of `benches/noodles.py`, which describes the comparison.
//!
//! It takes two files of `@NFA-explicit` sections for one inclusion `x₁…xₙ ⊆ L`: the pieces of some
//! noodles of the peer, in a row, and the automata of `x₁…xₙ` and `L`. It prints the seconds to build
//! every noodle, their number, and how many of the peer's match one of ours, each its own.

use std::error::Error;
use std::time::{Duration, Instant};

use mata::strings::{Noodle, noodlify};
use mata::{Budget, LimitError, Nfa, is_equivalent, read_nfa};

/// As in `benches/harness.py`: a quick run is repeated, and the best time counts.
const REPEATS: usize = 5;
const QUICK: Duration = Duration::from_millis(20);

fn timed(left: &[&Nfa], right: &Nfa) -> Result<(Duration, Vec<Noodle>), LimitError> {
    let start = Instant::now();
    let noodles = noodlify(left, &[right], &Budget::new())?.collect::<Result<_, _>>()?;
    Ok((start.elapsed(), noodles))
}

fn read_all(path: &str) -> Result<Vec<Nfa>, Box<dyn Error>> {
    let text = std::fs::read_to_string(path).map_err(|error| format!("{path}: {error}"))?;
    let sections = text.split('@').skip(1);
    let automata = sections.map(|section| read_nfa(&format!("@{section}")));
    Ok(automata.collect::<Result<_, _>>()?)
}

/// Whether the pieces have the same languages.
fn is_same(ours: &Noodle, theirs: &[Nfa]) -> bool {
    let mut pieces = ours.pieces().iter().zip(theirs);
    pieces.all(|(ours, theirs)| is_equivalent(ours.nfa(), theirs))
}

fn main() -> Result<(), Box<dyn Error>> {
    let [_, sample, equation] = &Vec::from_iter(std::env::args())[..] else {
        return Err("give the file of the peer's noodles, and that of the equation".into());
    };
    let (sample, automata) = (read_all(sample)?, read_all(equation)?);
    let automata = Vec::from_iter(&automata);
    let Some((right, left @ [_, ..])) = automata.split_last() else {
        return Err("an equation needs at least two automata".into());
    };

    let (mut best, mut noodles) = timed(left, right)?;
    for _ in 1..if best < QUICK { REPEATS } else { 1 } {
        best = best.min(timed(left, right)?.0);
    }
    let count = noodles.len();
    for theirs in sample.chunks(left.len()) {
        if let Some(same) = noodles.iter().position(|ours| is_same(ours, theirs)) {
            noodles.swap_remove(same);
        }
    }
    println!("{} {count} {}", best.as_secs_f64(), count - noodles.len());
    Ok(())
}
