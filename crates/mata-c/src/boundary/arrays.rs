//! Arrays and texts, in both directions.

use std::ffi::{CStr, c_char};
use std::{ptr, slice};

use mata::{Alphabet, State, Symbol};

use super::status::{Outcome, invalid};

/// A type that is one `u32`, with any value.
///
/// # Safety
/// It must be `u32`, or a struct whose only field is one.
pub(crate) unsafe trait Number: Copy + Into<u32> {
    /// With these a struct has no room for padding, so it is laid out as its field is.
    const HAS_LAYOUT: () =
        assert!(size_of::<Self>() == 4 && align_of::<Self>() == align_of::<u32>());
}

// SAFETY: it is `u32`.
unsafe impl Number for u32 {}
// SAFETY: its only field is a `u32`, and `State::new` takes any.
unsafe impl Number for State {}
// SAFETY: its only field is a `u32`, and `Symbol::new` takes any.
unsafe impl Number for Symbol {}

/// Numbers that are borrowed. `data` may be null if `len` is 0.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct MataSpan {
    data: *const u32,
    len: usize,
}

impl MataSpan {
    pub(crate) fn new<T: Number>(items: &[T]) -> Self {
        let () = T::HAS_LAYOUT;
        Self {
            data: items.as_ptr().cast(),
            len: items.len(),
        }
    }

    pub(crate) fn items<T: Number>(&self, name: &str) -> Outcome<&[T]> {
        let () = T::HAS_LAYOUT;
        // SAFETY: the caller lends `len` numbers for the call, and a `Number` is laid out as one.
        unsafe { borrowed(self.data.cast(), self.len, name) }
    }

    pub(crate) fn pairs<T: Number>(&self, name: &str) -> Outcome<&[[T; 2]]> {
        match self.items(name)?.as_chunks() {
            (pairs, []) => Ok(pairs),
            _ => Err(invalid(format_args!(
                "`{name}` has an odd length, and must hold pairs"
            ))),
        }
    }

    pub(crate) fn alphabet(&self) -> Outcome<Alphabet> {
        let ranges = self.pairs::<Symbol>("alphabet")?;
        (ranges.iter()).try_for_each(|&[first, last]| check_range(first, last))?;
        Ok(Alphabet::from_ranges(
            ranges.iter().map(|&[first, last]| first..=last),
        ))
    }
}

#[inline]
pub(crate) fn check_range(first: Symbol, last: Symbol) -> Outcome {
    match first <= last {
        true => Ok(()),
        false => Err(invalid(format_args!(
            "the range from {first} to {last} is reversed"
        ))),
    }
}

/// # Safety
/// Unless it is null, `data` must point to `len` values that stay unchanged for `'a`.
unsafe fn borrowed<'a, T>(data: *const T, len: usize, name: &str) -> Outcome<&'a [T]> {
    match len {
        0 => Ok(&[]),
        _ if data.is_null() => Err(invalid(format_args!("`{name}` is null"))),
        _ if len > isize::MAX as usize / size_of::<T>() => Err(invalid(format_args!(
            "`{name}` cannot have the length {len}"
        ))),
        // SAFETY: it is not null, and the caller promises the rest.
        _ => Ok(unsafe { slice::from_raw_parts(data, len) }),
    }
}

/// An array whose length is another argument.
#[repr(transparent)]
pub struct Array<T>(*const T);

impl<T> Array<T> {
    pub(crate) fn items(&self, len: usize, name: &str) -> Outcome<&[T]> {
        // SAFETY: the C caller lends `len` values for the call.
        unsafe { borrowed(self.0, len, name) }
    }
}

/// A text that ends in a zero byte.
#[repr(transparent)]
pub struct MataString(*const c_char);

impl MataString {
    pub(crate) fn optional_bytes(&self) -> Option<&[u8]> {
        // SAFETY: the C caller lends a text with its zero byte for the call.
        (!self.0.is_null()).then(|| unsafe { CStr::from_ptr(self.0) }.to_bytes())
    }

    /// The one of `all` that has this name. Null gives the default.
    pub(crate) fn one_of<T: Copy + Default>(
        &self,
        what: &str,
        all: &[T],
        name_of: fn(T) -> &'static str,
    ) -> Outcome<T> {
        if self.0.is_null() {
            return Ok(T::default());
        }
        let (name, all) = (self.text(what)?, all.iter().copied());
        all.clone().find(|&it| name_of(it) == name).ok_or_else(|| {
            let names = Vec::from_iter(all.map(name_of)).join(", ");
            invalid(format_args!("there is no {what} `{name}`, only {names}"))
        })
    }

