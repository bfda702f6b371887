//! The .mata format of libmata.

mod read;
mod write;

pub(super) use read::Sections;

/// What libmata writes for its epsilon.
const DEFAULT_EPSILON: &str = "4294967295";
