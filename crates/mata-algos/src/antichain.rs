//! The minimal elements seen so far, with cheap signatures in front of the real comparisons.

/// Search nodes of which none is below another.
#[derive(Clone, Default)]
pub(crate) struct Antichain {
    /// A node's signature is a subset of that of any node above it.
    entries: Vec<(u64, u32)>,
}

impl Antichain {
    /// The bytes that one node costs here, with the slack of a growing vector.
    pub(crate) const BYTES_PER_NODE: usize = 32;

    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    /// Adds `node` unless some node `is_below` it, and says whether it did. Nodes for which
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
            return false;
        }
        self.entries
            .retain(|&(other, id)| signature & !other != 0 || !evict_if_above(id));
        self.entries.push((signature, node));
        true
    }
}