    pub(crate) fn text(&self, name: &str) -> Outcome<&str> {
        let bytes = self.optional_bytes();
        utf8(
            bytes.ok_or_else(|| invalid(format_args!("`{name}` is null")))?,
            name,
        )
    }
}

/// Bytes that are borrowed, and need not end in a zero. `data` may be null if `len` is 0.
#[repr(C)]
pub struct MataBytes {
    data: *const c_char,
    len: usize,
}

impl MataBytes {
    pub(crate) fn bytes(&self, name: &str) -> Outcome<&[u8]> {
        // SAFETY: the C caller lends `len` bytes for the call.
        unsafe { borrowed(self.data.cast(), self.len, name) }
    }

    pub(crate) fn text(&self, name: &str) -> Outcome<&str> {
        utf8(self.bytes(name)?, name)
    }
}

fn utf8<'a>(bytes: &'a [u8], name: &str) -> Outcome<&'a str> {
    str::from_utf8(bytes).map_err(|error| invalid(format_args!("`{name}`: {error}")))
}

/// Numbers that the caller owns. Free them with `mata_list_free`.
#[repr(C)]
pub struct MataList {
    data: *mut u32,
    len: usize,
}

impl<T: Into<u32>> FromIterator<T> for MataList {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let (data, len) = leaked(items.into_iter().map(T::into).collect());
        Self { data, len }
    }
}

impl From<&Alphabet> for MataList {
    fn from(alphabet: &Alphabet) -> Self {
        alphabet
            .ranges()
            .flat_map(|it| [*it.start(), *it.end()])
            .collect()
    }
}

impl Drop for MataList {
    fn drop(&mut self) {
        // SAFETY: a list is zeroed or comes from `leaked`, and its owner frees it once.
        unsafe { free(self.data, self.len) }
    }
}

/// Lists that the caller owns. Free them all at once with `mata_lists_free`.
#[repr(C)]
pub struct MataLists {
    data: *mut MataList,
    len: usize,
}

impl FromIterator<MataList> for MataLists {
    fn from_iter<I: IntoIterator<Item = MataList>>(lists: I) -> Self {
        let (data, len) = leaked(lists.into_iter().collect());
        Self { data, len }
    }
}

impl Drop for MataLists {
    fn drop(&mut self) {
        // SAFETY: as for a list.
        unsafe { free(self.data, self.len) }
    }
}

/// A text in UTF-8 that the caller owns. A zero byte follows its `len` bytes. Free it with
/// `mata_text_free`.
#[repr(C)]
pub struct MataText {
    data: *mut c_char,
    len: usize,
}

impl From<String> for MataText {
    fn from(text: String) -> Self {
        let (data, len) = leaked((text + "\0").into_bytes().into());
        Self {
            data: data.cast(),
            len: len - 1,
        }
    }
}

impl Drop for MataText {
    fn drop(&mut self) {
        // SAFETY: as for a list.
        unsafe { free(self.data, self.len + 1) }
    }
}

fn leaked<T>(items: Box<[T]>) -> (*mut T, usize) {
    let len = items.len();
    (Box::into_raw(items).cast(), len)
}

/// # Safety
/// `data` must be null, or what `leaked` returned with `len`. It must not be used again.
unsafe fn free<T>(data: *mut T, len: usize) {
    if !data.is_null() {
        // SAFETY: the caller promises that this is the box that was leaked.
        drop(unsafe { Box::from_raw(ptr::slice_from_raw_parts_mut(data, len)) });
    }
}

/// Frees a list. One that is all zeros is ignored.
#[unsafe(no_mangle)]
pub extern "C" fn mata_list_free(list: MataList) {
    drop(list);
}

/// Frees lists. A value that is all zeros is ignored.
#[unsafe(no_mangle)]
pub extern "C" fn mata_lists_free(lists: MataLists) {
    drop(lists);
}

/// Frees a text. One that is all zeros is ignored.
#[unsafe(no_mangle)]
pub extern "C" fn mata_text_free(text: MataText) {
    drop(text);
}
