//! Complementation: a subset construction (Rabin and Scott, 1959) that completes each row as it
//! goes and swaps the final states. It can meet 2ⁿ sets, and each takes O(m) time.

use mata_core::{Alphabet, Budget, LimitError, Nfa};

use crate::construct::complete::letters;
use crate::construct::determinize::SubsetConstruction;
use crate::construct::epsilon::epsilon_free;
use crate::shrink::minimize::with_rival;
use crate::support::unlimited::unlimited;

/// The words over `alphabet` that the automaton does not accept, as a complete deterministic
/// automaton. Epsilons in the alphabet are left out.
///
/// If the subset construction drags on, [minimization](crate::minimize) takes turns with it, and may
/// give a far smaller result.
///
/// ```
/// use mata_algos::{complement, single_word, words};
/// use mata_core::{Alphabet, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let alphabet = Alphabet::from_iter(['a', 'b']);
/// let others = complement(&single_word(&word("a")), &alphabet);
/// assert!(words(&others).take(3).eq(["", "b", "aa"].map(word)));
/// ```
pub fn complement(nfa: &Nfa, alphabet: &Alphabet) -> Nfa {
    unlimited(|budget| try_complement(nfa, alphabet, budget))
}

/// [`complement`] within a budget.
///
/// ```
/// use mata_algos::{single_word, try_complement};
/// use mata_core::{Alphabet, Budget, Limit, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let alphabet = Alphabet::from_iter(['a', 'b']);
/// let nfa = single_word(&word("abab"));
/// let small = Budget::new().with_max_states(3);
/// let error = try_complement(&nfa, &alphabet, &small).unwrap_err();
/// assert_eq!(error.limit(), Limit::States(3));
/// ```
pub fn try_complement(nfa: &Nfa, alphabet: &Alphabet, budget: &Budget) -> Result<Nfa, LimitError> {
    with_rival(&*epsilon_free(nfa, budget)?, budget, |nfa, rival| {
        let construction = SubsetConstruction::of_complement(nfa, letters(alphabet, nfa));
        rival.against(construction, nfa, &mut budget.meter("complementation"))
    })
}
