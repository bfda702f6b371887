//! The table of instances, and the choice among them.

use std::collections::HashMap;
use std::fs;
use std::num::NonZeroUsize;
use std::path::Path;

use clap::Args;
use mata::emp::{Inputs, Program};
use mata::{Budget, ReadOptions};

use crate::Result;
use crate::table::{self, Row};

pub(crate) fn read(path: &Path) -> Result<Vec<Row>> {
    let required = ["family", "id", "program", "inputs", "expected"];
    let suite = table::read(path, &required, &["states", "min_dfa", "libmata_ms"])?;
    let is_valid = |row: &Row| ["true", "false", "?", "-"].contains(&row.get("expected"));
    if let Some(row) = suite.iter().find(|row| !is_valid(row)) {
        let (path, id, expected) = (path.display(), row.get("id"), row.get("expected"));
        return Err(format!("{path}: {id} expects `{expected}`, not true, false or ?").into());
    }
    Ok(suite)
}

pub(crate) fn program(instance: &Row, root: &Path) -> Result<Program> {
    Ok(Program::from_file(root.join(instance.get("program")))?)
}

/// The text of the instance's program, or nothing if it cannot be read.
pub(crate) fn program_text(instance: &Row, root: &Path) -> String {
    fs::read_to_string(root.join(instance.get("program"))).unwrap_or_default()
}

/// Parses the instance's automata and mintermizes them together.
pub(crate) fn inputs(instance: &Row, root: &Path, budget: &Budget) -> Result<Inputs> {
    let names = instance.get("inputs").split_whitespace();
    let paths = names.map(|name| root.join(name));
    Ok(Inputs::from_files(paths, &ReadOptions::new(), budget)?)
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Choice of instances")]
pub(crate) struct Selection {
    /// Only these families
    #[arg(long, value_name = "F,G", value_delimiter = ',')]
    family: Vec<String>,
    /// Only the instances with these ids
    #[arg(long, value_name = "I,J", value_delimiter = ',')]
    id: Vec<String>,
    /// Only the instances that have a libmata_ms
    #[arg(long)]
    solved: bool,
    /// Only the first instance of each family and every Nth after it
    #[arg(long, value_name = "N", default_value = "1")]
    every: NonZeroUsize,
}

impl Selection {
    pub(crate) fn apply(&self, mut suite: Vec<Row>) -> Result<Vec<Row>> {
        for (column, wanted) in [("family", &self.family), ("id", &self.id)] {
            let is_unknown = |name: &&String| suite.iter().all(|row| row.get(column) != *name);
            if let Some(name) = wanted.iter().find(is_unknown) {
                return Err(format!("no instance has the {column} `{name}`").into());
            }
            suite.retain(|row| wanted.is_empty() || wanted.iter().any(|w| w == row.get(column)));
        }
        suite.retain(|row| !self.solved || row.has("libmata_ms"));
        let mut seen = HashMap::<String, usize>::new();
        suite.retain(|row| {
            let count = seen.entry(row.get("family").to_owned()).or_default();
            *count += 1;
            (*count - 1) % self.every == 0
        });
        Ok(suite)
    }
}
