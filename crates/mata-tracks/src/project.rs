//! Projection: hiding tracks, closing under padding, and determinizing.

use mata_core::{Budget, LimitError};

use crate::dfa::TrackDfa;
use crate::graph::Link;
use crate::subsets::Choices;
use crate::track::Track;

/// The subset construction runs alone until its result is so many times larger than its input.
const HEAD_START: usize = 8;
/// Below this size it is done before the race would be set up.
const LEAST_RACED: usize = 1 << 14;
/// With more tracks, the race has too many states between the letters.
const MOST_TRACKS_RACED: usize = 10;

/// Where letters of all zeros can be added to a word without changing what it stands for.
///
/// A hidden track may need a longer word than those that remain, as y does in "x < y for some y".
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
    /// The minimal automaton of the words that this one accepts with some bits on `tracks`, after
    /// some `padding` of the other tracks.
    ///
    /// If the subset construction is not done soon, the methods of [`mata_algos::minimize`] race.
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
