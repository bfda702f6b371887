//! Changing an object that other threads may be using.

use pyo3::PyClass;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::pyclass::boolean_struct::False;

use crate::limits::run_linear;
use crate::operand::Operand;

/// An edit that touches no more ends in about a millisecond, and keeps the GIL.
pub(crate) const QUICK_EDIT_BYTES: usize = 1 << 20;

/// The object, unless another call is using it.
pub(crate) fn exclusive<'py, T: PyClass<Frozen = False>>(
    this: &Bound<'py, T>,
) -> PyResult<PyRefMut<'py, T>> {
    this.try_borrow_mut().map_err(|_| {
        let class = <T as PyClass>::NAME;
        PyRuntimeError::new_err(format!(
            "this {class} cannot change while another thread is using it: \
             wait for that call to end, or give each thread its own"
        ))
    })
}

/// An operand whose value can change.
pub(crate) trait Editable: Operand<Value: Clone + Send> + PyClass<Frozen = False> {
    /// The value, which is copied first if it is shared.
    fn edit(&mut self) -> &mut Self::Value;

    fn holding(value: Self::Value) -> Self;

    /// Makes an edit that takes linear time in the size of the object.
    fn edit_linear<T: Send + 'static>(
        this: &Bound<Self>,
        timeout: Option<f64>,
        operation: impl FnOnce(&mut Self::Value) -> T + Send + 'static,
    ) -> PyResult<T> {
        let bytes = exclusive(this)?.bytes();
        Self::edit_sized(this, timeout, bytes, operation)
    }

    /// Makes an edit that touches so many `bytes`.
    fn edit_sized<T: Send + 'static>(
        this: &Bound<Self>,
        timeout: Option<f64>,
        bytes: usize,
        operation: impl FnOnce(&mut Self::Value) -> T + Send + 'static,
    ) -> PyResult<T> {
        if bytes <= QUICK_EDIT_BYTES && timeout.is_none() {
            return Ok(operation(exclusive(this)?.edit()));
        }
        Self::replace(this, |old| {
            run_linear(this.py(), timeout, bytes.max(old.bytes()), move || {
                let mut copy = old.value().clone();
                let result = operation(&mut copy);
                (copy, result)
            })
        })
    }

    /// Makes a long edit on a copy. Until it ends, and if it is stopped, the object is as it was.
    fn replace<T>(
        this: &Bound<Self>,
        edited: impl FnOnce(Self) -> PyResult<(Self::Value, T)>,
    ) -> PyResult<T> {
        drop(exclusive(this)?);
        // The borrow keeps out other edits, which would be lost.
        let old = this.try_borrow()?;
        let (new, result) = edited(old.share())?;
        drop(old);
        *exclusive(this)? = Self::holding(new);
        Ok(result)
    }
}
