//! The successors of 32 sets at once, for sets that hold much of their automaton.
//!
//! The sets are transposed, so that each state has a word with a bit for each set. Then one pass
//! over the transitions moves them all, and transposing again gives the successors.
//!
//! With k segments a batch takes O(k · (n + m)) operations on words, however large its sets are.

use std::array::from_fn;
use std::hint::black_box;

use mata_core::Nfa;

use super::segments::Segments;
use super::{Chunk, size};
use crate::support::simd::vectorized;

/// The sets of a batch.
pub(crate) const BATCH_SIZE: usize = Chunk::WIDTH;

/// The work of clearing, transposing and reading a block, where a transition takes one.
const WORK_PER_BLOCK: usize = 8;
/// No batch is more work than this, which keeps its tables within 32 MiB.
const MAX_WORK: usize = 1 << 22;

/// The same chunk of the sets of so many segments: one vector of AVX2.
pub(super) const LANES: usize = 8;

/// Aligned, since a vector that spans two cache lines takes twice as long.
#[derive(Clone, Copy, Default, PartialEq)]
#[repr(align(32))]
pub(super) struct Block(pub(super) [u32; LANES]);

#[derive(Default)]
pub(crate) struct Batch {
    /// The sets whose successors are here.
    len: usize,
    /// The sets that go in, by 8 chunks and then by their place in the batch. Transposed, by state.
    sources: Vec<Block>,
    /// By chunk, then by place, then by 8 segments. Transposed, by state and then by 8 segments.
    targets: Vec<Block>,
    /// The blocks that hold all segments.
    width: usize,
    num_chunks: usize,
    /// Each transition as a lane of `sources` and one of `targets`, both transposed.
    wires: Vec<[u32; 2]>,
    num_wires: Option<usize>,
}

/// The successors of one set of a batch.
pub(super) struct Stepped<'a> {
    blocks: &'a [Block],
    stride: usize,
    pub(super) num_chunks: usize,
}

impl Stepped<'_> {
    /// One chunk of the sets of the segments in this `block`.
    #[inline(always)]
    pub(super) fn get(&self, chunk: usize, block: usize) -> Block {
        self.blocks[chunk * self.stride + block]
    }
}

impl Batch {
    #[inline(always)]
    pub(super) fn clear(&mut self) {
        self.len = 0;
    }

    fn num_blocks(nfa: &Nfa, segments: &Segments) -> usize {
        let chunks = nfa.num_states().div_ceil(Chunk::WIDTH);
        (chunks * BATCH_SIZE).saturating_mul(segments.len().div_ceil(LANES))
    }

    /// Whether a batch is less work than taking its sets `by_members`.
    #[inline]
    pub(super) fn pays(&mut self, nfa: &Nfa, segments: &Segments, by_members: usize) -> bool {
        let fixed = Self::num_blocks(nfa, segments).saturating_mul(WORK_PER_BLOCK);
        let pays = |wires: usize| wires.saturating_add(fixed) < by_members.min(MAX_WORK);
        // A cheap bound comes first, which rules out most batches.
        pays(nfa.delta().num_runs())
            && pays(*(self.num_wires).get_or_insert_with(|| segments.num_transitions(nfa)))
    }

    /// Computes the successors of `sets` if that pays, at `work_per_member`. Returns the work done.
    #[inline]
    pub(super) fn expect_chunks(
        &mut self,
        nfa: &Nfa,
        segments: &Segments,
        sets: &[&[Chunk]],
        work_per_member: usize,
    ) -> usize {
        self.clear();
        let most_members = sets.iter().map(|set| set.len() * Chunk::WIDTH).sum();
        let members = || {
            vectorized(
                #[inline(always)]
                || sets.iter().map(|set| size(set) as usize).sum(),
            )
        };
        let mut pays =
            |members: usize| self.pays(nfa, segments, members.saturating_mul(work_per_member));
        match !sets.is_empty() && pays(most_members) && pays(members()) {
            true => self.compute(nfa, segments, sets.iter().map(|set| set.iter().copied())),
            false => 0,
        }
    }

