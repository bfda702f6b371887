//! Numbering the pairs that a product discovers, in expected constant time for each: by a table
//! with a cell for each pair where that fits, and otherwise by hashing.

use std::cell::Cell;
use std::ops::Range;

use mata_core::State;

use crate::support::crew::Crew;
use crate::support::explore::{Keys, Numbering};
use crate::support::hashing::mix;
use crate::support::id_table::IdTable;
use crate::support::simd::prefetch;

/// A left state's first partners, which are looked up without hashing.
const DIRECT_PARTNERS: usize = 2;
/// A full table is used once it has at most this many cells for each hashed pair.
const CELLS_PER_PAIR: usize = 32;
/// Up to so many cells a full table is used from the start, since the thread keeps one: 2 MiB.
const ALWAYS_FULL: usize = if cfg!(test) { 1 << 7 } else { 1 << 19 };
/// Up to so many pairs, the cells in use stay in a core's own cache.
const CACHED_PAIRS: usize = if cfg!(test) { 4 } else { 1 << 12 };
const DROPPED_AT_ONCE: usize = if cfg!(test) { 4 } else { 1 << 12 };

/// Numbers pairs of states in the order they are first seen, so it is both the index and the work
/// list of a product-like construction. See the `product` example.
///
/// Small automata get a cell for each pair, in a table that the thread reuses. In larger ones a
/// state's first partners are looked up directly, and further ones by hashing. When those come to
/// fill enough of a full table, that takes over.
///
/// ```
/// use mata_algos::PairTable;
/// use mata_core::State;
///
/// let [p, q] = [0, 1].map(State::new);
/// let mut table = PairTable::new(2, 2);
/// assert_eq!(table.intern(q, p), State::new(0));
/// assert_eq!(table.intern(p, p), State::new(1));
/// assert_eq!(table.intern(q, p), State::new(0));
/// assert_eq!(table.pairs(), [(q, p), (p, p)]);
/// ```
#[derive(Clone, Debug)]
pub struct PairTable {
    pairs: Vec<(State, State)>,
    /// So many pairs are no longer listed before `pairs`.
    num_dropped: usize,
    num_left: usize,
    num_right: usize,
    index: Index,
}

/// It is not zero, so that a new table is written first. A fresh page that is read before it is
/// written faults twice.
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
        hashed: IdTable,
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

    /// The place of a pair's cell, if both states have been seen. If not, it is past the end.
    #[inline(always)]
    fn place(&self, left: State, right: State) -> usize {
        let (row, column) = (self.ranks[0][left.index()], self.ranks[1][right.index()]);
        if row == 0 || column == 0 {
            return usize::MAX;
        }
        let (row, column) = (row as usize - 1, column as usize - 1);
        (row / Self::ROWS * self.ranks[1].len() + column) * Self::ROWS + row % Self::ROWS
    }

    #[inline(always)]
    fn cell(&mut self, left: State, right: State) -> &mut u32 {
        for (side, state) in [left, right].into_iter().enumerate() {
            let rank = &mut self.ranks[side][state.index()];
            if *rank == 0 {
                self.num_ranked[side] += 1;
                *rank = self.num_ranked[side];
            }
        }
        let place = self.place(left, right);
        &mut self.cells[place]
    }
}

/// A pair as a key of one word.
#[inline(always)]
pub(crate) fn pair_key(left: State, right: State) -> u64 {
    u64::from(left.get()) << 32 | u64::from(right.get())
}

#[inline(always)]
fn pair_of(key: u64) -> (State, State) {
    (State::new((key >> 32) as u32), State::new(key as u32))
}

#[inline(always)]
fn hash(left: State, right: State) -> u32 {
    mix(0, pair_key(left, right)) as u32
}

