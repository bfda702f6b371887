//! The successors of a set as a bit matrix, for automata with few kinds of symbols.
//!
//! The runs of the whole automaton cut the symbols into segments. The matrix has a column for each
//! segment and a row for each chunk of states. A state's transitions are turned, once, into
//! patches for the rows they touch, and a set's successors are the bitwise or of its members'
//! patches: a loop that the compiler vectorizes, with no branch for each transition.

use mata_core::{Nfa, State, Symbol};

use super::{Chunk, members};

/// Only symbols below this may index a table.
const MAX_SYMBOLS: usize = 1 << 12;
/// With more segments than this, the patches must be known to fit in `MAX_PATCH_WORDS`.
const FEW_SEGMENTS: usize = 16;
const MAX_PATCH_WORDS: usize = 1 << 23;

/// Columns are handled this many at a time.
const LANES: usize = 4;
type Block = [u32; LANES];

/// Bits for the blocks `first_block..first_block + len` of one row.
#[derive(Clone, Copy)]
struct Patch {
    row: u32,
    start: u32,
    first_block: u16,
    len: u16,
}

pub(super) struct Matrix {
    /// Segment `i` is the symbols `cuts[i]..cuts[i + 1]`.
    cuts: Vec<u32>,
    segment_at: Vec<u16>,
    blocks_per_row: usize,
    /// Zero between calls.
    cells: Vec<Block>,
    /// A bit for each row that is not zero, and those rows as a list.
    is_touched: Vec<u64>,
    touched: Vec<usize>,
    /// Where each state's patches end, which is 0 until they are made, and start.
    patches_of: Vec<[u32; 2]>,
    patches: Vec<Patch>,
    patch_blocks: Vec<Block>,
    /// Nonzero for each column that differs from the next.
    differences: Vec<u32>,
    column: Vec<Chunk>,
}

impl Matrix {
    /// The matrix of the epsilon-free `nfa`, unless it would be too large.
    pub(super) fn new(nfa: &Nfa) -> Option<Self> {
        let bound = nfa.delta().symbol_bound().index();
        if bound >= MAX_SYMBOLS {
            return None;
        }
        let (mut segment_at, mut edges) = (vec![0; bound + 2], 0);
        for state in nfa.states() {
            for run in nfa.post(state).runs() {
                segment_at[run.first.index()] = 1;
                segment_at[run.last.index() + 1] = 1;
                edges += run.targets.len();
            }
        }
        let mut cuts = Vec::with_capacity(segment_at.len().min(64));
        for (symbol, segment) in (0..)
            .zip(&mut segment_at)
            .filter(|(_, is_cut)| **is_cut == 1)
        {
            *segment = cuts.len() as u16;
            cuts.push(symbol);
        }
        let (segments, rows) = (
            cuts.len().saturating_sub(1),
            nfa.num_states().div_ceil(Chunk::WIDTH),
        );
        let most_patches = edges.min(rows.saturating_mul(nfa.num_states()));
        let most_words = (most_patches + rows).saturating_mul(segments);
        if most_words
            > if segments <= FEW_SEGMENTS {
                u32::MAX as usize
            } else {
                MAX_PATCH_WORDS
            }
        {
            return None;
        }
        let blocks_per_row = segments.div_ceil(LANES).max(1);
        let likely_patches = most_patches.min(1 << 10);
        Some(Self {
            cuts,
            segment_at,
            blocks_per_row,
            cells: vec![[0; LANES]; rows * blocks_per_row],
            is_touched: vec![0; rows.div_ceil(64)],
            touched: Vec::with_capacity(rows.min(64)),
            patches_of: vec![[0; 2]; nfa.num_states()],
            patches: Vec::with_capacity(likely_patches),
            patch_blocks: Vec::with_capacity(likely_patches * blocks_per_row.min(2)),
            differences: vec![0; blocks_per_row * LANES],
            column: Vec::new(),
        })
    }