    /// Computes the successors of up to [`BATCH_SIZE`] `sets`, and returns the work done.
    #[inline(never)]
    pub(super) fn compute(
        &mut self,
        nfa: &Nfa,
        segments: &Segments,
        sets: impl ExactSizeIterator<Item: Iterator<Item = Chunk>>,
    ) -> usize {
        let (chunks, blocks) = (
            nfa.num_states().div_ceil(Chunk::WIDTH),
            Self::num_blocks(nfa, segments),
        );
        (self.len, self.num_chunks, self.width) =
            (sets.len(), chunks, segments.len().div_ceil(LANES));
        if self.wires.is_empty() {
            self.connect(nfa, segments);
        }
        self.sources.clear();
        (self.sources).resize(chunks.div_ceil(LANES) * BATCH_SIZE, Block::default());
        self.targets.clear();
        self.targets.resize(blocks, Block::default());
        for (place, set) in sets.enumerate() {
            for chunk in set {
                let block = &mut self.sources[chunk.index() / LANES * BATCH_SIZE + place];
                block.0[chunk.index() % LANES] = chunk.bits();
            }
        }
        transpose(&mut self.sources, 1);
        let (sources, targets) = (&self.sources[..], &mut self.targets[..]);
        for [from, to] in self.wires.iter().map(|wire| wire.map(|it| it as usize)) {
            targets[to / LANES].0[to % LANES] |= sources[from / LANES].0[from % LANES];
        }
        transpose(targets, self.width);
        (self.wires.len() + blocks * WORK_PER_BLOCK) / 4
    }

    fn connect(&mut self, nfa: &Nfa, segments: &Segments) {
        for state in nfa.states() {
            let (chunk, bit) = (state.index() / Chunk::WIDTH, state.index() % Chunk::WIDTH);
            let from = (chunk / LANES * BATCH_SIZE + bit) * LANES + chunk % LANES;
            for run in nfa.post(state).runs() {
                for target in run.targets {
                    let first = target.index() * self.width * LANES;
                    let wire = |segment| [from as u32, (first + segment) as u32];
                    self.wires.extend(segments.of(&run).map(wire));
                }
            }
        }
    }

    /// The successors of the set at `place`, if the batch has any.
    #[inline(always)]
    pub(super) fn successors(&self, place: usize) -> Option<Stepped<'_>> {
        (place < self.len).then(|| Stepped {
            blocks: &self.targets[place * self.width..],
            stride: BATCH_SIZE * self.width,
            num_chunks: self.num_chunks,
        })
    }

    pub(super) fn memory_usage(&self) -> usize {
        size_of_val(&*self.sources) + size_of_val(&*self.targets) + size_of_val(&*self.wires)
    }
}

/// Transposes squares of 32 by 32 bits. The rows of one are a lane of 32 blocks, `width` apart.
///
/// Each round swaps, in every square of twice `side` bits, the quarters that are off its diagonal.
fn transpose(blocks: &mut [Block], width: usize) {
    const ROUNDS: [(usize, u32); 5] = [
        (16, 0x0000_ffff),
        (8, 0x00ff_00ff),
        (4, 0x0f0f_0f0f),
        (2, 0x3333_3333),
        (1, 0x5555_5555),
    ];
    vectorized(
        #[inline(always)]
        || {
            for squares in blocks.chunks_exact_mut(BATCH_SIZE * width) {
                for (side, low_halves) in ROUNDS {
                    for square in squares.chunks_exact_mut(2 * side * width) {
                        let (uppers, lowers) = square.split_at_mut(side * width);
                        for (upper, lower) in uppers.iter_mut().zip(lowers) {
                            // Hiding the address keeps the compiler from vectorizing across blocks.
                            let (Block(upper), Block(lower)) = (black_box(upper), lower);
                            let swapped: [u32; LANES] =
                                from_fn(|at| (upper[at] >> side ^ lower[at]) & low_halves);
                            *upper = from_fn(|at| upper[at] ^ swapped[at] << side);
                            *lower = from_fn(|at| lower[at] ^ swapped[at]);
                        }
                    }
                }
            }
        },
    );
}
