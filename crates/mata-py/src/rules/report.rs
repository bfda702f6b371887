//! What an audit has found, as Python objects.

use mata::audit::{Finding, MissingOverlaps, Overlap, Verdict};
use mata::regex::Rule;
use mata::{Budget, LimitError};
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyDict, PyString, PyTuple};

/// About what an overlap takes as a Python object.
const BYTES_PER_OVERLAP: usize = 400;

pub(super) struct Overlaps {
    found: Vec<Overlap>,
    /// No pair is undecided or left out.
    pub(super) is_complete: bool,
}

impl Overlaps {
    pub(super) fn new(
        all: impl Iterator<Item = Result<Overlap, MissingOverlaps>>,
        max_memory: Option<usize>,
    ) -> Result<Self, LimitError> {
        let memory = Budget::new().with_max_memory(max_memory.unwrap_or(usize::MAX));
        let (mut found, mut is_complete) = (Vec::new(), true);
        for overlap in all {
            is_complete &= overlap.as_ref().is_ok_and(|it| it.example().is_ok());
            found.extend(overlap);
            (memory.meter("listing overlaps")).check(0, BYTES_PER_OVERLAP * found.len())?;
        }
        Ok(Self { found, is_complete })
    }

    pub(super) fn to_python<'py>(
        &self,
        py: Python<'py>,
        bytes: bool,
    ) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let class = py.import("mata._types")?.getattr("Overlap")?;
        let convert = |overlap: &Overlap| {
            let example = match overlap.example().map(|text| PyString::new(py, text)) {
                Ok(text) if bytes => Some(text.call_method1("encode", ("latin-1",))?),
                example => example.ok().map(Bound::into_any),
            };
            let undecided = overlap.example().err().map(LimitError::to_string);
            let fields = (PyTuple::new(py, overlap.lines())?, example, undecided);
            class.call(
                fields,
                Some(&[("position", overlap.position())].into_py_dict(py)?),
            )
        };
        self.found.iter().map(convert).collect()
    }
}

/// An `AuditReport`, given the overlaps as Python objects and whether they are complete.
pub(super) fn report<'py>(
    py: Python<'py>,
    findings: &[Finding],
    (overlaps, has_all_pairs): (Vec<Bound<'py, PyAny>>, bool),
    comments: usize,
) -> PyResult<Bound<'py, PyAny>> {
    let types = py.import("mata._types")?;
    let convert = |finding: &Finding| {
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
        let (keywords, covered) = (
            PyDict::new(py),
            &finding.other_rules()[..verdict.covers().len()],
        );
        keywords.set_item("covers", PyTuple::new(py, verdict.covers())?)?;
        keywords.set_item(
            "covered_rules",
            PyTuple::new(py, covered.iter().map(Rule::text))?,
        )?;
        keywords.set_item("name", rule.name())?;
        keywords.set_item("is_new", finding.is_new())?;
        types.call_method("Finding", fields, Some(&keywords))
    };
    let is_undecided = |it: &Finding| matches!(it.verdict(), Verdict::Undecided(_));
    let is_complete = has_all_pairs && !findings.iter().any(is_undecided);
    let findings: PyResult<Vec<_>> = findings.iter().map(convert).collect();
    let comments = [("comments", comments)].into_py_dict(py)?;
    types.call_method(
        "AuditReport",
        (findings?, overlaps, is_complete),
        Some(&comments),
    )
}
