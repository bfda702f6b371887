//! A compiled list, of which `mata.distributed` audits one chunk at a time.

use mata::audit::{Audit, Examined};
use pyo3::prelude::*;

use super::report::{Overlaps, report};
use crate::errors::Raise;

/// The place of a rule in its list, and the fields of its `Examined`.
type Row = (
    usize,
    bool,
    Option<usize>,
    Option<usize>,
    Vec<usize>,
    Option<usize>,
    Option<String>,
);

/// The rules of an audit, ready to be examined.
#[pyclass(module = "mata._mata", frozen)]
pub(super) struct CompiledAudit {
    pub(super) audit: Audit,
    pub(super) warnings: Vec<String>,
    pub(super) comments: usize,
    pub(super) bytes: bool,
    pub(super) max_memory: Option<usize>,
}

#[pymethods]
impl CompiledAudit {
    /// For every `step`th rule from the `first`: what was found, any overlaps with earlier rules, and
    /// whether those are complete.
    fn examine<'py>(
        &self,
        py: Python<'py>,
        first: usize,
        step: std::num::NonZero<usize>,
        overlaps: bool,
    ) -> PyResult<(Vec<Row>, Vec<Bound<'py, PyAny>>, bool)> {
        let places = Vec::from_iter(
            self.audit
                .wanted()
                .iter()
                .copied()
                .skip(first)
                .step_by(step.get()),
        );
        let (examined, pairs) = py.detach(|| {
            let examined = self.audit.examine(&places);
            let pairs = self
                .audit
                .overlaps_with(if overlaps { &places } else { &[] });
            (examined, Overlaps::new(pairs, self.max_memory))
        });
        let pairs = pairs.map_err(Raise::raise)?;
        let rows = (examined.into_iter()).map(|(place, it)| {
            (
                place,
                it.is_empty,
                it.duplicates,
                it.covered_by,
                it.covered_together,
                it.caught_by,
                it.limit,
            )
        });
        Ok((
            rows.collect(),
            pairs.to_python(py, self.bytes)?,
            pairs.is_complete,
        ))
    }

    /// The report without overlaps, given what was found in all chunks, and the warnings.
    fn conclude<'py>(
        &self,
        py: Python<'py>,
        rows: Vec<Row>,
    ) -> PyResult<(Bound<'py, PyAny>, Vec<String>)> {
        let examined = rows.into_iter().map(
            |(place, is_empty, duplicates, covered_by, covered_together, caught_by, limit)| {
                (
                    place,
                    Examined {
                        is_empty,
                        duplicates,
                        covered_by,
                        covered_together,
                        caught_by,
                        limit,
                    },
                )
            },
        );
        let findings = self.audit.conclude(examined.collect());
        Ok((
            report(py, &findings, (Vec::new(), true), self.comments)?,
            self.warnings.clone(),
        ))
    }
}
