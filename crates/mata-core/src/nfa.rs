//! The automaton.

use crate::delta::DROPPED;
use crate::{Alphabet, Delta, Run, State, StatePost, StateSet, Symbol};

/// A nondeterministic finite automaton over integer states and symbols.
///
/// Its states are `0..num_states()`. Using a state that does not exist yet adds it, and all states
/// below it. The symbols from [`first_epsilon`](Self::first_epsilon) up are *epsilons*, which read
/// nothing; the others are *letters*.
///
/// `==` and `Hash` go by structure, not by language. But `minimize` gives equal automata for equal
/// languages, so its results can be the keys of a map.
///
/// ```
/// use mata_core::{Nfa, State};
///
/// // The words over a and b that end in a.
/// let mut nfa = Nfa::new();
/// nfa.add_initial(0);
/// nfa.add_transition(0, 'a', 0);
/// nfa.add_transition(0, 'b', 0);
/// nfa.add_transition(0, 'a', 1);
/// nfa.add_final(1);
///
/// let [p, q] = [0, 1].map(State::new);
/// assert!(nfa.states().eq([p, q]));
/// assert!(nfa.initial().contains(p) && nfa.is_final(q));
/// assert_eq!(nfa.delta().num_transitions(), 3);
/// ```
///
/// # Panics
/// The methods that add states panic past [`State::LIMIT`], as a `Vec` does past its capacity.
/// [`Delta::try_grow`] returns an error instead.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Nfa {
    delta: Delta,
    /// The members of both sets are below `delta.num_states()`. Every method keeps that true, but a
    /// caller who replaces the relation through `delta_mut` has to see to it.
    initial: StateSet,
    finals: StateSet,
    first_epsilon: Symbol,
}

impl Nfa {
    /// The automaton with no states, which accepts nothing.
    ///
    /// ```
    /// use mata_core::{Nfa, Symbol};
    ///
    /// let nfa = Nfa::new();
    /// assert_eq!((nfa.num_states(), nfa.first_epsilon()), (0, Symbol::EPSILON));
    /// ```
    pub const fn new() -> Self {
        Self {
            delta: Delta::new(),
            initial: StateSet::new(),
            finals: StateSet::new(),
            first_epsilon: Symbol::EPSILON,
        }
    }

    /// The automaton with these transitions, initial states and final states.
    ///
    /// Transitions that were taken from an automaton keep its [`first_epsilon`](Self::first_epsilon).
    /// For ones that you built, set it with [`with_first_epsilon`](Self::with_first_epsilon).
    ///
    /// ```
    /// use mata_core::{Nfa, Symbol};
    ///
    /// let mut nfa = Nfa::new().with_first_epsilon(Symbol::new(100));
    /// nfa.add_transition(0, 100, 1);
    /// let (delta, initial, finals) = nfa.clone().into_parts();
    /// assert_eq!(Nfa::from_parts(delta, initial, finals), nfa);
    /// ```
    #[inline]
    pub fn from_parts(mut delta: Delta, initial: StateSet, finals: StateSet) -> Self {
        delta.grow(initial.bound().max(finals.bound()));
        Self {
            first_epsilon: delta.first_epsilon,
            delta,
            initial,
            finals,
        }
    }

    /// The transitions, initial states and final states.
    pub fn into_parts(mut self) -> (Delta, StateSet, StateSet) {
        // The transitions may have been replaced through `delta_mut`.
        self.delta.first_epsilon = self.first_epsilon;
        (self.delta, self.initial, self.finals)
    }

    /// The number of states.
    #[inline]
    pub fn num_states(&self) -> usize {
        self.delta.num_states()
    }

    /// The states, ascending.
    #[inline]
    pub fn states(
        &self,
    ) -> impl DoubleEndedIterator<Item = State> + ExactSizeIterator + Clone + use<> {
        self.delta.states()
    }

    /// Adds a state with no transitions.
    ///
    /// ```
    /// use mata_core::{Nfa, State};
    ///
    /// let mut nfa = Nfa::new();
    /// nfa.add_final(4);
    /// assert_eq!(nfa.add_state(), State::new(5));
    /// ```
    pub fn add_state(&mut self) -> State {
        let state = State::from_index(self.num_states());
        self.delta.grow(state.index() + 1);
        state
    }

