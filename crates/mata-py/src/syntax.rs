//! A regex as it is given: a str, bytes or a compiled `re.Pattern`, with the keywords beside it.

use mata::chars::Universe;
use mata::regex::{Dialect, Flag, Matching, RegexOptions};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};

use crate::convert::{choice, collect, extracted_by};
use crate::limits::{Keywords, run_sized, take_limit};
use crate::reading::warn;

/// The values of `re.IGNORECASE` and its kin.
const RE_FLAGS: [(u32, Flag); 5] = [
    (2, Flag::IgnoreCase),
    (8, Flag::MultiLine),
    (16, Flag::DotAll),
    (64, Flag::Verbose),
    (256, Flag::Ascii),
];
const RE_LOCALE: u32 = 4;

/// An alphabet: a str, bytes, or any iterable of single characters.
pub(crate) struct Characters(pub(crate) String);
extracted_by!(Characters, |object| {
    let character = |item: &Bound<PyAny>| {
        let message = || format!("an alphabet has single characters, not {item:?}");
        item.extract::<char>()
            .map_err(|_| PyTypeError::new_err(message()))
    };
    match text_of(object)? {
        Some(text) => Ok(Self(text)),
        None => Ok(Self(collect(object, character)?.into_iter().collect())),
    }
});

/// The keywords that say how patterns are read.
#[derive(Clone, Copy, Default)]
pub(crate) struct Syntax<'a> {
    pub(crate) dialect: Option<&'a str>,
    pub(crate) alphabet: Option<&'a Characters>,
    pub(crate) boolean: bool,
    pub(crate) search: bool,
    pub(crate) bytes: bool,
    pub(crate) ignore_case: bool,
    pub(crate) multi_line: bool,
    pub(crate) dot_all: bool,
}

impl Syntax<'_> {
    /// Takes the limits on patterns out of `limits`, and leaves those of the budget.
    pub(crate) fn options(self, limits: Option<Keywords>) -> PyResult<RegexOptions> {
        let mut options = RegexOptions::new()
            .with_boolean(self.boolean)
            .with_matching(if self.search {
                Matching::Search
            } else {
                Matching::Whole
            })
            .with_universe(if self.bytes {
                Universe::Bytes
            } else {
                Universe::Unicode
            });
        if let Some(name) = self.dialect {
            let dialects = Vec::from_iter(Dialect::ALL.iter().map(|&it| (it.name(), it)));
            options = options.with_dialect(choice("dialect", name, &dialects)?);
        }
        if let Some(alphabet) = self.alphabet {
            options = options.with_alphabet(alphabet.0.chars());
        }
        if let Some(depth) = take_limit(limits, "max_nesting")? {
            options = options.with_max_nesting(depth);
        }
        if let Some(size) = take_limit(limits, "max_size")? {
            options = options.with_max_size(size);
        }
        let flags = [
            (self.ignore_case, Flag::IgnoreCase),
            (self.multi_line, Flag::MultiLine),
            (self.dot_all, Flag::DotAll),
        ];
        Ok((flags.into_iter().filter(|it| it.0))
            .fold(options, |options, it| options.with_flag(it.1)))
    }

    /// The text of `pattern`, and how to read it. It warns of what other engines read otherwise.
    pub(crate) fn read(
        self,
        pattern: &Bound<PyAny>,
        limits: Option<Keywords>,
    ) -> PyResult<(String, RegexOptions)> {
        let (py, (text, options)) = (pattern.py(), self.read_quietly(pattern, limits)?);
        let found = run_sized(py, limits, 16 * text.len(), |budget| {
            mata::regex::warnings(&text, &options, budget)
        })?;
        (found.iter()).try_for_each(|it| warn(py, it.to_string()))?;
        Ok((text, options))
    }

    /// [`read`](Self::read) without the warnings.
    pub(crate) fn read_quietly(
        self,
        pattern: &Bound<PyAny>,
        limits: Option<Keywords>,
    ) -> PyResult<(String, RegexOptions)> {
        let is_python = self.dialect == Some(Dialect::Python.name());
        if let Some(text) = text_of(pattern).or_else(|error| match is_python {
            true => with_surrogates_escaped(pattern).map(Some),
            false => Err(error),
        })? {
            let bytes = pattern.is_instance_of::<PyBytes>();
            return Ok((text, Self { bytes, ..self }.options(limits)?));
        }
        if !is_compiled(pattern)? {
            let message = format!(
                "a pattern is a str, bytes or an re.Pattern, not {}",
                pattern.get_type().name()?
            );
            return Err(PyTypeError::new_err(message));
        }
        let (flags, dialect) = (
            pattern.getattr("flags")?.extract::<u32>()?,
            Some(Dialect::Python.name()),
        );
        if flags & RE_LOCALE != 0 {
            return Err(PyValueError::new_err("re.LOCALE is not supported"));
        } else if self.boolean || self.dialect.or(dialect) != dialect {
            return Err(PyValueError::new_err(
                "an re.Pattern has Python's syntax; for another, give its text",
            ));
        }
        let (text, options) =
            Self { dialect, ..self }.read_quietly(&pattern.getattr("pattern")?, limits)?;
        let set = RE_FLAGS.into_iter().filter(|it| flags & it.0 != 0);
        Ok((
            text,
            set.fold(options, |options, it| options.with_flag(it.1)),
        ))
    }
}

/// The pattern with each lone surrogate written as an escape such as `\ud800`. A Python string can
/// hold one, usually as the end of a range, but a Rust string cannot.
fn with_surrogates_escaped(pattern: &Bound<PyAny>) -> PyResult<String> {
    let units: Vec<u8> =
        (pattern.call_method1("encode", ("utf-32-le", "surrogatepass"))?).extract()?;
    let (mut text, mut is_escaped) = (String::new(), false);
    for code in units.as_chunks().0.iter().copied().map(u32::from_le_bytes) {
        match char::from_u32(code) {
            Some(character) => text.push(character),
            None => text += &format!("{}u{code:x}", if is_escaped { "" } else { "\\" }),
        }
        is_escaped = !is_escaped && code == u32::from('\\');
    }
    Ok(text)
}

/// Whether `object` is an `re.Pattern`.
pub(crate) fn is_compiled(object: &Bound<PyAny>) -> PyResult<bool> {
    object.is_instance(&object.py().import("re")?.getattr("Pattern")?)
}

/// The characters of a str, or those of bytes as Latin-1.
pub(crate) fn text_of(object: &Bound<PyAny>) -> PyResult<Option<String>> {
    if let Ok(bytes) = object.cast::<PyBytes>() {
        return Ok(Some(
            bytes.as_bytes().iter().copied().map(char::from).collect(),
        ));
    }
    let text = object.cast::<PyString>().ok();
    text.map(|text| text.to_str().map(String::from)).transpose()
}
