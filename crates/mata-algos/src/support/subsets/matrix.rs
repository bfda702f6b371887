//! The successors of a set as a bit matrix, for large automata with few segments of symbols.
//!
//! The matrix has a column for each segment and a row for each chunk of states. A state's
//! transitions are turned, once, into patches for the rows they touch, and a set's successors are
//! the bitwise or of its members' patches: a loop that the compiler vectorizes.
//!
//! A set takes time linear in the patches of its members, and in the rows that they touch.

use std::array::from_fn;
use std::ops::Range;

use mata_core::{Nfa, State};

use super::batch::{Batch, Block, LANES};
use super::segments::Segments;
use super::stepper::MoveWriter;
use super::{Chunk, Stepper};
use crate::support::rows;
use crate::support::simd::vectorized;

/// With more segments than this, the patches must be known to fit in `MAX_PATCH_WORDS`.
const FEW_SEGMENTS: usize = 16;
const MAX_PATCH_WORDS: usize = 1 << 23;

/// Where the bits of a patch go.
#[derive(Clone, Copy)]
struct PatchPosition {
    row: u32,
    cell: u32,
}

struct Matrix {
    segments: Segments,
    blocks_per_row: usize,
    /// Zero between calls.
    cells: Vec<Block>,
    /// The rows that are not zero.
    marks: Marks,
    /// The states whose patches are made, by chunk, and where those start and end.
    has_patches: Vec<u32>,
    patches_of: Vec<[u32; 2]>,
    num_patched: usize,
    patches: Vec<Block>,
    positions: Vec<PatchPosition>,
    writer: ColumnWriter,
    batch: Batch,
}

/// A stepper for `nfa`, unless its patches could be too large.
pub(super) fn stepper(nfa: &Nfa, segments: Segments) -> Option<Box<dyn Stepper>> {
    let rows = nfa.num_states().div_ceil(Chunk::WIDTH);
    let runs = nfa.states().flat_map(|state| nfa.post(state).runs());
    let num_edges: usize = runs.map(|run| run.targets.len()).sum();
    let most_patches = num_edges.min(rows.saturating_mul(nfa.num_states()));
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
        cells: vec![Block::default(); rows * blocks_per_row],
        marks: Marks {
            bits: vec![0; rows.div_ceil(64)],
            used_words: Vec::new(),
        },
        has_patches: vec![0; rows],
        patches_of: vec![[0; 2]; nfa.num_states()],
        num_patched: 0,
        patches: Vec::new(),
        positions: Vec::new(),
        writer: ColumnWriter::default(),
        batch: Batch::default(),
    }))
}

impl Stepper for Matrix {
    fn step(
        &mut self,
        nfa: &Nfa,
        set: &[Chunk],
        place: usize,
        moves: &mut MoveWriter<'_>,
    ) -> usize {
        vectorized(
            #[inline(always)]
            || {
                if let Some(rows) = self.batch.successors(place) {
                    self.writer.rows.clear();
                    self.writer.rows.extend(0..self.has_patches.len());
                    let count =
                        self.writer
                            .write(&self.segments, |row, block| rows.get(row, block), moves);
                    return self.cells.len() + count * (2 + self.has_patches.len() / 2);
                }
                let (work, width) = (self.fill(nfa, set), self.blocks_per_row);
                let cells = &mut self.cells[..];
                let take =
                    |row: usize, block: usize| std::mem::take(&mut cells[row * width + block]);
                let count = self.writer.write(&self.segments, take, moves);
                work + count * (2 + self.writer.rows.len() / 2)
            },
        )
    }

    fn expect(&mut self, nfa: &Nfa, sets: &[&[Chunk]]) -> usize {
        let work_per_member = 4 + self.patches.len() / self.num_patched.max(1);
        (self.batch).expect_chunks(nfa, &self.segments, sets, work_per_member)
    }

    fn memory_usage(&self) -> usize {
        self.batch.memory_usage()
            + size_of_val(&*self.cells)
            + size_of_val(&*self.patches_of)
            + size_of_val(&*self.patches)
            + size_of_val(&*self.positions)
    }
}

impl Matrix {
    /// Fills in the successors of `set`, and returns the work done.
    #[inline(always)]
    fn fill(&mut self, nfa: &Nfa, set: &[Chunk]) -> usize {
        for chunk in set {
            let new = Chunk::new(
                chunk.index(),
                chunk.bits() & !self.has_patches[chunk.index()],
            );
            self.has_patches[chunk.index()] |= chunk.bits();
            new.states().for_each(|state| self.make_patches(nfa, state));
        }
        let (cells, marks, mut work) = (&mut self.cells[..], &mut self.marks, 0);
        let (patches_of, all_positions) = (&self.patches_of[..], &self.positions[..]);
        let patches = &self.patches[..all_positions.len()];
        for chunk in set {
            for state in chunk.states() {
                let [start, end] = patches_of[state.index()].map(|it| it as usize);
                let positions = &all_positions[start..end];
                for (position, bits) in positions.iter().zip(&patches[start..end]) {
                    let cell = &mut cells[position.cell as usize];
                    cell.0 = from_fn(|lane| cell.0[lane] | bits.0[lane]);
                    marks.insert(position.row as usize);
                }
                work += 2 + positions.len();
            }
        }
        self.marks.drain_into(&mut self.writer.rows);
        work / 2 + self.writer.rows.len() * self.blocks_per_row
    }

