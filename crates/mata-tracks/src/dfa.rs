//! The automaton, and what takes no construction.

use std::sync::Arc;

use crate::graph::{Draft, Graph};
use crate::track::Track;

/// A complete deterministic automaton whose letters have a bit for every [`Track`].
///
/// Between two states it passes *nodes*, which test one track each and are shared by all states.
/// A [`Budget`](mata_core::Budget) counts both as states. It ignores the tracks that it does not test,
/// so any two automata can be combined. A letter is written as the list of its tracks that are 1.
///
/// A clone shares the transitions.
#[derive(Clone, Debug)]
pub struct TrackDfa {
    /// Ascending.
    pub(crate) tracks: Vec<Track>,
    /// State 0 is initial, and leads to everything else.
    pub(crate) graph: Arc<Graph>,
    pub(crate) accepting: Vec<bool>,
}

impl TrackDfa {
    /// The automaton of all words, or of none.
    pub fn constant(accepts: bool) -> Self {
        let mut draft = Draft::default();
        draft.sink(accepts);
        Self::from_draft(Vec::new(), draft)
    }

    pub(crate) fn from_draft(tracks: Vec<Track>, mut draft: Draft) -> Self {
        draft.graph.nodes.shrink_to_fit();
        Self {
            tracks,
            graph: Arc::new(draft.graph),
            accepting: draft.accepting,
        }
    }

    /// The tracks that it may test, ascending. Those of a minimal automaton all matter.
    pub fn tracks(&self) -> &[Track] {
        &self.tracks
    }

    /// The number of states, a rejecting sink included.
    pub fn num_states(&self) -> usize {
        self.accepting.len()
    }

    /// The number of nodes between the states.
    pub fn num_nodes(&self) -> usize {
        self.graph.nodes.len()
    }

    /// The bytes that it holds, or shares with its clones.
    pub fn memory_usage(&self) -> usize {
        self.graph.memory_usage() + size_of_val(&*self.tracks) + self.accepting.len()
    }

    /// The automaton of all other words.
    #[must_use]
    pub fn complement(&self) -> Self {
        let mut other = self.clone();
        other.accepting.iter_mut().for_each(|it| *it = !*it);
        other
    }

    /// Whether it accepts no word.
    pub fn is_empty(&self) -> bool {
        !self.accepting.contains(&true)
    }

    /// Whether it accepts every word.
    pub fn is_universal(&self) -> bool {
        !self.accepting.contains(&false)
    }
}
