//! Sets of states: a few in place, and more as the sparse set of Briggs and Torczon ("An Efficient
//! Representation for Sparse Sets", 1993).

use std::fmt;
use std::hash::{Hash, Hasher};

use crate::State;
use crate::delta::cut;

/// A set of up to this many members needs no allocation. Most automata have no more initial or
/// final states.
const FEW: usize = 8;
/// Fills the places of a small set that have no member.
const NONE: State = State::new(u32::MAX);

/// A sparse set of states: insertion, removal, look-up and clearing take constant time, and
/// iteration visits the members alone.
///
/// Members come in the order of insertion, except that a removal moves the last one into the gap.
///
/// ```
/// use mata_core::{State, StateSet};
///
/// let [p, q, r] = [7, 3, 5].map(State::new);
/// let mut set = StateSet::from_iter([p, q, p]);
/// assert!(set.contains(q) && !set.contains(r));
/// assert_eq!(set.as_slice(), [p, q]);
/// // Equality ignores the order.
/// assert_eq!(set, StateSet::from_iter([q, p]));
/// set.clear();
/// assert!(set.is_empty());
/// ```
#[derive(Clone)]
pub struct StateSet {
    form: Form,
}

#[derive(Clone)]
enum Form {
    /// The first `len` entries are the distinct members, and all others are `NONE`.
    Few {
        len: u8,
        members: [State; FEW],
    },
    Many(Sparse),
}

/// `positions[members[i]] == i` for each `i`. So `q` is a member exactly if `members[positions[q]]`
/// is `q`, whatever the other entries of `positions` hold, and clearing need not touch them.
#[derive(Clone, Default)]
struct Sparse {
    members: Vec<State>,
    /// Where each state stands in `members`. Entries of other states are stale.
    positions: Vec<u32>,
}

impl Sparse {
    /// Records the positions of the members from `start` on, and drops any that repeats an earlier
    /// one.
    fn index_from(&mut self, start: usize) {
        let highest = self.members[start..].iter().map(|state| state.get()).max();
        let bound = highest.map_or(0, |highest| highest as usize + 1);
        if self.positions.is_empty() {
            // Zeroed memory costs nothing until it is touched.
            self.positions = vec![0; bound];
        } else if self.positions.len() < bound {
            self.positions.resize(bound, 0);
        }
        let (members, mut len) = (&mut self.members[..], start);
        for next in start..members.len() {
            let state = members[next];
            let position = &mut self.positions[state.index()];
            if members[..len].get(*position as usize) != Some(&state) {
                (*position, members[len]) = (len as u32, state);
                len += 1;
            }
        }
        self.members.truncate(len);
        debug_assert!(self.is_indexed_from(start));
    }

    /// Whether the invariant holds for the members from `start` on.
    fn is_indexed_from(&self, start: usize) -> bool {
        (start..self.members.len())
            .all(|at| self.positions[self.members[at].index()] as usize == at)
    }
}

impl StateSet {
    /// The empty set.
    #[inline]
    pub const fn new() -> Self {
        Self {
            form: Form::Few {
                len: 0,
                members: [NONE; FEW],
            },
        }
    }

    /// The empty set, with room for the states `0..num_states`.
    pub fn with_capacity(num_states: usize) -> Self {
        Self {
            form: Form::Many(Sparse {
                members: Vec::new(),
                positions: vec![0; num_states],
            }),
        }
    }

    /// The number of members.
    #[inline]
    pub fn len(&self) -> usize {
        self.as_slice().len()
    }

    /// Whether there is no member.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether `state` is a member.
    #[inline]
    pub fn contains(&self, state: State) -> bool {
        match &self.form {
            // Comparing all places takes two vector instructions, and no branch.
            Form::Few { members, .. } => {
                (members.iter()).fold(false, |any, &it| any | (it == state)) & (state != NONE)
            }
            Form::Many(Sparse { members, positions }) => {
                let position = positions.get(state.index());
                position.is_some_and(|&position| members.get(position as usize) == Some(&state))
            }
        }
    }

