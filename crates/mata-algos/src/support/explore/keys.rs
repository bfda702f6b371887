//! The keys that stand for the targets of a draft, and the tables that turn them into numbers.

use std::ops::Range;

use mata_core::State;

use crate::support::chunk::Chunk;
use crate::support::crew::Crew;

/// So many keys are fetched together. More would only push the first ones out of the cache.
pub(crate) const WINDOW: usize = 64;

/// Keys in the order in which a search meets them, with repeats.
#[derive(Default)]
pub(crate) struct Keys {
    /// The same number of words for each key.
    pub(crate) words: Vec<u64>,
    /// What the keys of large sets point into.
    pub(crate) chunks: Vec<Chunk>,
}

impl Keys {
    #[inline(always)]
    pub(crate) fn get<const WORDS: usize>(&self, place: usize) -> &[u64; WORDS] {
        &self.words.as_chunks().0[place]
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.words.clear();
        self.chunks.clear();
    }
}

/// Numbers keys in the order they are first seen. A key is named by its place in [`Keys`].
pub(crate) trait Numbering: Send {
    /// The words of a key.
    const WORDS: usize;

    /// A copy of the keys of some states. Their rows are drafted from that, so that other keys can be
    /// numbered meanwhile.
    type Sources: Default + Send + Sync;

    /// The number of keys seen.
    fn len(&self) -> usize;

    /// Sets `sources` to the keys of `states`.
    fn copy_keys(&self, states: Range<usize>, sources: &mut Self::Sources);

    /// Starts to fetch all that the look-ups of these keys will read, unless that is in the cache.
    /// They are at most a [`WINDOW`].
    fn prefetch(&self, keys: &Keys, places: Range<usize>);

    /// The number of the key, which is added if it is new.
    fn intern(&mut self, keys: &Keys, place: usize) -> State;

    /// Grows now, with the help of `crew`, if so many `more` keys would make it grow.
    fn reserve(&mut self, more: usize, crew: &Crew);

    fn memory_usage(&self) -> usize;
}

/// Appends the number of each key to `numbers`.
#[inline]
pub(super) fn intern_all<N: Numbering>(numbering: &mut N, keys: &Keys, numbers: &mut Vec<State>) {
    let count = keys.words.len() / N::WORDS;
    for start in (0..count).step_by(WINDOW) {
        let window = start..count.min(start + WINDOW);
        numbering.prefetch(keys, window.clone());
        for place in window {
            numbers.push(numbering.intern(keys, place));
        }
    }
}
