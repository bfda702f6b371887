//! Tables of results, and the rows that two of them have in common.

use std::collections::HashMap;
use std::path::PathBuf;

use super::stats::{Pairs, median};
use crate::Result;
use crate::table::{self, MISSING, Row};

pub(super) const INSTANCE: &[&str] = &["family", "id"];
const NUMERIC: &[&str] = &["load_ms", "ops_ms", "ms", "peak_kib", "ns", "transitions"];

/// Rows with distinct keys, whose numbers are the medians of several runs. A job has no number if
/// it ended without one in some run.
#[derive(Debug, Default)]
pub(super) struct Results {
    rows: Vec<Row>,
    /// What each run has for the row, unless it has not come to that job.
    runs: Vec<Vec<Option<Row>>>,
    key: Vec<String>,
    positions: HashMap<Vec<String>, usize>,
}

impl Results {
    /// From a table for each run. Of a table's rows with one key the last counts, since a resumed
    /// run may repeat a batch.
    pub(super) fn read(paths: &[PathBuf], key: &[&str], value: &str) -> Result<Self> {
        let mut results = Self {
            key: key.iter().map(|&column| column.to_owned()).collect(),
            ..Self::default()
        };
        for (run, path) in paths.iter().enumerate() {
            for row in table::read(path, &[key, &[value]].concat(), NUMERIC)? {
                let (key, end) = (results.key_of(&row), results.runs.len());
                let position = *results.positions.entry(key).or_insert(end);
                if position == end {
                    results.runs.push(vec![None; paths.len()]);
                }
                results.runs[position][run] = Some(row);
            }
        }
        results.rows = results.runs.iter().map(|runs| medians(runs)).collect();
        Ok(results)
    }

    fn key_of(&self, row: &Row) -> Vec<String> {
        (self.key.iter())
            .map(|column| row.get(column).to_owned())
            .collect()
    }

    pub(super) fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// The row with the key of `other`.
    pub(super) fn matching(&self, other: &Row) -> Option<&Row> {
        let position = self.positions.get(&self.key_of(other))?;
        Some(&self.rows[*position])
    }

    /// The number in `column` that each run has for the key of `other`. The median stands in
    /// where a run has not come to that job.
    pub(super) fn by_run(&self, other: &Row, column: &str) -> Option<Vec<f64>> {
        let position = *self.positions.get(&self.key_of(other))?;
        let rows = self.runs[position].iter();
        rows.map(|row| row.as_ref().unwrap_or(&self.rows[position]).number(column))
            .collect()
    }

    /// The values of `column`, sorted.
    pub(super) fn distinct(&self, column: &str) -> Vec<&str> {
        let mut values: Vec<_> = self.rows.iter().map(|row| row.get(column)).collect();
        values.sort_unstable();
        values.dedup();
        values
    }

    /// The numbers in `column`, here and in `other`, of the chosen rows that have both.
    pub(super) fn pairs(&self, other: &Self, column: &str, chosen: impl Fn(&Row) -> bool) -> Pairs {
        let rows = self.rows.iter().filter(|row| chosen(row));
        rows.filter_map(|row| self.by_run(row, column).zip(other.by_run(row, column)))
            .collect()
    }

    /// "2 of 30": the chosen rows that have no number in `column`.
    pub(super) fn unsolved(&self, column: &str, chosen: impl Fn(&Row) -> bool) -> String {
        let rows = || self.rows.iter().filter(|row| chosen(row));
        let unsolved = rows().filter(|row| !row.has(column)).count();
        format!("{unsolved} of {}", rows().count())
    }
}

fn medians(runs: &[Option<Row>]) -> Row {
    let rows = || runs.iter().flatten();
    let first = rows().next().cloned().unwrap_or_default();
    NUMERIC.iter().fold(first, |row, column| {
        match rows()
            .map(|it| it.number(column))
            .collect::<Option<Vec<_>>>()
        {
            Some(values) => row.with(column, median(&values)),
            None => row.with(column, MISSING),
        }
    })
}

/// The results of mata and of a peer on the same jobs.
#[derive(Debug)]
pub(super) struct Sides {
    pub(super) ours: Results,
    pub(super) peer: Results,
}

impl Sides {
    pub(super) fn pairs(&self, column: &str, chosen: impl Fn(&Row) -> bool) -> Pairs {
        self.ours.pairs(&self.peer, column, chosen)
    }

    /// Our row and the peer's, for each job that both have.
    pub(super) fn rows(&self) -> impl Iterator<Item = (&Row, &Row)> {
        (self.ours.rows().iter()).filter_map(|row| Some((row, self.peer.matching(row)?)))
    }
}
