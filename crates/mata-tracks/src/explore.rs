//! An automaton from a function that reads one bit.

use std::hash::Hash;

use hashbrown::DefaultHashBuilder;
use indexmap::IndexMap;
use mata_core::{Budget, LimitError};

use crate::dfa::TrackDfa;
use crate::graph::Draft;
use crate::track::Track;

impl TrackDfa {
    /// Builds the minimal automaton of a machine that reads one bit at a time.
    ///
    /// The machine's memory is a value of any type, and is `start` at first. For each letter,
    /// `read` is called once for each of the `tracks`, in ascending order. It gets the memory, the
    /// track and its bit, and returns the new memory. Between letters, `accepts` says whether the
    /// word so far is accepted.
    ///
    /// Only finitely many values may be reachable, or else it runs until a limit. Equal values at
    /// one track are explored once, so a sum over 100 tracks does not take 2¹⁰⁰ cases.
    ///
    /// ```
    /// use mata_core::Budget;
    /// use mata_tracks::{Track, TrackDfa};
    ///
    /// let (budget, [x, y]) = (Budget::new(), [0, 1].map(Track::new));
    /// // The words with an even number of 1s on x and y together.
    /// let even = TrackDfa::explore(&[x, y], true, |even, _, bit| *even != bit, |even| *even, &budget)?;
    /// assert_eq!(even.num_states(), 2);
    /// assert!(even.accepts(&[[x], [y]]) && !even.accepts(&[[x]]));
    /// # Ok::<(), mata_core::LimitError>(())
    /// ```
    pub fn explore<S: Eq + Hash>(
        tracks: &[Track],
        start: S,
        read: impl Fn(&S, Track, bool) -> S,
        accepts: impl Fn(&S) -> bool,
        budget: &Budget,
    ) -> Result<Self, LimitError> {
        let mut tracks = tracks.to_vec();
        tracks.sort_unstable();
        tracks.dedup();
        if tracks.is_empty() {
            return Ok(Self::constant(accepts(&start)));
        }
        let (mut draft, mut meter) = (Draft::default(), budget.meter("exploring a machine"));
        // The node of each value at each level, and at level 0 its state.
        let mut found = IndexMap::<_, _, DefaultHashBuilder>::default();
        let intern = |found: &mut IndexMap<_, _, _>, draft: &mut Draft, level: usize, value: S| {
            *found
                .entry((level, value))
                .or_insert_with_key(|(_, value)| {
                    let node = draft.open_node(level as u32);
                    if level > 0 {
                        return node;
                    }
                    let state = draft.add_state(accepts(value));
                    draft.graph.roots[state.index()] = node;
                    state
                })
        };
        intern(&mut found, &mut draft, 0, start);
        let mut at = 0;
        while let Some(((level, value), _)) = found.get_index(at) {
            let (values, level) = (
                [false, true].map(|bit| read(value, tracks[*level], bit)),
                (level + 1) % tracks.len(),
            );
            draft.graph.nodes[at].next = values.map(|it| intern(&mut found, &mut draft, level, it));
            at += 1;
            draft.step(&mut meter, 4, || found.capacity() * (32 + size_of::<S>()))?;
        }
        drop(found);
        Self::from_draft(tracks, draft).minimize(budget)
    }
}
