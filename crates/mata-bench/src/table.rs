//! Tab-separated tables with a header.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::path::Path;
use std::str::FromStr;
use std::{fs, io};

use crate::{Error, Result};

/// What stands in a cell that has no value.
pub(crate) const MISSING: &str = "-";

/// Cells by the name of their column.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Row(BTreeMap<String, String>);

impl Row {
    pub(crate) fn get(&self, column: &str) -> &str {
        self.0.get(column).map_or(MISSING, String::as_str)
    }

    pub(crate) fn has(&self, column: &str) -> bool {
        self.get(column) != MISSING
    }

    pub(crate) fn number<T: FromStr>(&self, column: &str) -> Option<T> {
        self.get(column).parse().ok()
    }

    #[must_use]
    pub(crate) fn with(mut self, column: &str, value: impl Display) -> Self {
        let value = value.to_string().replace(['\t', '\n', '\r'], " ");
        self.0.insert(column.to_owned(), value);
        self
    }

    /// Takes over the cells of `other`.
    pub(crate) fn update(&mut self, other: Self) {
        self.0.extend(other.0);
    }

    pub(crate) fn cells(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, cell)| (&**name, &**cell))
    }

    /// The cells of `columns`, as a line of a table.
    pub(crate) fn line(&self, columns: &[&str]) -> String {
        let cells: Vec<_> = columns.iter().map(|column| self.get(column)).collect();
        cells.join("\t")
    }

    /// One line that needs no header, for [`decode`](Self::decode) in another process.
    pub(crate) fn encode(&self) -> String {
        let parts: Vec<_> = self.cells().flat_map(|(name, cell)| [name, cell]).collect();
        parts.join("\t")
    }

    pub(crate) fn decode(line: &str) -> Self {
        let mut parts = line.split('\t').map(str::to_owned);
        Self(std::iter::from_fn(|| parts.next().zip(parts.next())).collect())
    }
}

/// Names the file in an I/O error.
pub(crate) fn in_file(path: &Path) -> impl Fn(io::Error) -> Error {
    move |error| format!("{}: {error}", path.display()).into()
}

/// Reads a table that has at least the `required` columns. The columns in `numeric` may be
/// absent, and hold nothing but numbers and `-`.
pub(crate) fn read(path: &Path, required: &[&str], numeric: &[&str]) -> Result<Vec<Row>> {
    let text = fs::read_to_string(path).map_err(in_file(path))?;
    let fault = |line: usize, cause: String| format!("{}:{line}: {cause}", path.display());
    let mut lines = text.trim_start_matches('\u{feff}').lines().zip(1..);
    let header: Vec<_> = lines.next().unwrap_or_default().0.split('\t').collect();
    if let Some(column) = required.iter().find(|column| !header.contains(column)) {
        return Err(fault(1, format!("the header has no column `{column}`")).into());
    }
    let mut rows = Vec::new();
    for (line, number) in lines.filter(|(line, _)| !line.trim().is_empty()) {
        let cells: Vec<_> = line.split('\t').map(str::trim).collect();
        if cells.len() != header.len() {
            let cause = format!("{} cells for {} columns", cells.len(), header.len());
            return Err(fault(number, cause).into());
        }
        let pairs = header.iter().zip(cells);
        let row = pairs.fold(Row::default(), |row, (name, cell)| row.with(name, cell));
        let is_number = |column| row.number(column).is_some_and(f64::is_finite);
        if let Some(column) = numeric.iter().find(|c| row.has(c) && !is_number(c)) {
            let cause = format!("{column} is `{}`, not a number or `-`", row.get(column));
            return Err(fault(number, cause).into());
        }
        rows.push(row);
    }
    Ok(rows)
}
