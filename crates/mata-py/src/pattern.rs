//! `Pattern`: a regex that stays one.

use mata::chars::Universe;
use mata::regex::RegexError;
use mata::{Budget, Language, Pattern};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::pyclass::CompareOp;
use pyo3::types::{PyDict, PyString};

use crate::convert::{collect, compare_sets};
use crate::language::PyLanguage;
use crate::limits::{Keywords, run, run_sized};
use crate::output::pickled;
use crate::syntax::{Characters, Syntax, text_of};

type Witness<'py> = PyResult<Option<Bound<'py, PyAny>>>;

/// The texts that a regex matches, without an automaton. A count such as `x{1000}` is not written
/// out, and a question builds only the automata that it needs. The arguments are those of
/// `Language.from_regex`.
///
/// It works like a set: `& | - ^ ~`, `+` for concatenation, `<= < == > >=`, `in` and truth.
/// `to_language` gives all the rest.
///
/// Methods with `**limits` take `timeout` in seconds, `max_states`, `max_memory` in bytes, and
/// `progress`. With `printable`, a word has only printable ASCII if some word does.
///
/// >>> Pattern("[0-9]{1000000}") <= Pattern("([0-9][0-9])*")
/// True
/// >>> Pattern("a{2,5}").subset_counterexample(Pattern("a{1,4}"))
/// 'aaaaa'
#[pyclass(name = "Pattern", module = "mata", frozen, generic)]
pub(crate) struct PyPattern {
    pattern: Pattern,
    /// How it was made, for pickles: a tuple of arguments and operators, in postfix order.
    #[pyo3(get, name = "_steps")]
    steps: Py<PyAny>,
}

fn ask<'py>(
    py: Python<'py>,
    patterns: &[&Pattern],
    printable: bool,
    limits: Option<Keywords>,
    question: impl Fn(&[&Pattern], &Budget) -> Result<Option<String>, RegexError> + Sync,
) -> Witness<'py> {
    let own = Vec::from_iter(
        patterns
            .iter()
            .map(|&it| it.clone().with_printable(printable)),
    );
    let text = run_sized(py, limits, 0, |budget| {
        question(&Vec::from_iter(&own), budget)
    })?;
    let is_bytes = patterns.iter().map(|it| it.universe()).max() == Some(Universe::Bytes);
    let spell = |text: String| match PyString::new(py, &text) {
        text if is_bytes => text.call_method1("encode", ("latin-1",)),
        text => Ok(text.into_any()),
    };
    text.map(spell).transpose()
}

fn has_no_word(py: Python, pattern: &Pattern, limits: Option<Keywords>) -> PyResult<bool> {
    run_sized(py, limits, 0, |budget| pattern.try_is_empty(budget))
}

impl PyPattern {
    /// A `Pattern`, or the one that its constructor makes of `object`.
    pub(crate) fn of(object: &Bound<PyAny>) -> PyResult<Pattern> {
        match object.cast::<Self>() {
            Ok(given) => Ok(given.get().pattern.clone()),
            Err(_) => Self::of(&object.py().get_type::<Self>().call1((object,))?),
        }
    }

    fn combined(
        &self,
        py: Python,
        other: Option<&Self>,
        operator: &str,
        pattern: Pattern,
    ) -> PyResult<Self> {
        let mut steps = self.steps.bind(py).clone();
        if let Some(other) = other {
            steps = steps.add(&other.steps)?;
        }
        Ok(Self {
            pattern,
            steps: steps.add((operator,))?.unbind(),
        })
    }
}

