//! Union, concatenation and intersection of any number of automata, by folding the binary operation
//! over them.
//!
//! The union takes linear time, and the concatenation as long as its steps do. The intersection can
//! be as large as the product of all the sizes.

use mata_core::{Alphabet, Budget, LimitError, Nfa, Symbol};

use crate::construct::builders::{all_words, empty_word};
use crate::construct::concat::try_concat_in_place;
use crate::construct::product::try_intersect_trimmed;
use crate::construct::trim::try_trim;
use crate::construct::union::try_union_in_place;

/// The words of any of the `automata`, whose states follow each other. It takes linear time.
///
/// ```
/// use mata_algos::{single_word, union_all, words};
/// use mata_core::{Budget, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let [a, b, c] = ["a", "b", "c"].map(word).map(|it| single_word(&it));
/// assert!(words(&union_all(&[&a, &b, &c], &Budget::new())?).eq(["a", "b", "c"].map(word)));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
pub fn union_all(automata: &[&Nfa], budget: &Budget) -> Result<Nfa, LimitError> {
    let mut union = Nfa::new();
    for nfa in automata {
        try_union_in_place(&mut union, nfa, budget)?;
    }
    Ok(union)
}

/// A word of each of the `automata` in turn; of none, the empty word. Their states follow each other,
/// and none is copied twice.
///
/// ```
/// use mata_algos::{accepts, concat_all, single_word, star};
/// use mata_core::{Budget, Symbol};
///
/// let [a, b] = ['a', 'b'].map(Symbol::from);
/// let (one_a, some_b) = (single_word(&[a]), star(&single_word(&[b])));
/// let joined = concat_all(&[&one_a, &some_b, &one_a], &Budget::new())?;
/// assert!(accepts(&joined, &[a, b, b, a]));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
pub fn concat_all(automata: &[&Nfa], budget: &Budget) -> Result<Nfa, LimitError> {
    let Some((&first, others)) = automata.split_first() else {
        return Ok(empty_word());
    };
    let mut joined = first.clone();
    for nfa in others {
        try_concat_in_place(&mut joined, nfa, budget)?;
    }
    Ok(joined)
}

/// The words of all the `automata`; of none, every word. The result is trimmed.
///
/// It multiplies the smallest first, and trims in between. A [`Query`](crate::Query) finds a common
/// word without building anything.
///
/// ```
/// use mata_algos::{intersect_all, word_set, words};
/// use mata_core::{Budget, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let sets = [["a", "b"], ["b", "c"], ["b", "d"]].map(|set| word_set(set.map(word)));
/// assert!(words(&intersect_all(&sets.each_ref(), &Budget::new())?).eq(["b"].map(word)));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
pub fn intersect_all(automata: &[&Nfa], budget: &Budget) -> Result<Nfa, LimitError> {
    let mut by_size = automata.to_vec();
    by_size.sort_by_key(|nfa| nfa.num_states());
    let Some((&smallest, others)) = by_size.split_first() else {
        return Ok(all_words(&Alphabet::integers(Symbol::EPSILON.get())));
    };
    let mut common = smallest.clone();
    try_trim(&mut common, budget)?;
    for nfa in others {
        budget.meter("product").check(0, 0)?;
        common = try_intersect_trimmed(&common, nfa, budget)?;
    }
    Ok(common)
}