    /// Fills in the successors of `set`, and returns the work done.
    pub(super) fn fill(&mut self, nfa: &Nfa, set: &[Chunk]) -> usize {
        let mut work = 0;
        for state in members(set) {
            if self.patches_of[state.index()][0] == 0 {
                self.make_patches(nfa, state);
            }
        }
        for state in members(set) {
            let [end, start] = self.patches_of[state.index()];
            for patch in &self.patches[start as usize..end as usize - 1] {
                let (row, len) = (patch.row as usize, usize::from(patch.len));
                touch(&mut self.is_touched, &mut self.touched, row);
                let cells = &mut self.cells
                    [row * self.blocks_per_row + usize::from(patch.first_block)..][..len];
                for (cell, bits) in cells
                    .iter_mut()
                    .zip(&self.patch_blocks[patch.start as usize..][..len])
                {
                    *cell = std::array::from_fn(|lane| cell[lane] | bits[lane]);
                }
                work += 1 + len / 4;
            }
        }
        work + self.touched.len() * self.blocks_per_row
    }

    /// Writes the transitions of `state` into the empty matrix, and moves them out as patches.
    fn make_patches(&mut self, nfa: &Nfa, state: State) {
        let width = self.blocks_per_row;
        let (mut low, mut high) = (usize::MAX, 0);
        for run in nfa.post(state).runs() {
            let first = usize::from(self.segment_at[run.first.index()]);
            high = usize::from(self.segment_at[run.last.index() + 1]);
            low = low.min(first);
            for chunk in run.targets.iter().copied().map(Chunk::of) {
                touch(&mut self.is_touched, &mut self.touched, chunk.index());
                let row = self.cells[chunk.index() * width..].as_flattened_mut();
                row[first] |= chunk.bits();
                row[first + 1..high]
                    .iter_mut()
                    .for_each(|cell| *cell |= chunk.bits());
            }
        }
        let start = self.patches.len() as u32;
        let blocks = low / LANES..high.div_ceil(LANES);
        for row in self.touched.drain(..) {
            self.is_touched[row / 64] = 0;
            self.patches.push(Patch {
                row: row as u32,
                start: self.patch_blocks.len() as u32,
                first_block: blocks.start as u16,
                len: blocks.len() as u16,
            });
            let cells = &mut self.cells[row * width..][blocks.clone()];
            self.patch_blocks
                .extend(cells.iter_mut().map(std::mem::take));
        }
        self.patches_of[state.index()] = [self.patches.len() as u32 + 1, start];
    }

    /// Emits each stretch of symbols with its nonempty set of targets, and clears the matrix.
    #[inline]
    pub(super) fn drain(&mut self, mut emit: impl FnMut(Symbol, Symbol, &[Chunk])) {
        let width = self.blocks_per_row * LANES;
        self.touched.sort_unstable();
        let cells = self.cells.as_flattened_mut();
        for &row in &self.touched {
            let row = &cells[row * width..][..width];
            for ((difference, left), right) in self.differences.iter_mut().zip(row).zip(&row[1..]) {
                *difference |= left ^ right;
            }
        }
        self.column.resize(self.touched.len(), Chunk::default());
        let (segments, mut first) = (self.cuts.len().saturating_sub(1), 0);
        for (segment, difference) in self.differences[..segments].iter_mut().enumerate() {
            if std::mem::take(difference) == 0 && segment + 1 < segments {
                continue;
            }
            let mut len = 0;
            for &row in &self.touched {
                let bits = cells[row * width + segment];
                self.column[len] = Chunk::new(row, bits);
                len += usize::from(bits != 0);
            }
            if len > 0 {
                let last = self.cuts[segment + 1] - 1;
                emit(
                    Symbol::new(self.cuts[first]),
                    Symbol::new(last),
                    &self.column[..len],
                );
            }
            first = segment + 1;
        }
        for row in self.touched.drain(..) {
            self.is_touched[row / 64] = 0;
            cells[row * width..][..width].fill(0);
        }
    }

    pub(super) fn memory_usage(&self) -> usize {
        size_of_val(&*self.cells)
            + size_of_val(&*self.patches_of)
            + size_of_val(&*self.patches)
            + size_of_val(&*self.patch_blocks)
    }
}

#[inline]
fn touch(is_touched: &mut [u64], touched: &mut Vec<usize>, row: usize) {
    let (word, bit) = (&mut is_touched[row / 64], 1 << (row % 64));
    if *word & bit == 0 {
        *word |= bit;
        touched.push(row);
    }
}
