//! The minimal elements seen so far, with cheap signatures in front of the real comparisons.
//!
//! Offering a node takes time linear in the nodes that are stored.

/// Search nodes of which none is *below* another, where a node is below those that it subsumes.
/// Each node is here at most once, with a signature of `WORDS` words. A node's signature must be a
/// subset of that of any node above it, so most pairs are ruled out without a real comparison.
///
/// A *hit* is a node that is found below another. Where there are none, as in a deterministic
/// automaton, comparing all with all would make a linear search quadratic. So it holds at most
/// `FREE_ENTRIES` nodes, plus `ENTRIES_PER_HIT` for each hit, and after many misses it lets most
/// new nodes pass unchecked. The caller must therefore drop exact repeats by itself.
#[derive(Clone, Default)]
pub(crate) struct Antichain<const WORDS: usize> {
    /// The signature and the number of each node.
    entries: Vec<([u64; WORDS], u32)>,
    /// How often one node was found below another.
    hits: u32,
    /// The nodes that were offered since the last hit.
    misses: u32,
}

impl<const WORDS: usize> Antichain<WORDS> {
    /// The bytes that one node costs here, with the slack of a growing vector.
    pub(crate) const BYTES_PER_NODE: usize = 2 * size_of::<([u64; WORDS], u32)>();
    const FREE_ENTRIES: usize = 128;
    const ENTRIES_PER_HIT: usize = 16;

    /// After this many misses in a row, it checks only one new node in every `SAMPLING_INTERVAL`.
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

    /// Offers a new `node`, and returns `false` if it finds a stored node that `is_below` it.
    /// Otherwise it drops the nodes for which `evict_if_above` holds, and stores the new one if
    /// there is room.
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
        let capacity = Self::FREE_ENTRIES + Self::ENTRIES_PER_HIT * self.hits as usize;
        debug_assert!(self.entries.len() <= capacity);
        debug_assert!(
            self.entries.iter().all(|&(_, id)| id != node),
            "the node is new"
        );
        if self.entries.len() < capacity {
            self.entries.push((signature, node));
        }
        true
    }
}

#[inline(always)]
fn is_within<const WORDS: usize>(small: &[u64; WORDS], large: &[u64; WORDS]) -> bool {
    (0..WORDS).fold(0, |outside, at| outside | small[at] & !large[at]) == 0
}
