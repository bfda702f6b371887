//! The transition relation, stored flat.
//!
//! Three arrays hold everything: `rows` says where each state's runs are, `runs` holds the
//! symbol ranges, and `lists` holds the targets of the runs that have more than one.
//!
//! For example, state 0 goes to 1 under `a` to `c`, and to both 0 and 1 under `x`. State 1 has no
//! transition:
//!
//! ```text
//! rows    (start 0, len 2)  (start 2, len 0)
//! runs    (a..=c, target 1)  (x..=x, list at 0)
//! lists   2 0 1                                     a count, and then so many targets
//! ```
//!
//! `invariants.rs` says what always holds of them.

mod builder;
mod edit;
mod invariants;
mod post;
mod retain;

use std::fmt;
use std::hash::{Hash, Hasher};

pub use builder::DeltaBuilder;
pub use post::{Run, Runs, StatePost, SymbolPost};
pub(crate) use retain::{DROPPED, cut};

use crate::{LimitError, State, Symbol};

/// One transition.
///
/// ```
/// use mata_core::{Delta, Transition};
///
/// let step = Transition { source: 0.into(), symbol: 'a'.into(), target: 1.into() };
/// let delta = Delta::from_iter([step, step]);
/// assert!(delta.transitions().eq([step]));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Transition {
    /// The state it leaves.
    pub source: State,
    /// The symbol it reads.
    pub symbol: Symbol,
    /// The state it enters.
    pub target: State,
}

/// Where one state's runs are.
#[derive(Clone, Copy, Debug, Default)]
struct Row {
    start: u32,
    len: u32,
}

impl Row {
    #[inline]
    fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.start as usize + self.len as usize
    }
}

/// The symbols `first..=last`, which all lead to the same targets.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct StoredRun {
    pub(crate) first: Symbol,
    pub(crate) last: Symbol,
    /// The target itself, if there is only one. Otherwise `LIST_BIT` is set, and the other bits are
    /// the index in `lists` of their count, which the targets follow.
    head: State,
}

const LIST_BIT: u32 = State::LIMIT as u32;

impl StoredRun {
    #[inline]
    pub(crate) fn targets<'a>(&'a self, lists: &'a [State]) -> &'a [State] {
        if self.head.get() < LIST_BIT {
            return std::slice::from_ref(&self.head);
        }
        let at = (self.head.get() - LIST_BIT) as usize;
        // With `get` this cannot panic, so the compiler drops it where the targets are not used.
        let list = lists
            .get(at)
            .and_then(|count| lists.get(at + 1..at + 1 + count.index()));
        list.unwrap_or_default()
    }

    /// Whether a run that starts at `first` and has these `targets` should be joined to this run.
    #[inline]
    fn continues_with(&self, first: Symbol, targets: &[State], lists: &[State]) -> bool {
        self.last.next() == Some(first) && self.targets(lists) == targets
    }
}

/// A transition relation, in three ordered layers: source state, symbols, targets.
///
/// Neighbouring symbols with the same targets form one [`Run`], so a character class costs about
/// what one symbol does. Nothing is allocated per state or per symbol.
///
/// A single edit costs what inserting into a sorted `Vec` does: a search, and moving what follows
/// in its row or its list of targets. Splitting a run copies its targets. To make a whole relation,
/// [`DeltaBuilder`] (in order) and [`EdgeList`](crate::EdgeList) (in any order) are faster.
///
/// The runs of a state always ascend, do not overlap, and are as long as they can be. The targets
/// of a run ascend too. So equal relations have equal runs, however they were built.
///
/// ```
/// use mata_core::{Delta, State, Symbol};
///
/// let (p, q, a) = (State::new(0), State::new(1), Symbol::from('a'));
/// let mut delta = Delta::new();
/// delta.add_range(p, a..=Symbol::from('z'), q);
/// delta.remove(p, Symbol::from('m'), q);
/// assert!(delta.contains(p, a, q));
/// assert_eq!((delta.num_transitions(), delta.num_runs()), (25, 2));
/// ```
#[derive(Clone)]
pub struct Delta {
    rows: Vec<Row>,
    /// Within a row: ascending, disjoint, and never two that could be one.
    runs: Vec<StoredRun>,
    /// No two runs share a list, so an edit can change one in place.
    lists: Vec<State>,
    /// The entries of `runs` that are in no row.
    dead_runs: usize,
    /// The dead entries that are reserved for a row to grow into.
    spare_runs: usize,
    /// An upper bound on the entries of `lists` that edits have left unused.
    dead_targets: usize,
    /// Whether an edit may have moved rows or lists out of the order of their states.
    is_edited: bool,
    symbol_bound: Symbol,
    /// Where epsilons begin in the automaton that this relation was taken from. An automaton that
    /// is built from the relation keeps that boundary.
    pub(crate) first_epsilon: Symbol,
}

