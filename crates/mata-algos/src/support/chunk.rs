//! A set of states as the nonzero words of its bit set, in order.
//!
//! A small set of a large automaton takes a word or two, and a dense set is still handled 32
//! states at a time.
//!
//! The set {1, 2, 70} has two chunks: index 0 with bits 1 and 2, and index 2 with bit 6. Operations
//! take time linear in the chunks at most.

use mata_core::State;

use crate::support::hashing::mix;

/// The members of a set among the states `32 * index..32 * (index + 1)`.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Chunk(u64);

impl Chunk {
    pub(crate) const WIDTH: usize = u32::BITS as usize;

    #[inline]
    pub(crate) fn new(index: usize, bits: u32) -> Self {
        Self((index as u64) << 32 | u64::from(bits))
    }

    #[inline]
    pub(crate) fn of(state: State) -> Self {
        Self::new(
            state.index() / Self::WIDTH,
            1 << (state.index() % Self::WIDTH),
        )
    }

    #[inline]
    pub(crate) fn index(self) -> usize {
        (self.0 >> 32) as usize
    }

    #[inline]
    pub(crate) fn bits(self) -> u32 {
        self.0 as u32
    }

    #[inline]
    pub(crate) fn states(self) -> impl Iterator<Item = State> + Clone {
        let (base, mut bits) = ((self.index() * Self::WIDTH) as u32, self.bits());
        std::iter::from_fn(move || {
            let state = (bits != 0).then(|| State::new(base + bits.trailing_zeros()));
            bits &= bits.wrapping_sub(1);
            state
        })
    }

    /// Its members that are in the bit set `row`.
    #[inline(always)]
    pub(crate) fn inside(self, row: &[u64]) -> Self {
        Self(self.0 & (row[self.index() / 2] >> (self.index() % 2 * Self::WIDTH) | u64::MAX << 32))
    }

    /// Its members that are not in the bit set `row`.
    #[inline(always)]
    pub(crate) fn outside(self, row: &[u64]) -> Self {
        Self(self.0 ^ u64::from(self.inside(row).bits()))
    }

    /// Sets `chunks` to the set of the ascending `states`.
    #[inline]
    pub(crate) fn pack(states: &[State], chunks: &mut Vec<Self>) {
        chunks.clear();
        for chunk in states.iter().copied().map(Self::of) {
            match chunks.last_mut() {
                Some(last) if last.index() == chunk.index() => last.0 |= chunk.0,
                _ => chunks.push(chunk),
            }
        }
    }

    #[inline]
    pub(crate) fn hash(set: &[Self]) -> u32 {
        let sum = set
            .iter()
            .fold(0_u64, |sum, chunk| sum.wrapping_add(mix(0, chunk.0)));
        mix(0, sum) as u32
    }
}

/// The states of a set, ascending.
#[inline]
pub(crate) fn members(set: &[Chunk]) -> impl Iterator<Item = State> + Clone {
    set.iter().flat_map(|chunk| chunk.states())
}

/// The number of states in a set.
#[inline]
pub(crate) fn size(set: &[Chunk]) -> u32 {
    set.iter().map(|chunk| chunk.bits().count_ones()).sum()
}

#[inline]
pub(crate) fn is_subset(small: &[Chunk], large: &[Chunk]) -> bool {
    let mut large = large.iter();
    small.len() <= large.len()
        && small.iter().all(|chunk| {
            let partner = large.find(|other| other.index() >= chunk.index());
            partner.is_some_and(|other| other.index() == chunk.index() && chunk.0 & !other.0 == 0)
        })
}

/// A set folded into a few words, so that a subset's signature is a subset of the signature.
#[inline]
pub(crate) fn signature<const WORDS: usize>(set: &[Chunk]) -> [u64; WORDS] {
    let mut words = [0; WORDS];
    for chunk in set {
        let turn = (chunk.index() / WORDS % 64 * 37) as u32;
        words[chunk.index() % WORDS] |= u64::from(chunk.bits()).rotate_left(turn);
    }
    words
}

#[inline(always)]
pub(crate) fn contains(set: &[Chunk], state: State) -> bool {
    let wanted = Chunk::of(state);
    // In a dense set, a chunk is at its index.
    let direct = set.get(wanted.index());
    let found = direct.filter(|chunk| chunk.index() == wanted.index());
    found
        .or_else(|| set.get(set.partition_point(|chunk| chunk.index() < wanted.index())))
        .is_some_and(|chunk| chunk.index() == wanted.index() && chunk.bits() & wanted.bits() != 0)
}

/// Whether `set` has a member in the bit set `row`.
#[inline(always)]
pub(crate) fn meets(set: &[Chunk], row: &[u64]) -> bool {
    set.iter().any(|chunk| chunk.inside(row).bits() != 0)
}

/// A member of `set` that is not in the bit set `row`.
#[inline(always)]
pub(crate) fn member_outside(set: &[Chunk], row: &[u64]) -> Option<State> {
    set.iter()
        .find_map(|chunk| chunk.outside(row).states().next())
}

/// Adds the members of `set` to the bit set `row`.
#[inline(always)]
pub(crate) fn add_to_row(set: &[Chunk], row: &mut [u64]) {
    for chunk in set {
        row[chunk.index() / 2] |= u64::from(chunk.bits()) << (chunk.index() % 2 * Chunk::WIDTH);
    }
}

/// The one member of a set that has no other.
#[inline(always)]
pub(crate) fn only_member(set: &[Chunk]) -> Option<State> {
    match set {
        [chunk] if chunk.bits().is_power_of_two() => chunk.states().next(),
        _ => None,
    }
}

/// The bit set `row` in chunks, the empty ones too.
#[inline(always)]
pub(crate) fn chunks_of_row(row: &[u64]) -> impl Iterator<Item = Chunk> + Clone {
    (0..2 * row.len())
        .map(|index| Chunk::new(index, (row[index / 2] >> (index % 2 * Chunk::WIDTH)) as u32))
}
