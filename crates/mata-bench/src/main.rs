//! mata's side of the benchmarks. `benches/mata_driver.py` starts it once for each job, and
//! `benches/README.md` describes the methods.

#![forbid(unsafe_code)]

mod disguise;
mod growth;
mod hard;
mod memory;
mod regex;
mod resident;
mod run;
mod solve;
mod timing;
mod unary;

use std::process::ExitCode;

use clap::{Parser, Subcommand};
use mata::{Budget, LimitError, ParseError};

type Error = Box<dyn std::error::Error>;
type Result<T, E = Error> = std::result::Result<T, E>;

/// The exit status when a job runs out of memory. `benches/harness.py` knows it too.
const OUT_OF_MEMORY: u8 = 3;

/// Measures one job. The scripts in benches/ run whole tables of jobs, and limit their time.
///
/// After each step it prints a line of NAME=VALUE cells. The exit status is 1 if an input is broken
/// or a result is wrong, and 3 if the job runs out of memory.
#[derive(Debug, Parser)]
#[command(version)]
struct Cli {
    #[command(subcommand)]
    job: Job,
    /// The memory that one operation may hold
    #[arg(long, global = true, value_name = "MIB", default_value_t = 4096)]
    max_memory: usize,
}

#[derive(Debug, Subcommand)]
enum Job {
    /// Time an .emp program
    Run(run::Run),
    /// Time determinization, minimization or simulation reduction
    Unary(unary::Unary),
    /// Time the minimization of an automaton whose subset construction blows up
    Hard(hard::Hard),
    /// Time the compilation of the regex on standard input, in byte mode
    Regex,
    /// Time SMT-LIB scripts or MONA programs, from their text to a checked answer
    Solve(solve::Solve),
    /// Measure the peak memory of an .emp program or a determinization (Linux)
    #[command(subcommand)]
    Memory(memory::Memory),
    /// Measure the time and memory of an operation on a random DFA
    Growth(growth::Growth),
}

fn main() -> ExitCode {
    let cli = Cli::parse();
    let budget = &Budget::new().with_max_memory(cli.max_memory.saturating_mul(1 << 20));
    let measured = match cli.job {
        Job::Run(job) => job.measure(budget),
        Job::Unary(job) => job.measure(budget),
        Job::Hard(job) => job.measure(budget),
        Job::Regex => regex::measure(budget),
        Job::Solve(job) => job.measure(budget),
        Job::Memory(job) => job.measure(budget),
        Job::Growth(job) => job.measure(budget),
    };
    let Err(error) = measured else {
        return ExitCode::SUCCESS;
    };
    eprintln!("error: {error}");
    ExitCode::from(if is_limit(&error) { OUT_OF_MEMORY } else { 1 })
}

fn is_limit(error: &Error) -> bool {
    (error.downcast_ref::<LimitError>())
        .or_else(|| error.downcast_ref::<mata::Error>()?.limit_error())
        .or_else(|| error.downcast_ref::<ParseError>()?.limit_error())
        .is_some()
}
