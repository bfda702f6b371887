//! Tables of results, and the rows that two of them have in common.

use std::collections::HashMap;
use std::path::Path;

use super::stats::Pairs;
use crate::Result;
use crate::table::{self, Row};

const NUMERIC: &[&str] = &["load_ms", "ops_ms", "ms", "peak_kib", "ns", "transitions"];

/// Rows with distinct keys.
#[derive(Debug, Default)]
pub(super) struct Results {
    rows: Vec<Row>,
    key: Vec<String>,
    positions: HashMap<Vec<String>, usize>,
}

impl Results {
    /// Of rows with one key, the last counts: a resumed run may repeat a batch.
    pub(super) fn read(path: &Path, key: &[&str], value: &str) -> Result<Self> {
        let mut results = Self {
            key: key.iter().map(|&column| column.to_owned()).collect(),
            ..Self::default()
        };
        for row in table::read(path, &[key, &[value]].concat(), NUMERIC)? {
            let (key, end) = (results.key_of(&row), results.rows.len());
            let position = *results.positions.entry(key).or_insert(end);
            match results.rows.get_mut(position) {
                Some(earlier) => *earlier = row,
                None => results.rows.push(row),
            }
        }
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
        rows.filter_map(|row| row.number(column).zip(other.matching(row)?.number(column)))
            .collect()
    }

    /// "2 of 30": the chosen rows that have no number in `column`.
    pub(super) fn unsolved(&self, column: &str, chosen: impl Fn(&Row) -> bool) -> String {
        let rows = || self.rows.iter().filter(|row| chosen(row));
        let unsolved = rows().filter(|row| !row.has(column)).count();
        format!("{unsolved} of {}", rows().count())
    }
}

/// The results of mata and of libmata on the same jobs.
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
