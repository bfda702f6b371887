//! An automaton from a function that reads one bit.

use std::hash::Hash;

use hashbrown::DefaultHashBuilder;
use indexmap::IndexMap;
use mata_core::{Budget, LimitError};

use crate::dfa::TrackDfa;
use crate::graph::Draft;
use crate::track::Track;

impl TrackDfa {
    /// The minimal automaton of a machine that reads one bit at a time, from `start`.
    ///
    /// For each letter, `read` is called on each of the `tracks` once, in ascending order. Equal
    /// values at one track are explored once, so a sum over 100 tracks has no 2¹⁰⁰ cases. `accepts`
    /// is asked between letters. See the [crate's example](crate).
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
