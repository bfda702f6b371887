//! mata's side of `benches/noodles.py`, which describes the comparison.
//!
//! Each line of standard input is one inclusion `x₁…xₙ ⊆ L`, as tab-separated paths: a file with
//! noodles of the peer, the automata of `x₁…xₙ`, and that of `L`. The peer's file has the pieces of
//! its noodles in a row, each an `@NFA-explicit` section. The answer is one line: the seconds to
//! build every noodle, their number, and how many of the peer's match one of ours, each its own.

use std::error::Error;
use std::io::stdin;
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
    for line in stdin().lines() {
        let files = line?
            .split('\t')
            .map(read_all)
            .collect::<Result<Vec<_>, _>>()?;
        let automata = Vec::from_iter(files.iter().skip(1).flatten());
        let Some((right, left @ [_, ..])) = automata.split_last() else {
            return Err("a line needs the peer's noodles and at least two automata".into());
        };

        let (mut best, mut noodles) = timed(left, right)?;
        for _ in 1..if best < QUICK { REPEATS } else { 1 } {
            best = best.min(timed(left, right)?.0);
        }
        let count = noodles.len();
        for theirs in files[0].chunks(left.len()) {
            if let Some(same) = noodles.iter().position(|ours| is_same(ours, theirs)) {
                noodles.swap_remove(same);
            }
        }
        println!("{} {count} {}", best.as_secs_f64(), count - noodles.len());
    }
    Ok(())
}
