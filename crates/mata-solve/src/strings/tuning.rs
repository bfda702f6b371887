//! How much each procedure gets in one turn.

use super::equations::lemmas::Turn;
use super::layout::state::Quality;
use crate::engine::theory::grown;

/// The other procedures get their first turn after this many layouts. Most problems need fewer.
pub(super) const FIRST_TURN: usize = 8;
/// A layout whose lemma rules out little counts as this many, since more of its kind will follow.
pub(super) const WEAK_LAYOUT: usize = 8;
/// After this many layouts the lengths get a bound, so that the search cannot run off to ever longer
/// strings while a short solution lies elsewhere.
pub(super) const UNBOUNDED_LAYOUTS: usize = 40;
/// A candidate length above this gets that bound at once.
pub(super) const LONG_CANDIDATE: usize = 1 << 16;
/// With a candidate length above this, Nielsen's transformation runs before the first layout.
pub(super) const LONG_EQUATION: usize = 256;
/// A group with this many replacements has the paths of their transducers counted before the first
/// layout. So has a group with a candidate length above `LONG_REPLACEMENT`.
pub(super) const MANY_REPLACEMENTS: usize = 3;
pub(super) const LONG_REPLACEMENT: usize = 32;
/// A lemma on the paths of a graph has many variables, and waits for this many layouts.
pub(super) const ALL_LENGTHS: usize = 48;

/// A layout with poor lemmas counts as several, so stabilization gets its turn sooner.
pub(super) fn weight(quality: Quality) -> usize {
    quality.longest_chain / 32 + if quality.is_weak { WEAK_LAYOUT } else { 1 }
}

/// The number of layouts after which the search gives up on a case, given the number of its
/// `literals`. Each layout adds atoms, and is slower than the last.
pub(super) fn most_layouts(literals: usize) -> usize {
    10_000 + 20 * literals
}

/// The bound on lengths. It doubles each time that it leaves no solution.
pub(super) fn longest(effort: u32) -> usize {
    2_usize.saturating_pow(effort).saturating_mul(8)
}

/// The work of stabilization after this many `layouts`, which is about what they took. Layouts are poor at
/// transducers, so a group that has one `gets_more`.
pub(super) fn stabilization_work(layouts: usize, gets_more: bool) -> usize {
    (layouts.max(FIRST_TURN) * 200_000).saturating_mul(if gets_more { 32 } else { 1 })
}

/// The turn of Nielsen's transformation after this many `layouts`, if its `last` one was after that many. The
/// lemmas that would be the same each time are given once.
pub(super) fn transformation(last: usize, layouts: usize) -> Turn {
    let has_passed = |mark| last < mark && mark <= layouts;
    Turn {
        work: layouts.max(4 * FIRST_TURN) * 4_000,
        paths: layouts.clamp(FIRST_TURN, 64),
        counts_letters: has_passed(FIRST_TURN),
        bounds_lengths: has_passed(ALL_LENGTHS),
    }
}

/// The most cases of stabilization that go into a lemma. There can be exponentially many.
pub(super) fn most_cases(effort: u32) -> usize {
    grown(8, effort)
}

/// How often equations that are not chain-free may narrow each other in one case.
pub(super) fn refinements(layouts: usize) -> usize {
    2 * layouts.max(FIRST_TURN).ilog2() as usize
}

/// The work of the search for the characters of one layout.
pub(super) fn search_work(effort: u32) -> usize {
    grown(20_000_000, effort)
}

/// A layout takes a word in one pass, where automata would search through it. So from this length on, a
/// word that is cut into parts goes to layouts.
pub(crate) const LONG_WORD: u64 = 1_000;
/// The same holds for this many forbidden or required words, whose product would be large.
pub(crate) const MANY_WORDS: usize = 64;
