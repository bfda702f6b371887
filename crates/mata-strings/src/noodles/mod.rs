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

pub use noodle::{Noodle, Piece};
pub use search::Noodles;
pub use segmentation::{SegmentError, Segmentation};

use std::borrow::Cow;

use mata_algos::{ProductOptions, empty_word, product, try_remove_epsilon, try_union_in_place};
use mata_core::{Budget, DeltaBuilder, LimitError, Nfa, State, Symbol};

use cuts::{Cuts, Part};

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

/// One side of an equation: its variables in a row, with an epsilon at each boundary and no other.
struct Side<'a> {
    nfa: Cow<'a, Nfa>,
    variable_of: Vec<u32>,
}

impl<'a> Side<'a> {
    fn new(variables: &[&'a Nfa], budget: &Budget) -> Result<Self, LimitError> {
        let epsilon_free = |nfa: &'a Nfa| match nfa.has_epsilon() {
            true => try_remove_epsilon(nfa, budget).map(Cow::Owned),
            false => Ok(Cow::Borrowed(nfa)),
        };
        let mut nfa = match variables.first() {
            Some(first) => epsilon_free(first)?,
            None => Cow::Owned(empty_word()),
        };
        let mut variable_of = vec![0; nfa.num_states()];
        for (variable, next) in (0..).zip(variables).skip(1) {
            append_after_epsilon(nfa.to_mut(), &*epsilon_free(next)?, budget)?;
            variable_of.resize(nfa.num_states(), variable);
        }
        Ok(Self { nfa, variable_of })
    }
}

/// `concat_with_epsilon`, in place and within a budget.
fn append_after_epsilon(nfa: &mut Nfa, next: &Nfa, budget: &Budget) -> Result<(), LimitError> {
    let offset = nfa.num_states();
    let shift = |state: State| State::from_index(state.index() + offset);
    let (initial, ends) = (Vec::from_iter(nfa.initial()), Vec::from_iter(nfa.finals()));
    try_union_in_place(nfa, next, budget)?;
    nfa.set_initial(initial);
    nfa.set_finals(next.finals().iter().map(shift));

    let mut starts = Vec::from_iter(next.initial().iter().map(shift));
    starts.sort_unstable();
    let mut bridge = DeltaBuilder::new();
    bridge.push(Symbol::EPSILON..=Symbol::EPSILON, &starts);
    bridge.end_row();
    let mut meter = budget.meter("noodlification");
    for end in ends {
        nfa.delta_mut().add_post(end, bridge.post(State::new(0)));
        meter.step(1 + starts.len(), nfa.num_states(), || nfa.memory_usage())?;
    }
    Ok(())
}