impl Delta {
    /// The relation with no states.
    pub const fn new() -> Self {
        Self {
            rows: Vec::new(),
            runs: Vec::new(),
            lists: Vec::new(),
            dead_runs: 0,
            spare_runs: 0,
            dead_targets: 0,
            is_edited: false,
            symbol_bound: Symbol::MIN,
            first_epsilon: Symbol::EPSILON,
        }
    }

    /// The number of states. Every source and target is below it.
    #[inline]
    pub fn num_states(&self) -> usize {
        self.rows.len()
    }

    /// The states, ascending.
    #[inline]
    pub fn states(
        &self,
    ) -> impl DoubleEndedIterator<Item = State> + ExactSizeIterator + Clone + use<> {
        State::first(self.rows.len())
    }

    /// The number of runs, which is what time and memory grow with.
    #[inline]
    pub fn num_runs(&self) -> usize {
        self.runs.len() - self.dead_runs
    }

    /// The number of (source, symbol, target) triples, up to `u64::MAX`. Takes linear time.
    pub fn num_transitions(&self) -> u64 {
        let runs = self.states().flat_map(|state| self.post(state).runs());
        let sizes = runs.map(|run| run.num_symbols() * run.targets.len() as u64);
        sizes.fold(0, u64::saturating_add)
    }

    /// A symbol that no transition exceeds. Removing transitions does not lower it.
    #[inline]
    pub fn symbol_bound(&self) -> Symbol {
        self.symbol_bound
    }

