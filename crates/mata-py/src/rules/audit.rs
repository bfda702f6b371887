//! `audit`.

use mata::audit::{Audit, AuditOptions, Finding, Overlap, Verdict};
use mata::{Budget, LimitError};
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyString, PyTuple};

use super::items::Items;
use super::{format_named, warn_of};
use crate::convert::{Size, collect};
use crate::limits::{Keywords, duration, run_threaded, thread_count};
use crate::reading::encoding_named;
use crate::syntax::Syntax;

/// About what an overlap takes as a Python object.
const BYTES_PER_OVERLAP: usize = 400;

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
/// `rule_format` is that of `read_rules`, and `dialect` and `boolean` are those of `Rule.compile`.
/// With `first_match`, a rule is redundant only if it can never be the first to match.
///
/// A rule or a pair that reaches a limit, or takes over `rule_timeout` seconds, is reported as
/// undecided. So are those that are left when `timeout` runs out.
#[pyfunction]
#[pyo3(name = "audit", signature = (
    rules, *, search = false, bytes = false, ignore_case = false, overlaps = false, lines = None,
    encoding = None, threads = None, rule_timeout = 10.0, dialect = None, boolean = false,
    rule_format = None, first_match = false, **limits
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
    limits: Option<Keywords>,
) -> PyResult<Bound<'py, PyAny>> {
    let syntax = Syntax {
        dialect,
        boolean,
        search,
        bytes,
        ignore_case,
        ..Syntax::default()
    };
    let mut options = AuditOptions::new()
        .with_regex(&syntax.options(limits)?)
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
    let (py, items) = (
        rules.py(),
        Items::of(rules, &options, rule_format.is_some(), limits)?,
    );
    let (report, warnings) = run_threaded(py, limits, |budget| {
        let audit = Audit::new(&items.rules, &options, budget)?;
        Report::new(&audit, overlaps, budget).map(|it| (it, audit.warnings().to_vec()))
    })?;
    warn_of(py, &items.name, &warnings)?;
    report.into_python(py, bytes, items.comments)
}

struct Report {
    findings: Vec<Finding>,
    overlaps: Vec<Overlap>,
    is_complete: bool,
}

impl Report {
    fn new(audit: &Audit, with_overlaps: bool, budget: &Budget) -> Result<Self, LimitError> {
        let (findings, mut overlaps) = (audit.findings(), Vec::new());
        let mut is_complete = !findings
            .iter()
            .any(|it| matches!(it.verdict(), Verdict::Undecided(_)));
        let memory = Budget::new().with_max_memory(budget.max_memory().unwrap_or(usize::MAX));
        for found in with_overlaps
            .then(|| audit.overlaps())
            .into_iter()
            .flatten()
        {
            is_complete &= found.as_ref().is_ok_and(|it| it.example().is_ok());
            overlaps.extend(found);
            memory
                .meter("listing overlaps")
                .check(0, BYTES_PER_OVERLAP * overlaps.len())?;
        }
        Ok(Self {
            findings,
            overlaps,
            is_complete,
        })
    }

    fn into_python(
        self,
        py: Python<'_>,
        bytes: bool,
        comments: usize,
    ) -> PyResult<Bound<'_, PyAny>> {
        let types = py.import("mata._types")?;
        let finding = |finding: &Finding| {
            let (rule, verdict) = (finding.rule(), finding.verdict());
            let column = match verdict {
                Verdict::Unreadable(error) => Some(error.column()),
                _ => None,
            };
            let (by, message) = (PyTuple::new(py, verdict.by())?, finding.to_string());
            let fields = (
                rule.line(),
                rule.text(),
                verdict.name(),
                by,
                verdict.reason(),
                column,
                message,
            );
            let covers = [("covers", PyTuple::new(py, verdict.covers())?)].into_py_dict(py)?;
            types.call_method("Finding", fields, Some(&covers))
        };
        let overlap = |overlap: &Overlap| {
            let example = match overlap.example().map(|text| PyString::new(py, text)) {
                Ok(text) if bytes => Some(text.call_method1("encode", ("latin-1",))?),
                example => example.ok().map(Bound::into_any),
            };
            let undecided = overlap.example().err().map(LimitError::to_string);
            types.call_method1(
                "Overlap",
                (PyTuple::new(py, overlap.lines())?, example, undecided),
            )
        };
        let findings: PyResult<Vec<_>> = self.findings.iter().map(finding).collect();
        let overlaps: PyResult<Vec<_>> = self.overlaps.iter().map(overlap).collect();
        let fields = (findings?, overlaps?, self.is_complete);
        let comments = [("comments", comments)].into_py_dict(py)?;
        types.call_method("AuditReport", fields, Some(&comments))
    }
}
