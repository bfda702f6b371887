//! The transitions of all states, as one decision diagram whose leaves are states again.

use mata_core::{LimitError, Meter};

/// A state or a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Link(u32);

impl Link {
    const NODE: u32 = 1 << 31;

    pub(crate) const fn state(state: usize) -> Self {
        Self(state as u32)
    }

    pub(crate) const fn node(node: usize) -> Self {
        Self(node as u32 | Self::NODE)
    }

    pub(crate) const fn is_state(self) -> bool {
        self.0 < Self::NODE
    }

    /// Its index among the states, or among the nodes.
    pub(crate) const fn index(self) -> usize {
        (self.0 & !Self::NODE) as usize
    }
}

/// The level of a state, where a letter has been read to its end.
pub(crate) const END: u32 = u32::MAX;

/// A test of one bit. A node names its track by a *level*, which is an index into the automaton's
/// list of tracks. So a renaming that keeps their order touches no node. Levels rise along every
/// path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Node {
    pub(crate) level: u32,
    pub(crate) next: [Link; 2],
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Graph {
    /// For each state, where the reading of a letter starts.
    pub(crate) roots: Vec<Link>,
    pub(crate) nodes: Vec<Node>,
}

impl Graph {
    /// The number of states and nodes.
    pub(crate) fn len(&self) -> usize {
        self.roots.len() + self.nodes.len()
    }

    /// The *place* of `link`: its index in one numbering of the states and then the nodes.
    #[inline]
    pub(crate) fn place(&self, link: Link) -> usize {
        link.index() + usize::from(!link.is_state()) * self.roots.len()
    }

    #[inline]
    pub(crate) fn link_at(&self, place: usize) -> Link {
        (place.checked_sub(self.roots.len())).map_or(Link::state(place), Link::node)
    }

    /// A state counts as a node that tests nothing.
    #[inline]
    pub(crate) fn node(&self, link: Link) -> Node {
        match link.is_state() {
            true => Node {
                level: END,
                next: [link; 2],
            },
            false => self.nodes[link.index()],
        }
    }

    /// Whether this is a state that no letter leaves.
    #[inline]
    pub(crate) fn is_sink(&self, link: Link) -> bool {
        link.is_state() && self.roots[link.index()] == link
    }

    pub(crate) fn memory_usage(&self) -> usize {
        size_of_val(&*self.roots) + size_of_val(&*self.nodes)
    }
}

/// An automaton under construction. States and nodes are numbered first, and filled in later.
#[derive(Debug, Default)]
pub(crate) struct Draft {
    pub(crate) graph: Graph,
    pub(crate) accepting: Vec<bool>,
    sinks: [Option<Link>; 2],
}

impl Draft {
    /// A new state, which is a sink until it gets a root.
    #[inline]
    pub(crate) fn add_state(&mut self, accepts: bool) -> Link {
        let state = Link::state(self.accepting.len());
        self.accepting.push(accepts);
        self.graph.roots.push(state);
        state
    }

    #[inline]
    pub(crate) fn add_node(&mut self, node: Node) -> Link {
        self.graph.nodes.push(node);
        Link::node(self.graph.nodes.len() - 1)
    }

    /// A new node, whose links are still to be set.
    #[inline]
    pub(crate) fn open_node(&mut self, level: u32) -> Link {
        self.add_node(Node {
            level,
            next: [Link::state(0); 2],
        })
    }

    /// The state that accepts everything, or nothing.
    #[inline]
    pub(crate) fn sink(&mut self, accepts: bool) -> Link {
        let sink = self.sinks[usize::from(accepts)].unwrap_or_else(|| self.add_state(accepts));
        *self.sinks[usize::from(accepts)].insert(sink)
    }

    /// Reports `work` to the meter. `bytes` gives the size of the construction's own tables.
    #[inline]
    pub(crate) fn step(
        &self,
        meter: &mut Meter<'_>,
        work: usize,
        bytes: impl FnOnce() -> usize,
    ) -> Result<(), LimitError> {
        meter.step(work, self.graph.len(), || {
            self.graph.memory_usage() + bytes()
        })
    }
}