    /// Removes the states that are not `is_kept`, in place and in linear time. The others keep their
    /// order.
    ///
    /// ```
    /// use mata_core::{Nfa, State};
    ///
    /// let mut nfa = Nfa::new();
    /// nfa.add_transition(0, 'a', 1);
    /// nfa.add_transition(0, 'b', 2);
    /// nfa.retain_states(&[true, false, true]);
    /// // The old state 2 has become state 1.
    /// assert!(nfa.post(State::new(0)).moves().eq([('b'.into(), State::new(1))]));
    /// ```
    ///
    /// # Panics
    /// Unless `is_kept` has one entry for each state.
    pub fn retain_states(&mut self, is_kept: &[bool]) {
        assert_eq!(is_kept.len(), self.num_states(), "one entry for each state");
        if !is_kept.contains(&false) {
            return;
        }
        if !is_kept.contains(&true) {
            *self = Self::new().with_first_epsilon(self.first_epsilon);
            return;
        }
        let mut count = 0;
        let name = |&kept: &bool| {
            count += u32::from(kept);
            if kept { State::new(count - 1) } else { DROPPED }
        };
        // The names of a small automaton need no allocation.
        let mut few = [DROPPED; 128];
        let owned: Vec<State>;
        let names = match few.get_mut(..is_kept.len()) {
            Some(few) => {
                (few.iter_mut().zip(is_kept.iter().map(name))).for_each(|(to, name)| *to = name);
                few
            }
            None => {
                owned = is_kept.iter().map(name).collect();
                &owned[..]
            }
        };
        self.delta.retain(names);
        for states in [&mut self.initial, &mut self.finals] {
            states
                .renumber_down(|state| Some(names[state.index()]).filter(|&name| name != DROPPED));
        }
        debug_assert!(self.initial.bound().max(self.finals.bound()) <= self.num_states());
    }

    /// The transitions.
    #[inline]
    pub fn delta(&self) -> &Delta {
        &self.delta
    }

    /// The transitions, to edit. To replace them, use [`from_parts`](Self::from_parts), which
    /// sees to it that the initial and final states exist.
    ///
    /// ```
    /// use mata_core::Nfa;
    ///
    /// let mut nfa = Nfa::new();
    /// nfa.delta_mut().add_range(0.into(), '0'.into()..='9'.into(), 1.into());
    /// assert_eq!((nfa.num_states(), nfa.delta().num_transitions()), (2, 10));
    /// ```
    #[inline]
    pub fn delta_mut(&mut self) -> &mut Delta {
        &mut self.delta
    }

