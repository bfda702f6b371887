//! `Language`: where it comes from, what its symbols mean, and how it is written out.

mod builders;
mod constructions;
mod files;
mod letters;
mod questions;
mod words;

use std::borrow::Cow;
use std::path::PathBuf;

use mata::{Automaton, Budget, Language, Legend, LegendKind, ReadOptions};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::alphabet::{AlphabetArg, PyAlphabet, PySymbolNames};
use crate::convert::{WordArg, collect, counted, delegate};
use crate::errors::Raise;
use crate::limits::{Keywords, run_linear, run_sized};
use crate::nfa::{NfaArg, PyNfa};
use crate::operand::{Operand, variadic};
use crate::output::output_methods;
use crate::reading::{Reading, Source};
use crate::results::List;
use crate::syntax::{Characters, Syntax};
pub(crate) use files::read_files;
use files::read_languages;
pub(crate) use letters::Spelled;
use letters::Spelling;
pub(crate) use questions::ask;

/// An immutable set of words that knows what its letters are.
///
/// Get one from `from_regex`, `from_file` or `from_transitions`. The constructor makes one of an
/// `Nfa`. Its `alphabet` is a `SymbolNames`, or else the numbers that a complement is taken over,
/// which are by default those that `nfa` uses.
///
/// It works like a set: `& | - ^ ~`, `+` for concatenation, `<= < == > >=`, `in`, truth and
/// iteration. Operands are first aligned, which means put over one alphabet. A word is a str, or
/// bytes for a bytes pattern, or else a tuple of names, of numbers, or of dicts from bit variables
/// to their values.
///
/// Methods with `**limits` take `timeout` in seconds, `max_states`, `max_memory` in bytes, and
/// `progress`. With `printable`, a word has only printable ASCII if some word does.
///
/// >>> name, number = Language.from_regex("[a-z][a-z0-9]*"), Language.from_regex("[0-9a-f]+")
/// >>> "beef" in name & number, number <= name
/// (True, False)
/// >>> (name & number).to_regex()
/// '[a-f][0-9a-f]*'
#[pyclass(name = "Language", module = "mata", frozen, generic)]
pub(crate) struct PyLanguage(pub(crate) Language);

impl From<Language> for PyLanguage {
    fn from(language: Language) -> Self {
        Self(language)
    }
}

impl Operand for PyLanguage {
    type Value = Language;

    fn value(&self) -> &Language {
        &self.0
    }

    fn share(&self) -> Self {
        Self(self.0.clone())
    }

    fn bytes(&self) -> usize {
        self.0.nfa().memory_usage()
    }
}

fn language_list(languages: &Bound<PyAny>) -> PyResult<Vec<PyLanguage>> {
    collect(languages, |language| {
        Ok(language.cast::<PyLanguage>()?.get().share())
    })
}

impl PyLanguage {
    fn spelling(&self) -> Spelling {
        Spelling::of(self.0.legend())
    }

    fn preferring(&self, printable: bool) -> Self {
        Self(self.0.clone().with_printable(printable))
    }

    fn load(
        py: Python,
        source: Source,
        symbols: Option<&str>,
        (format, encoding, dot_labels): (Option<&str>, &str, &str),
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        let one = |reader: mata::Reader| reader.finish_one().map(|automaton| vec![automaton]);
        let reading = Reading::new(format, encoding, limits)?.with_dot_labels(dot_labels)?;
        Ok(read_languages(py, &[source], symbols, &reading, limits, one)?.swap_remove(0))
    }
}

