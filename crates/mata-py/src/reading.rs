//! Reading .mata files and rule lists, and writing files.

use std::path::{Path, PathBuf};

use mata::regex::Rule;
use mata::{
    Automaton, Encoding, Language, NameMeaning, Numbering, ParseError, ReadLimits, ReadOptions,
    Reader, Warning,
};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use crate::convert::{choice, collect};
use crate::errors::{Raise, os_error};
use crate::language::{PyLanguage, as_characters, regex_options};
use crate::limits::{Keywords, budget, run, take_limit};

pub(crate) enum Source<'a> {
    Text(&'a str),
    File(&'a Path),
}

fn encoding_named(name: &str) -> PyResult<Encoding> {
    choice(
        "encoding",
        name,
        &[("detect", Encoding::Detect), ("latin-1", Encoding::Latin1)],
    )
}

fn name_meaning(name: Option<&str>) -> PyResult<Option<NameMeaning>> {
    let choices = [
        ("characters", NameMeaning::Characters),
        ("code_points", NameMeaning::CodePoints),
    ];
    name.map(|name| choice("symbols", name, &choices))
        .transpose()
}

/// Takes the limits on files out of `limits`, and leaves those of the budget.
fn read_options(limits: Option<Keywords>) -> PyResult<ReadOptions> {
    type Setter = fn(ReadLimits, usize) -> ReadLimits;
    let setters: [(_, Setter); 6] = [
        ("max_nesting", ReadLimits::with_max_nesting),
        ("max_variables", ReadLimits::with_max_variables),
        ("max_minterms", ReadLimits::with_max_minterms),
        ("max_bdd_nodes", ReadLimits::with_max_bdd_nodes),
        ("max_symbols", ReadLimits::with_max_symbols),
        ("max_line_length", ReadLimits::with_max_line_length),
    ];
    let mut chosen = ReadLimits::new();
    for (name, set) in setters {
        if let Some(value) = take_limit(limits, name)? {
            chosen = set(chosen, value);
        }
    }
    if let Some(states) = budget(limits)?.max_states() {
        chosen = chosen.with_max_states(states);
    }
    Ok(ReadOptions::new().with_limits(chosen))
}

fn warn(py: Python, message: String) -> PyResult<()> {
    let category = py.import("mata._errors")?.getattr("ParseWarning")?;
    py.import("warnings")?
        .call_method1("warn", (message, category))
        .map(drop)
}

fn read<T: Send>(
    py: Python,
    sources: &[Source],
    options: &ReadOptions,
    limits: Option<Keywords>,
    finish: fn(Reader) -> Result<T, ParseError>,
) -> PyResult<T> {
    let (result, warnings) = run(py, limits, |budget| {
        let mut reader = Reader::new(options, budget);
        for source in sources {
            match source {
                Source::Text(text) => reader.add_text(text)?,
                Source::File(path) => reader.add_file(path)?,
            };
        }
        let warnings: Vec<_> = reader.warnings().iter().map(Warning::to_string).collect();
        finish(reader).map(|result| (result, warnings))
    })?;
    warnings
        .into_iter()
        .try_for_each(|message| warn(py, message))?;
    Ok(result)
}

/// One section whose states and symbols keep their numbers.
pub(crate) fn read_numbered(
    py: Python,
    source: Source,
    limits: Option<Keywords>,
) -> PyResult<Automaton> {
    let options = read_options(limits)?.with_numbering(Numbering::Kept);
    read(py, &[source], &options, limits, Reader::finish_one)
}

/// The languages of the sections that `finish` gives, over one alphabet.
pub(crate) fn read_languages(
    py: Python,
    sources: &[Source],
    (symbols, encoding): (Option<&str>, &str),
    limits: Option<Keywords>,
    finish: fn(Reader) -> Result<Vec<Automaton>, ParseError>,
) -> PyResult<Vec<PyLanguage>> {
    let is_customized = limits.is_some();
    let options = read_options(limits)?.with_encoding(encoding_named(encoding)?);
    let meaning = name_meaning(symbols)?;
    let automata = read(py, sources, &options, limits, finish)?;
    let languages = run(py, limits, |budget| {
        let languages = automata.into_iter().map(|automaton| {
            let language = Language::try_from(automaton)?;
            let language = match meaning {
                Some(meaning) => as_characters(language, meaning, budget)?,
                None => language,
            };
            Ok(if is_customized {
                language.with_options(&options)
            } else {
                language
            })
        });
        let languages = languages.collect::<Result<Vec<_>, mata::Error>>()?;
        Language::align(&languages.iter().collect::<Vec<_>>(), budget)
    })?;
    Ok(languages.into_iter().map(PyLanguage).collect())
}

/// The language of each section of some .mata files, all over one alphabet.
///
/// The other arguments are those of `Language.from_file`.
#[pyfunction]
#[pyo3(signature = (paths, *, symbols = None, encoding = "detect", **limits))]
pub(crate) fn read_files(
    paths: &Bound<PyAny>,
    symbols: Option<&str>,
    encoding: &str,
    limits: Option<Keywords>,
) -> PyResult<Vec<PyLanguage>> {
    if paths.extract::<PathBuf>().is_ok() {
        return Err(PyTypeError::new_err(
            "read_files takes a list of paths, not one path",
        ));
    }
    let files = collect(paths, |path| path.extract::<PathBuf>())?;
    let sources: Vec<_> = files.iter().map(|path| Source::File(path)).collect();
    read_languages(
        paths.py(),
        &sources,
        (symbols, encoding),
        limits,
        Reader::finish,
    )
}

/// The rules of a list of filter patterns, plain or `/pattern/flags`, one a line.
///
/// A faulty rule does not spoil the others: its error comes from `Rule.compile`.
#[pyfunction]
#[pyo3(signature = (path, *, encoding = "detect"))]
pub(crate) fn read_rules(py: Python, path: PathBuf, encoding: &str) -> PyResult<Vec<PyRule>> {
    let (name, encoding) = (path.to_string_lossy(), encoding_named(encoding)?);
    let bytes = py
        .detach(|| std::fs::read(&path))
        .map_err(|error| os_error(&error, Some(&name)))?;
    let text = mata::decode(&bytes, encoding).map_err(|error| error.with_file(&*name).raise())?;
    let rules = mata::regex::read_rules(&text);
    for rule in &rules {
        if let Some(warning) = rule.warning() {
            warn(py, format!("{name}:{}: {warning}", rule.line()))?;
        }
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
    /// or with `bytes` of bytes.
    #[pyo3(signature = (*, search = false, bytes = false, **limits))]
    fn compile(
        &self,
        py: Python,
        search: bool,
        bytes: bool,
        limits: Option<Keywords>,
    ) -> PyResult<PyLanguage> {
        let options = regex_options(search, bytes, limits)?;
        let language = run(py, limits, |budget| {
            Language::try_from(Automaton::try_from(self.0.compile(&options, budget)?)?)
        });
        language.map(PyLanguage)
    }

    fn __repr__(&self) -> String {
        format!("<Rule of line {}: {}>", self.line(), self.text())
    }
}

/// Writes a file so that a failure or an interrupt leaves the old one whole.
#[pyfunction]
pub(crate) fn write_atomically(py: Python, path: PathBuf, contents: &[u8]) -> PyResult<()> {
    let written = py.detach(|| mata::write_atomically(&path, contents));
    written.map_err(|error| os_error(&error, Some(&path.to_string_lossy())))
}
