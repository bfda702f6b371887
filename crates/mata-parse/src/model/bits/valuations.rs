//! The valuations of one minterm: counting them, stepping through them and drawing one.

use biodivine_lib_bdd::{Bdd, BddPointer};
use num_bigint::BigUint;

/// A nonempty set of valuations, ordered with variable 0 counting most.
#[derive(Clone, Debug)]
pub(crate) struct Valuations {
    set: Bdd,
    /// For each node, the satisfying valuations of its variable and all later ones.
    counts: Vec<BigUint>,
}

impl Valuations {
    pub(super) fn new(set: Bdd) -> Self {
        let counts = vec![BigUint::ZERO, BigUint::from(1_u8)];
        let mut valuations = Self { set, counts };
        for node in valuations.set.pointers().skip(2) {
            let set = &valuations.set;
            let next = set.var_of(node).to_index() + 1;
            let children = [set.low_link_of(node), set.high_link_of(node)];
            let [low, high] = children.map(|child| valuations.count_from(next, child));
            valuations.counts.push(low + high);
        }
        valuations
    }

    /// The valuations of the variables from `variable` on that satisfy `node`.
    fn count_from(&self, variable: usize, node: BddPointer) -> BigUint {
        &self.counts[node.to_index()] << (self.set.var_of(node).to_index() - variable)
    }

    pub(crate) fn len(&self) -> BigUint {
        self.count_from(0, self.set.root_pointer())
    }

    /// The valuation at position `rank` in ascending order, where `rank` is less than `len()`.
    ///
    /// The valuations in which a variable is 0 come first. So it is 0 if `rank` is less than their
    /// number, and otherwise it is 1 and they are skipped.
    pub(crate) fn get(&self, mut rank: BigUint) -> Vec<bool> {
        let mut node = self.set.root_pointer();
        let bits = (0..usize::from(self.set.num_vars())).map(|variable| {
            let (low, high) = if self.set.var_of(node).to_index() == variable {
                (self.set.low_link_of(node), self.set.high_link_of(node))
            } else {
                (node, node)
            };
            let below = self.count_from(variable + 1, low);
            let bit = rank >= below;
            if bit {
                rank -= below;
            }
            node = if bit { high } else { low };
            bit
        });
        bits.collect()
    }
}
