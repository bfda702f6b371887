//! The simulation preorder. `small.rs` computes it for up to 512 states and `refine.rs` for any
//! number. Both take polynomial time, and each states its bound.

mod refine;
mod relation;
mod small;

use mata_core::{Budget, LimitError, Nfa};
pub use relation::Simulation;

use crate::construct::reverse::try_reverse;

/// Which way transitions are followed.
///
/// ```
/// use mata_algos::{Direction, simulation, word_set};
/// use mata_core::{Budget, State, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let nfa = word_set(["a", "b"].map(word));
/// let [after_a, after_b] = [1, 2].map(State::new);
/// // The two states accept the same words, but different words lead to them.
/// assert!(simulation(&nfa, Direction::Forward, &Budget::new())?.simulates(after_a, after_b));
/// assert!(!simulation(&nfa, Direction::Backward, &Budget::new())?.simulates(after_a, after_b));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Direction {
    /// From the initial states to the final ones.
    #[default]
    Forward,
    /// From the final states to the initial ones.
    Backward,
}

/// The greatest simulation of the automaton or, backward, of its reversal.
///
/// ```
/// use mata_algos::{Direction, simulation};
/// use mata_core::{Budget, Nfa, State};
///
/// let mut nfa = Nfa::new();
/// nfa.add_transition(0, 'a', 2);
/// nfa.add_transition(1, 'a', 2);
/// nfa.add_transition(1, 'b', 2);
/// let relation = simulation(&nfa, Direction::Forward, &Budget::new())?;
/// assert!(relation.simulates(State::new(1), State::new(0)));
/// assert!(!relation.simulates(State::new(0), State::new(1)));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
pub fn simulation(
    nfa: &Nfa,
    direction: Direction,
    budget: &Budget,
) -> Result<Simulation, LimitError> {
    if direction == Direction::Backward {
        return simulation(&try_reverse(nfa, budget)?, Direction::Forward, budget);
    }
    let mut meter = budget.meter("simulation");
    match small::greatest_simulation(nfa, &mut meter)? {
        Some(relation) => Ok(relation),
        None => refine::greatest_simulation(nfa, meter),
    }
}

#[cfg(test)]
mod tests {
    use mata_core::State;

    use super::*;
    use crate::construct::relabel::rename_symbols;
    use crate::construct::union::union;
    use crate::support::testing::{for_both_twins, random_language};

    /// The naive oracle of the public tests sees mostly the method for small automata.
    #[test]
    fn both_methods_find_the_same_relation() {
        for_both_twins(600, |rng| {
            let most = if rng.u32(..20) == 0 { 250 } else { 12 };
            let (states, symbols, one_in) = (rng.u32(1..most), rng.u32(1..16), rng.u32(1..4));
            let part = random_language(rng, states, symbols, one_in);
            let mut larger = part.clone();
            larger.add_transition(rng.u32(..states), rng.u32(..symbols), rng.u32(..states));
            let (mut nfa, budget) = (union(&part, &larger), Budget::new());
            if rng.bool() {
                // High symbols take another way to their segments.
                let raised = (0..symbols).map(|it| (it.into(), (u32::MAX - it).into()));
                nfa = rename_symbols(&nfa, raised);
            }
            let small = small::greatest_simulation(&nfa, &mut budget.meter("test"));
            let small = small.unwrap().unwrap();
            let refined = refine::greatest_simulation(&nfa, budget.meter("test")).unwrap();
            assert_eq!(small.num_classes(), refined.num_classes());
            for state in nfa.states() {
                assert!(small.simulators(state).eq(refined.simulators(state)));
            }
            assert!(
                (0..states).all(|it| refined.simulates(State::new(states + it), State::new(it)))
            );
        });
    }
}
