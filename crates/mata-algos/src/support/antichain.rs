//! The minimal elements seen so far, with cheap signatures in front of the real comparisons.

/// Search nodes of which none is below another. Signatures have `WORDS` words, and four of those are
/// compared in one vector instruction.
///
/// It grows only while it pays: where sets never subsume each other, as in a deterministic
/// automaton, comparing all with all would make a linear search quadratic. There it also looks at
/// only some of the new nodes. So the caller must drop exact repeats by itself.
#[derive(Clone, Default)]
pub(crate) struct Antichain<const WORDS: usize> {
    /// A node's signature is a subset of that of any node above it.
    entries: Vec<([u64; WORDS], u32)>,
    /// How often one node was found below another.
    hits: u32,
    /// The new nodes since then.
    misses: u32,
}

impl<const WORDS: usize> Antichain<WORDS> {
    /// The bytes that one node costs here, with the slack of a growing vector.
    pub(crate) const BYTES_PER_NODE: usize = 2 * size_of::<([u64; WORDS], u32)>();
    const FREE_ENTRIES: usize = 128;
    const ENTRIES_PER_HIT: usize = 16;

    /// After so many misses in a row, it looks at only one new node in so many.
    const MISSES_BEFORE_SAMPLING: u32 = 256;
    const SAMPLING_INTERVAL: u32 = 16;

    /// The entries that the next node is compared with.
    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        if self.skips_next() {
            0
        } else {
            self.entries.len()
        }
    }

    #[inline(always)]
    fn skips_next(&self) -> bool {
        self.misses > Self::MISSES_BEFORE_SAMPLING
            && !self.misses.is_multiple_of(Self::SAMPLING_INTERVAL)
    }

    #[inline(always)]
    fn hit(&mut self) {
        (self.hits, self.misses) = (self.hits.saturating_add(1), 0);
    }

    /// Whether no node `is_below` the new `node`. If so it is taken in, and the nodes for which
    /// `evict_if_above` holds are dropped.
    #[inline(always)]
    pub(crate) fn insert(
        &mut self,
        node: u32,
        signature: [u64; WORDS],
        mut is_below: impl FnMut(u32) -> bool,
        mut evict_if_above: impl FnMut(u32) -> bool,
    ) -> bool {
        let (mut may_evict, skips_next) = (false, self.skips_next());
        self.misses = self.misses.wrapping_add(1);
        if skips_next {
            return true;
        }
        for (other, id) in &self.entries {
            if is_within(other, &signature) && is_below(*id) {
                self.hit();
                return false;
            }
            may_evict |= is_within(&signature, other);
        }
        let mut at = if may_evict { 0 } else { self.entries.len() };
        while let Some((other, id)) = self.entries.get(at) {
            if is_within(&signature, other) && evict_if_above(*id) {
                self.entries.swap_remove(at);
                self.hit();
            } else {
                at += 1;
            }
        }
        if self.entries.len() < Self::FREE_ENTRIES + Self::ENTRIES_PER_HIT * self.hits as usize {
            self.entries.push((signature, node));
        }
        true
    }
}

#[inline(always)]
fn is_within<const WORDS: usize>(small: &[u64; WORDS], large: &[u64; WORDS]) -> bool {
    (0..WORDS).fold(0, |outside, at| outside | small[at] & !large[at]) == 0
}