#[pymethods]
impl PyPattern {
    #[new]
    #[pyo3(signature = (
        pattern, *, dialect = None, boolean = false, search = false, ignore_case = false,
        multi_line = false, dot_all = false, alphabet = None, **limits
    ))]
    #[allow(clippy::too_many_arguments, reason = "they are Python's keywords")]
    fn new(
        pattern: &Bound<PyAny>,
        dialect: Option<&str>,
        boolean: bool,
        search: bool,
        ignore_case: bool,
        multi_line: bool,
        dot_all: bool,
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
        let (py, (text, options)) = (pattern.py(), syntax.read(pattern, limits)?);
        let read = run_sized(py, limits, 16 * text.len(), |budget| {
            Pattern::with_options(&text, &options, budget)
        })?;
        let keywords = PyDict::new(py);
        keywords.set_item("dialect", dialect)?;
        keywords.set_item("max_nesting", options.max_nesting())?;
        keywords.set_item("max_size", options.max_size())?;
        alphabet
            .iter()
            .try_for_each(|it| keywords.set_item("alphabet", &it.0))?;
        let switches = [
            ("boolean", boolean),
            ("search", search),
            ("ignore_case", ignore_case),
            ("multi_line", multi_line),
            ("dot_all", dot_all),
        ];
        switches
            .into_iter()
            .try_for_each(|(name, is_on)| keywords.set_item(name, is_on))?;
        let steps = ((pattern, keywords),)
            .into_pyobject(py)?
            .into_any()
            .unbind();
        Ok(Self {
            pattern: read,
            steps,
        })
    }

    /// Its `Language`, with the repetitions written out.
    #[pyo3(signature = (**limits))]
    fn to_language(&self, py: Python, limits: Option<Keywords>) -> PyResult<PyLanguage> {
        run(py, limits, |budget| {
            Language::from_pattern(&self.pattern, budget)
        })
        .map(PyLanguage)
    }

    /// Whether it matches `word`, a str or bytes: `word in self`.
    #[pyo3(signature = (word, **limits))]
    fn accepts(&self, word: &Bound<PyAny>, limits: Option<Keywords>) -> PyResult<bool> {
        let text = text_of(word)?
            .ok_or_else(|| PyTypeError::new_err("a word of a Pattern is a str or bytes"))?;
        run_sized(word.py(), limits, text.len(), |budget| {
            self.pattern.try_accepts(&text, budget)
        })
    }

    /// Whether it has no word: `not self`.
    #[pyo3(signature = (**limits))]
    fn is_empty(&self, py: Python, limits: Option<Keywords>) -> PyResult<bool> {
        has_no_word(py, &self.pattern, limits)
    }

    /// Whether it has every word.
    #[pyo3(signature = (**limits))]
    fn is_universal(&self, py: Python, limits: Option<Keywords>) -> PyResult<bool> {
        has_no_word(py, &!&self.pattern, limits)
    }

    /// Whether each of its words is a word of `other`: `self <= other`.
    #[pyo3(signature = (other, **limits))]
    fn is_subset(&self, py: Python, other: &Self, limits: Option<Keywords>) -> PyResult<bool> {
        has_no_word(py, &(&self.pattern - &other.pattern), limits)
    }

    /// Whether the two have the same words: `self == other`.
    #[pyo3(signature = (other, **limits))]
    fn is_equivalent(&self, py: Python, other: &Self, limits: Option<Keywords>) -> PyResult<bool> {
        has_no_word(py, &(&self.pattern ^ &other.pattern), limits)
    }

    /// One of its words, or None if it is empty. Like every witness, it is a shortest one unless
    /// finding that is much harder than finding any.
    #[pyo3(signature = (*, printable = false, **limits))]
    fn find_word<'py>(
        &self,
        py: Python<'py>,
        printable: bool,
        limits: Option<Keywords>,
    ) -> Witness<'py> {
        ask(
            py,
            &[&self.pattern],
            printable,
            limits,
            Pattern::try_common_word,
        )
    }

    /// One of its shortest words, however hard that is to find, or None if it is empty.
    #[pyo3(signature = (*, printable = false, **limits))]
    fn shortest_word<'py>(
        &self,
        py: Python<'py>,
        printable: bool,
        limits: Option<Keywords>,
    ) -> Witness<'py> {
        ask(py, &[&self.pattern], printable, limits, |only, budget| {
            only[0].try_shortest_word(budget)
        })
    }

    /// A word of this pattern followed by one of `other`: `self + other`. Anchors and look-around see
    /// only their own pattern's part.
    #[pyo3(signature = (other, **limits))]
    fn concat(&self, py: Python, other: &Self, limits: Option<Keywords>) -> PyResult<Self> {
        let both = run_sized(py, limits, 0, |budget| {
            self.pattern.try_concat(&other.pattern, budget)
        })?;
        self.combined(py, Some(other), "+", both)
    }

    /// A word that it does not have, or None.
    #[pyo3(signature = (*, printable = false, **limits))]
    fn universal_counterexample<'py>(
        &self,
        py: Python<'py>,
        printable: bool,
        limits: Option<Keywords>,
    ) -> Witness<'py> {
        ask(py, &[&self.pattern], printable, limits, |only, budget| {
            only[0].try_universal_counterexample(budget)
        })
    }

    /// A word of this pattern that is not a word of `other`, or None.
    #[pyo3(signature = (other, *, printable = false, **limits))]
    fn subset_counterexample<'py>(
        &self,
        py: Python<'py>,
        other: &Self,
        printable: bool,
        limits: Option<Keywords>,
    ) -> Witness<'py> {
        let patterns = [&self.pattern, &other.pattern];
        ask(py, &patterns, printable, limits, |pair, budget| {
            pair[0].try_subset_counterexample(pair[1], budget)
        })
    }

    /// A word of exactly one of the two, or None.
    #[pyo3(signature = (other, *, printable = false, **limits))]
    fn equivalence_counterexample<'py>(
        &self,
        py: Python<'py>,
        other: &Self,
        printable: bool,
        limits: Option<Keywords>,
    ) -> Witness<'py> {
        let patterns = [&self.pattern, &other.pattern];
        ask(py, &patterns, printable, limits, |pair, budget| {
            pair[0].try_equivalence_counterexample(pair[1], budget)
        })
    }

    /// A word that all of `patterns` have, or None if they do not overlap.
    #[staticmethod]
    #[pyo3(signature = (patterns, *, printable = false, **limits))]
    fn common_word<'py>(
        patterns: &Bound<'py, PyAny>,
        printable: bool,
        limits: Option<Keywords>,
    ) -> Witness<'py> {
        let list = collect(patterns, |it| Ok(it.cast::<Self>()?.get().pattern.clone()))?;
        ask(
            patterns.py(),
            &Vec::from_iter(&list),
            printable,
            limits,
            Pattern::try_common_word,
        )
    }

    fn __and__(&self, py: Python, other: &Self) -> PyResult<Self> {
        self.combined(py, Some(other), "&", &self.pattern & &other.pattern)
    }

    fn __or__(&self, py: Python, other: &Self) -> PyResult<Self> {
        self.combined(py, Some(other), "|", &self.pattern | &other.pattern)
    }

    fn __sub__(&self, py: Python, other: &Self) -> PyResult<Self> {
        self.combined(py, Some(other), "-", &self.pattern - &other.pattern)
    }

    fn __xor__(&self, py: Python, other: &Self) -> PyResult<Self> {
        self.combined(py, Some(other), "^", &self.pattern ^ &other.pattern)
    }

    fn __add__(&self, py: Python, other: &Self) -> PyResult<Self> {
        self.concat(py, other, None)
    }

    fn __sizeof__(&self) -> usize {
        size_of::<Self>() + self.pattern.memory_usage()
    }

    fn __invert__(&self, py: Python) -> PyResult<Self> {
        self.combined(py, None, "~", !&self.pattern)
    }

    fn __contains__(&self, word: &Bound<PyAny>) -> PyResult<bool> {
        self.accepts(word, None)
    }

    fn __bool__(&self, py: Python) -> PyResult<bool> {
        Ok(!self.is_empty(py, None)?)
    }

    fn __richcmp__(&self, py: Python, other: &Self, operator: CompareOp) -> PyResult<bool> {
        let is_equal = || self.is_equivalent(py, other, None);
        compare_sets(operator, [self, other], is_equal, |smaller, larger| {
            smaller.is_subset(py, larger, None)
        })
    }

    fn __repr__(&self, py: Python) -> PyResult<String> {
        let steps = self.steps.bind(py);
        Ok(match steps.len()? {
            1 => format!("<Pattern {}>", steps.get_item(0)?.get_item(0)?.repr()?),
            _ => "<Pattern made of others>".into(),
        })
    }
}

pickled!(PyPattern);