    /// Adds `state` and says whether it was new.
    ///
    /// ```
    /// use mata_core::{Nfa, State, StateSet};
    ///
    /// // The set is the queue of a breadth-first search too, since it keeps its order.
    /// let mut nfa = Nfa::new();
    /// nfa.add_transition(0, 'a', 2);
    /// nfa.add_transition(2, 'a', 0);
    /// let (mut seen, mut next) = (StateSet::new(), 0);
    /// seen.insert(State::new(0));
    /// while let Some(&state) = seen.as_slice().get(next) {
    ///     for target in nfa.post(state).successors() {
    ///         seen.insert(target);
    ///     }
    ///     next += 1;
    /// }
    /// assert_eq!(seen.as_slice(), [0, 2].map(State::new));
    /// ```
    #[inline]
    pub fn insert(&mut self, state: State) -> bool {
        if self.contains(state) {
            return false;
        }
        if let Form::Few { len, members } = &mut self.form
            && usize::from(*len) < FEW
            && state != NONE
        {
            debug_assert_eq!(members[usize::from(*len)], NONE);
            members[usize::from(*len)] = state;
            *len += 1;
            return true;
        }
        let Sparse { members, positions } = self.sparse();
        if state.index() >= positions.len() {
            positions.resize(state.index() + 1, 0);
        }
        positions[state.index()] = members.len() as u32;
        members.push(state);
        debug_assert!(self.contains(state));
        true
    }

    /// Converts the set to the sparse form, if it is not in it, and returns that.
    #[inline]
    fn sparse(&mut self) -> &mut Sparse {
        if let Form::Few { .. } = self.form {
            let mut sparse = self.unindexed(1);
            sparse.index_from(0);
            self.form = Form::Many(sparse);
        }
        match &mut self.form {
            Form::Many(sparse) => sparse,
            Form::Few { .. } => unreachable!("it has just been converted"),
        }
    }

    /// A sparse form whose positions are not filled in yet, with room for `more` further members.
    fn unindexed(&self, more: usize) -> Sparse {
        let mut members = Vec::with_capacity((self.len() + more).max(8 * FEW));
        members.extend_from_slice(self.as_slice());
        let positions = Vec::new();
        Sparse { members, positions }
    }

    /// Removes `state` and says whether it was there.
    ///
    /// ```
    /// use mata_core::{State, StateSet};
    ///
    /// let mut set = StateSet::from_iter([1, 2, 3].map(State::new));
    /// assert!(set.remove(State::new(1)));
    /// assert_eq!(set.as_slice(), [3, 2].map(State::new));
    /// ```
    pub fn remove(&mut self, state: State) -> bool {
        if !self.contains(state) {
            return false;
        }
        match &mut self.form {
            Form::Few { len, members } => {
                *len -= 1;
                let last = std::mem::replace(&mut members[usize::from(*len)], NONE);
                (members.iter_mut().filter(|it| **it == state)).for_each(|gap| *gap = last);
            }
            Form::Many(Sparse { members, positions }) => {
                let position = positions[state.index()];
                members.swap_remove(position as usize);
                if let Some(moved) = members.get(position as usize) {
                    positions[moved.index()] = position;
                }
            }
        }
        debug_assert!(!self.contains(state));
        true
    }

