//! The minimal elements seen so far, with cheap signatures in front of the real comparisons.

/// Search nodes of which none is below another. Signatures have `WORDS` words, and four of those are
/// compared in one vector instruction.
///
/// It grows only while it pays: where sets never subsume each other, as in a deterministic
/// automaton, comparing all with all would make a linear search quadratic. So the caller must drop
/// exact repeats by itself.
#[derive(Clone, Default)]
pub(crate) struct Antichain<const WORDS: usize> {
    /// A node's signature is a subset of that of any node above it.
    entries: Vec<([u64; WORDS], u32)>,
    /// How often one node was found below another.
    hits: usize,
}

impl<const WORDS: usize> Antichain<WORDS> {
    /// The bytes that one node costs here, with the slack of a growing vector.
    pub(crate) const BYTES_PER_NODE: usize = 2 * size_of::<([u64; WORDS], u32)>();
    const FREE_ENTRIES: usize = 128;
    const ENTRIES_PER_HIT: usize = 16;

    pub(crate) fn len(&self) -> usize {
        self.entries.len()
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
        let mut may_evict = false;
        for (other, id) in &self.entries {
            if is_within(other, &signature) && is_below(*id) {
                self.hits += 1;
                return false;
            }
            may_evict |= is_within(&signature, other);
        }
        let mut at = if may_evict { 0 } else { self.entries.len() };
        while let Some((other, id)) = self.entries.get(at) {
            if is_within(&signature, other) && evict_if_above(*id) {
                self.entries.swap_remove(at);
                self.hits += 1;
            } else {
                at += 1;
            }
        }
        if self.entries.len() < Self::FREE_ENTRIES + Self::ENTRIES_PER_HIT * self.hits {
            self.entries.push((signature, node));
        }
        true
    }
}

#[inline(always)]
fn is_within<const WORDS: usize>(small: &[u64; WORDS], large: &[u64; WORDS]) -> bool {
    (0..WORDS).fold(0, |outside, at| outside | small[at] & !large[at]) == 0
}
