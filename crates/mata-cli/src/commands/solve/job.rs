//! The work on one file.

use std::fmt::Display;
use std::io::BufRead;
use std::path::Path;
use std::time::Duration;

use mata::solve::{
    MonaProgram, Reason, Response, ScriptError, Solutions, SolutionsError, Solver, Value,
};
use mata::{Budget, Encoding, Limit, LimitError};
use serde_json::json;

use super::sink::Sink;
use super::{json, source};
use crate::args::{InputLanguage, Solve};
use crate::commands::words::SCREENFUL;
use crate::escape::on_one_line;
use crate::failure::{Failure, Status};
use crate::{escape, input, output};

/// What went wrong with one file.
#[derive(Default)]
pub(super) struct Summary {
    pub(super) statuses: Vec<Status>,
    /// Something stopped at the limit on memory.
    pub(super) lacks_memory: bool,
}

impl Summary {
    fn add(&mut self, status: Status, limit: Option<Limit>) {
        self.statuses.push(status);
        self.lacks_memory |= matches!(limit, Some(Limit::Memory(_)));
    }
}

pub(super) struct Job<'a> {
    args: &'a Solve,
    path: &'a Path,
    /// Its name, where there are several.
    file: Option<String>,
    label: String,
    output: Sink<'a>,
    summary: Summary,
}

impl<'a> Job<'a> {
    pub(super) fn new(args: &'a Solve, path: &'a Path, output: Sink<'a>) -> Self {
        let file = (args.scripts.len() > 1).then(|| input::name_of(path));
        Self {
            args,
            path,
            label: file.iter().map(|it| on_one_line(it) + ": ").collect(),
            file,
            output,
            summary: Summary::default(),
        }
    }

    pub(super) fn run(mut self, budget: &Budget, timeout: Option<Duration>) -> Summary {
        if let Err(failure) = self.answer(budget, timeout) {
            self.summary.add(failure.status(), failure.limit());
            self.output.report(failure);
        }
        self.summary
    }

    fn answer(&mut self, budget: &Budget, timeout: Option<Duration>) -> Result<(), Failure> {
        let (args, name) = (self.args, input::name_of(self.path));
        let (language, stream) = source::open(self.path, args.language, budget)?;
        let wants_solutions = args.count || args.list || args.automaton || args.dot;
        if language == InputLanguage::Smtlib && !wants_solutions {
            return self.responses(
                timeout
                    .into_iter()
                    .fold(Solver::new(), Solver::with_timeout),
                stream,
                budget,
            );
        }
        let bytes = mata::read_stream(stream, budget).map_err(|it| it.with_file(&*name))?;
        let text = mata::decode(&bytes, Encoding::default()).map_err(|it| it.with_file(&*name))?;
        let (text, budget) = (
            text.as_str(),
            &timeout
                .into_iter()
                .fold(budget.clone(), Budget::with_timeout),
        );
        let program = match input::is_standard(self.path) {
            true => MonaProgram::new(text),
            false => MonaProgram::new(text).with_path(self.path),
        };
        let solutions = match language {
            InputLanguage::Smtlib => Solutions::of_smtlib(text, budget),
            InputLanguage::Mona if wants_solutions => program.solutions(budget),
            InputLanguage::Mona => match program.solve(budget) {
                Ok(analysis) => {
                    let no_statistics = args.stats.then_some("a MONA program has no statistics");
                    self.passed_over(analysis.notes().chain(no_statistics));
                    return self
                        .print(&analysis, || json::analysis(&analysis))
                        .map(|()| self.note(analysis.reason()));
                }
                Err(error) => Err(error.into()),
            },
        };
        match solutions {
            Ok(solutions) => self.solutions(&solutions, budget),
            Err(SolutionsError::Script(error)) if args.json => self.error(&error),
            Err(error) => Err(Failure::from(error).within(&name)),
        }
    }

    fn responses(
        &mut self,
        mut solver: Solver,
        script: impl BufRead,
        budget: &Budget,
    ) -> Result<(), Failure> {
        for response in solver.run(script, budget) {
            match &response {
                Response::Error(error) => self.error(error)?,
                Response::Verdict(verdict) => {
                    self.print(&response, || json::verdict(verdict))?;
                    self.output.flush()?;
                    self.note(verdict.reason());
                }
                _ if self.args.json => {}
                _ => self.line(&response)?,
            }
            // Whoever writes the script may be waiting for this.
            self.output.flush()?;
            if self.output.is_closed() {
                break;
            }
        }
        if self.args.stats {
            let statistics = solver.statistics();
            self.print(statistics, || json::statistics(statistics))?;
        }
        Ok(())
    }