#[pymethods]
impl PyLanguage {
    #[new]
    #[pyo3(signature = (nfa, alphabet = None))]
    fn new(nfa: &Bound<PyAny>, alphabet: Option<&Bound<PyAny>>) -> PyResult<Self> {
        if nfa.is_instance_of::<PyString>() {
            return Err(PyTypeError::new_err(
                "Language takes an Nfa; for a pattern, use Language.from_regex",
            ));
        }
        let (py, nfa) = (nfa.py(), nfa.extract::<NfaArg>()?);
        let Some(alphabet) = alphabet else {
            return nfa.linear(py, None, |nfa| Self(nfa.clone().into()));
        };
        let legend = match alphabet.cast::<PySymbolNames>() {
            Ok(names) => Legend::from(names.try_borrow()?.0.clone()),
            Err(_) => Legend::from(mata::Alphabet::clone(&alphabet.extract::<AlphabetArg>()?.0)),
        };
        let language = nfa.linear(py, None, |nfa| {
            Automaton::new(nfa.clone(), legend)?.try_into()
        })?;
        language.map(Self).map_err(mata::Error::raise)
    }

    /// The words that match all of `pattern`, or with `search` those that have a match somewhere.
    /// A bytes pattern is about bytes, and a str about Unicode characters.
    ///
    /// `dialect` is "re2" (the default), "pcre", "python", "js", "js-legacy", "glob" or
    /// "path-glob". A compiled `re.Pattern` brings its dialect and its flags. With `boolean`, `&`
    /// and `~` are operators. `alphabet` has the effect of `with_alphabet`. Syntax that another
    /// engine would read differently, such as `&&` in a class, gives a `ParseWarning`. Besides the
    /// usual limits it takes `max_nesting` and `max_size`.
    ///
    /// >>> "an ERROR here" in Language.from_regex("error", search=True, ignore_case=True)
    /// True
    /// >>> list(Language.from_regex("[a-c]&~b", boolean=True))
    /// ['a', 'c']
    #[staticmethod]
    #[pyo3(signature = (
        pattern, *, search = false, ignore_case = false, multi_line = false, dot_all = false,
        dialect = None, boolean = false, alphabet = None, **limits
    ))]
    #[allow(clippy::too_many_arguments, reason = "they are Python's keywords")]
    fn from_regex(
        pattern: &Bound<PyAny>,
        search: bool,
        ignore_case: bool,
        multi_line: bool,
        dot_all: bool,
        dialect: Option<&str>,
        boolean: bool,
        alphabet: Option<Characters>,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        let syntax = Syntax {
            alphabet: alphabet.as_ref(),
            dialect,
            boolean,
            search,
            bytes: false,
            ignore_case,
            multi_line,
            dot_all,
        };
        let (text, options) = syntax.read(pattern, limits)?;
        let compile = |budget: &Budget| Language::from_regex_with(&text, &options, budget);
        run_sized(pattern.py(), limits, text.len() * 128, compile).map(Self)
    }

    /// The language of a file of one automaton. `read_files` reads several.
    ///
    /// `format` is "mata", "ba", "timbuk", "att", "foma", "hfst", "jflap", "dot", "vtf" or "walnut",
    /// and is by default found from the content or the name. `dot_labels` says how the labels of
    /// another tool's DOT file read: "detect", "letters", "lists", "ranges" or "guards".
    /// `symbols` makes it a language of Unicode text, in which the file's symbols are "characters"
    /// or "code_points". `encoding` is "detect" or "latin-1". Besides the usual limits it takes
    /// `max_nesting`, `max_variables`, `max_minterms`, `max_bdd_nodes`, `max_symbols` and
    /// `max_line_length`.
    ///
    /// >>> Language.from_regex("yes|no").save("answers.mata")
    /// >>> list(Language.from_file("answers.mata"))
    /// ['no', 'yes']
    #[staticmethod]
    #[pyo3(signature = (path, *, format = None, symbols = None, encoding = "detect", dot_labels = "detect", **limits))]
    fn from_file(
        py: Python,
        path: PathBuf,
        format: Option<&str>,
        symbols: Option<&str>,
        encoding: &str,
        dot_labels: &str,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        Self::load(
            py,
            Source::File(&path),
            symbols,
            (format, encoding, dot_labels),
            limits,
        )
    }

    /// Like `from_file`, from the text.
    ///
    /// >>> list(Language.from_text("@NFA-explicit\n%Initial p\n%Final q\np go q"))
    /// [('go',)]
    #[staticmethod]
    #[pyo3(signature = (text, *, format = None, symbols = None, dot_labels = "detect", **limits))]
    fn from_text(
        py: Python,
        text: &str,
        format: Option<&str>,
        symbols: Option<&str>,
        dot_labels: &str,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        Self::load(
            py,
            Source::Text(text),
            symbols,
            (format, "detect", dot_labels),
            limits,
        )
    }

    /// `from_text` for .mata.
    #[staticmethod]
    #[pyo3(signature = (text, *, symbols = None, **limits))]
    fn from_mata(
        py: Python,
        text: &str,
        symbols: Option<&str>,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        Self::from_text(py, text, Some("mata"), symbols, "detect", limits)
    }

    /// The same languages over one alphabet. Operations do this by themselves; do it first to take
    /// complements over the common alphabet, or to use their automata together.
    #[staticmethod]
    #[pyo3(signature = (languages, **limits))]
    fn align(languages: &Bound<PyAny>, limits: Option<Keywords>) -> PyResult<Vec<Self>> {
        let list = language_list(languages)?;
        let aligned = variadic(languages.py(), list, limits, Language::align);
        Ok(aligned?.into_iter().map(Self).collect())
    }

    /// The same language, restricted to the characters of `alphabet`. Complement and universality
    /// are then relative to them. Each character is a symbol of its own, and words are texts even if
    /// the letters were names. A transition on any other name is an `AlphabetError`.
    #[pyo3(signature = (alphabet, **limits))]
    fn with_alphabet(
        &self,
        py: Python,
        alphabet: Characters,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        self.unary(py, limits, move |language, budget| {
            language.with_alphabet(alphabet.0.chars(), budget).map(Self)
        })
    }

    /// What its letters are: "characters", "names", "numbers" or "bit_vectors".
    #[getter]
    fn kind(&self) -> &'static str {
        match self.0.legend().kind() {
            _ if self.0.legend().universe().is_some() => "characters",
            LegendKind::Names => "names",
            LegendKind::BitVectors => "bit_vectors",
            _ => "numbers",
        }
    }

    /// The number of states of its automaton.
    #[getter]
    fn num_states(&self) -> usize {
        self.0.nfa().num_states()
    }

    /// The symbols of `to_nfa()`. Each stands for a name, a number, a class of characters or a set
    /// of bit vectors.
    #[getter]
    fn alphabet(&self) -> PyAlphabet {
        self.0.legend().alphabet().into()
    }

    /// A copy of the names of its symbols, or None if its letters are not names. After
    /// `with_alphabet`, each symbol is named by its character.
    #[getter]
    fn names(&self) -> Option<PySymbolNames> {
        self.0.legend().names().cloned().map(PySymbolNames)
    }

    /// The name of each state of `to_nfa()`, or None if the states have none. Names come from a
    /// file or from `from_transitions`, and last until an operation makes other states.
    #[getter]
    fn state_names(&self, py: Python) -> PyResult<Option<List<String>>> {
        self.linear(py, None, |language| {
            let (automaton, states) = (language.automaton(), language.nfa().states());
            (automaton.has_state_names())
                .then(|| states.map(|it| automaton.state_name(it)).collect())
        })
    }

    fn _has_state_names(&self) -> bool {
        self.0.automaton().has_state_names()
    }

    /// The bit variables, or None if its letters are not bit vectors.
    #[getter]
    fn variables(&self) -> Option<Vec<String>> {
        self.0.legend().variables().map(<[String]>::to_vec)
    }

    /// A short label for some symbols of `to_nfa()`: names, a character class or a formula.
    #[pyo3(signature = (symbols, **limits))]
    fn describe(
        &self,
        py: Python,
        symbols: AlphabetArg,
        limits: Option<Keywords>,
    ) -> PyResult<String> {
        run_sized(py, limits, 0, |budget| {
            self.0.legend().describe(&symbols.0, budget)
        })
    }

    /// A word of `to_nfa()` in the language's own letters, with an example for each symbol.
    fn spell(&self, py: Python, word: WordArg) -> PyResult<Spelled> {
        let legend = self.0.legend().clone();
        run_linear(py, None, word.0.len() * 16, move || {
            Spelling::of(&legend).word(legend.spell(&word.0))
        })
    }

    /// A copy of its automaton, over the symbols of `alphabet`.
    ///
    /// Those are not code points: a symbol is the number of a class of characters, or of a name, and
    /// means something else in another language. `to_code_points` gives code points.
    fn to_nfa(&self, py: Python) -> PyResult<PyNfa> {
        self.linear(py, None, |language| language.nfa().clone().into())
    }

    /// The language of another automaton over the symbols of `alphabet`. With `to_nfa`, this makes
    /// every algorithm of `Nfa` one on languages.
    fn with_nfa(&self, py: Python, nfa: NfaArg) -> PyResult<Self> {
        let this = self.share();
        let language = nfa.linear(py, None, move |nfa| this.0.with_nfa(nfa.clone()))?;
        language.map(Self).map_err(Raise::raise)
    }

    /// Its automaton with each character as its own symbol, numbered by its code point. Any two
    /// of these can be combined, and transducers take them.
    #[pyo3(signature = (**limits))]
    fn to_code_points(&self, py: Python, limits: Option<Keywords>) -> PyResult<PyNfa> {
        let automaton = self.unary(py, limits, |language, budget| {
            language
                .automaton()
                .to_code_points(&ReadOptions::new(), budget)
        });
        Ok(automaton?.into_nfa().into())
    }

    /// A regex for the language, to be read with the same `dialect` and `boolean`.
    #[pyo3(signature = (*, dialect = None, boolean = false, **limits))]
    fn to_regex(
        &self,
        py: Python,
        dialect: Option<&str>,
        boolean: bool,
        limits: Option<Keywords>,
    ) -> PyResult<String> {
        let options = Syntax {
            dialect,
            boolean,
            ..Syntax::default()
        }
        .options(None)?;
        self.unary(py, limits, move |language, budget| {
            language.to_regex_with(&options, budget)
        })
    }

    fn _encode(&self, py: Python) -> PyResult<String> {
        self.unary(py, None, |language, budget| {
            language.automaton().try_to_mata(budget)
        })
    }

    /// Like `Nfa.to_networkx`, with one edge for each pair of states and a label as its `symbol`.
    /// States that have names have them as `name`.
    fn to_networkx<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        delegate("mata._export", "to_networkx", this)
    }

    /// Like `Nfa.to_pandas`, with one row for each pair of states and a label as its symbol. States
    /// that have names are given by those.
    fn to_pandas<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        delegate("mata._export", "to_pandas", this)
    }

    fn __copy__(this: Bound<'_, Self>) -> Bound<'_, Self> {
        this
    }

    #[pyo3(signature = (_memo, /))]
    fn __deepcopy__<'py>(this: Bound<'py, Self>, _memo: &Bound<PyAny>) -> Bound<'py, Self> {
        this
    }

    fn __repr__(&self, py: Python) -> PyResult<String> {
        const MAX_EXAMPLE: usize = 40;
        let states = counted(self.num_states() as u64, "state");
        let example = match self.shortest_word(py, None, false)? {
            None => "empty".to_owned(),
            Some(word) if word.len() > MAX_EXAMPLE => {
                format!("no word under {} letters", word.len())
            }
            Some(word) => format!("such as {}", word.into_pyobject(py)?.repr()?),
        };
        Ok(format!(
            "<Language of {}: {states}, {example}>",
            self.spelling().noun()
        ))
    }
}

fn automaton<'a>(language: &'a Language, _: &Budget) -> Result<Cow<'a, Automaton>, mata::Error> {
    Ok(Cow::Borrowed(language.automaton()))
}

output_methods!(PyLanguage, automaton);
crate::operand::sized!(PyLanguage);
