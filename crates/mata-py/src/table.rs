//! A `Table` on its way to Python.

use mata::Table;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyTuple};

use crate::alphabet::PyAlphabet;

pub(crate) struct TableValue(Table);

impl From<Table> for TableValue {
    fn from(table: Table) -> Self {
        Self(table)
    }
}

impl<'py> IntoPyObject<'py> for TableValue {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        let table = self.0;
        let transitions = PyBytes::new_with(py, size_of_val(table.transitions()), |bytes| {
            for (cell, target) in bytes.as_chunks_mut().0.iter_mut().zip(table.transitions()) {
                *cell = target.to_ne_bytes();
            }
            Ok(())
        })?;
        let finals = Vec::from_iter(table.finals().iter().copied().map(u8::from));
        let classes = table.classes().iter().cloned().map(PyAlphabet::from);
        let fields = (
            table.initial().get(),
            PyTuple::new(py, classes)?,
            transitions,
            PyBytes::new(py, &finals),
        );
        let class = py.import("mata._table")?.getattr("Table")?;
        class.call_method1("_of", fields)
    }
}
