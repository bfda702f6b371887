//! `mata-bench unary`: determinization, minimization and simulation reduction.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use mata::emp::Inputs;
use mata::{Budget, LimitError, Nfa, ReadOptions};

use crate::Result;
use crate::timing::{best_of, milliseconds, timed};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Operation {
    Determinize,
    Minimize,
    Reduce,
}

impl Operation {
    fn apply(self, nfa: &Nfa, budget: &Budget) -> Result<Nfa, LimitError> {
        match self {
            Self::Determinize => mata::try_determinize(nfa, budget),
            Self::Minimize => mata::try_minimize(nfa, budget),
            Self::Reduce => mata::try_reduce(nfa, budget),
        }
    }
}

#[derive(Debug, Args)]
pub(crate) struct Unary {
    /// The operation; the input of minimize is determinized first, off the clock
    operation: Operation,
    /// The automaton
    file: PathBuf,
    /// Check that the result has the language of the input
    #[arg(long)]
    check_language: bool,
}

/// The first automaton of a file, trimmed.
pub(crate) fn load_trimmed(path: &Path, budget: &Budget) -> Result<Nfa> {
    let mut inputs = Inputs::from_files([path], &ReadOptions::new(), budget)?;
    let first = inputs.nfas_mut().first_mut();
    let mut nfa = std::mem::take(first.ok_or("the file has no automaton")?);
    mata::trim(&mut nfa);
    Ok(nfa)
}

impl Unary {
    /// Prints a line after each step: loading, preparing the input, the operation, and its check.
    pub(crate) fn measure(&self, budget: &Budget) -> Result<()> {
        let mut input = load_trimmed(&self.file, budget)?;
        println!("trimmed_states={}", input.num_states());
        if self.operation == Operation::Minimize {
            input = mata::try_determinize(&input, budget)?;
        }
        println!();

        let (time, mut result) = best_of(|| timed(|| self.operation.apply(&input, budget)))?;
        println!("ms={}", milliseconds(time));

        if self.operation == Operation::Reduce {
            mata::trim(&mut result);
        }
        if self.check_language
            && mata::try_equivalence_counterexample(&input, &result, budget)?.is_some()
        {
            return Err("the language has changed".into());
        }
        println!("states={}", result.num_states());
        Ok(())
    }
}
