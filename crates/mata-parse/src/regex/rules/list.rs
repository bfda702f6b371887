//! What reading a list gives.

use super::rule::Rule;

/// The rules of a list, and what else there is to say about it.
#[derive(Debug)]
pub struct List {
    /// In order.
    pub rules: Vec<Rule>,
    /// The lines that were skipped as comments.
    pub comments: usize,
    /// It is an array with several items on a line, so a rule's `line` is its place among them.
    pub is_numbered_by_place: bool,
}
