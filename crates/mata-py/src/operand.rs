//! The arguments of an operation, and the methods that only hand them to one.

use mata::Budget;
use pyo3::prelude::*;

use crate::errors::Raise;
use crate::limits::{Keywords, run_bounded, run_linear, run_shared, unwatched_budget};
use crate::progress::Reporter;

/// A Python object that stands for an argument of crate `mata`.
pub(crate) trait Operand: Sized + Send + Sync + 'static {
    type Value;

    fn value(&self) -> &Self::Value;

    /// The same value, for an operation that may outlive its call. It copies nothing.
    fn share(&self) -> Self;

    /// Its size, which decides where an operation runs.
    fn bytes(&self) -> usize {
        0
    }

    /// Runs an operation on it that takes linear time.
    fn linear<T: Send + 'static>(
        &self,
        py: Python,
        timeout: Option<f64>,
        operation: impl FnOnce(&Self::Value) -> T + Send + 'static,
    ) -> PyResult<T> {
        let this = self.share();
        run_linear(py, timeout, self.bytes(), move || operation(this.value()))
    }

    /// Runs an operation that follows a word of so many `letters` through it.
    fn reading<T: Send + 'static, E: Raise + Send + 'static>(
        &self,
        py: Python,
        letters: usize,
        limits: Option<Keywords>,
        operation: impl FnOnce(&Self::Value, &Budget) -> Result<T, E> + Send + 'static,
    ) -> PyResult<T> {
        let (this, work) = (self.share(), self.bytes().saturating_mul(letters / 16 + 1));
        // A short word through a large automaton is done long before a thread would start.
        let sizes = (work.max(letters), letters.saturating_mul(16));
        run_bounded(
            py,
            unwatched_budget(limits)?,
            Reporter::new(limits)?,
            sizes,
            move |budget| operation(this.value(), budget),
        )
    }

    /// Runs an operation on it that can blow up.
    fn unary<T: Send + 'static, E: Raise + Send + 'static>(
        &self,
        py: Python,
        limits: Option<Keywords>,
        operation: impl Fn(&Self::Value, &Budget) -> Result<T, E> + Send + 'static,
    ) -> PyResult<T> {
        let this = self.share();
        run_shared(py, limits, self.bytes(), move |budget| {
            operation(this.value(), budget)
        })
    }

    /// Like [`unary`](Self::unary), on two.
    fn binary<T: Send + 'static, E: Raise + Send + 'static>(
        &self,
        py: Python,
        other: &Self,
        limits: Option<Keywords>,
        operation: impl Fn(&Self::Value, &Self::Value, &Budget) -> Result<T, E> + Send + 'static,
    ) -> PyResult<T> {
        let bytes = self.bytes().saturating_add(other.bytes());
        let (this, other) = (self.share(), other.share());
        run_shared(py, limits, bytes, move |budget| {
            operation(this.value(), other.value(), budget)
        })
    }
}

/// Like [`Operand::unary`], on any number.
pub(crate) fn variadic<O: Operand, T: Send + 'static, E: Raise + Send + 'static>(
    py: Python,
    operands: Vec<O>,
    limits: Option<Keywords>,
    operation: impl Fn(&[&O::Value], &Budget) -> Result<T, E> + Send + 'static,
) -> PyResult<T> {
    let bytes = operands.iter().map(O::bytes).sum();
    run_shared(py, limits, bytes, move |budget| {
        operation(&Vec::from_iter(operands.iter().map(O::value)), budget)
    })
}

/// Makes an [`Operand`] of a tuple struct around an `Arc` of a value that knows its `memory_usage`.
macro_rules! shared_operand {
    ($type:ty, $value:ty) => {
        impl $crate::operand::Operand for $type {
            type Value = $value;

            fn value(&self) -> &$value {
                &self.0
            }

            fn share(&self) -> Self {
                Self(std::sync::Arc::clone(&self.0))
            }

            fn bytes(&self) -> usize {
                self.0.memory_usage()
            }
        }
    };
}
pub(crate) use shared_operand;

/// Adds methods to a class. `fn name(arguments) -> Result = function;` takes `**limits` too, and
/// calls `function` on the values of the object and the arguments, and on the budget.
macro_rules! operations {
    (impl $class:ident {$(
        $(#[$doc:meta])*
        fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty = $function:expr;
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
                let this = self.share();
                $(let $argument = $argument.share();)*
                let result = $crate::limits::run_shared(py, limits, bytes, move |budget| {
                    ($function)(this.value(), $($argument.value(),)* budget)
                });
                result.map(Into::into)
            }
        )*}
    };
}
pub(crate) use operations;

/// Lets `sys.getsizeof`, and so Dask, see the memory of a class that is an [`Operand`].
macro_rules! sized {
    ($($class:ty),*) => {$(
        #[pymethods]
        impl $class {
            fn __sizeof__(&self) -> usize {
                size_of::<Self>() + self.bytes()
            }
        }
    )*};
}
pub(crate) use sized;

/// Like [`operations`], for what takes linear time. A method takes `timeout`, and `function` is a
/// closure or a path that gets the value of the object.
macro_rules! passes {
    (impl $class:ident {$(
        $(#[$doc:meta])*
        $visibility:vis fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty = $function:expr;
    )*}) => {
        #[pymethods]
        impl $class {$(
            $(#[$doc])*
            #[pyo3(signature = ($($argument,)* *, timeout = None))]
            $visibility fn $name(
                &self,
                py: Python,
                $($argument: $type,)*
                timeout: Option<f64>,
            ) -> PyResult<$result> {
                self.linear(py, timeout, $function).map(Into::into)
            }
        )*}
    };
}
pub(crate) use passes;
