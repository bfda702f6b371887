//! How a search came to a node, for spelling witnesses.

use mata_core::{Symbol, Word};

/// The last step of the path to a node. The nodes are numbered by the search.
#[derive(Clone, Copy)]
pub(crate) struct Trail {
    parent: u32,
    symbol: Symbol,
}

impl Trail {
    /// The trail of a node where the search starts.
    pub(crate) const START: Self = Self {
        parent: u32::MAX,
        symbol: Symbol::MIN,
    };

    pub(crate) fn new(parent: u32, symbol: Symbol) -> Self {
        Self { parent, symbol }
    }

    /// The symbols along the path, given the trail of each earlier node.
    pub(crate) fn word(mut self, trail_of: impl Fn(usize) -> Self) -> Word {
        let mut word = Word::with_capacity(if self.parent == Self::START.parent {
            0
        } else {
            16
        });
        while self.parent != Self::START.parent {
            word.push(self.symbol);
            self = trail_of(self.parent as usize);
        }
        word.reverse();
        word
    }
}
