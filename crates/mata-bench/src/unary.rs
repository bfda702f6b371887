//! `mata-bench unary`: determinization, minimization and simulation reduction.

use std::borrow::Cow;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use mata::emp::Inputs;
use mata::{Budget, LimitError, Nfa, ReadOptions};

use crate::Result;
use crate::table::{self, Row};
use crate::task::{Limits, Progress, Task, UNTIMED, expect_at_most, expect_exactly};
use crate::timing::{best_of, milliseconds, timed};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Operation {
    Determinize,
    Minimize,
    Reduce,
}

impl Operation {
    /// The column of the table that has the size of the result.
    fn column(self) -> &'static str {
        match self {
            Self::Determinize => "dfa_states",
            Self::Minimize => "min_dfa",
            Self::Reduce => "reduced_states",
        }
    }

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
    /// The table of automata, with the sizes to check
    #[arg(value_name = "UNARY.tsv")]
    table: PathBuf,
    /// The folder where the table's paths start
    #[arg(long, value_name = "DIR")]
    root: PathBuf,
    /// The operations to time
    #[arg(
        long,
        value_delimiter = ',',
        default_value = "determinize,minimize,reduce"
    )]
    operation: Vec<Operation>,
    /// Only the files whose path contains this text
    #[arg(
        long,
        value_name = "TEXT",
        default_value = "",
        hide_default_value = true
    )]
    file: String,
    /// Only the operations whose result has a size in the table
    #[arg(long)]
    solved: bool,
    /// Only the first file and every Nth after it
    #[arg(long, value_name = "N", default_value = "1")]
    every: NonZeroUsize,
    /// Do not check that each result has the language of its input
    #[arg(long)]
    no_language_check: bool,
    #[command(flatten)]
    limits: Limits,
}

pub(crate) fn read(path: &Path) -> Result<Vec<Row>> {
    let sizes = ["trimmed_states", "reduced_states", "dfa_states", "min_dfa"];
    table::read(path, &["file"], &sizes)
}

/// The first automaton of a file, trimmed.
pub(crate) fn load_trimmed(path: &Path, budget: &Budget) -> Result<Nfa> {
    let mut inputs = Inputs::from_files([path], &ReadOptions::new(), budget)?;
    let first = inputs.nfas_mut().first_mut();
    let mut nfa = std::mem::take(first.ok_or("the file has no automaton")?);
    mata::trim(&mut nfa);
    Ok(nfa)
}

impl Task for Unary {
    const COLUMNS: &[&str] = &["file", "operation", "status", "ms", "states"];
    const KEY: &[&str] = &["file", "operation"];

    fn limits(&self) -> &Limits {
        &self.limits
    }

    fn jobs(&self) -> Result<Vec<Row>> {
        let mut files = read(&self.table)?;
        files.retain(|row| row.get("file").contains(&self.file));
        let mut jobs = Vec::new();
        for row in files.iter().step_by(self.every.get()) {
            let wanted = (self.operation.iter()).filter(|op| !self.solved || row.has(op.column()));
            let names = wanted.filter_map(Operation::to_possible_value);
            jobs.extend(names.map(|name| row.clone().with("operation", name.get_name())));
        }
        Ok(jobs)
    }

    fn measure(&self, job: &Row, progress: Progress<'_>) -> Result<()> {
        let (file, limits) = (job.get("file"), &self.limits);
        let operation = Operation::from_str(job.get("operation"), false)?;
        let nfa = &load_trimmed(&self.root.join(file), &limits.untimed_budget())?;
        expect_exactly(job, "trimmed_states", nfa.num_states())?;
        let input = match operation {
            Operation::Minimize => Cow::Owned(mata::try_determinize(nfa, &limits.budget())?),
            _ => Cow::Borrowed(nfa),
        };
        progress(Row::default(), limits.timeout);

        let (time, mut result) = best_of(|| {
            let budget = limits.budget();
            timed(|| operation.apply(&input, &budget))
        })?;
        limits.check_time(time)?;
        if operation == Operation::Reduce {
            mata::trim(&mut result);
        }
        let cells = Row::default().with("ms", milliseconds(time));
        progress(cells.with("states", result.num_states()), UNTIMED);

        match operation {
            Operation::Reduce => expect_at_most(job, operation.column(), result.num_states())?,
            // libmata keeps one state for the empty language, and mata's minimal DFA has no sink.
            Operation::Minimize if result.num_states() == 0 && nfa.num_states() == 0 => {}
            _ => expect_exactly(job, operation.column(), result.num_states())?,
        }
        if !self.no_language_check {
            let budget = limits.untimed_budget();
            if mata::try_equivalence_counterexample(&input, &result, &budget)?.is_some() {
                return Err("the language has changed".into());
            }
        }
        Ok(())
    }
}
