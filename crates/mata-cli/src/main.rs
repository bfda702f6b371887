//! The `mata` command: questions and constructions on automata and regexes.

#![forbid(unsafe_code)]

mod args;
mod commands;
mod escape;
mod failure;
mod input;
mod messages;
mod output;
mod progress;
mod watchdog;
mod word;

use std::process::ExitCode;

use clap::Parser;

use crate::args::Cli;
use crate::output::Output;

fn main() -> ExitCode {
    let cli = Cli::parse();
    progress::start();
    let mut output = Output::new();
    let outcome = commands::run(&cli, &mut output);
    progress::clear();
    let flushed = output.flush();
    let status = outcome.and_then(|status| flushed.map(|()| status));
    ExitCode::from(status.unwrap_or_else(failure::Failure::report) as u8)
}
