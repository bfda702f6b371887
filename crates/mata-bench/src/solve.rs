//! `mata-bench solve`: from the text of a script to its checked answer.

use std::fs;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;
use mata::solve::{self, Reason};

use crate::Result;
use crate::table::{self, Row, in_file};
use crate::task::{Limits, Progress, Task, UNTIMED};
use crate::timing::{milliseconds, timed};

#[derive(Debug, Args)]
pub(crate) struct Solve {
    /// The table of scripts, with their expected answers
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
        let mut files = table::read(&self.table, &["file", "expected"], &[])?;
        files.retain(|row| (self.file.iter()).all(|text| row.get("file").contains(text)));
        Ok(files.into_iter().step_by(self.every.get()).collect())
    }

    /// It is one run, since a solver sees a problem once.
    fn measure(&mut self, job: &Row, progress: Progress<'_>) -> Result<()> {
        let path = self.root.join(job.get("file"));
        let script = fs::read_to_string(&path).map_err(in_file(&path))?;
        progress(Row::default(), self.limits.timeout);
        let budget = self.limits.budget();
        let (time, verdict) = timed(|| solve::solve(&script, &budget));
        let verdict = verdict.map_err(mata::Error::from)?;
        if let Some(limit) = verdict.reason().and_then(Reason::limit_error) {
            return Err(limit.clone().into());
        }
        let answer = verdict.answer().to_string();
        progress(
            Row::default()
                .with("answer", &answer)
                .with("ms", milliseconds(time)),
            UNTIMED,
        );
        match (job.get("expected"), verdict.reason()) {
            (_, Some(reason)) => Err(reason.to_string().into()),
            (expected, _) if expected != "?" && expected != answer => {
                Err(format!("the answer is {answer}, not {expected}").into())
            }
            _ => Ok(()),
        }
    }
}
