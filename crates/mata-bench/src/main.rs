//! The benchmark runner of mata. `benches/README.md` describes the methods.

#![forbid(unsafe_code)]

mod disguise;
mod growth;
mod hard;
mod memory;
mod regex;
mod report;
mod resident;
mod run;
mod solve;
mod suite;
mod supervisor;
mod table;
mod task;
mod timing;
mod unary;

use std::io;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::supervisor::supervise;

type Error = Box<dyn std::error::Error>;
type Result<T, E = Error> = std::result::Result<T, E>;

/// Measures mata and checks its results. Measurements are printed as TSV.
///
/// Exit status: 0 if all is well, 1 if a result is wrong or an input is broken, 2 if the run
/// could not start. A time-out or exhausted memory costs one row and leaves the status alone,
/// unless --strict is given.
#[derive(Debug, Parser)]
#[command(version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Run the .emp programs of a suite
    Run(run::Run),
    /// Time determinization, minimization and simulation reduction
    Unary(unary::Unary),
    /// Time the minimization of automata whose subset construction blows up
    Hard(hard::Hard),
    /// Time the compilation of regexes, in byte mode
    Regex(regex::Regex),
    /// Time SMT-LIB scripts from their text to a checked answer
    Solve(solve::Solve),
    /// Measure peak memory on the largest products and determinizations (Linux)
    Memory(memory::Memory),
    /// Measure time and memory at 1, 10 and 100 times a size
    Growth(growth::Growth),
    /// Turn a folder of results into Markdown tables and SVG plots
    Report(report::Report),
}

fn main() -> ExitCode {
    let all_well = match Cli::parse().command {
        Command::Run(task) => supervise(task),
        Command::Unary(task) => supervise(task),
        Command::Hard(task) => supervise(task),
        Command::Regex(task) => supervise(task),
        Command::Solve(task) => supervise(task),
        Command::Memory(task) => supervise(task),
        Command::Growth(task) => supervise(task),
        Command::Report(report) => report.write().map(|()| true),
    };
    match all_well {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => match error.downcast_ref().map(io::Error::kind) {
            Some(io::ErrorKind::BrokenPipe) => ExitCode::SUCCESS,
            _ => {
                eprintln!("error: {error}");
                ExitCode::from(2)
            }
        },
    }
}
