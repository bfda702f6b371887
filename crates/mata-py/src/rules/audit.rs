//! `audit`.

use mata::audit::{Audit, AuditOptions, Baseline};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;

use super::compiled::CompiledAudit;
use super::items::Items;
use super::report::{Overlaps, report};
use super::{file, format_named, messages, warn_of};
use crate::convert::{Size, collect};
use crate::errors::Raise;
use crate::limits::{Keywords, duration, run_threaded, take_limit, thread_count};
use crate::progress::Reporter;
use crate::reading::encoding_named;
use crate::syntax::{Characters, Syntax};

/// Finds the rules of a filter list that add nothing to it and, with `overlaps`, the pairs of rules
/// that match a common text.
///
/// `rules` is the path of a list, or its lines, or what `read_rules` gave. Filters mostly `search`,
/// and in `bytes`. With `lines`, only the rules at those lines are reported on, and a pair belongs
/// to its later rule. `encoding` is "detect" or "latin-1"; by default a list of byte patterns that
/// is not UTF-8 is Latin-1. `threads` is by default one for each core.
///
/// Among the lines can stand an `re.Pattern`, which keeps its dialect and its flags, and a
/// `Language`, which matches just its words whatever `search` and `ignore_case` say.
///
/// A mapping gives each rule a name, and its strings are patterns just as they are.
///
/// `rule_format` is that of `read_rules`. `dialect`, `boolean` and `alphabet` are those of
/// `Language.from_regex`. With `first_match`, a rule is redundant only if it can never be the first
/// to match. With `lexer`, the rules are tried at a position of a text, and the first that matches
/// wins. With `longest_match` they are a lexer's too, and the longest match wins.
///
/// `baseline` is an earlier report, or the path of its JSON. Only other findings are then `is_new`.
///
/// A rule or a pair that reaches a limit, or takes over `rule_timeout` seconds, is reported as
/// undecided. So are those that are left when `timeout` runs out.
#[pyfunction]
#[pyo3(name = "audit", signature = (
    rules, *, search = false, bytes = false, ignore_case = false, overlaps = false, lines = None,
    encoding = None, threads = None, rule_timeout = 10.0, dialect = None, boolean = false,
    rule_format = None, first_match = false, lexer = false, longest_match = false, alphabet = None,
    baseline = None, **limits
))]
#[allow(clippy::too_many_arguments, reason = "they are Python's keywords")]
pub(crate) fn audit_rules<'py>(
    rules: &Bound<'py, PyAny>,
    search: bool,
    bytes: bool,
    ignore_case: bool,
    overlaps: bool,
    lines: Option<&Bound<PyAny>>,
    encoding: Option<&str>,
    threads: Option<Size>,
    rule_timeout: f64,
    dialect: Option<&str>,
    boolean: bool,
    rule_format: Option<&str>,
    first_match: bool,
    lexer: bool,
    longest_match: bool,
    alphabet: Option<Characters>,
    baseline: Option<&Bound<PyAny>>,
    limits: Option<Keywords>,
) -> PyResult<Bound<'py, PyAny>> {
    if search && (lexer || longest_match) || first_match && longest_match {
        return Err(PyValueError::new_err(
            "a lexer does not search, and takes either the first match or the longest",
        ));
    }
    // `mata.distributed` asks for the compiled list, to audit it in chunks.
    let is_compile_only = take_limit(limits, "_compile_only")?.is_some();
    let syntax = Syntax {
        alphabet: alphabet.as_ref(),
        dialect,
        boolean,
        search,
        bytes,
        ignore_case,
        ..Syntax::default()
    };
    let (regex, reporter) = (syntax.options(limits)?, Reporter::new(limits)?);
    let counter = reporter.clone();
    let mut options = AuditOptions::new()
        .with_regex(&regex)
        .with_progress(move |activity, done, all| counter.note_count(activity, done, all))
        .with_lexer(lexer)
        .with_longest_match(longest_match)
        .with_first_match(first_match)
        .with_threads(thread_count(threads)?)
        .with_rule_timeout(duration("rule_timeout", rule_timeout)?);
    if let Some(lines) = lines {
        options = options.with_lines(collect(lines, |line| Ok(line.extract::<Size>()?.0))?);
    }
    if let Some(encoding) = encoding {
        options = options.with_encoding(encoding_named(encoding)?);
    }
    if let Some(name) = rule_format {
        options = options.with_format(format_named(name)?);
    }
    if let Some(baseline) = baseline {
        options = options.with_baseline(read_baseline(baseline)?);
    }
    let py = rules.py();
    let mut items = Items::of(rules, (&options, &regex), rule_format.is_some(), limits)?;
    if is_compile_only {
        let (audit, max_memory) = run_threaded(py, limits, &reporter, |budget| {
            Audit::new(&items.rules, &options, budget).map(|it| (it, budget.max_memory()))
        })?;
        items
            .warnings
            .extend(messages(&items.name, audit.warnings()));
        let Items {
            warnings, comments, ..
        } = items;
        return CompiledAudit {
            audit,
            warnings,
            comments,
            bytes,
            max_memory,
        }
        .into_bound_py_any(py);
    }
    warn_of(py, items.warnings)?;
    let (findings, pairs, warnings) = run_threaded(py, limits, &reporter, |budget| {
        let audit = Audit::new(&items.rules, &options, budget)?;
        let (findings, pairs) = (audit.findings(), overlaps.then(|| audit.overlaps()));
        let pairs = Overlaps::new(pairs.into_iter().flatten(), budget.max_memory());
        pairs.map(|pairs| (findings, pairs, messages(&items.name, audit.warnings())))
    })?;
    warn_of(py, warnings)?;
    report(
        py,
        &findings,
        (pairs.to_python(py, bytes)?, pairs.is_complete),
        items.comments,
    )
}

fn read_baseline(given: &Bound<PyAny>) -> PyResult<Baseline> {
    let class = given.py().import("mata._types")?.getattr("AuditReport")?;
    let (name, json) = match file(given, None)? {
        Some(file) => file,
        None if given.is_instance(&class)? => {
            let json: String = given.call_method0("to_json")?.extract()?;
            ("<baseline>".into(), json.into())
        }
        None => {
            return Err(PyTypeError::new_err(
                "a baseline is an AuditReport, or the path of its JSON",
            ));
        }
    };
    Baseline::read(json).map_err(|error| error.with_file(name).raise())
}
