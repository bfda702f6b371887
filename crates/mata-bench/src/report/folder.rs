//! A folder of results: the tables of one run, or folders `run-1`, `run-2` and so on.

use std::path::{Path, PathBuf};

use super::results::{Results, Sides};
use crate::Result;

pub(super) struct Folder {
    runs: Vec<PathBuf>,
}

impl Folder {
    pub(super) fn new(path: &Path) -> Self {
        let numbered = (1..).map(|number: usize| path.join(format!("run-{number}")));
        let mut runs: Vec<_> = numbered.take_while(|run| run.is_dir()).collect();
        if runs.is_empty() {
            runs.push(path.to_owned());
        }
        Self { runs }
    }

    /// The table `name`, from the runs that have it.
    pub(super) fn table(&self, name: &str, key: &[&str], value: &str) -> Result<Results> {
        let paths = self.runs.iter().map(|run| run.join(format!("{name}.tsv")));
        Results::read(&Vec::from_iter(paths.filter(|it| it.exists())), key, value)
    }

    /// mata's and libmata's tables of `part`.
    pub(super) fn sides(&self, part: &str, key: &[&str], value: &str) -> Result<Sides> {
        Ok(Sides {
            ours: self.table(&format!("mata-{part}"), key, value)?,
            peer: self.table(&format!("libmata-{part}"), key, value)?,
        })
    }
}
