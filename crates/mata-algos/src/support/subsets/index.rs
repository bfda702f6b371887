//! A family of sets that is asked for a member inside a given set.
//!
//! A binary tree parts the family by whether a set has some state, so a question about a set
//! without that state skips one side. A leaf has, for some states, a bit for each of its sets that
//! has the state. So a state that the question lacks rules out many sets by one vector instruction.
//! Those states are learned: a set that was not ruled out, and is not inside, names the next one.
//!
//! At worst a question still compares with every set of the family.

use mata_core::State;

use super::{SetId, SetStore, member_outside};
use crate::support::chunk::contains;
use crate::support::rows;
use crate::support::simd::vectorized;

/// A bit for each set of a leaf.
type Column = [u64; 4];

/// A leaf with more columns would cost more to scan than its sets do.
const MAX_COLUMNS: usize = 256;
/// One with fewer sets than this is cheaper without any.
const MIN_SETS_FOR_COLUMNS: usize = 8;
/// So many columns are applied between two looks at whether any set is left.
const COLUMNS_PER_LOOK: usize = 8;

#[derive(Default)]
struct Leaf {
    sets: Vec<SetId>,
    states: Vec<State>,
    columns: Vec<Column>,
}

enum Node {
    Leaf(Leaf),
    /// The sets without `state` are under the node `first_child`, and the others under the next.
    Fork {
        state: State,
        first_child: usize,
    },
}

#[derive(Default)]
pub(crate) struct SubsetIndex {
    nodes: Vec<Node>,
    stack: Vec<usize>,
    bytes: usize,
}

impl SubsetIndex {
    /// The most sets that a leaf can hold.
    pub(crate) const MAX_LEAF_SIZE: usize = 8 * size_of::<Column>();

    /// Adds a set that is not in the family yet, and splits its leaf if that has `leaf_size` sets
    /// now, which is at least two.
    pub(crate) fn insert(
        &mut self,
        id: SetId,
        store: &SetStore,
        leaf_size: usize,
        work: &mut usize,
    ) {
        if self.nodes.is_empty() {
            self.nodes.push(Node::Leaf(Leaf::default()));
            self.bytes += size_of::<Node>();
        }
        let (set, mut at, first_child) = (store.get(id), 0, self.nodes.len());
        let leaf = loop {
            *work += 1;
            match &mut self.nodes[at] {
                Node::Leaf(leaf) => break leaf,
                Node::Fork { state, first_child } => {
                    at = *first_child + usize::from(contains(set, *state));
                }
            }
        };
        let place = leaf.sets.len();
        for (&state, column) in leaf.states.iter().zip(&mut leaf.columns) {
            column[place / 64] |= u64::from(contains(set, state)) << (place % 64);
        }
        leaf.sets.push(id);
        *work += leaf.states.len();
        self.bytes += size_of::<SetId>();
        if leaf.sets.len() >= leaf_size {
            *work += leaf.sets.len();
            self.bytes += 2 * size_of::<Node>();
            self.bytes -= leaf.columns.len() * Leaf::BYTES_PER_COLUMN;
            let state = leaf.parting_state(store);
            let has_state = |id: &SetId| contains(store.get(*id), state);
            let (with, without) = leaf.sets.iter().copied().partition(has_state);
            self.nodes[at] = Node::Fork { state, first_child };
            self.nodes.extend([without, with].map(|sets| {
                Node::Leaf(Leaf {
                    sets,
                    ..Leaf::default()
                })
            }));
        }
    }

    /// A set of the family that is inside the bit set `row`.
    pub(crate) fn find(
        &mut self,
        row: &[u64],
        store: &SetStore,
        work: &mut usize,
    ) -> Option<SetId> {
        self.stack.clear();
        self.stack.extend((!self.nodes.is_empty()).then_some(0));
        vectorized(
            #[inline(always)]
            || {
                while let Some(at) = self.stack.pop() {
                    *work += 4;
                    match &mut self.nodes[at] {
                        Node::Fork { state, first_child } => {
                            self.stack.push(*first_child);
                            if rows::contains(row, *state) {
                                self.stack.push(*first_child + 1);
                            }
                        }
                        Node::Leaf(leaf) => {
                            let before = leaf.columns.len();
                            let found = leaf.find(row, store, work);
                            self.bytes += (leaf.columns.len() - before) * Leaf::BYTES_PER_COLUMN;
                            if found.is_some() {
                                return found;
                            }
                        }
                    }
                }
                None
            },
        )
    }

    pub(crate) fn memory_usage(&self) -> usize {
        self.bytes
    }
}

impl Leaf {
    const BYTES_PER_COLUMN: usize = size_of::<State>() + size_of::<Column>();

    #[inline(always)]
    fn find(&mut self, row: &[u64], store: &SetStore, work: &mut usize) -> Option<SetId> {
        let mut left: Column = std::array::from_fn(|word| {
            let count = self.sets.len().saturating_sub(64 * word).min(64);
            u64::MAX.unbounded_shr(64 - count as u32)
        });
        let batches = self.states.chunks(COLUMNS_PER_LOOK);
        for (states, columns) in batches.zip(self.columns.chunks(COLUMNS_PER_LOOK)) {
            *work += 2;
            for (&state, column) in states.iter().zip(columns) {
                let spared = u64::from(rows::contains(row, state)).wrapping_neg();
                left = std::array::from_fn(|word| left[word] & (spared | !column[word]));
            }
            if left.iter().fold(0, |any, word| any | word) == 0 {
                return None;
            }
        }
        for word in 0..left.len() {
            while left[word] != 0 {
                let id = self.sets[64 * word + left[word].trailing_zeros() as usize];
                left[word] &= left[word] - 1;
                *work += 4;
                let Some(state) = member_outside(store.get(id), row) else {
                    *work += store.get(id).len() / 2;
                    return Some(id);
                };
                if self.sets.len() >= MIN_SETS_FOR_COLUMNS && self.columns.len() < MAX_COLUMNS {
                    let column = self.column(state, store);
                    left = std::array::from_fn(|word| left[word] & !column[word]);
                    self.states.push(state);
                    self.columns.push(column);
                    *work += 2 * self.sets.len();
                }
            }
        }
        None
    }

    fn column(&self, state: State, store: &SetStore) -> Column {
        let mut column = Column::default();
        for (place, &id) in self.sets.iter().enumerate() {
            column[place / 64] |= u64::from(contains(store.get(id), state)) << (place % 64);
        }
        column
    }

    /// A state that some of its sets have and some lack: if it knows one, about half of them.
    fn parting_state(&self, store: &SetStore) -> State {
        let known = self
            .columns
            .iter()
            .map(|it| rows::size(it))
            .zip(&self.states);
        let parting = known.filter(|&(count, _)| count < self.sets.len());
        let best = parting.min_by_key(|&(count, _)| count.abs_diff(self.sets.len() / 2));
        best.map(|(_, &state)| state).unwrap_or_else(|| {
            let [one, other] = [0, 1].map(|place| store.get(self.sets[place]));
            let mut both = super::members(one).chain(super::members(other));
            both.find(|&state| contains(one, state) != contains(other, state))
                .expect("the sets differ")
        })
    }
}
