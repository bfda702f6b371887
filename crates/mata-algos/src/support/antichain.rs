//! The minimal elements seen so far, with cheap signatures in front of the real comparisons.

/// Search nodes of which none is below another.
///
/// It grows only while it pays: where sets never subsume each other, as in a deterministic
/// automaton, comparing all with all would make a linear search quadratic. So the caller must drop
/// exact repeats by itself.
#[derive(Clone, Default)]
pub(crate) struct Antichain {
    /// A node's signature is a subset of that of any node above it.
    entries: Vec<(u64, u32)>,
    /// How often one node was found below another.
    hits: usize,
}

impl Antichain {
    /// The bytes that one node costs here, with the slack of a growing vector.
    pub(crate) const BYTES_PER_NODE: usize = 32;
    const FREE_ENTRIES: usize = 128;
    const ENTRIES_PER_HIT: usize = 16;

    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether no node `is_below` the new `node`. If so it is taken in, and the nodes for which
    /// `evict_if_above` holds are dropped.
    #[inline]
    pub(crate) fn insert(
        &mut self,
        node: u32,
        signature: u64,
        mut is_below: impl FnMut(u32) -> bool,
        mut evict_if_above: impl FnMut(u32) -> bool,
    ) -> bool {
        if self
            .entries
            .iter()
            .any(|&(other, id)| other & !signature == 0 && is_below(id))
        {
            self.hits += 1;
            return false;
        }
        let before = self.entries.len();
        self.entries
            .retain(|&(other, id)| signature & !other != 0 || !evict_if_above(id));
        self.hits += before - self.entries.len();
        if self.entries.len() < Self::FREE_ENTRIES + Self::ENTRIES_PER_HIT * self.hits {
            self.entries.push((signature, node));
        }
        true
    }
}