    /// Replaces each member by its `name`, or drops it if it has none. Names must be distinct, and
    /// no higher than the states that they replace.
    #[inline]
    pub(crate) fn renumber_down(&mut self, name: impl Fn(State) -> Option<State>) {
        match &mut self.form {
            Form::Few { len, members } => {
                let old = std::mem::replace(members, [NONE; FEW]);
                let count = usize::from(std::mem::take(len));
                for name in old[..count].iter().filter_map(|&state| name(state)) {
                    members[usize::from(*len)] = name;
                    *len += 1;
                }
            }
            Form::Many(Sparse { members, positions }) => {
                let (mut position, mut bound) = (0, 0);
                members.retain_mut(|state| {
                    let Some(name) = name(*state) else {
                        return false;
                    };
                    (*state, positions[name.index()]) = (name, position);
                    (position, bound) = (position + 1, bound.max(name.index() + 1));
                    true
                });
                cut(positions, bound);
            }
        }
        debug_assert!(self.iter().all(|state| self.contains(state)));
    }

    /// Removes every member, and keeps the memory.
    #[inline]
    pub fn clear(&mut self) {
        match &mut self.form {
            Form::Few { .. } => *self = Self::new(),
            Form::Many(sparse) => sparse.members.clear(),
        }
    }

    /// The members.
    #[inline]
    pub fn as_slice(&self) -> &[State] {
        match &self.form {
            Form::Few { len, members } => &members[..usize::from(*len).min(FEW)],
            Form::Many(sparse) => &sparse.members,
        }
    }

    /// Iterates over the members.
    #[inline]
    pub fn iter(&self) -> std::iter::Copied<std::slice::Iter<'_, State>> {
        self.as_slice().iter().copied()
    }

    /// A number that all members are below.
    #[inline]
    pub(crate) fn bound(&self) -> usize {
        let highest = self.iter().map(State::get).max();
        highest.map_or(0, |highest| highest as usize + 1)
    }

    /// The bytes in use on the heap.
    #[inline]
    pub fn memory_usage(&self) -> usize {
        match &self.form {
            Form::Few { .. } => 0,
            Form::Many(it) => size_of_val(&*it.members) + size_of_val(&*it.positions),
        }
    }
}

impl Default for StateSet {
    #[inline]
    fn default() -> StateSet {
        Self::new()
    }
}

impl PartialEq for StateSet {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().all(|state| other.contains(state))
    }
}

impl Eq for StateSet {}

impl Hash for StateSet {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        // Equal sets can list their members in different orders.
        let mut ascending = self.as_slice().to_vec();
        ascending.sort_unstable();
        ascending.hash(hasher);
    }
}

impl fmt::Debug for StateSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self).finish()
    }
}

impl Extend<State> for StateSet {
    #[inline]
    fn extend<I: IntoIterator<Item = State>>(&mut self, states: I) {
        let mut states = states.into_iter();
        // Those that fit stay in place. The others are appended, and then indexed all at once.
        while matches!(self.form, Form::Few { len, .. } if usize::from(len) < FEW)
            && states.size_hint().0 <= FEW
        {
            let Some(state) = states.next() else { return };
            self.insert(state);
        }
        let Some(next) = states.next() else { return };
        // The set is taken out meanwhile, so that a panic in `states` leaves it in order.
        let (mut sparse, start) = match std::mem::take(self) {
            Self {
                form: Form::Many(sparse),
            } => {
                let start = sparse.members.len();
                (sparse, start)
            }
            few => (few.unindexed(1 + states.size_hint().0), 0),
        };
        sparse.members.push(next);
        sparse.members.extend(states);
        sparse.index_from(start);
        self.form = Form::Many(sparse);
    }
}

impl FromIterator<State> for StateSet {
    fn from_iter<I: IntoIterator<Item = State>>(states: I) -> Self {
        let mut set = Self::new();
        set.extend(states);
        set
    }
}

impl From<Vec<State>> for StateSet {
    fn from(members: Vec<State>) -> Self {
        if members.len() <= FEW {
            return members.into_iter().collect();
        }
        let positions = Vec::new();
        let mut sparse = Sparse { members, positions };
        sparse.index_from(0);
        Self {
            form: Form::Many(sparse),
        }
    }
}

impl<'a> IntoIterator for &'a StateSet {
    type Item = State;
    type IntoIter = std::iter::Copied<std::slice::Iter<'a, State>>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
