//! Single words: membership, and a breadth-first search for a shortest one. Both are linear.

use crate::dfa::TrackDfa;
use crate::graph::Link;
use crate::track::Track;

impl TrackDfa {
    /// Whether it accepts `word`, each letter of which lists the tracks that are 1. [`TrackDfa`]
    /// has an example.
    pub fn accepts(&self, word: &[impl AsRef<[Track]>]) -> bool {
        let end = word.iter().fold(Link::state(0), |state, letter| {
            let mut link = self.graph.roots[state.index()];
            while !link.is_state() {
                let node = self.graph.node(link);
                link = node.next
                    [usize::from(letter.as_ref().contains(&self.tracks[node.level as usize]))];
            }
            link
        });
        self.accepting[end.index()]
    }

    /// A shortest accepted word, or `None` if there is none. Of several, it is the first when their
    /// bits are compared in the order in which they are read, with 0 before 1.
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
    /// let either = has_one(x)?.product(&has_one(y)?, |left, right| left || right, &budget)?;
    /// assert_eq!(either.shortest_word(), Some(vec![vec![y]]));
    /// # Ok::<(), mata_core::LimitError>(())
    /// ```
    pub fn shortest_word(&self) -> Option<Vec<Vec<Track>>> {
        let graph = &*self.graph;
        let start = Link::state(0);
        let mut parents = vec![None; graph.len()];
        parents[0] = Some(start);
        let (mut states, mut pending, mut at) = (vec![start], Vec::new(), 0);
        let mut link = loop {
            let state = *states.get(at)?;
            if self.accepting[state.index()] {
                break state;
            }
            at += 1;
            pending.push((state, graph.roots[state.index()]));
            while let Some((parent, link)) = pending.pop() {
                let slot = &mut parents[graph.place(link)];
                if slot.is_none() {
                    *slot = Some(parent);
                    match link.is_state() {
                        true => states.push(link),
                        false => {
                            pending.extend(graph.node(link).next.iter().rev().map(|&it| (link, it)))
                        }
                    }
                }
            }
        };
        let (mut word, mut letter) = (Vec::new(), Vec::new());
        while link != start {
            let parent = parents[graph.place(link)]?;
            let node = graph.node(parent);
            if parent.is_state() {
                word.push(letter.drain(..).rev().collect());
            } else if node.next[0] != link {
                letter.push(self.tracks[node.level as usize]);
            }
            link = parent;
        }
        word.reverse();
        Some(word)
    }
}
