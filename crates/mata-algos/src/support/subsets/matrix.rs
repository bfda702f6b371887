//! The successors of a set as a bit matrix, for large automata with few segments of symbols.
//!
//! The matrix has a column for each segment and a row for each chunk of states. A state's
//! transitions are turned, once, into patches for the rows they touch, and a set's successors are
//! the bitwise or of its members' patches: a loop that the compiler vectorizes.

use std::ops::Range;

use mata_core::{Nfa, State};

use super::segments::Segments;
use super::{Chunk, Move, SetId, SetStore, Stepper, members};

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

struct Matrix {
    segments: Segments,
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

/// A stepper for `nfa`, unless its patches could be too large.
pub(super) fn stepper(nfa: &Nfa, segments: Segments) -> Option<Box<dyn Stepper>> {
    let rows = nfa.num_states().div_ceil(Chunk::WIDTH);
    let most_patches = segments
        .num_edges
        .min(rows.saturating_mul(nfa.num_states()));
    let room = if segments.len() <= FEW_SEGMENTS {
        u32::MAX as usize
    } else {
        MAX_PATCH_WORDS
    };
    if (most_patches + rows).saturating_mul(segments.len()) > room {
        return None;
    }
    let blocks_per_row = segments.len().div_ceil(LANES);
    Some(Box::new(Matrix {
        segments,
        blocks_per_row,
        cells: vec![[0; LANES]; rows * blocks_per_row],
        is_touched: vec![0; rows.div_ceil(64)],
        touched: Vec::new(),
        patches_of: vec![[0; 2]; nfa.num_states()],
        patches: Vec::new(),
        patch_blocks: Vec::new(),
        differences: vec![0; blocks_per_row * LANES],
        column: Vec::new(),
    }))
}

impl Stepper for Matrix {
    fn step(&mut self, nfa: &Nfa, store: &mut SetStore, id: SetId, moves: &mut Vec<Move>) -> usize {
        let (work, before) = (self.fill(nfa, store.get(id)), moves.len());
        let rows = self.touched.len();
        self.drain(store, moves);
        work + (moves.len() - before) * (2 + rows / 2)
    }

    fn memory_usage(&self) -> usize {
        size_of_val(&*self.cells)
            + size_of_val(&*self.patches_of)
            + size_of_val(&*self.patches)
            + size_of_val(&*self.patch_blocks)
    }
}

impl Matrix {
    /// Fills in the successors of `set`, and returns the work done.
    fn fill(&mut self, nfa: &Nfa, set: &[Chunk]) -> usize {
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
            let Range { start: first, end } = self.segments.of(&run);
            (low, high) = (low.min(first), end);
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

    /// Appends a move for each stretch of equal, nonzero columns, and clears the matrix.
    fn drain(&mut self, store: &mut SetStore, moves: &mut Vec<Move>) {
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
        let (segments, mut start) = (self.segments.len(), 0);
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
                let (first, last) = self.segments.symbols(start..segment + 1);
                moves.push(Move {
                    first,
                    last,
                    target: store.intern(&self.column[..len]),
                });
            }
            start = segment + 1;
        }
        for row in self.touched.drain(..) {
            self.is_touched[row / 64] = 0;
            cells[row * width..][..width].fill(0);
        }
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
