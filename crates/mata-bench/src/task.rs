//! What a measuring subcommand provides, and the limits that they all take.

use std::time::Duration;

use clap::Args;
use mata::{Budget, Limit, LimitError, ParseError};

use crate::table::Row;
use crate::{Error, Result};

/// The time for a step that is not what is measured, such as loading or a check.
pub(crate) const UNTIMED: Duration = Duration::from_secs(120);

/// A list of jobs, each of which is measured into one row.
pub(crate) trait Task {
    /// The columns to print.
    const COLUMNS: &[&str];
    /// The columns that name a job, and are copied from it.
    const KEY: &[&str];
    /// The column that says how a job ended, unless the job has filled it.
    const STATUS: &str = "status";

    fn limits(&self) -> &Limits;

    fn jobs(&self) -> Result<Vec<Row>>;

    /// Measures one job, in the worker. Cells that it has reported survive an error or a crash.
    fn measure(&self, job: &Row, progress: Progress<'_>) -> Result<()>;

    /// Sees each finished row, with the cells that are not printed.
    fn record(&self, _row: &Row) -> Result<()> {
        Ok(())
    }
}

/// Takes the cells measured so far, and the time that the next step may take.
pub(crate) type Progress<'a> = &'a mut dyn FnMut(Row, Duration);

#[derive(Debug, Args)]
#[command(next_help_heading = "Limits")]
pub(crate) struct Limits {
    /// Time for one row's operations; loading and checks do not count
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    pub(crate) timeout: Duration,
    /// Memory for one row, such as 500M or 1G
    #[arg(long, value_name = "SIZE", default_value = "8G", value_parser = bytes)]
    pub(crate) max_memory: usize,
    /// Exit with 1 also if a row reaches a limit
    #[arg(long)]
    pub(crate) strict: bool,
    /// Measure all rows in this process, for profilers and quick checks; a crash ends the run
    #[arg(long)]
    pub(crate) in_process: bool,
}

impl Limits {
    /// The budget of a measured step that starts now.
    pub(crate) fn budget(&self) -> Budget {
        self.untimed_budget().with_timeout(self.timeout)
    }

    pub(crate) fn untimed_budget(&self) -> Budget {
        let budget = Budget::new().with_max_memory(self.max_memory);
        budget.with_timeout(UNTIMED)
    }

    /// Fails a step that finished, but late: linear operations do not look at the clock.
    pub(crate) fn check_time(&self, time: Duration) -> Result<(), LimitError> {
        if time > self.timeout {
            return Err(LimitError::new("the run", Limit::Time(self.timeout)));
        }
        Ok(())
    }
}

fn seconds(text: &str) -> Result<Duration, String> {
    let time = text.parse().ok().map(Duration::try_from_secs_f64);
    (time.and_then(Result::ok)).ok_or_else(|| "expected seconds, such as 10 or 0.5".to_owned())
}

fn bytes(text: &str) -> Result<usize, String> {
    let digits = text.trim_end_matches(char::is_alphabetic);
    let unit = match text[digits.len()..].to_uppercase().as_str() {
        "" | "B" => Some(1),
        "K" | "KB" | "KIB" => Some(1 << 10),
        "M" | "MB" | "MIB" => Some(1 << 20),
        "G" | "GB" | "GIB" => Some(1 << 30),
        _ => None,
    };
    let size = unit.and_then(|unit| digits.parse::<usize>().ok()?.checked_mul(unit));
    size.ok_or_else(|| "expected a size, such as 500M or 1G".to_owned())
}

/// The limit behind `error`, if it is about one.
pub(crate) fn limit_of(error: &Error) -> Option<Limit> {
    let limit_error = (error.downcast_ref::<LimitError>())
        .or_else(|| error.downcast_ref::<mata::Error>()?.limit_error())
        .or_else(|| error.downcast_ref::<ParseError>()?.limit_error());
    limit_error.map(LimitError::limit)
}

/// Fails unless `found` is what the job lists in `column`, or it lists nothing.
pub(crate) fn expect_exactly(job: &Row, column: &str, found: usize) -> Result<()> {
    match job.number::<usize>(column) {
        Some(listed) if listed != found => Err(format!("{column} is {found}, not {listed}").into()),
        _ => Ok(()),
    }
}

/// Fails if `found` is more than the job lists in `column`.
pub(crate) fn expect_at_most(job: &Row, column: &str, found: usize) -> Result<()> {
    match job.number::<usize>(column) {
        Some(listed) if listed < found => Err(format!("{column} is {found}, over {listed}").into()),
        _ => Ok(()),
    }
}
