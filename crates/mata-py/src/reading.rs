//! The options of what reads text, and the reading of files.

use std::path::Path;

use mata::{DotLabels, Encoding, Format, ParseError, ReadLimits, ReadOptions, Reader, Warning};
use pyo3::prelude::*;

use crate::convert::choice;
use crate::errors::Raise;
use crate::limits::{Keywords, budget, run, take_limit};

pub(crate) enum Source<'a> {
    Text(&'a str),
    File(&'a Path),
}

/// The format called `name`, among those that are `offered`.
pub(crate) fn format_named(name: &str, is_offered: fn(Format) -> bool) -> PyResult<Format> {
    let offered = Format::ALL.iter().filter(|&&it| is_offered(it));
    choice(
        "format",
        name,
        &Vec::from_iter(offered.map(|&it| (it.name(), it))),
    )
}

/// How some files are to be read.
pub(crate) struct Reading {
    pub(crate) options: ReadOptions,
    format: Option<Format>,
    pub(crate) wants_transducers: bool,
}

impl Reading {
    /// Takes the limits on files out of `limits`, and leaves those of the budget.
    pub(crate) fn new(
        format: Option<&str>,
        encoding: &str,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        let format = format.map(|name| format_named(name, |it| it.read_as().is_some()));
        Ok(Self {
            options: read_options(limits)?.with_encoding(encoding_named(encoding)?),
            format: format.transpose()?,
            wants_transducers: false,
        })
    }

    pub(crate) fn with_dot_labels(mut self, name: &str) -> PyResult<Self> {
        let choices = Vec::from_iter(DotLabels::ALL.iter().map(|&it| (it.name(), it)));
        self.options = (self.options).with_dot_labels(choice("dot_labels", name, &choices)?);
        Ok(self)
    }
}

pub(crate) fn encoding_named(name: &str) -> PyResult<Encoding> {
    choice(
        "encoding",
        name,
        &[("detect", Encoding::Detect), ("latin-1", Encoding::Latin1)],
    )
}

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

/// The text of the file `name`, given its `contents`.
#[pyfunction]
pub(crate) fn decode(name: &str, contents: &[u8]) -> PyResult<String> {
    let text = mata::decode(contents, Encoding::Detect).map(|it| it.as_str().to_owned());
    text.map_err(|error| error.with_file(name).raise())
}

pub(crate) fn warn(py: Python, message: String) -> PyResult<()> {
    warn_as(py, "ParseWarning", message)
}

pub(crate) fn warn_as(py: Python, class: &str, message: String) -> PyResult<()> {
    let errors = py.import("mata._errors")?;
    if errors
        .getattr("IS_UNPICKLING")?
        .call_method0("get")?
        .is_truthy()?
    {
        return Ok(());
    }
    let category = errors.getattr(class)?;
    py.import("warnings")?
        .call_method1("warn", (message, category))
        .map(drop)
}

pub(crate) fn read<T: Send>(
    py: Python,
    sources: &[Source],
    reading: &Reading,
    limits: Option<Keywords>,
    finish: fn(Reader) -> Result<T, ParseError>,
) -> PyResult<T> {
    let (result, warnings) = run(py, limits, |budget| {
        let mut reader = Reader::new(&reading.options, budget).with_format(reading.format);
        if reading.wants_transducers {
            reader = reader.with_transducers();
        }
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
