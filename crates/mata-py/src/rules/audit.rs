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
use crate::limits::{Keywords, duration, run_threaded, thread_count};
use crate::progress::Reporter;
use crate::reading::encoding_named;
use crate::syntax::{Characters, Syntax};

/// What a call asks for, with its rules read.
struct Request<'a, 'py> {
    items: Items,
    options: AuditOptions,
    reporter: Reporter,
    bytes: bool,
    overlaps: bool,
    limits: Option<Keywords<'a, 'py>>,
}

/// Defines a Python function that has the keywords of `audit`, and gives its [`Request`] to `$serve`.
macro_rules! with_audit_keywords {
    ($(#[$doc:meta])* fn $name:ident as $python_name:literal = $serve:ident;) => {
        $(#[$doc])*
        #[pyfunction]
        #[pyo3(name = $python_name, signature = (
            rules, *, search = false, bytes = false, ignore_case = false, overlaps = false, lines = None,
            encoding = None, threads = None, rule_timeout = 10.0, dialect = None, boolean = false,
            rule_format = None, first_match = false, lexer = false, longest_match = false, alphabet = None,
            baseline = None, **limits
        ))]
        #[allow(clippy::too_many_arguments, reason = "they are Python's keywords")]
        pub(crate) fn $name<'py>(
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
            let items = Items::of(rules, (&options, &regex), rule_format.is_some(), limits)?;
            $serve(rules.py(), Request { items, options, reporter, bytes, overlaps, limits })
        }
    };
}

with_audit_keywords! {
    /// Finds the rules of a filter list that never match, or that other rules already cover. With
    /// `overlaps`, it also finds the pairs of rules that match a common text.
    ///
    /// `rules` is the path of a list, or its lines, or what `read_rules` gave. A line may also be an
    /// `re.Pattern`, which keeps its dialect and its flags, or a `Language`, which matches just its
    /// words whatever `search` and `ignore_case` say. A mapping gives each rule a name, and its
    /// strings are taken as bare patterns.
    ///
    /// A rule must match a whole text, or with `search` any part of it. With `bytes`, texts are bytes
    /// and not Unicode. Most filters need both. `dialect`, `boolean` and `alphabet` are those of
    /// `Language.from_regex`, and `rule_format` is that of `read_rules`. `encoding` is "detect" or
    /// "latin-1"; by default a list of byte patterns that is not UTF-8 is Latin-1.
    ///
    /// With `first_match`, a rule is redundant only if it can never be the first to match. With
    /// `lexer`, the rules are tried at a position of a text, and the first that matches wins. With
    /// `longest_match` they are a lexer's too, and the longest match wins.
    ///
    /// With `lines`, only the rules at those lines are reported on, and a pair counts as a finding
    /// about its later rule. `baseline` is an earlier report, or the path of its JSON. A finding that
    /// it has is not `is_new`.
    ///
    /// A rule or a pair that reaches a limit, or takes over `rule_timeout` seconds, is reported as
    /// undecided. So are those that are left when `timeout` runs out. `threads` is by default one for
    /// each core.
    ///
    /// >>> for finding in audit(["[0-9]+", "[a-z]+", "if|else"]).findings:
    /// ...     print(finding)
    /// line 3 is covered by line 2
    fn audit_rules as "audit" = run_audit;
}

with_audit_keywords! {
    /// Only compiles the rules, for `mata.distributed` to audit them in chunks.
    fn compile_audit as "compile_audit" = compile;
}

fn run_audit<'py>(py: Python<'py>, request: Request) -> PyResult<Bound<'py, PyAny>> {
    let (items, options) = (request.items, request.options);
    warn_of(py, items.warnings)?;
    let audited = run_threaded(py, request.limits, &request.reporter, |budget| {
        let audit = Audit::new(&items.rules, &options, budget)?;
        let (findings, pairs) = (audit.findings(), request.overlaps.then(|| audit.overlaps()));
        let pairs = Overlaps::new(pairs.into_iter().flatten(), budget.max_memory());
        pairs.map(|pairs| (findings, pairs, messages(&items.name, audit.warnings())))
    });
    let (findings, pairs, warnings) = audited?;
    warn_of(py, warnings)?;
    let overlaps = (pairs.to_python(py, request.bytes)?, pairs.is_complete);
    report(py, &findings, overlaps, items.comments)
}

fn compile<'py>(py: Python<'py>, request: Request) -> PyResult<Bound<'py, PyAny>> {
    let (items, options) = (request.items, request.options);
    let (audit, max_memory) = run_threaded(py, request.limits, &request.reporter, |budget| {
        Audit::new(&items.rules, &options, budget).map(|it| (it, budget.max_memory()))
    })?;
    let compiled = CompiledAudit {
        warnings: [items.warnings, messages(&items.name, audit.warnings())].concat(),
        audit,
        comments: items.comments,
        bytes: request.bytes,
        max_memory,
    };
    compiled.into_bound_py_any(py)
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
