//! The rules that `audit` is given: a path, `Rule`s, or lines among patterns and languages.

use std::path::PathBuf;

use mata::audit::{AuditOptions, RuleList};
use mata::regex::Rule;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyString;

use super::{PyRule, read_list, warn_of};
use crate::convert::collect;
use crate::language::PyLanguage;
use crate::limits::{Keywords, run, run_sized};
use crate::operand::Operand;
use crate::syntax::{Syntax, is_compiled};

const UNNAMED: &str = "<rules>";

pub(super) struct Items {
    /// What warnings call the list.
    pub(super) name: String,
    pub(super) rules: Vec<Rule>,
    pub(super) comments: usize,
}

impl Items {
    pub(super) fn of(
        given: &Bound<PyAny>,
        options: &AuditOptions,
        has_format: bool,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        let py = given.py();
        if let Ok(path) = given.extract::<PathBuf>() {
            let list = read_list(py, &path, options, limits)?;
            return Ok(Self::new(
                &path.to_string_lossy(),
                list.rules().to_vec(),
                list.comments(),
            ));
        }
        let items = collect(given, |item| Ok(item.clone()))?;
        let as_rule = |item: &Bound<PyAny>| Some(item.cast::<PyRule>().ok()?.get().0.clone());
        match items.iter().map(as_rule).collect::<Option<Vec<_>>>() {
            Some(rules) if has_format && !rules.is_empty() => Err(PyValueError::new_err(
                "these rules are read already; give rule_format to read_rules",
            )),
            Some(rules) => Ok(Self::new(UNNAMED, rules, 0)),
            None => Self::of_lines(py, &items, options, limits),
        }
    }

    fn new(name: &str, rules: Vec<Rule>, comments: usize) -> Self {
        let name = name.into();
        Self {
            name,
            rules,
            comments,
        }
    }

    /// The strings are read as one list, with a blank line where another item stands.
    fn of_lines(
        py: Python,
        items: &[Bound<PyAny>],
        options: &AuditOptions,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        // The byte-order mark says that the text is UTF-8.
        let (mut text, mut rules) = (String::from('\u{feff}'), Vec::new());
        for (number, item) in (1..).zip(items) {
            match item.cast::<PyString>() {
                Ok(line) => text.push_str(without_ending(number, line.to_str()?)?),
                Err(_) => rules.push(rule_of(number, item, limits)?),
            }
            text.push('\n');
        }
        let options = options.clone().with_encoding(mata::Encoding::Detect);
        let list = run(py, limits, |budget| RuleList::read(text, &options, budget))?;
        warn_of(py, UNNAMED, list.warnings())?;
        rules.extend_from_slice(list.rules());
        rules.sort_by_key(Rule::line);
        if !rules.is_sorted_by(|one, next| one.line() < next.line()) {
            return Err(PyValueError::new_err(
                "a JSON array cannot stand among other rules",
            ));
        }
        Ok(Self::new(UNNAMED, rules, list.comments()))
    }
}

fn without_ending(number: usize, mut line: &str) -> PyResult<&str> {
    if number == 1 {
        line = line.trim_start_matches('\u{feff}');
    }
    line = line.strip_suffix('\n').unwrap_or(line);
    line = line.strip_suffix('\r').unwrap_or(line);
    if line.contains(['\n', '\r']) {
        let message = format!(r"rule {number} has a line break inside; write one as \n");
        return Err(PyValueError::new_err(message));
    }
    Ok(line)
}

fn rule_of(number: usize, item: &Bound<PyAny>, limits: Option<Keywords>) -> PyResult<Rule> {
    if let Ok(language) = item.cast::<PyLanguage>() {
        let (language, name) = (language.get(), item.repr()?.to_string());
        run_sized(item.py(), limits, language.bytes(), |budget| {
            language.0.to_rule(number, &name, budget)
        })
    } else if is_compiled(item)? {
        let (text, options) = Syntax::default().read_quietly(item, None)?;
        Ok(Rule::from_pattern(number, &text, &options))
    } else {
        Err(PyTypeError::new_err(format!(
            "rule {number} is of the type {}; give a str, an re.Pattern or a Language, or only Rules",
            item.get_type().name()?
        )))
    }
}
