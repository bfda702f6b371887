//! The constructors of `Transducer` that replace matches.

use std::sync::Arc;

use mata::chars::Universe;
use mata::strings::{self, RewriteOptions};
use mata::{Nfa, all_words};
use pyo3::prelude::*;

use super::tape::TapeArg;
use super::transducer::{PyTransducer, made};
use crate::alphabet::AlphabetArg;
use crate::convert::WordArg;
use crate::language::PyLanguage;
use crate::limits::{Keywords, run};
use crate::nfa::PyNfa;
use crate::pattern::PyPattern;

type AddContext = fn(RewriteOptions, &Nfa) -> RewriteOptions;

#[pymethods]
impl PyTransducer {
    /// The transducer that replaces each leftmost and longest match of `pattern`, in the words over
    /// `alphabet`. That is all of Unicode by default, and all bytes for a regex of bytes.
    ///
    /// `pattern` is a regex, as a `Pattern` or whatever makes one, whose anchors and look-around see
    /// the text around a match. Or it is an `Nfa` or a `Language`, which has no anchors any more. The
    /// four contexts are such automata too, and are looked for next to the match in the input.
    ///
    /// >>> Transducer.rewrite("[0-9]+", "N").apply("room 101, floor 7")
    /// 'room N, floor N'
    #[staticmethod]
    #[pyo3(signature = (
        pattern, replacement, alphabet = None, *, preceded_by = None, not_preceded_by = None,
        followed_by = None, not_followed_by = None, shortest_match = false, first_only = false,
        **limits
    ))]
    #[allow(clippy::too_many_arguments, reason = "they are Python's keywords")]
    fn rewrite(
        pattern: &Bound<PyAny>,
        replacement: WordArg,
        alphabet: Option<AlphabetArg>,
        preceded_by: Option<TapeArg>,
        not_preceded_by: Option<TapeArg>,
        followed_by: Option<TapeArg>,
        not_followed_by: Option<TapeArg>,
        shortest_match: bool,
        first_only: bool,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        let mut options = RewriteOptions::new()
            .with_shortest_match(shortest_match)
            .with_first_only(first_only);
        let contexts: [(_, AddContext); 4] = [
            (preceded_by, RewriteOptions::preceded_by),
            (not_preceded_by, RewriteOptions::not_preceded_by),
            (followed_by, RewriteOptions::followed_by),
            (not_followed_by, RewriteOptions::not_followed_by),
        ];
        for (context, add) in contexts {
            if let Some(context) = context {
                options = add(options, &context.0);
            }
        }
        let (py, alphabet) = (pattern.py(), alphabet.map(|it| it.0));
        if pattern.is_instance_of::<PyNfa>() || pattern.is_instance_of::<PyLanguage>() {
            let pattern = pattern.extract::<TapeArg>()?.0;
            let alphabet = alphabet.unwrap_or_else(|| Arc::new(Universe::Unicode.code_points()));
            return made(py, limits, |budget| {
                strings::rewrite(&pattern, &replacement.0, &alphabet, &options, budget)
            });
        }
        let pattern = PyPattern::of(pattern)?;
        let rule = run(py, limits, |budget| {
            let rule = strings::rewrite_regex(&pattern, &replacement.0, &options, budget)?;
            Ok::<_, mata::Error>(match alphabet {
                Some(alphabet) => rule.restrict(0, &all_words(&alphabet), budget)?,
                None => rule,
            })
        });
        rule.map(Self::from)
    }

    /// SMT-LIB's str.replace on the words over `alphabet`: the first occurrence of `pattern` is
    /// replaced. An empty pattern occurs at the start.
    #[staticmethod]
    #[pyo3(signature = (pattern, replacement, alphabet, **limits))]
    fn replace(
        py: Python,
        pattern: WordArg,
        replacement: WordArg,
        alphabet: AlphabetArg,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        made(py, limits, |budget| {
            strings::replace(&pattern.0, &replacement.0, &alphabet.0, budget)
        })
    }

    /// SMT-LIB's str.replace_all: every occurrence, from left to right. An empty pattern changes
    /// nothing.
    #[staticmethod]
    #[pyo3(signature = (pattern, replacement, alphabet, **limits))]
    fn replace_all(
        py: Python,
        pattern: WordArg,
        replacement: WordArg,
        alphabet: AlphabetArg,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        made(py, limits, |budget| {
            strings::replace_all(&pattern.0, &replacement.0, &alphabet.0, budget)
        })
    }

    /// SMT-LIB's str.replace_re: the leftmost match of the automaton `pattern`, and the shortest
    /// one there.
    #[staticmethod]
    #[pyo3(signature = (pattern, replacement, alphabet, **limits))]
    fn replace_re(
        py: Python,
        pattern: TapeArg,
        replacement: WordArg,
        alphabet: AlphabetArg,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        made(py, limits, |budget| {
            strings::replace_re(&pattern.0, &replacement.0, &alphabet.0, budget)
        })
    }

    /// SMT-LIB's str.replace_re_all: each leftmost and shortest match that is not empty.
    #[staticmethod]
    #[pyo3(signature = (pattern, replacement, alphabet, **limits))]
    fn replace_re_all(
        py: Python,
        pattern: TapeArg,
        replacement: WordArg,
        alphabet: AlphabetArg,
        limits: Option<Keywords>,
    ) -> PyResult<Self> {
        made(py, limits, |budget| {
            strings::replace_re_all(&pattern.0, &replacement.0, &alphabet.0, budget)
        })
    }
}
