//! `mata-bench regex`: from a pattern's text to an epsilon-free automaton.

use std::io::{self, Read};

use mata::Budget;
use mata::chars::Universe;
use mata::regex::{self, RegexOptions};

use crate::Result;
use crate::timing::{best_of, milliseconds, timed};

/// Reads a pattern in RE2's syntax and in Latin-1. Prints a line after that, and one after
/// compiling it.
pub(crate) fn measure(budget: &Budget) -> Result<()> {
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes)?;
    let pattern: String = bytes.into_iter().map(char::from).collect();
    let options = RegexOptions::new().with_universe(Universe::Bytes);
    println!();
    match best_of(|| timed(|| regex::compile(&pattern, &options, budget))) {
        Ok((time, automaton)) => {
            let states = automaton.nfa().num_states();
            println!("ms={} states={states}", milliseconds(time));
        }
        Err(error) => match error.limit_error() {
            Some(limit) => return Err(limit.clone().into()),
            None => println!("status=refused"),
        },
    }
    Ok(())
}
