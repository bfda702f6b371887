//! Bit sets of states, all of one width, in one array.

use mata_core::State;

#[derive(Clone)]
pub(crate) struct Rows {
    words: Vec<u64>,
    width: usize,
}

impl Rows {
    pub(crate) fn new(width: usize) -> Self {
        Self {
            words: Vec::new(),
            width,
        }
    }

    pub(crate) fn from_words(words: Vec<u64>, width: usize) -> Self {
        Self { words, width }
    }

    /// So many empty sets.
    pub(crate) fn empty(count: usize, width: usize) -> Self {
        Self {
            words: vec![0; count * width],
            width,
        }
    }

    pub(crate) fn push(&mut self, row: &[u64]) {
        self.words.extend_from_slice(row);
    }

    pub(crate) fn push_copy(&mut self, row: usize) {
        self.words
            .extend_from_within(row * self.width..(row + 1) * self.width);
    }

    #[inline]
    pub(crate) fn get(&self, row: usize) -> &[u64] {
        &self.words[row * self.width..][..self.width]
    }

    #[inline]
    pub(crate) fn get_mut(&mut self, row: usize) -> &mut [u64] {
        &mut self.words[row * self.width..][..self.width]
    }

    /// All words, and how many each row has.
    #[inline]
    pub(crate) fn words_mut(&mut self) -> (&mut [u64], usize) {
        (&mut self.words, self.width)
    }

    /// Turns each set into its complement, with the bits past the last state.
    pub(crate) fn invert(&mut self) {
        self.words.iter_mut().for_each(|word| *word = !*word);
    }

    /// Removes from each set the members of its counterpart in `other`.
    pub(crate) fn remove_all(&mut self, other: &Self) {
        (self.words.iter_mut().zip(&other.words)).for_each(|(word, other)| *word &= !other);
    }

    pub(crate) fn memory_usage(&self) -> usize {
        size_of_val(&*self.words)
    }
}

#[inline]
pub(crate) fn contains(row: &[u64], state: State) -> bool {
    row[state.index() / 64] >> (state.index() % 64) & 1 == 1
}

#[inline]
pub(crate) fn insert(row: &mut [u64], state: State) {
    row[state.index() / 64] |= 1 << (state.index() % 64);
}

/// Adds `state` to a set of a fixed size, which has room for it. That needs no check of bounds.
#[inline(always)]
pub(crate) fn insert_fixed<const WORDS: usize>(set: &mut [u64; WORDS], state: State) {
    set[state.index() / 64 % WORDS] |= 1 << (state.index() % 64);
}

/// The set of `states`, in a fixed size that has room for them.
#[inline(always)]
pub(crate) fn fixed<const WORDS: usize>(states: &[State]) -> [u64; WORDS] {
    let mut set = [0; WORDS];
    states
        .iter()
        .for_each(|&state| insert_fixed(&mut set, state));
    set
}

/// Removes `state`, and says whether it was there.
#[inline]
pub(crate) fn remove(row: &mut [u64], state: State) -> bool {
    let (word, bit) = (&mut row[state.index() / 64], 1 << (state.index() % 64));
    let was_there = *word & bit != 0;
    if was_there {
        *word ^= bit;
    }
    was_there
}

/// The set of `states`, which are below `bound`.
pub(crate) fn of(states: impl IntoIterator<Item = State>, bound: usize) -> Vec<u64> {
    let mut row = vec![0; bound.div_ceil(64)];
    states.into_iter().for_each(|state| insert(&mut row, state));
    row
}

#[inline]
pub(crate) fn members(row: &[u64]) -> impl Iterator<Item = State> {
    (row.iter().enumerate()).flat_map(|(index, &word)| members_of_word(index, word))
}

/// The states in `word`, which stands at `index` of its row.
#[inline(always)]
pub(crate) fn members_of_word(index: usize, mut word: u64) -> impl Iterator<Item = State> {
    std::iter::from_fn(move || {
        let state = (word != 0).then(|| State::new(64 * index as u32 + word.trailing_zeros()));
        word &= word.wrapping_sub(1);
        state
    })
}

/// Adds the members of `other` to `row`.
#[inline(always)]
pub(crate) fn unite(row: &mut [u64], other: &[u64]) {
    row.iter_mut()
        .zip(other)
        .for_each(|(word, other)| *word |= other);
}

#[inline(always)]
pub(crate) fn size(row: &[u64]) -> usize {
    row.iter().map(|word| word.count_ones() as usize).sum()
}