    /// The transitions that leave `state`.
    ///
    /// ```
    /// use mata_core::{Nfa, State};
    ///
    /// let mut nfa = Nfa::new();
    /// nfa.add_transition(0, 'a', 2);
    /// nfa.add_transition(0, 'a', 1);
    /// assert_eq!(nfa.post(State::new(0)).targets('a'.into()), [1, 2].map(State::new));
    /// assert!(nfa.post(State::new(1)).is_empty());
    /// ```
    #[inline]
    pub fn post(&self, state: State) -> StatePost<'_> {
        self.delta.post(state)
    }

    /// Adds a transition and says whether it was new.
    ///
    /// ```
    /// use mata_core::Nfa;
    ///
    /// let mut nfa = Nfa::new();
    /// assert!(nfa.add_transition(0, 'a', 3));
    /// // A character stands for its code point, so this is the same transition.
    /// assert!(!nfa.add_transition(0, 97, 3));
    /// assert_eq!(nfa.num_states(), 4);
    /// ```
    pub fn add_transition(
        &mut self,
        source: impl Into<State>,
        symbol: impl Into<Symbol>,
        target: impl Into<State>,
    ) -> bool {
        self.delta.add(source.into(), symbol.into(), target.into())
    }

    /// The initial states.
    #[inline]
    pub fn initial(&self) -> &StateSet {
        &self.initial
    }

    /// The final states.
    #[inline]
    pub fn finals(&self) -> &StateSet {
        &self.finals
    }

    /// Whether `state` is final.
    #[inline]
    pub fn is_final(&self, state: State) -> bool {
        self.finals.contains(state)
    }

    /// Makes `state` initial and says whether that is new.
    ///
    /// ```
    /// use mata_core::Nfa;
    ///
    /// let mut nfa = Nfa::new();
    /// assert!(nfa.add_initial(2) && !nfa.add_initial(2));
    /// assert!(nfa.remove_initial(2));
    /// assert_eq!((nfa.initial().len(), nfa.num_states()), (0, 3));
    /// ```
    pub fn add_initial(&mut self, state: impl Into<State>) -> bool {
        let state = state.into();
        self.delta.grow(state.index() + 1);
        self.initial.insert(state)
    }

    /// Makes `state` final and says whether that is new.
    ///
    /// ```
    /// use mata_core::{Nfa, State};
    ///
    /// let mut nfa = Nfa::new();
    /// nfa.add_final(0);
    /// nfa.add_final(1);
    /// nfa.remove_final(0);
    /// assert_eq!(nfa.finals().as_slice(), [State::new(1)]);
    /// ```
    #[inline]
    pub fn add_final(&mut self, state: impl Into<State>) -> bool {
        let state = state.into();
        self.delta.grow(state.index() + 1);
        self.finals.insert(state)
    }

    /// Makes `state` not initial and says whether it was.
    pub fn remove_initial(&mut self, state: impl Into<State>) -> bool {
        self.initial.remove(state.into())
    }

    /// Makes `state` not final and says whether it was.
    pub fn remove_final(&mut self, state: impl Into<State>) -> bool {
        self.finals.remove(state.into())
    }

    /// Replaces the initial states.
    pub fn set_initial(&mut self, states: impl IntoIterator<Item = State>) {
        self.initial.clear();
        self.initial.extend(states);
        self.delta.grow(self.initial.bound());
    }

    /// Replaces the final states.
    ///
    /// ```
    /// use mata_core::{Nfa, State};
    ///
    /// let mut nfa = Nfa::new();
    /// nfa.add_transition(0, 'a', 1);
    /// nfa.add_final(1);
    /// // Swap the final states and the others.
    /// let others: Vec<_> = nfa.states().filter(|&state| !nfa.is_final(state)).collect();
    /// nfa.set_finals(others);
    /// assert_eq!(nfa.finals().as_slice(), [State::new(0)]);
    /// ```
    pub fn set_finals(&mut self, states: impl IntoIterator<Item = State>) {
        self.finals.clear();
        self.finals.extend(states);
        self.delta.grow(self.finals.bound());
    }

    /// The lowest epsilon symbol: [`Symbol::EPSILON`], unless it was set.
    #[inline]
    pub fn first_epsilon(&self) -> Symbol {
        self.first_epsilon
    }

    /// Makes every symbol from `symbol` up an epsilon. Several epsilons can tell apart kinds of
    /// silent moves, such as the boundaries between the pieces of a concatenation.
    ///
    /// ```
    /// use mata_core::{Nfa, Symbol};
    ///
    /// let mut nfa = Nfa::new();
    /// nfa.add_transition(0, 1000, 1);
    /// assert!(!nfa.has_epsilon());
    /// nfa.set_first_epsilon(Symbol::new(1000));
    /// assert!(nfa.has_epsilon());
    /// ```
    #[inline]
    pub fn set_first_epsilon(&mut self, symbol: Symbol) {
        (self.first_epsilon, self.delta.first_epsilon) = (symbol, symbol);
    }

    /// Like [`set_first_epsilon`](Self::set_first_epsilon), by value.
    #[must_use]
    #[inline]
    pub fn with_first_epsilon(mut self, symbol: Symbol) -> Self {
        self.set_first_epsilon(symbol);
        self
    }

    /// Whether any transition is an epsilon. Takes constant time if none ever was.
    #[inline]
    pub fn has_epsilon(&self) -> bool {
        self.delta.symbol_bound() >= self.first_epsilon
            && self
                .states()
                .any(|state| self.epsilon_runs(state).next().is_some())
    }

    /// The epsilon transitions that leave `state`.
    ///
    /// ```
    /// use mata_core::{Nfa, State, Symbol};
    ///
    /// let [p, q, r] = [0, 1, 2].map(State::new);
    /// let mut nfa = Nfa::new();
    /// nfa.add_transition(p, 'a', q);
    /// nfa.add_transition(p, Symbol::EPSILON, r);
    /// assert_eq!(nfa.epsilon_runs(p).next().unwrap().targets, [r]);
    /// assert_eq!(nfa.letter_runs(p).next().unwrap().targets, [q]);
    /// ```
    #[inline]
    pub fn epsilon_runs(&self, state: State) -> impl Iterator<Item = Run<'_>> {
        self.post(state)
            .runs_in(self.first_epsilon..=Symbol::EPSILON)
    }

    /// The transitions that leave `state` and are not epsilons.
    #[inline]
    pub fn letter_runs(&self, state: State) -> impl Iterator<Item = Run<'_>> {
        let (post, last) = (self.post(state), self.first_epsilon.previous());
        last.into_iter()
            .flat_map(move |last| post.runs_in(Symbol::MIN..=last))
    }

    /// The symbols that some transition reads, epsilons aside.
    ///
    /// ```
    /// use mata_core::{Alphabet, Nfa, Symbol};
    ///
    /// let mut nfa = Nfa::new();
    /// nfa.add_transition(0, 'a', 1);
    /// nfa.add_transition(1, 'z', 0);
    /// nfa.add_transition(1, Symbol::EPSILON, 0);
    /// assert_eq!(nfa.used_symbols(), Alphabet::from_iter(['a', 'z']));
    /// ```
    pub fn used_symbols(&self) -> Alphabet {
        let runs = self.states().flat_map(|state| self.letter_runs(state));
        let distinct: hashbrown::HashSet<_> = runs.map(|run| run.range()).collect();
        Alphabet::from_ranges(distinct)
    }

    /// The bytes in use on the heap.
    #[inline]
    pub fn memory_usage(&self) -> usize {
        self.delta.memory_usage() + self.initial.memory_usage() + self.finals.memory_usage()
    }
}

impl Default for Nfa {
    fn default() -> Self {
        Self::new()
    }
}
