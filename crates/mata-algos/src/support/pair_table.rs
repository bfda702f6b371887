//! Numbering the pairs that a product discovers.

use std::cell::Cell;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use mata_core::State;

use crate::support::hashing::{mix, peak_size};

/// A left state's first partners, which are looked up without hashing.
const DIRECT_PARTNERS: usize = 2;
/// A full table is used once it has at most this many cells for each hashed pair.
const CELLS_PER_PAIR: usize = 32;
/// Up to so many cells a full table is used from the start, since the thread keeps one: 2 MiB.
const ALWAYS_FULL: usize = 1 << 19;
const DROPPED_AT_ONCE: usize = 1 << 12;

/// Numbers pairs of states in the order they are first seen, so it is both the index and the work
/// list of a product-like construction. See the `product` example.
///
/// Small automata get a cell for each pair, in a table that the thread reuses. In larger ones a
/// state's first partners are looked up directly, and further ones by hashing. When those come to
/// fill enough of a full table, that takes over.
#[derive(Clone, Debug)]
pub struct PairTable {
    pairs: Vec<(State, State)>,
    /// So many pairs are no longer listed before `pairs`.
    num_dropped: usize,
    num_left: usize,
    num_right: usize,
    index: Index,
}

/// Not zero: fresh zeroed memory that is read before it is written faults twice.
const VACANT: u32 = u32::MAX;

thread_local! {
    /// Vacant cells. Clearing only those that were used spares a small product most of its table.
    static SPARE_CELLS: Cell<Vec<u32>> = const { Cell::new(Vec::new()) };
}

/// Cells hold a pair's number, or `VACANT`.
#[derive(Clone, Debug)]
enum Index {
    Small(Vec<u32>),
    Sparse {
        direct: Vec<[u32; DIRECT_PARTNERS]>,
        hashed: HashTable<(State, State, State)>,
    },
    Tiled(Tiled),
}

/// A full table that keeps pairs close in memory if their states were first seen close in time,
/// since a search comes back to those together. A plain one would miss the cache for most pairs.
#[derive(Clone, Debug)]
struct Tiled {
    cells: Vec<u32>,
    /// For each side: one more than each state's rank by first sight, or 0.
    ranks: [Vec<u32>; 2],
    num_ranked: [u32; 2],
}

impl Tiled {
    /// So many rows are interleaved.
    const ROWS: usize = 8;

    #[inline(always)]
    fn cell(&mut self, left: State, right: State) -> &mut u32 {
        let mut rank = |side: usize, state: State| {
            let rank = &mut self.ranks[side][state.index()];
            if *rank == 0 {
                self.num_ranked[side] += 1;
                *rank = self.num_ranked[side];
            }
            *rank as usize - 1
        };
        let (row, column) = (rank(0, left), rank(1, right));
        let tile = row / Self::ROWS * self.ranks[1].len() + column;
        &mut self.cells[tile * Self::ROWS + row % Self::ROWS]
    }
}

impl PairTable {
    /// An empty table for left states below `num_left` and right states below `num_right`, which
    /// may be `usize::MAX` if no bound is known.
    pub fn new(num_left: usize, num_right: usize) -> Self {
        let index = match num_left.saturating_mul(num_right) {
            needed @ ..=ALWAYS_FULL => {
                let mut cells = SPARE_CELLS.try_with(Cell::take).unwrap_or_default();
                cells.resize(needed.max(cells.len()), VACANT);
                Index::Small(cells)
            }
            _ => Index::Sparse {
                direct: vec![[VACANT; DIRECT_PARTNERS]; num_left],
                hashed: HashTable::new(),
            },
        };
        let likely = if num_right == usize::MAX {
            0
        } else {
            num_left.max(num_right)
        };
        Self {
            pairs: Vec::with_capacity(likely),
            num_dropped: 0,
            num_left,
            num_right,
            index,
        }
    }

    /// The number of the pair, which is added if it is new.
    ///
    /// # Panics
    /// If a state is not below its bound.
    #[inline(always)]
    pub fn intern(&mut self, left: State, right: State) -> State {
        let is_within = left.index() < self.num_left && right.index() < self.num_right;
        assert!(is_within, "state out of bounds");
        let cell = match &mut self.index {
            Index::Small(cells) => &mut cells[left.index() * self.num_right + right.index()],
            Index::Tiled(tiled) => tiled.cell(left, right),
            Index::Sparse { direct, .. } => {
                let fits =
                    |cell: &&mut u32| **cell == VACANT || self.pairs[**cell as usize].1 == right;
                match direct[left.index()].iter_mut().find(fits) {
                    Some(cell) => cell,
                    None => return self.intern_hashed(left, right),
                }
            }
        };
        if *cell == VACANT {
            *cell = (self.num_dropped + self.pairs.len()) as u32;
            self.pairs.push((left, right));
        }
        State::new(*cell)
    }

