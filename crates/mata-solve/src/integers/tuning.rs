//! How much each method gets in one turn. Every share grows fourfold with each step of effort, so all
//! earlier turns together cost a third of the last, and no method is starved.

use crate::engine::theory::grown;

/// The fuel of a method of branching, where `size` counts the columns and coefficients of the tableau.
/// The first turn allows some dozens of branches, which settle most problems.
pub(super) fn fuel(size: usize, effort: u32) -> usize {
    grown(10_000 + 50 * size, effort)
}

/// The work of elimination and automata on this many `literals`. Without quantifiers branching mostly
/// wins, so they get about a quarter of its time. With them it is the cap on an automaton that ends a
/// turn, and this only stops algebra that runs away.
pub(super) fn elimination_work(literals: usize, has_quantifier: bool, effort: u32) -> usize {
    grown(
        if has_quantifier { 4_000_000 } else { 10_000 } + 50 * literals,
        effort,
    )
}

/// How many instances of quantifiers are tried. Each is a search of its own, and automata are done with
/// most quantifiers in their first turns, so there are none in those.
pub(super) fn instances(effort: u32) -> usize {
    grown(1, effort) / 16
}

/// Once automata have reached the user's limit on size, the other methods get this many more turns.
pub(super) const TURNS_PAST_LIMIT: u32 = 3;
