//! The rules that `audit` is given: a path, `Rule`s, a mapping from names, or lines among patterns and
//! languages.

use mata::audit::{AuditOptions, RuleList};
use mata::regex::{RegexOptions, Rule};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyMapping, PyString};

use super::{PyRule, file, messages, read_list};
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
    pub(super) warnings: Vec<String>,
}

impl Items {
    pub(super) fn of(
        given: &Bound<PyAny>,
        (options, regex): (&AuditOptions, &RegexOptions),
        has_format: bool,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        let py = given.py();
        if let Some(file) = file(given, limits)? {
            let list = read_list(py, &file, options, limits)?;
            return Ok(Self::of_list(&file.0, list.rules().to_vec(), &list));
        } else if given.cast::<PyMapping>().is_ok() {
            return Self::of_names(given, regex, has_format, limits);
        }
        let items = collect(given, |item| Ok(item.clone()))?;
        let as_rule = |item: &Bound<PyAny>| Some(item.cast::<PyRule>().ok()?.get().0.clone());
        match items.iter().map(as_rule).collect::<Option<Vec<_>>>() {
            Some(rules) if has_format && !rules.is_empty() => Err(PyValueError::new_err(
                "these rules are read already; give rule_format to read_rules",
            )),
            Some(rules) => Ok(Self::new(rules)),
            None => Self::of_lines(py, &items, options, limits),
        }
    }

    fn new(rules: Vec<Rule>) -> Self {
        Self {
            name: UNNAMED.into(),
            rules,
            comments: 0,
            warnings: Vec::new(),
        }
    }

    fn of_list(name: &str, rules: Vec<Rule>, list: &RuleList) -> Self {
        Self {
            name: name.into(),
            rules,
            comments: list.comments(),
            warnings: messages(name, list.warnings()),
        }
    }

    /// The strings are patterns, just as they are.
    fn of_names(
        mapping: &Bound<PyAny>,
        regex: &RegexOptions,
        has_format: bool,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        if has_format {
            return Err(PyValueError::new_err(
                "the strings of a mapping are patterns, and take no rule_format",
            ));
        }
        let mut number = 0;
        let rules = collect(&mapping.call_method0("items")?, |pair| {
            let (name, item): (Bound<PyAny>, Bound<PyAny>) = pair.extract()?;
            number += 1;
            let rule = match item.cast::<PyString>() {
                Ok(pattern) => Rule::from_pattern(number, pattern.to_str()?, regex),
                Err(_) => rule_of(number, &item, limits)?,
            };
            Ok(rule.with_name(name.str()?.to_str()?))
        });
        rules.map(Self::new)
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
        rules.extend_from_slice(list.rules());
        rules.sort_by_key(Rule::line);
        if !rules.is_sorted_by(|one, next| one.line() < next.line()) {
            return Err(PyValueError::new_err(
                "a JSON array cannot stand among other rules",
            ));
        }
        Ok(Self::of_list(UNNAMED, rules, &list))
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
