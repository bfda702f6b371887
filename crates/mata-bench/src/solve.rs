//! `mata-bench solve`: from the text of a script to its checked answer.

use std::fs;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;
use mata::Budget;
use mata::solve::{self, Answer, Example, Reason, ScriptError};

use crate::Result;
use crate::table::{self, Row, in_file};
use crate::task::{Limits, Progress, Task, UNTIMED};
use crate::timing::{milliseconds, timed};

/// The columns for a least example and counterexample of a MONA program.
const LENGTHS: [&str; 2] = ["example_length", "counterexample_length"];

type Found = (Answer, Option<Reason>, [Option<usize>; 2]);

fn decide(text: &str, is_mona: bool, budget: &Budget) -> std::result::Result<Found, ScriptError> {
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
    /// The table of SMT-LIB scripts or MONA programs, with their expected answers
    #[arg(value_name = "PROBLEMS.tsv")]
    table: PathBuf,
    /// The folder where the table's paths start
    #[arg(long, value_name = "DIR")]
    root: PathBuf,
    /// Only the files whose path contains this text
    #[arg(long, value_name = "TEXT")]
    file: Option<String>,
    /// Only the first of those and every Nth after it
    #[arg(long, value_name = "N", default_value = "1")]
    every: NonZeroUsize,
    #[command(flatten)]
    limits: Limits,
}

impl Task for Solve {
    const COLUMNS: &[&str] = &["file", "status", "answer", "ms"];
    const KEY: &[&str] = &["file"];

    fn limits(&self) -> &Limits {
        &self.limits
    }

    fn jobs(&self) -> Result<Vec<Row>> {
        let mut files = table::read(&self.table, &["file", "expected"], &LENGTHS)?;
        files.retain(|row| (self.file.iter()).all(|text| row.get("file").contains(text)));
        Ok(files.into_iter().step_by(self.every.get()).collect())
    }

    /// It is one run, since a solver sees a problem once.
    fn measure(&self, job: &Row, progress: Progress<'_>) -> Result<()> {
        let path = self.root.join(job.get("file"));
        let script = fs::read_to_string(&path).map_err(in_file(&path))?;
        progress(Row::default(), self.limits.timeout);
        let budget = self.limits.budget();
        let (time, found) = timed(|| {
            decide(
                &script,
                path.extension().is_some_and(|it| it == "mona"),
                &budget,
            )
        });
        let (answer, reason, lengths) = found.map_err(mata::Error::from)?;
        if let Some(limit) = reason.as_ref().and_then(Reason::limit_error) {
            return Err(limit.clone().into());
        }
        let (answer, lengths) = (
            answer.to_string(),
            lengths.map(|it| it.map_or("-".into(), |it| it.to_string())),
        );
        let least = LENGTHS.map(|it| job.get(it));
        progress(
            Row::default()
                .with("answer", &answer)
                .with("ms", milliseconds(time)),
            UNTIMED,
        );
        match (job.get("expected"), reason) {
            (_, Some(reason)) => Err(reason.to_string().into()),
            ("?", _) => Ok(()),
            (expected, _) if expected != answer => {
                Err(format!("the answer is {answer}, not {expected}").into())
            }
            _ if least != ["", ""] && least != lengths => {
                Err(format!("the lengths are {lengths:?}, not {least:?}").into())
            }
            _ => Ok(()),
        }
    }
}