    fn solutions(&mut self, solutions: &Solutions, budget: &Budget) -> Result<(), Failure> {
        self.passed_over(solutions.notes());
        if self.args.automaton {
            return self.output.text(solutions.to_mata(budget)?);
        } else if self.args.dot {
            return self.output.text(solutions.to_dot(budget)?);
        } else if self.args.count {
            let (text, object) = output::count(solutions.count(budget)?);
            return self.print(text, || object);
        }
        let cut = (self.args.limit.is_none() && self.output.is_terminal()).then_some(SCREENFUL);
        let mut listing = solutions.list(budget)?;
        for _ in 0..self.args.limit.or(cut).unwrap_or(usize::MAX) {
            let Some(values) = listing
                .try_next(budget)?
                .filter(|_| !self.output.is_closed())
            else {
                return Ok(());
            };
            let pairs = || solutions.variables().zip(&values);
            let line = Vec::from_iter(
                pairs().map(|(name, value)| format!("{} = {}", on_one_line(name), plain(value))),
            );
            self.print(line.join(", "), || json!({"model": json::values(pairs())}))?;
        }
        if cut.is_some() && listing.try_next(budget)?.is_some() {
            self.output
                .note("there are more solutions; -n sets how many are listed");
        }
        Ok(())
    }

    fn error(&mut self, error: &ScriptError) -> Result<(), Failure> {
        let status = if error.is_limit() {
            Status::Limit
        } else {
            Status::Error
        };
        self.summary
            .add(status, error.limit_error().map(LimitError::limit));
        self.print(Response::Error(error.clone()), || json::error(error))
    }

    fn note(&mut self, reason: Option<&Reason>) {
        if let Some(reason) = reason {
            if reason.is_limit() {
                self.summary
                    .add(Status::Limit, reason.limit_error().map(LimitError::limit));
            }
            if !self.args.json {
                self.output.note(format_args!("{}{reason}", self.label));
            }
        }
    }

    fn passed_over<'n>(&mut self, notes: impl Iterator<Item = &'n str>) {
        notes.for_each(|note| self.output.note(format_args!("{}{note}", self.label)));
    }

    fn print(
        &mut self,
        text: impl Display,
        object: impl FnOnce() -> serde_json::Value,
    ) -> Result<(), Failure> {
        match self.args.json {
            true => self.output.line(output::json(&json::with_file(
                object(),
                self.file.as_deref(),
            ))),
            false => self.line(text),
        }
    }

    fn line(&mut self, text: impl Display) -> Result<(), Failure> {
        match self.output.is_terminal() {
            // Names and `echo` are the script's own text.
            true => self
                .output
                .line(self.label.clone() + &escape::harmless(&text.to_string())),
            false => self.output.line(format_args!("{}{text}", self.label)),
        }
    }
}

/// A negative number is not in SMT-LIB's syntax.
fn plain(value: &Value) -> &dyn Display {
    match value {
        Value::Int(number) => number,
        other => other,
    }
}

#[cfg(test)]
mod tests {
    use clap::Parser;

    use super::super::sink::Recording;
    use super::*;
    use crate::args::{Cli, Command};

    #[test]
    fn only_the_limit_on_memory_asks_for_another_try() {
        let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures/example");
        let Command::Solve(args) = Cli::parse_from(["mata", "solve"]).command else {
            unreachable!()
        };
        for path in ["sanitizer.smt2", "parity.mona"].map(|name| examples.join(name)) {
            let outcome = |budget: Budget| {
                let mut recording = Recording::new(false);
                let summary =
                    Job::new(&args, &path, Sink::Later(&mut recording)).run(&budget, None);
                (Status::worst(&summary.statuses), summary.lacks_memory)
            };
            assert_eq!(outcome(Budget::new()), (Status::Yes, false));
            assert_eq!(
                outcome(Budget::new().with_max_states(3)),
                (Status::Limit, false)
            );
            assert_eq!(
                outcome(Budget::new().with_max_memory(1)),
                (Status::Limit, true)
            );
        }
    }
}
