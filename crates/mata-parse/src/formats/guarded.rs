//! What mata-tracks reads and writes with. Its guards are never split into minterms.

use super::dot;
pub use super::section::guarded::{Decision, Guarded};
pub use crate::text::quoting::variable_token;

/// The lines of a .mata file that come before its states, which are named like `q7`.
pub fn mata_heading(tokens: &[String]) -> String {
    // libmata cannot take a name in quotes from a list that it heeds.
    let key = match tokens.iter().any(|it| it.starts_with('"')) {
        _ if tokens.is_empty() => "%Alphabet-auto",
        true => "%Alphabet ",
        false => "%Alphabet-enum ",
    };
    format!("@NFA-bits\n{key}{}\n", tokens.join(" "))
}

/// The start of a graph, up to its first node.
pub fn dot_heading(tokens: &[String]) -> String {
    dot::heading("bit vectors", Some(&tokens.join(", ")))
}

/// The line of an edge.
pub fn dot_edge(source: usize, guard: &str, target: usize) -> String {
    dot::edge(source, target, guard, guard)
}
