//! Minimization by Moore's rounds ("Gedanken-experiments on sequential machines", 1956).
//!
//! A round hashes every node from its successors, in one pass and with no table. Only the last
//! partition is checked exactly, as the result is built. An automaton that needs many rounds goes
//! to the O(n log n) method of mata-algos instead.

use hashbrown::{HashMap, HashTable};
use mata_core::{Budget, LimitError, Meter};

use crate::dfa::TrackDfa;
use crate::graph::{Draft, Link, Node};
use crate::subsets::Choices;

/// This many rounds cost about as much as converting to an `Nfa` for mata-algos.
const MOST_ROUNDS: usize = 200;

impl TrackDfa {
    /// The automaton of the same language with the fewest states, nodes and tracks.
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
    /// // (x or y) and x is just x.
    /// let either = has_one(x)?.product(&has_one(y)?, |left, right| left || right, &budget)?;
    /// let both = either.product(&has_one(x)?, |left, right| left && right, &budget)?;
    /// assert_eq!(both.tracks(), [x, y]);
    /// assert_eq!(both.minimize(&budget)?.tracks(), [x]);
    /// # Ok::<(), mata_core::LimitError>(())
    /// ```
    pub fn minimize(&self, budget: &Budget) -> Result<Self, LimitError> {
        if self.is_empty() || self.is_universal() {
            return Ok(Self::constant(self.accepting[0]));
        }
        let layers = Layers::new(self);
        let mut meter = budget.meter("minimization");
        let classes = layers.classes(&mut meter)?;
        match classes.and_then(|it| layers.quotient(&it)) {
            Some(minimal) => Ok(minimal),
            None => Choices::hiding(self, &[]).minimal_by_letters(budget),
        }
    }

    /// Merges equal nodes and drops idle tracks, where no two states are equivalent.
    pub(crate) fn reduced(&self) -> Self {
        let each = Vec::from_iter(0..self.num_states() as u32);
        Layers::new(self)
            .quotient(&each)
            .expect("a class of one state agrees with itself")
    }
}

/// The states, and after them the nodes from the highest level down. So a node comes after its
/// successors.
struct Layers<'a> {
    dfa: &'a TrackDfa,
    roots: Vec<u32>,
    successors: Vec<[u32; 2]>,
    /// For each level from the highest down, where its `successors` end.
    ends: Vec<usize>,
}

impl<'a> Layers<'a> {
    fn new(dfa: &'a TrackDfa) -> Self {
        let (graph, mut ends) = (&*dfa.graph, vec![0; dfa.tracks.len()]);
        graph
            .nodes
            .iter()
            .for_each(|it| ends[it.level as usize] += 1);
        ends.iter_mut()
            .rfold(0, |start, count| start + std::mem::replace(count, start));
        let states = graph.roots.len();
        let mut places = Vec::with_capacity(graph.len());
        places.extend(0..states as u32);
        places.extend(graph.nodes.iter().map(|node| {
            ends[node.level as usize] += 1;
            (states + ends[node.level as usize] - 1) as u32
        }));
        let place = |link| places[graph.place(link)];
        let mut successors = vec![[0; 2]; graph.nodes.len()];
        for (node, &own) in graph.nodes.iter().zip(&places[states..]) {
            successors[own as usize - states] = node.next.map(place);
        }
        ends.reverse();
        Self {
            dfa,
            roots: graph.roots.iter().copied().map(place).collect(),
            successors,
            ends,
        }
    }

    /// Each level, from the highest down, with the successors of its nodes.
    fn levels(&self) -> impl Iterator<Item = (usize, &[[u32; 2]])> {
        let starts = [0].into_iter().chain(self.ends.iter().copied());
        let parts = starts
            .zip(&self.ends)
            .map(|(start, &end)| &self.successors[start..end]);
        (0..self.ends.len()).rev().zip(parts)
    }

    /// The class of each state, numbered by their first members, unless it takes too many rounds.
    fn classes(&self, meter: &mut Meter<'_>) -> Result<Option<Vec<u32>>, LimitError> {
        let states = self.roots.len();
        let mut hashes = Vec::with_capacity(states + self.successors.len());
        hashes.extend(self.dfa.accepting.iter().map(|&it| mix(1, it.into())));
        let (mut classes, mut seen) = (vec![0; states], HashTable::<(u64, u32)>::new());
        let (mut count, mut next) = (2, Vec::with_capacity(states));
        for _ in 0..MOST_ROUNDS {
            meter.step(hashes.capacity(), 0, || 32 * hashes.capacity())?;
            for (level, successors) in self.levels() {
                let salt = mix(2, level as u64);
                for &[low, high] in successors {
                    let (low, high) = (hashes[low as usize], hashes[high as usize]);
                    hashes.push(if low == high {
                        low
                    } else {
                        mix(low ^ salt, high)
                    });
                }
            }
            next.extend(
                (hashes.iter().zip(&self.roots))
                    .map(|(&own, &root)| mix(own, hashes[root as usize])),
            );
            seen.clear();
            for (class, &hash) in classes.iter_mut().zip(&next) {
                let new = (hash, seen.len() as u32);
                *class = seen
                    .entry(hash, |it| it.0 == hash, |it| it.0)
                    .or_insert(new)
                    .get()
                    .1;
            }
            if seen.len() == count || seen.len() == states {
                return Ok(Some(classes));
            }
            count = seen.len();
            hashes.clear();
            hashes.append(&mut next);
        }
        Ok(None)
    }

    /// The automaton of the `classes`, unless two members of one differ after all.
    fn quotient(&self, classes: &[u32]) -> Option<TrackDfa> {
        let mut links = Vec::with_capacity(classes.len() + self.successors.len());
        links.extend(classes.iter().map(|&it| Link::state(it as usize)));
        let (mut draft, mut tracks) = (Draft::default(), Vec::new());
        for (level, successors) in self.levels() {
            let mut unique = HashMap::with_capacity(successors.len() / 2);
            for pair in successors {
                let next = pair.map(|it| links[it as usize]);
                links.push(match next[0] == next[1] {
                    true => next[0],
                    false => *unique.entry(next).or_insert_with(|| {
                        draft.add_node(Node {
                            level: tracks.len() as u32,
                            next,
                        })
                    }),
                });
            }
            tracks.extend((!unique.is_empty()).then(|| self.dfa.tracks[level]));
        }
        // The levels in use were counted from the highest.
        tracks.reverse();
        (draft.graph.nodes.iter_mut()).for_each(|it| it.level = tracks.len() as u32 - 1 - it.level);
        for ((&class, &root), &accepts) in classes.iter().zip(&self.roots).zip(&self.dfa.accepting)
        {
            let (class, root) = (class as usize, links[root as usize]);
            if class == draft.accepting.len() {
                draft.add_state(accepts);
                draft.graph.roots[class] = root;
            } else if (draft.accepting[class], draft.graph.roots[class]) != (accepts, root) {
                return None;
            }
        }
        Some(TrackDfa::from_draft(tracks, draft))
    }
}

#[inline]
fn mix(left: u64, right: u64) -> u64 {
    let wide = u128::from(left ^ 0x243f_6a88_85a3_08d3) * u128::from(right ^ 0x9e37_79b9_7f4a_7c15);
    wide as u64 ^ (wide >> 64) as u64
}
