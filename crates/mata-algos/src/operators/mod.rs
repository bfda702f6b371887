//! Regular operators beyond union and concatenation.
