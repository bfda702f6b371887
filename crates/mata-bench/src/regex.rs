//! `mata-bench regex`: from a pattern's text to an epsilon-free automaton.

use std::fs;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;
use mata::chars::Universe;
use mata::regex::{self, RegexOptions};

use crate::Result;
use crate::table::{Row, in_file};
use crate::task::{Limits, Progress, Task, UNTIMED};
use crate::timing::{best_of, milliseconds, timed};

#[derive(Debug, Args)]
pub(crate) struct Regex {
    /// Patterns in RE2's syntax, one a line, in Latin-1
    patterns: PathBuf,
    /// Only the first pattern and every Nth after it
    #[arg(long, value_name = "N", default_value = "1")]
    every: NonZeroUsize,
    #[command(flatten)]
    limits: Limits,
}

impl Task for Regex {
    const COLUMNS: &[&str] = &["line", "status", "ms", "states"];
    const KEY: &[&str] = &["line"];

    fn limits(&self) -> &Limits {
        &self.limits
    }

    fn jobs(&self) -> Result<Vec<Row>> {
        let bytes = fs::read(&self.patterns).map_err(in_file(&self.patterns))?;
        let text: String = bytes.into_iter().map(char::from).collect();
        let lines = text.lines().zip(1..).step_by(self.every.get());
        let jobs = lines.map(|(pattern, line)| {
            // A cell cannot hold a tab. Latin-1 leaves the code points from 256 free.
            let shifted = pattern
                .chars()
                .filter_map(|c| char::from_u32(c as u32 + 256));
            let job = Row::default().with("line", line);
            job.with("pattern", shifted.collect::<String>())
        });
        Ok(jobs.collect())
    }

    fn measure(&self, job: &Row, progress: Progress<'_>) -> Result<()> {
        let unshifted = job.get("pattern").chars().map(|c| char::from(c as u8));
        let pattern: String = unshifted.collect();
        let options = RegexOptions::new().with_universe(Universe::Bytes);
        progress(Row::default(), self.limits.timeout);
        let compiled = best_of(|| {
            let budget = self.limits.budget();
            timed(|| regex::compile(&pattern, &options, &budget))
        });
        let cells = match compiled {
            Ok((time, automaton)) => Row::default()
                .with("ms", milliseconds(time))
                .with("states", automaton.nfa().num_states()),
            Err(error) => match error.limit_error() {
                Some(limit) => return Err(limit.clone().into()),
                None => Row::default().with("status", "refused"),
            },
        };
        progress(cells, UNTIMED);
        Ok(())
    }
}
