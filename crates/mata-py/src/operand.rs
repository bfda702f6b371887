//! The arguments of an operation, and the methods that only hand them to one under `**limits`.

use mata::Budget;
use pyo3::prelude::*;

use crate::convert::Size;
use crate::errors::Raise;
use crate::limits::{Keywords, run_linear, run_sized};

/// A Python object that stands for an argument of crate `mata`.
pub(crate) trait Operand: Sync {
    type Value<'a>
    where
        Self: 'a;

    fn value(&self) -> Self::Value<'_>;

    /// Its size, which decides whether the GIL is released.
    fn bytes(&self) -> usize {
        0
    }

    /// Runs an operation on it that takes linear time.
    fn linear<'a, T: Send>(
        &'a self,
        py: Python,
        operation: impl FnOnce(Self::Value<'a>) -> T + Send,
    ) -> T {
        run_linear(py, self.bytes(), || operation(self.value()))
    }

    /// Runs an operation on it that can blow up.
    fn unary<'a, T: Send, E: Raise + Send>(
        &'a self,
        py: Python,
        limits: Option<Keywords>,
        operation: impl Fn(Self::Value<'a>, &Budget) -> Result<T, E> + Sync,
    ) -> PyResult<T> {
        run_sized(py, limits, self.bytes(), |budget| {
            operation(self.value(), budget)
        })
    }

    /// Like [`unary`](Self::unary), on two.
    fn binary<'a, T: Send, E: Raise + Send>(
        &'a self,
        py: Python,
        other: &'a Self,
        limits: Option<Keywords>,
        operation: impl Fn(Self::Value<'a>, Self::Value<'a>, &Budget) -> Result<T, E> + Sync,
    ) -> PyResult<T> {
        let bytes = self.bytes().saturating_add(other.bytes());
        run_sized(py, limits, bytes, |budget| {
            operation(self.value(), other.value(), budget)
        })
    }
}

impl Operand for Size {
    type Value<'a> = usize;

    fn value(&self) -> usize {
        self.0
    }
}

/// Adds methods to a class. `fn name(arguments) -> Result = function;` takes `**limits` too, and
/// calls `function` on the values of the object and the arguments, and on the budget.
macro_rules! operations {
    (impl $class:ident {$(
        $(#[$doc:meta])*
        fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty = $function:path;
    )*}) => {
        #[pymethods]
        impl $class {$(
            $(#[$doc])*
            #[pyo3(signature = ($($argument,)* **limits))]
            fn $name(
                &self,
                py: Python,
                $($argument: $type,)*
                limits: Option<$crate::limits::Keywords>,
            ) -> PyResult<$result> {
                let bytes = self.bytes()$(.saturating_add($argument.bytes()))*;
                let result = $crate::limits::run_sized(py, limits, bytes, |budget| {
                    $function(self.value(), $($argument.value(),)* budget)
                });
                result.map(Into::into)
            }
        )*}
    };
}
pub(crate) use operations;