impl PairTable {
    /// An empty table for left states below `num_left` and right states below `num_right`. Either
    /// may be `usize::MAX` if no bound is known.
    #[inline]
    pub fn new(num_left: usize, num_right: usize) -> Self {
        let index = match num_left.saturating_mul(num_right) {
            needed @ ..=ALWAYS_FULL => {
                let mut cells = SPARE_CELLS.try_with(Cell::take).unwrap_or_default();
                if cells.len() < needed {
                    cells.resize(needed, VACANT);
                }
                Index::Small(cells)
            }
            _ => Index::Sparse {
                direct: vec![
                    [VACANT; DIRECT_PARTNERS];
                    if num_left == usize::MAX { 0 } else { num_left }
                ],
                hashed: IdTable::default(),
            },
        };
        let likely = if num_left.max(num_right) == usize::MAX {
            32
        } else {
            num_left
                .max(num_right)
                .max(num_left.saturating_mul(num_right).min(128))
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
                if direct.len() <= left.index() {
                    direct.resize(left.index() + 64, [VACANT; DIRECT_PARTNERS]);
                }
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

    #[inline]
    pub(crate) fn as_small(&mut self) -> Option<SmallPairs<'_>> {
        let Index::Small(cells) = &mut self.index else {
            return None;
        };
        let (num_right, pairs) = (self.num_right, &mut self.pairs);
        Some(SmallPairs {
            cells,
            num_right,
            pairs,
        })
    }

    /// The pairs with these numbers.
    #[inline]
    pub(crate) fn numbered(&self, numbers: Range<usize>) -> &[(State, State)] {
        &self.pairs[numbers.start - self.num_dropped..numbers.end - self.num_dropped]
    }

    /// Says that the pairs before `number` need not be listed any more, which spares a large product
    /// a sixth of its memory.
    #[inline]
    pub(crate) fn forget_before(&mut self, number: usize) {
        let passed = number - self.num_dropped;
        if passed >= DROPPED_AT_ONCE.max(self.pairs.len() / 2)
            && matches!(self.index, Index::Tiled(_))
        {
            self.pairs.drain(..passed);
            self.num_dropped = number;
        }
    }

    /// The bytes in use on the heap.
    pub fn memory_usage(&self) -> usize {
        size_of_val(&*self.pairs)
            + match &self.index {
                Index::Small(_) => size_of::<u32>() * self.pairs.len(),
                Index::Tiled(tiled) => size_of_val(&*tiled.cells),
                Index::Sparse { direct, hashed } => size_of_val(&**direct) + hashed.memory_usage(),
            }
    }

    fn intern_hashed(&mut self, left: State, right: State) -> State {
        let Index::Sparse { hashed, .. } = &mut self.index else {
            unreachable!("only a sparse table hashes");
        };
        let (hash, new) = (hash(left, right), State::from_index(self.pairs.len()));
        match hashed.find(hash, |old| self.pairs[old.index()] == (left, right)) {
            Ok(old) => return old,
            Err(vacant) => hashed.insert(vacant, hash, new),
        }
        self.pairs.push((left, right));
        if self.is_worth_filling(0) {
            self.make_full(&Crew::ALONE);
        }
        new
    }

    /// Whether a full table should take over, with so many `more` hashed pairs. Where most pairs are
    /// found directly, it would cost more than it saves.
    #[inline]
    fn is_worth_filling(&self, more: usize) -> bool {
        let cells = self.num_left.saturating_mul(self.num_right);
        matches!(&self.index, Index::Sparse { hashed, .. }
            if 4 * hashed.len() >= self.pairs.len() && cells <= CELLS_PER_PAIR * (hashed.len() + more))
    }

    #[cold]
    fn make_full(&mut self, crew: &Crew) {
        let mut tiled = Tiled {
            cells: crew.filled(
                VACANT,
                self.num_left.next_multiple_of(Tiled::ROWS) * self.num_right,
            ),
            ranks: [vec![0; self.num_left], vec![0; self.num_right]],
            num_ranked: [0; 2],
        };
        for (&(left, right), number) in self.pairs.iter().zip(0..) {
            *tiled.cell(left, right) = number;
        }
        self.index = Index::Tiled(tiled);
    }
}

impl Numbering for PairTable {
    const WORDS: usize = 1;
    type Sources = Vec<(State, State)>;

    #[inline]
    fn len(&self) -> usize {
        self.num_dropped + self.pairs.len()
    }

    #[inline]
    fn prefetch(&self, keys: &Keys, places: Range<usize>) {
        let wanted = places.map(|place| pair_of(keys.words[place]));
        match &self.index {
            _ if Numbering::len(self) <= CACHED_PAIRS => {}
            Index::Small(_) => {}
            Index::Tiled(tiled) => {
                (wanted.filter_map(|(left, right)| tiled.cells.get(tiled.place(left, right))))
                    .for_each(prefetch);
            }
            Index::Sparse { direct, hashed } => {
                let is_hashed = hashed.len() > self.pairs.len() / 16;
                for (left, right) in wanted.clone() {
                    direct.get(left.index()).into_iter().for_each(prefetch);
                    if is_hashed {
                        hashed.prefetch(hash(left, right));
                    }
                }
                // Those cells say which pairs it is compared with.
                for (left, right) in wanted {
                    let partners = direct.get(left.index()).copied().unwrap_or_default();
                    let [first, second] = partners.map(|number| number as usize);
                    let guess = if is_hashed {
                        hashed.guess(hash(left, right))
                    } else {
                        0
                    };
                    for number in [first, second, guess] {
                        prefetch(&self.pairs[number.min(self.pairs.len() - 1)]);
                    }
                }
            }
        }
    }

    #[inline]
    fn copy_keys(&self, states: Range<usize>, sources: &mut Self::Sources) {
        sources.clear();
        sources.extend_from_slice(self.numbered(states));
    }

    #[inline(always)]
    fn intern(&mut self, keys: &Keys, place: usize) -> State {
        let (left, right) = pair_of(keys.words[place]);
        self.intern(left, right)
    }

    fn reserve(&mut self, more: usize, crew: &Crew) {
        if self.is_worth_filling(more) {
            self.make_full(crew);
        } else if let Index::Sparse { hashed, .. } = &mut self.index {
            hashed.reserve(more.min(hashed.len()), crew);
        }
    }

    fn memory_usage(&self) -> usize {
        self.memory_usage()
    }
}

/// A table that has a cell for each pair, without the checks for which kind it is.
pub(crate) struct SmallPairs<'a> {
    cells: &'a mut [u32],
    num_right: usize,
    pub(crate) pairs: &'a mut Vec<(State, State)>,
}

impl SmallPairs<'_> {
    #[inline(always)]
    pub(crate) fn intern(&mut self, left: State, right: State) -> State {
        let cell = &mut self.cells[left.index() * self.num_right + right.index()];
        if *cell == VACANT {
            *cell = self.pairs.len() as u32;
            self.pairs.push((left, right));
        }
        State::new(*cell)
    }
}

impl Drop for PairTable {
    fn drop(&mut self) {
        self.give_back_cells();
    }
}
