//! Lists of filter rules.

mod audit;
mod compiled;
mod items;
mod report;

use std::path::{Path, PathBuf};

use mata::Language;
use mata::audit::{AuditOptions, RuleList, RuleWarning};
use mata::regex::{Rule, RuleFormat};
use pyo3::prelude::*;

use crate::convert::choice;
use crate::language::PyLanguage;
use crate::limits::{Keywords, run};
use crate::reading::{encoding_named, warn};
use crate::syntax::Syntax;
pub(crate) use audit::{audit_rules, compile_audit};

/// How the rules of a list called `name` were read.
fn messages(name: &str, warnings: &[RuleWarning]) -> Vec<String> {
    warnings.iter().map(|it| it.in_list(name)).collect()
}

fn warn_of(py: Python, messages: Vec<String>) -> PyResult<()> {
    messages.into_iter().try_for_each(|it| warn(py, it))
}

/// A file's name and contents, given its path or what `mata.distributed` has read. `None` for others.
fn file(given: &Bound<PyAny>, limits: Option<Keywords>) -> PyResult<Option<(String, Vec<u8>)>> {
    let py = given.py();
    if let Ok(path) = given.extract::<PathBuf>() {
        return file_at(py, &path, limits).map(Some);
    }
    let is_read = given.is_instance(&py.import("mata._types")?.getattr("FileContents")?)?;
    is_read.then(|| given.extract()).transpose()
}

fn file_at(py: Python, path: &Path, limits: Option<Keywords>) -> PyResult<(String, Vec<u8>)> {
    let contents = run(py, limits, |budget| mata::read_file(path, budget))?;
    Ok((path.to_string_lossy().into(), contents))
}

fn read_list(
    py: Python,
    (name, contents): &(String, Vec<u8>),
    options: &AuditOptions,
    limits: Option<Keywords>,
) -> PyResult<RuleList> {
    run(py, limits, |budget| {
        RuleList::read(contents, options, budget).map_err(|it| it.with_file(name))
    })
}

fn format_named(name: &str) -> PyResult<RuleFormat> {
    let formats = Vec::from_iter(RuleFormat::ALL.iter().map(|&it| (it.name(), it)));
    choice("rule_format", name, &formats)
}

/// Reads a file of filter patterns, which are one to a line or in JSON strings. `rule_format` is
/// "plain", "slashes", "snort", "js" or "json", and is by default detected from the whole file.
///
/// A faulty rule does not spoil the others: its error comes from `Rule.compile`.
///
/// >>> from pathlib import Path
/// >>> _ = Path("rules.txt").write_text("# Requests\n^GET\n^POST\n")
/// >>> [(rule.line, rule.text) for rule in read_rules("rules.txt")]
/// [(2, '^GET'), (3, '^POST')]
#[pyfunction]
#[pyo3(signature = (path, *, encoding = "detect", rule_format = None))]
pub(crate) fn read_rules(
    py: Python,
    path: PathBuf,
    encoding: &str,
    rule_format: Option<&str>,
) -> PyResult<Vec<PyRule>> {
    let mut options = AuditOptions::new().with_encoding(encoding_named(encoding)?);
    if let Some(name) = rule_format {
        options = options.with_format(format_named(name)?);
    }
    let file = file_at(py, &path, None)?;
    let list = read_list(py, &file, &options, None)?;
    warn_of(py, messages(&file.0, list.warnings()))?;
    Ok(list.rules().iter().cloned().map(PyRule).collect())
}

/// One line of a rule list.
///
/// >>> from pathlib import Path
/// >>> _ = Path("rules.txt").write_text("/admin/i\n")
/// >>> [rule] = read_rules("rules.txt", rule_format="slashes")
/// >>> "GET /Admin" in rule.compile(search=True)
/// True
#[pyclass(name = "Rule", module = "mata", frozen)]
pub(crate) struct PyRule(Rule);

#[pymethods]
impl PyRule {
    /// The number of its line, from 1.
    #[getter]
    fn line(&self) -> usize {
        self.0.line()
    }

    /// The name that a JSON list gave it, or None.
    #[getter]
    fn name(&self) -> Option<&str> {
        self.0.name()
    }

    /// The rule as it is written.
    #[getter]
    fn text(&self) -> &str {
        self.0.text()
    }

    /// Its language. With `search`, that has every text with a match somewhere, and with `bytes`,
    /// texts are bytes. `dialect` is by default that of the rule's format, such as "pcre" between
    /// slashes.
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
        let (language, warnings) = run(py, limits, |budget| {
            let language = Language::from_rule(&self.0, &options, budget)?;
            Ok::<_, mata::Error>((language, self.0.pattern_warnings(&options, budget)?))
        })?;
        (warnings.iter()).try_for_each(|it| warn(py, it.to_string()))?;
        Ok(PyLanguage(language))
    }

    fn __repr__(&self) -> String {
        format!("<Rule of line {}: {}>", self.line(), self.text())
    }
}
