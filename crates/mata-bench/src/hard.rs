//! `mata-bench hard`: minimizing automata whose subset construction blows up.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;
use mata::{MinimizeMethod, MinimizeOptions};

use crate::Result;
use crate::table::{self, Row};
use crate::task::{Limits, Progress, Task, UNTIMED, expect_exactly};
use crate::timing::{best_of, milliseconds, timed};
use crate::unary::load_trimmed;

#[derive(Debug, Args)]
pub(crate) struct Hard {
    /// The table of automata, with their published sizes and times
    #[arg(value_name = "HARD.tsv")]
    table: PathBuf,
    /// The folder where the table's paths start
    #[arg(long, value_name = "DIR")]
    root: PathBuf,
    /// The methods to time, by the names of `mata minimize --method`
    #[arg(long, value_delimiter = ',', default_value = "race", value_parser = method)]
    method: Vec<MinimizeMethod>,
    /// The threads of a race
    #[arg(long, value_name = "N", default_value = "2")]
    threads: NonZeroUsize,
    /// Only the files whose path contains this text
    #[arg(long, value_name = "TEXT")]
    file: Option<String>,
    #[command(flatten)]
    limits: Limits,
}

fn method(name: &str) -> Result<MinimizeMethod, &'static str> {
    let mut methods = MinimizeMethod::ALL.iter().copied();
    methods.find(|it| it.name() == name).ok_or("no such method")
}

impl Task for Hard {
    const COLUMNS: &[&str] = &["file", "method", "best_seconds", "status", "ms", "states"];
    const KEY: &[&str] = &["file", "method", "best_seconds"];

    fn limits(&self) -> &Limits {
        &self.limits
    }

    fn jobs(&self) -> Result<Vec<Row>> {
        let mut files = table::read(
            &self.table,
            &["file", "best_seconds"],
            &["published_states"],
        )?;
        files.retain(|row| (self.file.iter()).all(|text| row.get("file").contains(text)));
        let jobs = files.iter().flat_map(|row| {
            let methods = self.method.iter();
            methods.map(|method| row.clone().with("method", method.name()))
        });
        Ok(jobs.collect())
    }

    fn measure(&self, job: &Row, progress: Progress<'_>) -> Result<()> {
        let limits = &self.limits;
        let nfa = load_trimmed(&self.root.join(job.get("file")), &limits.untimed_budget())?;
        let options = MinimizeOptions::new()
            .with_method(method(job.get("method"))?)
            .with_threads(self.threads);
        progress(Row::default(), limits.timeout);

        let (time, minimal) = best_of(|| {
            let budget = limits.budget();
            timed(|| mata::minimize_with(&nfa, &options, &budget))
        })?;
        limits.check_time(time)?;
        let (cells, states) = (
            Row::default().with("ms", milliseconds(time)),
            minimal.num_states(),
        );
        progress(cells.with("states", states), UNTIMED);
        // The published size may count a sink.
        expect_exactly(job, "published_states", states + 1)
            .or_else(|_| expect_exactly(job, "published_states", states))
    }
}
