//! The fast path against the grammar.
