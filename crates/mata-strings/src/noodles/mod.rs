//! Noodlification (Blahoudek, Chen, Chocholatý, Havlena, Holík, Lengál and Síč, "Word Equations in
//! Synergy with Regular Constraints", FM 2023).
//!
//! Take `x·y = z`, with `x` in `a*`, `y` in `a*b` and `z` in `{ab}`. The *boundary* between `x` and
//! `y` can fall before the `a` or after it. Each way is a *noodle*: a row of languages, its
//! *pieces*, such that any words of theirs make a solution. Here the noodles are `({ε}, {ab})` and
//! `({a}, {b})`.
//!
//! To find them, the automata of each side are joined in a row, with an epsilon at each boundary.
//! The product of the two sides keeps those epsilons, which divide it into *parts*: in one part,
//! each side stays within one variable. A *cut* is a way across a boundary, from one part to the
//! next. A noodle picks one cut after another, and its pieces are what the product reads between
//! them. The product takes O(m₁ · m₂) time, there can be exponentially many noodles, and each new
//! piece is linear.
//!
//! Three things keep the noodles few.
//! - The product is reduced, which joins cuts that have the same future or past (`shrink.rs`).
//! - Where boundaries of both sides fall together, they come in one order only (`order.rs`).
//! - The search joins cuts that have the same piece before them (`search/twins.rs`).

mod cuts;
mod noodle;
mod order;
mod search;
mod segmentation;
mod shrink;
mod side;
mod through;

pub use noodle::{Noodle, Piece};
pub use search::Noodles;
pub use segmentation::{SegmentError, Segmentation};

use mata_algos::{ProductOptions, product};
use mata_core::{Budget, LimitError, Nfa};

use cuts::Parted;
use side::{LEFT_BOUNDARY, RIGHT_BOUNDARY, Sides};

/// Splits the equation `x₁…xₙ = y₁…yₘ` into [`Noodle`]s: the ways in which the boundaries between
/// its variables can fall. `left` and `right` give the language of each occurrence of a variable.
///
/// Both sides spell the same word, and their boundaries cut it into `n + m - 1` pieces. A noodle
/// has a language for each piece. Any words of those languages make a solution, and every solution
/// comes from some noodle. No two noodles have pieces of the same languages, though they may share
/// solutions.
///
/// With one automaton on the right, the equation says that `x₁…xₙ` is in its language, and piece
/// `i` is the narrowed language of `xᵢ`. A side with no automaton stands for the empty word.
///
/// The budget holds for the iterator too.
///
/// ```
/// use mata_algos::{all_words, shortest_word, single_word};
/// use mata_core::{Alphabet, Budget};
///
/// // In x y = "ab", x has 0, 1 or 2 letters.
/// let any = all_words(&Alphabet::from_iter('a'..='z'));
/// let ab = single_word(&['a'.into(), 'b'.into()]);
/// let mut splits = Vec::new();
/// for noodle in mata_strings::noodlify(&[&any, &any], &[&ab], &Budget::new())? {
///     splits.push(shortest_word(noodle?.pieces()[0].nfa()).unwrap().len());
/// }
/// assert_eq!(splits, [0, 1, 2]);
/// # Ok::<(), mata_core::LimitError>(())
/// ```
#[doc(alias = "noodlify_for_equation")]
pub fn noodlify(left: &[&Nfa], right: &[&Nfa], budget: &Budget) -> Result<Noodles, LimitError> {
    noodles_of(left, right, false, budget)
}

/// Shared with mata-c, and not a part of the API. Like [`noodlify`], but closer to the noodles that
/// clients of libmata are tuned to. A piece keeps the empty word where leaving it out saves no noodle,
/// and shorter pieces come first.
#[doc(hidden)]
pub fn noodlify_like_libmata(
    left: &[&Nfa],
    right: &[&Nfa],
    budget: &Budget,
) -> Result<Noodles, LimitError> {
    let mut noodles = noodles_of(left, right, true, budget)?;
    noodles.is_nearest_first = true;
    Ok(noodles)
}

fn noodles_of(
    left: &[&Nfa],
    right: &[&Nfa],
    spares_loops: bool,
    budget: &Budget,
) -> Result<Noodles, LimitError> {
    // If the second epsilon is a letter here, both sides use the first, and nothing is reduced.
    let reads_it = |nfa: &&Nfa| {
        nfa.delta().symbol_bound() >= RIGHT_BOUNDARY && nfa.used_symbols().contains(RIGHT_BOUNDARY)
    };
    let shares_epsilon = left.iter().chain(right).any(reads_it);
    let right_boundary = if shares_epsilon {
        LEFT_BOUNDARY
    } else {
        RIGHT_BOUNDARY
    };

    let sides = Sides::new(left, right, right_boundary, budget)?;
    let product = product(
        &sides.left.nfa,
        &sides.right.nfa,
        &ProductOptions::new(),
        budget,
    )?;
    let parts = product.pairs.iter().map(|&(p, q)| sides.part(p, q));
    let mut parted = Parted::trimmed(product.nfa, parts.collect());
    // The order comes second, since it hides from a simulation that one state can do all of another.
    if !shares_epsilon {
        parted = shrink::where_it_pays(parted, budget)?;
    }
    let parted = order::right_boundaries_first(parted, spares_loops, budget)?;
    Noodles::of_equation(parted, false, budget)
}
