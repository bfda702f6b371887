//! A small complement. Complementing a deterministic automaton adds at most one state. So does
//! complementing the reversal of one, and that can be exponentially smaller.
//!
//! This minimizes in whichever direction ends first, complements the result, and then tries the
//! other direction by Brzozowski's method (1962). The cost is that of minimization, which is
//! exponential at worst.

use mata_core::{Alphabet, Budget, LimitError, Nfa};

use super::complement::try_complement;
use crate::construct::determinize::try_determinize;
use crate::construct::reverse::try_reverse;
use crate::shrink::minimize::{MinimizeOptions, minimal_in_either_direction, try_minimize};

/// Turning a minimal automaton of m states into the n of the other direction takes m · n bits, and
/// time to match. That is tried up to this product, which is a fraction of a second.
const MAX_TURNED_PAIRS: usize = 1 << 26;

/// The words over `alphabet` that the automaton does not accept, by a small trimmed automaton.
///
/// That is the minimal deterministic one or, if it has fewer states, the reversal of the minimal
/// deterministic one of the reversed words. So it need be neither deterministic nor complete, which
/// the result of [`complement`](crate::complement) is. If the product of the two sizes is over 2²⁶, or
/// the limits leave no room for the second, it is the one that was found first.
///
/// ```
/// use mata_algos::{MinimizeOptions, small_complement};
/// use mata_core::{Budget, Nfa};
///
/// // The 40th letter from the end is an a, for which a deterministic automaton has 2⁴⁰ states.
/// let mut nfa = Nfa::new();
/// nfa.add_initial(0);
/// nfa.add_final(40);
/// nfa.add_transition(0, 'a', 1);
/// for letter in ['a', 'b'] {
///     nfa.add_transition(0, letter, 0);
///     (1..40).for_each(|state| drop(nfa.add_transition(state, letter, state + 1)));
/// }
/// let others = small_complement(&nfa, &nfa.used_symbols(), &MinimizeOptions::new(), &Budget::new())?;
/// assert_eq!(others.num_states(), 41);
/// # Ok::<(), mata_core::LimitError>(())
/// ```
pub fn small_complement(
    nfa: &Nfa,
    alphabet: &Alphabet,
    options: &MinimizeOptions,
    budget: &Budget,
) -> Result<Nfa, LimitError> {
    let budget = &*options.applied_to(budget);
    let first = minimal_in_either_direction(nfa, options, budget)?;
    // Leaving out the symbols that the alphabet lacks can make more states alike.
    let dfa = try_minimize(&try_complement(&first.dfa, alphabet, budget)?, budget)?;
    let count = dfa.num_states();
    if count == 0 {
        return Ok(dfa);
    }

    // Of two with as many states, the deterministic one is taken.
    let to_win = count - usize::from(!first.is_reversed);
    let room = to_win.min(MAX_TURNED_PAIRS / count);
    let turned = try_reverse(&dfa, budget)?;
    let rival = budget.try_within(room, |budget| try_determinize(&turned, budget))?;
    match (rival, first.is_reversed) {
        (Some(forward), true) => Ok(forward),
        (Some(backward), false) => try_reverse(&backward, budget),
        (None, true) => Ok(turned),
        (None, false) => Ok(dfa),
    }
}
