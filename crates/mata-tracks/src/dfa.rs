//! The automaton, and the operations that build no transitions.

use std::sync::Arc;

use crate::graph::{Draft, Graph};
use crate::track::Track;

/// A complete deterministic automaton whose letters have a bit for every [`Track`]. A letter is
/// written as the list of its tracks that are 1.
///
/// To read a letter, it goes from one state to the next through a decision diagram. Each *node* of
/// the diagram tests one track, and all states share the nodes. A [`Budget`](mata_core::Budget)
/// counts nodes as states. The automaton ignores the tracks that it does not test, so any two can
/// be combined.
///
/// Make one with [`explore`](Self::explore) or [`constant`](Self::constant). A clone shares the
/// transitions.
///
/// ```
/// use mata_core::Budget;
/// use mata_tracks::{Track, TrackDfa};
///
/// let (budget, [x, y]) = (Budget::new(), [0, 1].map(Track::new));
/// // The words in which a track has a 1 somewhere.
/// let has_one = |track| {
///     TrackDfa::explore(&[track], false, |seen, _, bit| *seen || bit, |seen| *seen, &budget)
/// };
/// let some_x = has_one(x)?;
/// assert_eq!((some_x.num_states(), some_x.num_nodes(), some_x.tracks()), (2, 1, &[x][..]));
/// assert!(some_x.accepts(&[vec![y], vec![x, y]]));
/// assert!(!some_x.accepts(&[vec![y], vec![]]));
/// assert!(some_x.complement().accepts(&[vec![y], vec![]]));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
#[derive(Clone, Debug)]
pub struct TrackDfa {
    /// Ascending.
    pub(crate) tracks: Vec<Track>,
    /// State 0 is initial, and leads to everything else.
    pub(crate) graph: Arc<Graph>,
    pub(crate) accepting: Vec<bool>,
}

impl TrackDfa {
    /// The automaton of all words if `accepts`, and else of none.
    ///
    /// ```
    /// use mata_tracks::TrackDfa;
    ///
    /// assert!(TrackDfa::constant(true).is_universal());
    /// assert!(TrackDfa::constant(true).complement().is_empty());
    /// ```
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

    /// The tracks that it may test, ascending. In a minimal automaton, each of them matters to the
    /// language.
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

    /// The automaton of the words that this one rejects.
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
