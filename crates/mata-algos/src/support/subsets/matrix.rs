//! The successors of a set as a bit matrix, for large automata with few segments of symbols.
//!
//! The matrix has a column for each segment and a row for each chunk of states. A state's
//! transitions are turned, once, into patches for the rows they touch, and a set's successors are
//! the bitwise or of its members' patches: a loop that the compiler vectorizes.

use std::ops::Range;

use mata_core::{Nfa, State};

use super::batch::{Batch, Block, LANES};
use super::segments::Segments;
use super::{Chunk, Move, SetId, SetStore, Stepper};
use crate::support::rows;
use crate::support::simd::vectorized;

/// With more segments than this, the patches must be known to fit in `MAX_PATCH_WORDS`.
const FEW_SEGMENTS: usize = 16;
const MAX_PATCH_WORDS: usize = 1 << 23;

/// Where the bits of a patch go.
#[derive(Clone, Copy)]
struct Place {
    row: u32,
    cell: u32,
}

struct Matrix {
    segments: Segments,
    blocks_per_row: usize,
    /// Zero between calls.
    cells: Vec<Block>,
    /// The rows that are not zero, while they are collected and then as an ascending list.
    marks: Marks,
    touched: Vec<usize>,
    /// The states whose patches are made, by chunk, and where those start and end.
    has_patches: Vec<u32>,
    patches_of: Vec<[u32; 2]>,
    num_patched: usize,
    patches: Vec<Block>,
    places: Vec<Place>,
    /// Nonzero for each column that differs from the one before.
    differences: Vec<Block>,
    column: Vec<Chunk>,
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
        touched: Vec::new(),
        has_patches: vec![0; rows],
        patches_of: vec![[0; 2]; nfa.num_states()],
        num_patched: 0,
        patches: Vec::new(),
        places: Vec::new(),
        differences: vec![Block::default(); blocks_per_row],
        column: Vec::new(),
        batch: Batch::default(),
    }))
}

impl Stepper for Matrix {
    fn step(&mut self, nfa: &Nfa, store: &mut SetStore, id: SetId, moves: &mut Vec<Move>) -> usize {
        vectorized(
            #[inline(always)]
            || {
                let work = match self.fill_from_batch(id) {
                    true => self.cells.len(),
                    false => self.fill(nfa, store.get(id)),
                };
                let (rows, before) = (self.touched.len(), moves.len());
                self.drain(store, moves);
                work + (moves.len() - before) * (2 + rows / 2)
            },
        )
    }

    fn expect(&mut self, nfa: &Nfa, store: &SetStore, ids: &[SetId]) -> usize {
        let work_per_member = 4 + self.patches.len() / self.num_patched.max(1);
        (self.batch).compute(nfa, &self.segments, store, ids, work_per_member)
    }

    fn memory_usage(&self) -> usize {
        self.batch.memory_usage()
            + size_of_val(&*self.cells)
            + size_of_val(&*self.patches_of)
            + size_of_val(&*self.patches)
            + size_of_val(&*self.places)
    }
}

impl Matrix {
    /// Fills in the successors of the set `id`, if they are in the batch.
    #[inline(always)]
    fn fill_from_batch(&mut self, id: SetId) -> bool {
        let Some(rows) = self.batch.successors(id) else {
            return false;
        };
        for (cells, row) in self.cells.chunks_exact_mut(self.blocks_per_row).zip(rows) {
            cells
                .iter_mut()
                .zip(row)
                .for_each(|(cell, bits)| *cell = *bits);
        }
        self.touched.extend(0..self.has_patches.len());
        true
    }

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
        let (cells, mut work) = (&mut self.cells[..], 0);
        for chunk in set {
            for state in chunk.states() {
                let [start, end] = self.patches_of[state.index()].map(|it| it as usize);
                let places = &self.places[start..end];
                for (place, bits) in places.iter().zip(&self.patches[start..end]) {
                    let cell = &mut cells[place.cell as usize];
                    cell.0 = std::array::from_fn(|lane| cell.0[lane] | bits.0[lane]);
                    self.marks.insert(place.row as usize);
                }
                work += 2 + places.len();
            }
        }
        self.marks.drain_into(&mut self.touched);
        work / 2 + self.touched.len() * self.blocks_per_row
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
        self.marks.drain_into(&mut self.touched);
        for row in self.touched.drain(..) {
            for cell in row * width + low / LANES..row * width + high.div_ceil(LANES) {
                let bits = std::mem::take(&mut self.cells[cell]);
                if bits != Block::default() {
                    let (row, cell) = (row as u32, cell as u32);
                    self.places.push(Place { row, cell });
                    self.patches.push(bits);
                }
            }
        }
        self.num_patched += 1;
        self.patches_of[state.index()] = [start, self.patches.len() as u32];
    }

    /// Appends a move for each stretch of equal, nonzero columns, and clears the matrix.
    #[inline(always)]
    fn drain(&mut self, store: &mut SetStore, moves: &mut Vec<Move>) {
        let (width, cells) = (self.blocks_per_row, &mut self.cells);
        for &row in &self.touched {
            let mut before = 0;
            for (differences, Block(now)) in self.differences.iter_mut().zip(&cells[row * width..])
            {
                let left = [
                    before, now[0], now[1], now[2], now[3], now[4], now[5], now[6],
                ];
                differences.0 = std::array::from_fn(|at| differences.0[at] | left[at] ^ now[at]);
                before = now[LANES - 1];
            }
        }
        self.column.resize(self.touched.len(), Chunk::default());
        let (segments, mut start) = (self.segments.len(), 0);
        for segment in 0..segments {
            let next = segment + 1;
            if next < segments && self.differences[next / LANES].0[next % LANES] == 0 {
                continue;
            }
            let mut len = 0;
            for &row in &self.touched {
                let bits = cells[row * width + segment / LANES].0[segment % LANES];
                self.column[len] = Chunk::new(row, bits);
                len += usize::from(bits != 0);
            }
            if len > 0 {
                let (first, last) = self.segments.symbols(start..next);
                moves.push(Move {
                    first,
                    last,
                    target: store.intern(&self.column[..len]),
                });
            }
            start = next;
        }
        self.differences.fill(Block::default());
        for row in self.touched.drain(..) {
            cells[row * width..][..width].fill(Block::default());
        }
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
        self.used_words.sort_unstable();
        for index in self.used_words.drain(..) {
            let members = rows::members_of_word(index, std::mem::take(&mut self.bits[index]));
            members.for_each(|row| ascending.push(row.index()));
        }
    }
}
