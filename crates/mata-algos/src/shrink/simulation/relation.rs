//! The result of a simulation.

use mata_core::State;

use crate::support::rows::{self, Rows};

/// The greatest simulation of an automaton: a preorder on its states, stored once for each class
/// of states that simulate each other.
///
/// Forward, `q` simulates `p` if it is final whenever `p` is, and answers every move of `p` with a
/// move under the same symbol into a state that simulates the target. Then `q` accepts every word
/// that `p` does. Epsilons count as symbols here.
///
/// ```
/// use mata_algos::{Direction, simulation, word_set};
/// use mata_core::{Budget, State, Symbol};
///
/// let word = |text: &str| Vec::from_iter(text.chars().map(Symbol::from));
/// let nfa = word_set(["a", "b"].map(word));
/// let [after_a, after_b] = [1, 2].map(State::new);
/// let relation = simulation(&nfa, Direction::Forward, &Budget::new())?;
/// assert!(relation.simulators(after_a).eq([after_a, after_b]));
/// assert_eq!(relation.class_of(after_a), relation.class_of(after_b));
/// assert_eq!(relation.num_classes(), 2);
/// # Ok::<(), mata_core::LimitError>(())
/// ```
pub struct Simulation {
    class_of: Vec<u32>,
    num_classes: usize,
    /// For each class, the states that simulate it.
    above: Rows,
}

impl Simulation {
    pub(super) fn new(class_of: Vec<u32>, num_classes: usize, above: Rows) -> Self {
        Self {
            class_of,
            num_classes,
            above,
        }
    }

    /// Whether `larger` simulates `smaller`.
    ///
    /// # Panics
    /// Here and in the other methods, if a state is not one of the automaton.
    #[inline]
    pub fn simulates(&self, larger: State, smaller: State) -> bool {
        assert!(larger.index() < self.num_states(), "state out of bounds");
        rows::contains(self.above(smaller), larger)
    }

    /// The states that simulate `state`, ascending, itself included.
    pub fn simulators(&self, state: State) -> impl Iterator<Item = State> {
        rows::members(self.above(state))
    }

    /// The number of states of the automaton.
    pub fn num_states(&self) -> usize {
        self.class_of.len()
    }

    /// The number of classes.
    pub fn num_classes(&self) -> usize {
        self.num_classes
    }

    /// The class of `state`, below [`num_classes`](Self::num_classes).
    #[inline]
    pub fn class_of(&self, state: State) -> usize {
        self.class_of[state.index()] as usize
    }

    /// The states that simulate `state`, as a bit set.
    #[inline]
    pub(crate) fn above(&self, state: State) -> &[u64] {
        self.above.get(self.class_of(state))
    }

    pub(crate) fn memory_usage(&self) -> usize {
        size_of_val(&*self.class_of) + self.above.memory_usage()
    }
}

impl std::fmt::Debug for Simulation {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let states = (0..self.num_states()).map(State::from_index);
        f.debug_map()
            .entries(states.map(|q| (q, Vec::from_iter(self.simulators(q)))))
            .finish()
    }
}
