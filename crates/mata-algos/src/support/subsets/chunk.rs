//! A set of states as the nonzero words of its bit set, in order.
//!
//! A small set of a large automaton takes a word or two, and a dense set is still handled 32
//! states at a time.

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
    pub(super) fn hash(set: &[Self]) -> u64 {
        let sum = set
            .iter()
            .fold(0_u64, |sum, chunk| sum.wrapping_add(mix(0, chunk.0)));
        mix(0, sum)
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

/// A set folded into one word, so that a subset's signature is a subset of the signature.
#[inline]
pub(crate) fn signature(set: &[Chunk]) -> u64 {
    let spread =
        |chunk: &Chunk| u64::from(chunk.bits()).rotate_left(chunk.index() as u32 % 64 * 37);
    set.iter().map(spread).fold(0, |all, bits| all | bits)
}