    /// The transitions that leave `state`: none, if there is no such state.
    #[inline]
    pub fn post(&self, state: State) -> StatePost<'_> {
        let row = self.rows.get(state.index()).copied().unwrap_or_default();
        StatePost {
            runs: &self.runs[row.range()],
            lists: &self.lists,
        }
    }

    /// Whether the transition is there.
    pub fn contains(&self, source: State, symbol: Symbol, target: State) -> bool {
        self.post(source)
            .targets(symbol)
            .binary_search(&target)
            .is_ok()
    }

    /// Every transition, ordered by source, symbol and target.
    ///
    /// ```
    /// use mata_core::{Delta, State, Symbol};
    ///
    /// let [p, q] = [0, 1].map(State::new);
    /// let [a, b] = ['a', 'b'].map(Symbol::from);
    /// let mut delta = Delta::new();
    /// delta.add(q, a, p);
    /// delta.add_range(p, a..=b, q);
    /// let triples = delta.transitions().map(|it| (it.source, it.symbol, it.target));
    /// assert!(triples.eq([(p, a, q), (p, b, q), (q, a, p)]));
    /// ```
    pub fn transitions(&self) -> impl Iterator<Item = Transition> {
        self.states().flat_map(|source| {
            self.post(source)
                .moves()
                .map(move |(symbol, target)| Transition {
                    source,
                    symbol,
                    target,
                })
        })
    }

    /// Adds states until there are at least `num_states`.
    ///
    /// # Panics
    /// Past [`State::LIMIT`].
    #[inline]
    pub fn grow(&mut self, num_states: usize) {
        if num_states > self.rows.len() {
            assert!(num_states <= State::LIMIT, "{}", LimitError::IDS);
            self.rows.resize(num_states, Row::default());
        }
    }

    /// Like [`grow`](Self::grow), with an error past [`State::LIMIT`] or when the system has no
    /// memory for so many states.
    ///
    /// ```
    /// use mata_core::{Delta, Limit, State};
    ///
    /// let mut delta = Delta::new();
    /// delta.try_grow(3)?;
    /// assert_eq!(delta.try_grow(State::LIMIT + 1).unwrap_err().limit(), Limit::Ids);
    /// assert_eq!(delta.num_states(), 3);
    /// # Ok::<(), mata_core::LimitError>(())
    /// ```
    pub fn try_grow(&mut self, num_states: usize) -> Result<(), LimitError> {
        if num_states > State::LIMIT {
            return Err(LimitError::IDS);
        }
        let no_memory = LimitError::new("construction", crate::Limit::Memory(self.memory_usage()));
        let added = num_states.saturating_sub(self.rows.len());
        self.rows.try_reserve(added).map_err(|_| no_memory)?;
        self.grow(num_states);
        Ok(())
    }

    /// Adds a copy of `other` beside this relation: its state `q` becomes `q + n`, where `n` is
    /// the number of states before the call. On an error nothing has changed.
    ///
    /// ```
    /// use mata_core::Delta;
    ///
    /// let mut delta = Delta::new();
    /// delta.add(0.into(), 'a'.into(), 1.into());
    /// delta.append(&delta.clone())?;
    /// assert!(delta.contains(2.into(), 'a'.into(), 3.into()));
    /// # Ok::<(), mata_core::LimitError>(())
    /// ```
    pub fn append(&mut self, other: &Self) -> Result<(), LimitError> {
        if self.rows.len() + other.rows.len() > State::LIMIT
            || !self.has_room(other.runs.len(), other.lists.len())
        {
            return Err(LimitError::IDS);
        }
        let (states, runs, lists) = (self.rows.len(), self.runs.len(), self.lists.len());
        let (states, runs, lists) = (states as u32, runs as u32, lists as u32);
        self.rows.extend(other.rows.iter().map(|row| Row {
            start: row.start + runs,
            len: row.len,
        }));
        self.runs.extend(other.runs.iter().map(|run| {
            let shift = if run.head.get() < LIST_BIT {
                states
            } else {
                lists
            };
            let head = State::new(run.head.get() + shift);
            StoredRun { head, ..*run }
        }));
        self.lists.extend(
            other
                .lists
                .iter()
                .map(|q| State::new(q.get().wrapping_add(states))),
        );
        // The counts were shifted along with the targets.
        let mut at = 0;
        while let Some(&count) = other.lists.get(at) {
            self.lists[lists as usize + at] = count;
            at += 1 + count.index();
        }
        self.dead_runs += other.dead_runs;
        self.spare_runs += other.spare_runs;
        self.dead_targets += other.dead_targets;
        self.is_edited |= other.is_edited;
        self.symbol_bound = self.symbol_bound.max(other.symbol_bound);
        debug_assert!(
            (states..self.rows.len() as u32).all(|it| self.is_row_well_formed(it.into()))
        );
        Ok(())
    }

    /// A copy with room to [`append`](Self::append) `other`, and for a few edits after that.
    ///
    /// ```
    /// use mata_core::Delta;
    ///
    /// let mut delta = Delta::new();
    /// delta.add(0.into(), 'a'.into(), 1.into());
    /// let mut twice = delta.with_room_for(&delta);
    /// twice.append(&delta)?;
    /// assert_eq!(twice.num_states(), 4);
    /// # Ok::<(), mata_core::LimitError>(())
    /// ```
    // For union and concatenation in mata-algos, which then allocate each array once.
    #[doc(hidden)]
    #[must_use]
    pub fn with_room_for(&self, other: &Self) -> Self {
        fn copied<T: Copy>(items: &[T], more: usize) -> Vec<T> {
            let mut copy = Vec::with_capacity(items.len() + more);
            copy.extend_from_slice(items);
            copy
        }
        const FOR_EDITS: usize = 16;
        Self {
            rows: copied(&self.rows, other.rows.len()),
            runs: copied(&self.runs, other.runs.len() + FOR_EDITS),
            lists: copied(&self.lists, other.lists.len() + FOR_EDITS),
            ..*self
        }
    }

    /// The bytes in use on the heap.
    #[inline]
    pub fn memory_usage(&self) -> usize {
        size_of_val(&*self.rows) + size_of_val(&*self.runs) + size_of_val(&*self.lists)
    }

    /// Whether 32-bit offsets still reach everything after so many more entries.
    #[inline]
    fn has_room(&self, runs: usize, targets: usize) -> bool {
        self.runs.len() + runs <= u32::MAX as usize && self.lists.len() + targets <= State::LIMIT
    }

    /// Stores `targets`, which are at least one, and returns the `head` for a run that has them.
    #[inline]
    fn store(&mut self, targets: &[State]) -> State {
        if let &[only] = targets {
            return only;
        }
        let at = self.lists.len();
        self.lists.push(State::from_index(targets.len()));
        self.lists.extend_from_slice(targets);
        State::new(LIST_BIT | at as u32)
    }
}

impl Default for Delta {
    fn default() -> Delta {
        Self::new()
    }
}

impl PartialEq for Delta {
    fn eq(&self, other: &Self) -> bool {
        self.num_states() == other.num_states()
            && self
                .states()
                .all(|state| self.post(state) == other.post(state))
    }
}

impl Eq for Delta {}

impl Hash for Delta {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        // Equal relations have the same runs, but may store them in different places.
        self.num_states().hash(hasher);
        for state in self.states() {
            let runs = self.post(state).runs();
            runs.len().hash(hasher);
            runs.for_each(|run| (run.first, run.last, run.targets).hash(hasher));
        }
    }
}

impl fmt::Debug for Delta {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows = self.states().map(|state| (state, self.post(state)));
        f.debug_map().entries(rows).finish()
    }
}