    /// Appends to `numbers` those of `left` with each of `rights`.
    #[inline(always)]
    pub(crate) fn intern_all(&mut self, left: State, rights: &[State], numbers: &mut Vec<State>) {
        let Index::Small(cells) = &mut self.index else {
            return numbers.extend(rights.iter().map(|&right| self.intern(left, right)));
        };
        let row = &mut cells[left.index() * self.num_right..][..self.num_right];
        for &right in rights {
            let cell = &mut row[right.index()];
            if *cell == VACANT {
                *cell = self.pairs.len() as u32;
                self.pairs.push((left, right));
            }
            numbers.push(State::new(*cell));
        }
    }

    /// The pairs, by number.
    #[inline]
    pub fn pairs(&self) -> &[(State, State)] {
        &self.pairs
    }

    /// The pairs, by number.
    pub fn into_pairs(mut self) -> Vec<(State, State)> {
        self.give_back_cells();
        std::mem::take(&mut self.pairs)
    }

    fn give_back_cells(&mut self) {
        if let Index::Small(cells) = &mut self.index
            && !cells.is_empty()
        {
            for &(left, right) in &self.pairs {
                cells[left.index() * self.num_right + right.index()] = VACANT;
            }
            let cells = std::mem::take(cells);
            // A thread that is ending has no use for them.
            let _ = SPARE_CELLS.try_with(|spare| spare.set(cells));
        }
    }

    /// The number of pairs seen, listed or not.
    #[inline]
    pub(crate) fn num_seen(&self) -> usize {
        self.num_dropped + self.pairs.len()
    }

    /// The pair `number`. Unless `keeps_all`, those before it may be dropped from the list, which
    /// spares a large product a sixth of its memory.
    #[inline]
    pub(crate) fn visit(&mut self, number: usize, keeps_all: bool) -> Option<(State, State)> {
        let passed = number - self.num_dropped;
        let pair = *self.pairs.get(passed)?;
        if passed >= DROPPED_AT_ONCE.max(self.pairs.len() / 2)
            && !keeps_all
            && matches!(self.index, Index::Tiled(_))
        {
            self.pairs.drain(..passed);
            self.num_dropped = number;
        }
        Some(pair)
    }

    /// The bytes in use on the heap.
    pub fn memory_usage(&self) -> usize {
        size_of_val(&*self.pairs)
            + match &self.index {
                Index::Small(_) => size_of::<u32>() * self.pairs.len(),
                Index::Tiled(tiled) => size_of_val(&*tiled.cells),
                Index::Sparse { direct, hashed } => size_of_val(&**direct) + peak_size(hashed),
            }
    }

    fn intern_hashed(&mut self, left: State, right: State) -> State {
        let Index::Sparse { hashed, .. } = &mut self.index else {
            unreachable!("only a sparse table hashes");
        };
        let hash = |&(left, right, _): &(State, State, State)| {
            mix(0, u64::from(left.get()) << 32 | u64::from(right.get()))
        };
        let new = (left, right, State::from_index(self.pairs.len()));
        match hashed.entry(hash(&new), |old| (old.0, old.1) == (left, right), hash) {
            Entry::Occupied(old) => return old.get().2,
            Entry::Vacant(slot) => slot.insert(new),
        };
        self.pairs.push((left, right));
        // Where most pairs are found directly, a full table would cost more than it saves.
        if 4 * hashed.len() >= self.pairs.len()
            && self.num_left.saturating_mul(self.num_right) <= CELLS_PER_PAIR * hashed.len()
        {
            self.make_full();
        }
        new.2
    }

    #[cold]
    fn make_full(&mut self) {
        let mut tiled = Tiled {
            cells: vec![VACANT; self.num_left.next_multiple_of(Tiled::ROWS) * self.num_right],
            ranks: [vec![0; self.num_left], vec![0; self.num_right]],
            num_ranked: [0; 2],
        };
        for (&(left, right), number) in self.pairs.iter().zip(0..) {
            *tiled.cell(left, right) = number;
        }
        self.index = Index::Tiled(tiled);
    }
}

impl Drop for PairTable {
    fn drop(&mut self) {
        self.give_back_cells();
    }
}
