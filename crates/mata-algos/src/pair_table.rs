//! Numbering the pairs that a product discovers.

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use mata_core::State;

use crate::subsets::{mix, peak_size};

/// A full table is used once it has at most this many cells for each pair found.
const CELLS_PER_PAIR: usize = 64;

/// Numbers pairs of states in the order they are first seen, so it is both the index and the work
/// list of a product-like construction. See the `product` example.
///
/// A state's first partner is looked up directly, and further ones by hashing. When the pairs come
/// to fill enough of a full table, that takes over.
#[derive(Clone, Debug)]
pub struct PairTable {
    pairs: Vec<(State, State)>,
    num_left: usize,
    num_right: usize,
    /// One more than a pair's number, or 0: for each left state, or for each pair if `is_full`.
    cells: Vec<u32>,
    is_full: bool,
    hashed: HashTable<(State, State, State)>,
}

impl PairTable {
    /// An empty table for left states below `num_left` and right states below `num_right`.
    pub fn new(num_left: usize, num_right: usize) -> Self {
        const ALWAYS_FULL: usize = 1 << 12;
        let is_full = num_left.saturating_mul(num_right) <= ALWAYS_FULL;
        Self {
            pairs: Vec::with_capacity(num_left.max(num_right).min(ALWAYS_FULL)),
            num_left,
            num_right,
            cells: vec![
                0;
                if is_full {
                    num_left * num_right
                } else {
                    num_left
                }
            ],
            is_full,
            hashed: HashTable::new(),
        }
    }

    /// The number of the pair, which is added if it is new.
    ///
    /// # Panics
    /// If a state is not below its bound.
    #[inline]
    pub fn intern(&mut self, left: State, right: State) -> State {
        assert!(right.index() < self.num_right, "state out of bounds");
        let at = if self.is_full {
            self.cell_of(left, right)
        } else {
            left.index()
        };
        let cell = &mut self.cells[at];
        if *cell == 0 {
            self.pairs.push((left, right));
            *cell = self.pairs.len() as u32;
        } else if !self.is_full && self.pairs[*cell as usize - 1].1 != right {
            return self.intern_hashed(left, right);
        }
        State::new(*cell - 1)
    }

    /// The pairs, by number.
    #[inline]
    pub fn pairs(&self) -> &[(State, State)] {
        &self.pairs
    }

    /// The pairs, by number.
    pub fn into_pairs(self) -> Vec<(State, State)> {
        self.pairs
    }

    /// The bytes in use on the heap.
    pub fn memory_usage(&self) -> usize {
        size_of_val(&*self.pairs) + size_of_val(&*self.cells) + peak_size(&self.hashed)
    }

    #[inline]
    fn cell_of(&self, left: State, right: State) -> usize {
        left.index() * self.num_right + right.index()
    }

    fn intern_hashed(&mut self, left: State, right: State) -> State {
        let hash = |&(left, right, _): &(State, State, State)| {
            mix(0, u64::from(left.get()) << 32 | u64::from(right.get()))
        };
        let new = (left, right, State::from_index(self.pairs.len()));
        match self
            .hashed
            .entry(hash(&new), |old| (old.0, old.1) == (left, right), hash)
        {
            Entry::Occupied(old) => return old.get().2,
            Entry::Vacant(slot) => slot.insert(new),
        };
        self.pairs.push((left, right));
        if self.num_left.saturating_mul(self.num_right) <= CELLS_PER_PAIR * self.pairs.len() {
            self.make_full();
        }
        new.2
    }

    #[cold]
    fn make_full(&mut self) {
        self.hashed = HashTable::new();
        self.cells = vec![0; self.num_left * self.num_right];
        self.is_full = true;
        for (&(left, right), number) in self.pairs.iter().zip(1..) {
            let at = self.cell_of(left, right);
            self.cells[at] = number;
        }
    }
}
