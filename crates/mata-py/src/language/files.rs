//! Languages from files.

use std::path::PathBuf;

use mata::chars::{CharClasses, Universe};
use mata::{Automaton, Budget, Language, NameMeaning, Nfa, ParseError, ReadOptions, Reader};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use super::PyLanguage;
use crate::convert::{choice, collect};
use crate::limits::{Keywords, run};
use crate::reading::{Reading, Source, read};

fn name_meaning(name: Option<&str>) -> PyResult<Option<NameMeaning>> {
    let choices = [
        ("characters", NameMeaning::Characters),
        ("code_points", NameMeaning::CodePoints),
    ];
    name.map(|name| choice("symbols", name, &choices))
        .transpose()
}

/// The language over Unicode in which the names or numbers of `language` have `meaning`.
fn as_characters(
    language: Language,
    meaning: NameMeaning,
    budget: &Budget,
) -> Result<Language, mata::Error> {
    let unicode = Automaton::new(Nfa::new(), CharClasses::new(Universe::Unicode, []).into())?;
    let options = ReadOptions::new().with_name_meaning(meaning);
    let mut aligned = mata::align(&[language.automaton(), &unicode], &options, budget)?;
    aligned.swap_remove(0).into_owned().try_into()
}

/// The languages of the sections that `finish` gives, over one alphabet.
pub(super) fn read_languages(
    py: Python,
    sources: &[Source],
    symbols: Option<&str>,
    reading: &Reading,
    limits: Option<Keywords>,
    finish: fn(Reader) -> Result<Vec<Automaton>, ParseError>,
) -> PyResult<Vec<PyLanguage>> {
    let is_customized = limits.is_some();
    let meaning = name_meaning(symbols)?;
    let automata = read(py, sources, reading, limits, finish)?;
    let languages = run(py, limits, |budget| {
        let languages = automata.into_iter().map(|automaton| {
            let language = Language::try_from(automaton)?;
            let language = match meaning {
                Some(meaning) => as_characters(language, meaning, budget)?,
                None => language,
            };
            Ok(if is_customized {
                language.with_options(&reading.options)
            } else {
                language
            })
        });
        let languages = languages.collect::<Result<Vec<_>, mata::Error>>()?;
        Language::align(&languages.iter().collect::<Vec<_>>(), budget)
    })?;
    Ok(languages.into_iter().map(PyLanguage).collect())
}

/// The language of each automaton in some files, all over one alphabet.
///
/// The other arguments are those of `Language.from_file`.
///
/// >>> Language.from_regex("[a-m]").save("first.mata")
/// >>> Language.from_regex("[k-z]").save("second.mata")
/// >>> first, second = read_files(["first.mata", "second.mata"])
/// >>> first.alphabet == second.alphabet, list(first & second)
/// (True, ['k', 'l', 'm'])
#[pyfunction]
#[pyo3(signature = (paths, *, format = None, symbols = None, encoding = "detect", dot_labels = "detect", **limits))]
pub(crate) fn read_files(
    paths: &Bound<PyAny>,
    format: Option<&str>,
    symbols: Option<&str>,
    encoding: &str,
    dot_labels: &str,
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
        symbols,
        &Reading::new(format, encoding, limits)?.with_dot_labels(dot_labels)?,
        limits,
        Reader::finish,
    )
}
