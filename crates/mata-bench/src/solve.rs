//! `mata-bench solve`: from the text of a problem to its checked answer.

use std::fs;
use std::path::PathBuf;

use clap::Args;
use mata::Budget;
use mata::solve::{self, Answer, Example, Reason, ScriptError};

use crate::Result;
use crate::timing::{milliseconds, timed};

/// The cells for a least example and counterexample of a MONA program.
const LENGTHS: [&str; 2] = ["example_length", "counterexample_length"];

type Found = (Answer, Option<Reason>, [Option<usize>; 2]);

fn decide(text: &str, is_mona: bool, budget: &Budget) -> Result<Found, ScriptError> {
    if is_mona {
        let analysis = solve::solve_mona(text, budget)?;
        let lengths =
            [analysis.example(), analysis.counterexample()].map(|it| it.map(Example::length));
        return Ok((analysis.answer(), analysis.reason().cloned(), lengths));
    }
    solve::solve(text, budget).map(|it| (it.answer(), it.reason().cloned(), [None; 2]))
}

#[derive(Debug, Args)]
pub(crate) struct Solve {
    /// The problems; a name that ends in .mona is a MONA program
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
}

impl Solve {
    /// Prints a line for each file. It is timed once, since a solver sees a problem once.
    pub(crate) fn measure(&self, budget: &Budget) -> Result<()> {
        for path in &self.files {
            let text =
                fs::read_to_string(path).map_err(|error| format!("{}: {error}", path.display()))?;
            let is_mona = path.extension().is_some_and(|it| it == "mona");
            let (time, found) = timed(|| decide(&text, is_mona, budget));
            let (answer, reason, lengths) = found.map_err(mata::Error::from)?;
            if let Some(reason) = reason {
                return Err(match reason.limit_error() {
                    Some(limit) => limit.clone().into(),
                    None => reason.to_string().into(),
                });
            }
            for (name, length) in LENGTHS.into_iter().zip(lengths) {
                if let Some(length) = length {
                    print!("{name}={length} ");
                }
            }
            println!("answer={answer} ms={}", milliseconds(time));
        }
        Ok(())
    }
}
