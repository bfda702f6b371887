//! `mata-bench memory`: the peak memory of a program or a determinization.

use std::path::PathBuf;

use clap::Subcommand;
use mata::emp::{Mode, RunOptions};
use mata::{Budget, Nfa};

use crate::Result;
use crate::resident::peak_kib;
use crate::run::Instance;
use crate::unary::load_trimmed;

#[derive(Debug, Subcommand)]
pub(crate) enum Memory {
    /// Run an .emp program in eager mode
    Program(Instance),
    /// Determinize an automaton
    Determinize {
        /// The automaton
        file: PathBuf,
    },
}

impl Memory {
    /// Prints one line.
    pub(crate) fn measure(&self, budget: &Budget) -> Result<()> {
        let (peak, states) = match self {
            Self::Program(instance) => {
                let (program, inputs) = (instance.program()?, instance.inputs(budget)?);
                let options = RunOptions::new().with_mode(Mode::Eager);
                let (peak, answers) = peak_kib(|| program.run(&inputs, &options, budget));
                (peak, answers?[0].operand().map_or(0, Nfa::num_states))
            }
            Self::Determinize { file } => {
                let nfa = load_trimmed(file, budget)?;
                let (peak, dfa) = peak_kib(|| mata::try_determinize(&nfa, budget));
                (peak, dfa?.num_states())
            }
        };
        let peak = peak.ok_or("measuring memory needs the /proc of Linux")?;
        println!("states={states} peak_kib={peak}");
        Ok(())
    }
}
