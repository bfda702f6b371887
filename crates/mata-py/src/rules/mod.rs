//! Lists of filter rules.

mod audit;

use std::path::PathBuf;

use mata::regex::{Rule, RuleFormat};
use mata::{Automaton, Language};
use pyo3::prelude::*;

use crate::convert::choice;
use crate::errors::Raise;
use crate::language::PyLanguage;
use crate::limits::{Keywords, run};
use crate::reading::{encoding_named, warn};
use crate::syntax::Syntax;
pub(crate) use audit::audit_rules;

/// Says of a list called `name` how `rule` was read.
fn warn_of(py: Python, name: &str, rule: &Rule, warning: Option<&str>) -> PyResult<()> {
    warning.map_or(Ok(()), |warning| {
        warn(py, format!("{name}:{}: {warning}", rule.line()))
    })
}

fn format_named(name: &str) -> PyResult<RuleFormat> {
    let formats = Vec::from_iter(RuleFormat::ALL.iter().map(|&it| (it.name(), it)));
    choice("rule_format", name, &formats)
}

/// The rules of a list of filter patterns, one a line. `rule_format` is "plain", "slashes" or
/// "snort", and is by default what the whole list shows.
///
/// A faulty rule does not spoil the others: its error comes from `Rule.compile`.
#[pyfunction]
#[pyo3(signature = (path, *, encoding = "detect", rule_format = None))]
pub(crate) fn read_rules(
    py: Python,
    path: PathBuf,
    encoding: &str,
    rule_format: Option<&str>,
) -> PyResult<Vec<PyRule>> {
    let (name, encoding) = (path.to_string_lossy(), encoding_named(encoding)?);
    let bytes = run(py, None, |budget| mata::read_file(&path, budget))?;
    let text = mata::decode(&bytes, encoding).map_err(|error| error.with_file(&*name).raise())?;
    let rules = match rule_format {
        Some(name) => mata::regex::read_rules_as(&text, format_named(name)?),
        None => mata::regex::read_rules(&text),
    };
    for rule in &rules {
        warn_of(py, &name, rule, rule.warning())?;
    }
    Ok(rules.into_iter().map(PyRule).collect())
}

/// One line of a rule list.
#[pyclass(name = "Rule", module = "mata", frozen)]
pub(crate) struct PyRule(Rule);

#[pymethods]
impl PyRule {
    /// The number of its line, from 1.
    #[getter]
    fn line(&self) -> usize {
        self.0.line()
    }

    /// The rule as it is written.
    #[getter]
    fn text(&self) -> &str {
        self.0.text()
    }

    /// Its language: of whole words, or with `search` of those that have a match; of characters,
    /// or with `bytes` of bytes. `dialect` is by default "pcre" between slashes, and else "re2".
    #[pyo3(signature = (*, search = false, bytes = false, dialect = None, boolean = false, **limits))]
    fn compile(
        &self,
        py: Python,
        search: bool,
        bytes: bool,
        dialect: Option<&str>,
        boolean: bool,
        limits: Option<Keywords>,
    ) -> PyResult<PyLanguage> {
        let options = Syntax {
            dialect,
            boolean,
            search,
            bytes,
            ..Syntax::default()
        }
        .options(limits)?;
        let language = run(py, limits, |budget| {
            let compile =
                |pattern: &str, options: &_| mata::regex::compile(pattern, options, budget);
            Language::try_from(Automaton::try_from(self.0.read_with(&options, compile)?)?)
        });
        language.map(PyLanguage)
    }

    fn __repr__(&self) -> String {
        format!("<Rule of line {}: {}>", self.line(), self.text())
    }
}
