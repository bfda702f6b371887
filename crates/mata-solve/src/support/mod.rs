//! Small tools that know nothing of logic: big numbers, deep recursion, and a meter that can be kept.

pub(crate) mod gauge;
pub(crate) mod number;
pub(crate) mod recursion;
pub(crate) mod union_find;
