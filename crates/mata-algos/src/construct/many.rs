//! Union and intersection of any number of automata.

use mata_core::{Alphabet, Budget, LimitError, Nfa, Symbol};

use crate::construct::builders::all_words;
use crate::construct::product::try_intersect_trimmed;
use crate::construct::trim::try_trim;
use crate::construct::union::try_union_in_place;

/// The words of any of the `automata`, whose states follow each other. It takes linear time.
pub fn union_all(automata: &[&Nfa], budget: &Budget) -> Result<Nfa, LimitError> {
    let mut union = Nfa::new();
    for nfa in automata {
        try_union_in_place(&mut union, nfa, budget)?;
    }
    Ok(union)
}

/// The words of all the `automata`; of none, every word. The result is trimmed.
///
/// It multiplies the smallest first, and trims in between. A [`Query`](crate::Query) finds a common
/// word without building anything.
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