    /// Writes the transitions of `state` into the empty matrix, and moves them out as patches.
    #[inline(never)]
    fn make_patches(&mut self, nfa: &Nfa, state: State) {
        let width = self.blocks_per_row;
        let (mut low, mut high) = (usize::MAX, 0);
        for run in nfa.post(state).runs() {
            let Range { start: first, end } = self.segments.of(&run);
            (low, high) = (low.min(first), end);
            for chunk in run.targets.iter().copied().map(Chunk::of) {
                self.marks.insert(chunk.index());
                let row = &mut self.cells[chunk.index() * width..];
                for segment in first..end {
                    row[segment / LANES].0[segment % LANES] |= chunk.bits();
                }
            }
        }
        let start = self.patches.len() as u32;
        self.marks.drain_into(&mut self.writer.rows);
        for row in self.writer.rows.drain(..) {
            for cell in row * width + low / LANES..row * width + high.div_ceil(LANES) {
                let bits = std::mem::take(&mut self.cells[cell]);
                if bits != Block::default() {
                    let (row, cell) = (row as u32, cell as u32);
                    self.positions.push(PatchPosition { row, cell });
                    self.patches.push(bits);
                }
            }
        }
        self.num_patched += 1;
        self.patches_of[state.index()] = [start, self.patches.len() as u32];
    }
}

/// Turns the columns of a matrix into moves.
#[derive(Default)]
struct ColumnWriter {
    /// The rows that may be nonzero, ascending.
    rows: Vec<usize>,
    /// One block of each of them.
    blocks: Vec<Block>,
    column: Vec<Chunk>,
}

impl ColumnWriter {
    /// Writes a move for each stretch of equal, nonzero columns, and returns their number. It asks
    /// for each block of each of the `rows` once.
    #[inline(always)]
    fn write(
        &mut self,
        segments: &Segments,
        mut block_of: impl FnMut(usize, usize) -> Block,
        moves: &mut MoveWriter<'_>,
    ) -> usize {
        let rows = &self.rows[..];
        if self.blocks.len() < rows.len() {
            self.blocks.resize(rows.len(), Block::default());
            self.column.resize(rows.len(), Chunk::default());
        }
        let (blocks, column) = (
            &mut self.blocks[..rows.len()],
            &mut self.column[..rows.len()],
        );
        // The stretch that has begun: its first segment, and its set.
        let (mut open, mut count) = (None, 0);
        for first in (0..segments.len()).step_by(LANES) {
            // Nonzero in each lane that differs from the one before, and in each that is not empty.
            let (mut differences, mut members) = ([0; LANES], [0; LANES]);
            for (&row, block) in rows.iter().zip(&mut *blocks) {
                let (before, Block(now)) = (block.0[LANES - 1], block_of(row, first / LANES));
                let left = [
                    before, now[0], now[1], now[2], now[3], now[4], now[5], now[6],
                ];
                differences = from_fn(|at| differences[at] | left[at] ^ now[at]);
                members = from_fn(|at| members[at] | now[at]);
                *block = Block(now);
            }
            for (lane, segment) in (0..LANES).zip(first..segments.len()) {
                if differences[lane] == 0 && segment > 0 {
                    continue;
                }
                if let Some((start, key)) = open.take() {
                    let (first, last) = segments.symbols(start..segment);
                    moves.rows.push(first, last, key);
                }
                if members[lane] != 0 {
                    let mut len = 0;
                    for (&row, block) in rows.iter().zip(&*blocks) {
                        column[len] = Chunk::new(row, block.0[lane]);
                        len += usize::from(block.0[lane] != 0);
                    }
                    (open, count) = (Some((segment, moves.key(&column[..len]))), count + 1);
                }
            }
        }
        if let Some((start, key)) = open {
            let (first, last) = segments.symbols(start..segments.len());
            moves.rows.push(first, last, key);
        }
        count
    }
}

/// A set of rows that is listed in time for its size, and takes a member with no hard branch.
struct Marks {
    bits: Vec<u64>,
    used_words: Vec<usize>,
}

impl Marks {
    #[inline(always)]
    fn insert(&mut self, row: usize) {
        let word = &mut self.bits[row / 64];
        if *word == 0 {
            self.used_words.push(row / 64);
        }
        *word |= 1 << (row % 64);
    }

    #[inline(always)]
    fn drain_into(&mut self, ascending: &mut Vec<usize>) {
        ascending.clear();
        self.used_words.sort_unstable();
        for index in self.used_words.drain(..) {
            let members = rows::members_of_word(index, std::mem::take(&mut self.bits[index]));
            members.for_each(|row| ascending.push(row.index()));
        }
    }
}
