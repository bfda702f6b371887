//! `mata solve`.

mod batch;
mod job;
mod json;
mod sink;
mod source;

use std::time::Duration;

use super::{Context, Outcome};
use crate::args::Solve;
use crate::failure::Status;
use crate::input;

impl Context<'_> {
    /// A script can have many answers, so the status only says whether something went wrong.
    pub(super) fn solve(&mut self, args: &Solve, timeout: Option<Duration>) -> Outcome {
        input::check_standard_input(args.scripts.iter().map(AsRef::as_ref))?;
        let statuses = batch::run(args, &self.budget, timeout, self.output)?;
        Ok(Status::worst(&statuses))
    }
}
