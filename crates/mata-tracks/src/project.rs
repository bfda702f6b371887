//! Projection: hiding tracks, closing under padding, and determinizing.

use mata_core::{Budget, LimitError};

use crate::dfa::TrackDfa;
use crate::graph::Link;
use crate::subsets::Choices;
use crate::track::Track;

/// The subset construction runs alone until its result is this many times larger than its input.
/// Then the methods of minimization in mata-algos *race* for the result.
const HEAD_START: usize = 8;
/// Below this size it is done before the race would be set up.
const LEAST_RACED: usize = 1 << 14;
/// With more tracks, the race has too many states between the letters.
const MOST_TRACKS_RACED: usize = 10;

/// Where letters of all zeros can be added to a word without changing what it stands for.
///
/// That matters to [`TrackDfa::project`], since the hidden track may need a longer word than the
/// others. In "x < y for some y", x = 1 takes one bit, but y takes two.
///
/// ```
/// use mata_core::Budget;
/// use mata_tracks::{Padding, Track, TrackDfa};
///
/// let (budget, [x, y]) = (Budget::new(), [0, 1].map(Track::new));
/// // x < y in binary, lowest bit first: the last bits that differ decide.
/// let read = |&(is_less, x_bit): &(bool, bool), track, bit| match track == x {
///     true => (is_less, bit),
///     false => (if x_bit == bit { is_less } else { bit }, false),
/// };
/// let less = TrackDfa::explore(&[x, y], (false, false), read, |it| it.0, &budget)?;
/// assert!(less.project(&[y], Padding::Trailing, &budget)?.accepts(&[[x]]));
/// assert!(!less.project(&[y], Padding::None, &budget)?.accepts(&[[x]]));
/// # Ok::<(), mata_core::LimitError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Padding {
    /// Nowhere: all tracks have one length, as in the logic of finite strings.
    None,
    /// At the end, as for numbers with their lowest bit first.
    Trailing,
    /// At the start, as for numbers with their highest bit first.
    Leading,
}

impl TrackDfa {
    /// Hides `tracks`, as an existential quantifier does. The result accepts a word if this
    /// automaton accepts it with some bits on those tracks, perhaps after `padding` the other
    /// tracks with zeros. It is minimal.
    ///
    /// It starts with a subset construction. If that grows large, the methods of
    /// [`mata_algos::minimize`] may take over.
    ///
    /// ```
    /// use mata_core::Budget;
    /// use mata_tracks::{Padding, Track, TrackDfa};
    ///
    /// let (budget, [x, y]) = (Budget::new(), [0, 1].map(Track::new));
    /// // The words in which a track has a 1 somewhere.
    /// let has_one = |track| {
    ///     TrackDfa::explore(&[track], false, |seen, _, bit| *seen || bit, |seen| *seen, &budget)
    /// };
    /// let both = has_one(x)?.product(&has_one(y)?, |left, right| left && right, &budget)?;
    /// let some_y = both.project(&[y], Padding::None, &budget)?;
    /// assert_eq!(some_y.tracks(), [x]);
    /// assert!(some_y.accepts(&[[x]]) && !both.accepts(&[[x]]));
    /// # Ok::<(), mata_core::LimitError>(())
    /// ```
    pub fn project(
        &self,
        tracks: &[Track],
        padding: Padding,
        budget: &Budget,
    ) -> Result<Self, LimitError> {
        let mut hidden = tracks.to_vec();
        hidden.sort_unstable();
        let mut choices = Choices::hiding(self, &hidden);
        match padding {
            Padding::None => {}
            Padding::Trailing => choices.accept_before_zeros(),
            Padding::Leading => choices.start_after_zeros(),
        }
        choices.minimal(budget)
    }
}

impl Choices<'_> {
    pub(crate) fn minimal(&self, budget: &Budget) -> Result<TrackDfa, LimitError> {
        let alone = LEAST_RACED.max(HEAD_START * self.graph.len());
        if self.tracks.len() > MOST_TRACKS_RACED
            || budget.max_states().is_some_and(|it| it <= alone)
        {
            return self.determinize(budget)?.minimize(budget);
        }
        match budget.try_within(alone, |budget| self.determinize(budget))? {
            Some(subsets) => subsets.minimize(budget),
            None => self.minimal_by_letters(budget),
        }
    }

    /// The places that follow `place` on a letter of zeros. The two may be the same.
    fn on_zero(&self, place: usize) -> [usize; 2] {
        let (graph, link) = (self.graph, self.graph.link_at(place));
        let next = match graph.node(link).next {
            _ if link.is_state() => [graph.roots[place]; 2],
            both if self.level(link).is_none() => both,
            [low, _] => [low; 2],
        };
        next.map(|it| graph.place(it))
    }

    fn accept_before_zeros(&mut self) {
        const NO_EDGE: u32 = u32::MAX;
        // The edges into each place, as a linked list. Those from a place are twice it, and one more.
        let (mut first, mut further) = (
            vec![NO_EDGE; self.graph.len()],
            Vec::with_capacity(2 * self.graph.len()),
        );
        for place in 0..self.graph.len() {
            for target in self.on_zero(place) {
                further.push(std::mem::replace(&mut first[target], further.len() as u32));
            }
        }
        let mut pending =
            Vec::from_iter((0..self.accepting.len()).filter(|&it| self.accepting[it]));
        while let Some(place) = pending.pop() {
            if let Some(accepts) = self.accepting.get_mut(place) {
                *accepts = true;
            }
            let mut edge = std::mem::replace(&mut first[place], NO_EDGE);
            while edge != NO_EDGE {
                pending.push(edge as usize / 2);
                edge = further[edge as usize];
            }
        }
    }

    fn start_after_zeros(&mut self) {
        let (mut is_seen, mut pending) = (vec![false; self.graph.len()], vec![0]);
        while let Some(place) = pending.pop() {
            if !std::mem::replace(&mut is_seen[place], true) {
                pending.extend(self.on_zero(place));
            }
        }
        self.initial = (0..self.accepting.len())
            .filter(|&it| is_seen[it])
            .map(Link::state)
            .collect();
    }
}
