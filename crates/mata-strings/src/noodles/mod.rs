//! Noodlification (Blahoudek, Chen, Chocholatý, Havlena, Holík, Lengál and Síč, "Word Equations in
//! Synergy with Regular Constraints", FM 2023).
//!
//! The variables of each side are joined by epsilons, and the product of the two sides is cut at
//! them. A noodle picks one cut between each part of the product and the next. The product takes
//! O(m₁ · m₂) time, there can be exponentially many noodles, and each new piece is linear.

mod cuts;
mod noodle;
mod search;
mod segmentation;
mod side;
mod through;

pub use noodle::{Noodle, Piece};
pub use search::Noodles;
pub use segmentation::{SegmentError, Segmentation};

use mata_algos::{ProductOptions, product};
use mata_core::{Budget, LimitError, Nfa, State};

use cuts::{Cuts, Part};
use side::Side;

/// The ways in which the boundaries can fall in the equation `x₁…xₙ = y₁…yₘ`, where `left` and
/// `right` give the language of each occurrence of a variable.
///
/// A noodle cuts the common word into `n + m - 1` pieces, each within one occurrence on either
/// side. Any words of its pieces make a solution, and every solution comes from some noodle. With
/// one automaton on the right, this is the inclusion of `x₁…xₙ` in its language, and piece `i` is
/// the narrowed language of `xᵢ`. A side with no automaton counts as one of the empty word.
///
/// The budget holds for the iterator too.
///
/// ```
/// use mata_algos::{all_words, shortest_word, single_word};
/// use mata_core::{Alphabet, Budget};
///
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
    let (left, right) = (Side::new(left, budget)?, Side::new(right, budget)?);
    let product = product(&left.nfa, &right.nfa, &ProductOptions::new(), budget)?;
    let pairs = &product.pairs;
    let parts = pairs.iter().map(|&(p, q)| Part {
        left: left.variable_of[p.index()],
        right: right.variable_of[q.index()],
    });
    // When one side goes on to its next variable, only the state of the other side tells cuts apart.
    let name_of_cut = |source: State, target: State| {
        let ((p, q), (next_p, _)) = (pairs[source.index()], pairs[target.index()]);
        if p == next_p {
            (0, p.get())
        } else {
            (1, q.get())
        }
    };
    let cuts = Cuts::new(product.nfa, parts.collect(), name_of_cut, budget)?;
    Ok(Noodles::new(cuts, budget))
}
