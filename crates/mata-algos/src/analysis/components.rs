//! Strongly connected components, by Tarjan's algorithm (1972), in linear time.

use std::fmt;

use mata_core::{Nfa, State};

use crate::support::graph::Condensation;

/// The strongly connected components of an automaton, numbered in topological order: no
/// transition leads to an earlier one.
///
/// ```
/// use mata_algos::strongly_connected_components;
/// use mata_core::{Nfa, State};
///
/// let mut nfa = Nfa::new();
/// nfa.add_transition(0, 'a', 1);
/// nfa.add_transition(1, 'a', 2);
/// nfa.add_transition(2, 'a', 1);
/// let components = strongly_connected_components(&nfa);
/// assert_eq!(components.len(), 2);
/// assert_eq!([0, 1, 2].map(|state| components.component_of(State::new(state))), [0, 1, 1]);
/// ```
pub struct Components(Condensation);

impl Components {
    /// The number of components.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there is no component, as in an automaton with no states.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The number of the component that has `state`.
    ///
    /// # Panics
    /// If the automaton has no such state.
    #[inline]
    pub fn component_of(&self, state: State) -> usize {
        self.len() - 1 - self.0.of(state)
    }

    /// The states of each component.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &[State]> + ExactSizeIterator + Clone {
        (0..self.len()).rev().map(|number| self.0.members(number))
    }
}

impl fmt::Debug for Components {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

/// The strongly connected components of all states, reachable or not. Epsilons count as edges.
///
/// ```
/// # use mata_core::{Nfa, State};
/// let mut nfa = Nfa::new();
/// nfa.add_transition(2, 'a', 0);
/// nfa.add_transition(0, 'a', 1);
/// nfa.add_transition(1, 'a', 0);
/// let components = mata_algos::strongly_connected_components(&nfa);
/// let [p, q, r] = [0, 1, 2].map(State::new);
/// assert!(components.iter().eq([&[r][..], &[p, q]]));
/// ```
#[doc(alias = "scc")]
pub fn strongly_connected_components(nfa: &Nfa) -> Components {
    Components(Condensation::new(nfa.num_states(), |state| {
        // The search keeps one of these for each state on its path, and `StatePost::successors`
        // is four times the size.
        let (mut run, mut target) = (0_u32, 0_u32);
        std::iter::from_fn(move || {
            let targets = nfa.post(state).runs().nth(run as usize)?.targets;
            let successor = targets[target as usize];
            target += 1;
            if target as usize == targets.len() {
                (run, target) = (run + 1, 0);
            }
            Some(successor)
        })
    }))
}
