//! `mata solve`.

use std::path::Path;
use std::time::Duration;

use mata::solve::{Answer, Response, Solver, Value};
use serde_json::{Map, json};

use super::{Context, Outcome};
use crate::args::Solve;
use crate::failure::{Failure, Status};
use crate::messages::tell;
use crate::{escape, input, output};

impl Context<'_> {
    /// A script can have many answers, so the status only says whether something went wrong.
    pub(super) fn solve(&mut self, args: &Solve, timeout: Option<Duration>) -> Outcome {
        input::check_standard_input(args.scripts.iter().map(AsRef::as_ref))?;
        let mut statuses = Vec::new();
        for path in &args.scripts {
            let solver = timeout
                .into_iter()
                .fold(Solver::new(), Solver::with_timeout);
            statuses.extend(
                self.run_script(solver, path, args)
                    .unwrap_or_else(|failure| vec![failure.report()]),
            );
        }
        let worst = [Status::Error, Status::Limit]
            .into_iter()
            .find(|it| statuses.contains(it));
        Ok(worst.unwrap_or(Status::Yes))
    }

    /// Prints the responses to one script, and returns the statuses of those that are failures.
    fn run_script(
        &mut self,
        mut solver: Solver,
        path: &Path,
        args: &Solve,
    ) -> Result<Vec<Status>, Failure> {
        let name = (args.scripts.len() > 1).then(|| input::name_of(path));
        let label = name
            .iter()
            .map(|it| escape::harmless(it).replace('\n', r"\n") + ": ")
            .collect::<String>();
        let mut failures = Vec::new();
        for response in solver.run(input::stream_text(path, &self.budget)?, &self.budget) {
            match (args.json, &response) {
                (true, Response::Text(_)) => {}
                (true, _) => self
                    .output
                    .line(output::json(&to_json(&response, name.as_deref())))?,
                // Names and `echo` are the script's own text.
                (false, _) if self.output.is_terminal() => self
                    .output
                    .line(label.clone() + &escape::harmless(&response.to_string()))?,
                (false, _) => self.output.line(format_args!("{label}{response}"))?,
            }
            // Whoever writes the script may be waiting for this.
            self.output.flush()?;
            match &response {
                Response::Error(error) => failures.push(if error.is_limit() {
                    Status::Limit
                } else {
                    Status::Error
                }),
                Response::Verdict(verdict) => {
                    if let Some(reason) = verdict.reason() {
                        failures.extend(reason.is_limit().then_some(Status::Limit));
                        if !args.json {
                            tell("note", format_args!("{label}{reason}"));
                        }
                    }
                }
                _ => {}
            }
            if self.output.is_closed() {
                break;
            }
        }
        Ok(failures)
    }
}

fn to_json(response: &Response, file: Option<&str>) -> serde_json::Value {
    let mut object = Map::from_iter(file.map(|it| ("file".into(), it.into())));
    let mut add = |key: &str, value| object.insert(key.into(), value);
    if let Response::Error(error) = response {
        add("error", json!(error.message()));
        add("line", json!(error.line()));
        add("column", json!(error.column()));
    } else if let Response::Verdict(verdict) = response {
        let model = Map::from_iter(
            verdict
                .model()
                .map(|(name, value)| (name.into(), value_to_json(value))),
        );
        add("answer", json!(verdict.answer().to_string()));
        add(
            "model",
            json!((verdict.answer() == Answer::Sat).then_some(model)),
        );
        if let Some(reason) = verdict.reason() {
            add("reason", json!(reason.to_string()));
        }
    }
    object.into()
}

/// JSON's readers would join two surrogates into one character, and round a large number.
fn value_to_json(value: &Value) -> serde_json::Value {
    match value {
        Value::Bool(holds) => json!(holds),
        Value::Int(number) => number
            .to_i64()
            .map_or_else(|| json!(number.to_string()), |it| json!(it)),
        Value::String(characters) => value
            .to_text()
            .map_or_else(|| json!(characters), |it| json!(it)),
        other => json!(other.to_string()),
    }
}
