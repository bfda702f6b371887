//! What crosses between C and Rust: errors, arrays and handles.

pub(crate) mod arrays;
pub(crate) mod handles;
pub(crate) mod status;
