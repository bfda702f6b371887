//! Pointers to opaque objects, and to the places for results.

use std::mem::MaybeUninit;
use std::ptr;
use std::sync::Arc;

use super::status::{Outcome, invalid};

/// Where a result goes.
pub type Out<'a, T> = Option<&'a mut MaybeUninit<T>>;

/// The argument `name`, unless it is null.
#[inline]
pub(crate) fn given<T>(argument: Option<T>, name: &str) -> Outcome<T> {
    argument.ok_or_else(|| invalid(format_args!("`{name}` is null")))
}

/// Writes the result of `work` to `out`, which is checked first.
#[inline]
pub(crate) fn put<T>(out: Out<'_, T>, work: impl FnOnce() -> Outcome<T>) -> Outcome {
    given(out, "out")?.write(work()?);
    Ok(())
}

/// Writes a result that the caller need not ask for.
#[inline]
pub(crate) fn offer<T>(out: Out<'_, T>, make: impl FnOnce() -> T) {
    if let Some(out) = out {
        out.write(make());
    }
}

/// A pointer that the caller lends: null, or an object with a count of its owners.
#[repr(transparent)]
pub struct Lent<T>(*const T);

impl<T> Lent<T> {
    #[inline]
    pub(crate) fn get(&self, name: &str) -> Outcome<&T> {
        // SAFETY: the C caller keeps the object alive for the call.
        given(unsafe { self.0.as_ref() }, name)
    }

    pub(crate) fn is_null(&self) -> bool {
        self.0.is_null()
    }

    /// One more owner, or null.
    #[inline]
    pub(crate) fn share(&self) -> Shared<T> {
        if !self.0.is_null() {
            // SAFETY: C gets such pointers only from `Shared`, and this one has an owner still.
            unsafe { Arc::increment_strong_count(self.0) };
        }
        Shared(self.0.cast_mut())
    }
}

/// A pointer that owns: null, or one count of an `Arc`.
#[repr(transparent)]
pub struct Shared<T>(*mut T);

impl<T> Shared<T> {
    pub(crate) const NULL: Self = Self(ptr::null_mut());

    #[inline]
    pub(crate) fn new(value: T) -> Self {
        Self(Arc::into_raw(Arc::new(value)).cast_mut())
    }

    #[inline]
    pub(crate) fn get(&self, name: &str) -> Outcome<&T> {
        // SAFETY: this owner keeps the object alive.
        given(unsafe { self.0.as_ref() }, name)
    }

    pub(crate) fn lend(&self) -> Lent<T> {
        Lent(self.0)
    }

    /// The object, to edit. If it has other owners, this one first gets a copy of its own.
    #[inline]
    pub(crate) fn make_mut(&mut self, name: &str) -> Outcome<&mut T>
    where
        T: Clone,
    {
        self.get(name)?;
        // SAFETY: it is not null, so it is one count of an `Arc`, which stays with `self`.
        let mut arc = std::mem::ManuallyDrop::new(unsafe { Arc::from_raw(self.0) });
        Arc::make_mut(&mut arc);
        self.0 = Arc::as_ptr(&arc).cast_mut();
        // SAFETY: there is no other owner now, and `self` is borrowed for as long as the result.
        Ok(unsafe { &mut *self.0 })
    }
}

impl<T> Drop for Shared<T> {
    #[inline]
    fn drop(&mut self) {
        if !self.0.is_null() {
            // SAFETY: it is one count of an `Arc`, and is not used again.
            drop(unsafe { Arc::from_raw(self.0) });
        }
    }
}
