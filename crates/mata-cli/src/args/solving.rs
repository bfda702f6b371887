//! The flags of `mata solve`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

#[derive(Debug, Args)]
pub(crate) struct Solve {
    /// The files to solve, each by itself, or - for standard input
    #[arg(value_name = "FILE", default_value = "-")]
    pub(crate) scripts: Vec<PathBuf>,
    /// The language of the files [default: detected from the extension, or else the first character]
    #[arg(long)]
    pub(crate) language: Option<InputLanguage>,
    /// Print a line of JSON for each answer, solution and error; an answer includes its model
    #[arg(long)]
    pub(crate) json: bool,
    /// After each SMT-LIB script, print where the time went
    #[arg(long, conflicts_with = "solutions")]
    pub(crate) stats: bool,
    /// Print the number of solutions
    #[arg(long, group = "solutions")]
    pub(crate) count: bool,
    /// Print the solutions, shortest first
    #[arg(long, group = "solutions")]
    pub(crate) list: bool,
    /// With --list, stop after N solutions [default: 100 on a terminal, otherwise no limit]
    #[arg(short = 'n', long, value_name = "N", requires = "list", conflicts_with_all = ["count", "automaton", "dot"])]
    pub(crate) limit: Option<usize>,
    /// Print an automaton that accepts the solutions, in the .mata format
    #[arg(long, group = "solutions", conflicts_with = "json")]
    pub(crate) automaton: bool,
    /// Print an automaton that accepts the solutions, in Graphviz's DOT language
    #[arg(long, group = "solutions", conflicts_with = "json")]
    pub(crate) dot: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum InputLanguage {
    Smtlib,
    Mona,
}
