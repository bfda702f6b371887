//! The sparse set of Briggs and Torczon ("An Efficient Representation for Sparse Sets", 1993).

use std::fmt;
use std::hash::{Hash, Hasher};

use crate::State;
use crate::delta::cut;

/// A sparse set of states: insertion, removal, look-up and clearing take constant time, and
/// iteration visits the members alone.
///
/// Members come in the order of insertion, except that a removal moves the last one into the gap.
#[derive(Clone, Default)]
pub struct StateSet {
    members: Vec<State>,
    /// Where each state stands in `members`. Entries of other states are stale.
    positions: Vec<u32>,
}

impl StateSet {
    /// The empty set.
    pub const fn new() -> Self {
        Self {
            members: Vec::new(),
            positions: Vec::new(),
        }
    }

    /// The empty set, with room for the states `0..num_states`.
    pub fn with_capacity(num_states: usize) -> Self {
        Self {
            members: Vec::new(),
            positions: vec![0; num_states],
        }
    }

    /// The number of members.
    #[inline]
    pub fn len(&self) -> usize {
        self.members.len()
    }

    /// Whether there is no member.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    /// Whether `state` is a member.
    #[inline]
    pub fn contains(&self, state: State) -> bool {
        let position = self.positions.get(state.index());
        position.is_some_and(|&position| self.members.get(position as usize) == Some(&state))
    }

    /// Adds `state` and says whether it was new.
    #[inline]
    pub fn insert(&mut self, state: State) -> bool {
        if self.contains(state) {
            return false;
        }
        if state.index() >= self.positions.len() {
            self.positions.resize(state.index() + 1, 0);
        }
        self.positions[state.index()] = self.members.len() as u32;
        self.members.push(state);
        true
    }

    /// Removes `state` and says whether it was there.
    pub fn remove(&mut self, state: State) -> bool {
        if !self.contains(state) {
            return false;
        }
        let position = self.positions[state.index()];
        self.members.swap_remove(position as usize);
        if let Some(moved) = self.members.get(position as usize) {
            self.positions[moved.index()] = position;
        }
        true
    }

    /// Gives each member its `name`, or drops it. Names are distinct, and none is above its state.
    pub(crate) fn lower(&mut self, name: impl Fn(State) -> Option<State>) {
        let (mut position, mut bound) = (0, 0);
        self.members.retain_mut(|state| {
            let Some(name) = name(*state) else {
                return false;
            };
            (*state, self.positions[name.index()]) = (name, position);
            (position, bound) = (position + 1, bound.max(name.index() + 1));
            true
        });
        cut(&mut self.positions, bound);
    }

    /// Removes every member, and keeps the memory.
    #[inline]
    pub fn clear(&mut self) {
        self.members.clear();
    }

    /// The members.
    #[inline]
    pub fn as_slice(&self) -> &[State] {
        &self.members
    }

    /// Iterates over the members.
    #[inline]
    pub fn iter(&self) -> std::iter::Copied<std::slice::Iter<'_, State>> {
        self.members.iter().copied()
    }

    /// The bytes in use on the heap.
    pub fn memory_usage(&self) -> usize {
        size_of_val(&*self.members) + size_of_val(&*self.positions)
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
        let mut ascending = self.members.clone();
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
        for state in states {
            self.insert(state);
        }
    }
}

impl FromIterator<State> for StateSet {
    fn from_iter<I: IntoIterator<Item = State>>(states: I) -> Self {
        Vec::from_iter(states).into()
    }
}

impl From<Vec<State>> for StateSet {
    fn from(mut members: Vec<State>) -> Self {
        let bound = members.iter().max().map_or(0, |state| state.index() + 1);
        let mut positions = vec![0_u32; bound];
        let mut len = 0;
        for next in 0..members.len() {
            let state = members[next];
            let position = positions[state.index()] as usize;
            if position >= len || members[position] != state {
                positions[state.index()] = len as u32;
                members[len] = state;
                len += 1;
            }
        }
        members.truncate(len);
        Self { members, positions }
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
