//! The flags of `mata solve`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

#[derive(Debug, Args)]
pub(crate) struct Solve {
    /// The scripts, each of which starts afresh; - is standard input
    #[arg(value_name = "FILE", default_value = "-")]
    pub(crate) scripts: Vec<PathBuf>,
    /// What they are written in [default: as the extension or else the first character shows]
    #[arg(long)]
    pub(crate) language: Option<InputLanguage>,
    /// Print JSON, with models: one line for each answer, solution and error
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
    /// Stop after N solutions [default: 100 on a terminal, else never]
    #[arg(short = 'n', long, value_name = "N", requires = "list", conflicts_with_all = ["count", "automaton", "dot"])]
    pub(crate) limit: Option<usize>,
    /// Print the automaton of the solutions, as a .mata file
    #[arg(long, group = "solutions", conflicts_with = "json")]
    pub(crate) automaton: bool,
    /// Print that automaton as DOT
    #[arg(long, group = "solutions", conflicts_with = "json")]
    pub(crate) dot: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum InputLanguage {
    Smtlib,
    Mona,
}
