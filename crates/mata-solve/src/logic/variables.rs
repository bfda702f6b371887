//! Variables, and how their values are written on tracks.

use dashu_int::IBig;
use hashbrown::HashMap;
use mata_core::{Budget, LimitError};
use mata_tracks::{Track, TrackDfa};

use crate::expr::op::Sort;

/// Every value has a word, which zeros can pad. Lower kinds are tested first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Kind {
    /// The bit at position 0.
    Bool,
    /// The position of the 1 that is read first. There has to be one.
    Position,
    /// The positions of all the 1s.
    Set,
    /// Digits in base −2, in which negative numbers too end in zeros.
    Integer,
    /// Digits in base 2.
    Natural,
}

impl Kind {
    /// That of a constant of SMT-LIB, unless it is neither an integer nor a Boolean.
    pub(crate) fn of(sort: Sort) -> Option<Self> {
        match sort {
            Sort::Bool => Some(Self::Bool),
            Sort::Int => Some(Self::Integer),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Var(u32);

impl Var {
    const NUMBER_BITS: u32 = 29;
    pub(super) const MOST: usize = 1 << Self::NUMBER_BITS;

    pub(crate) fn new(kind: Kind, number: usize) -> Self {
        Self((kind as u32) << Self::NUMBER_BITS | number as u32)
    }

    pub(crate) fn kind(self) -> Kind {
        [
            Kind::Bool,
            Kind::Position,
            Kind::Set,
            Kind::Integer,
            Kind::Natural,
        ][(self.0 >> Self::NUMBER_BITS) as usize]
    }

    pub(crate) fn number(self) -> usize {
        self.0 as usize % Self::MOST
    }

    pub(crate) fn track(self) -> Track {
        Track::new(self.0)
    }

    pub(crate) fn of(track: Track) -> Self {
        Self(track.get())
    }
}

/// Values of integers, with 1 for true. A variable that has none is 0, and so is false.
pub(crate) type Assignment = HashMap<Var, IBig>;

/// Which end of a word an automaton reads first. Their sizes can differ exponentially.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    /// From position 0.
    Forward,
    Backward,
}

/// The automaton of "this variable of the kind `Bool` is true".
pub(super) fn is_true(
    variable: Var,
    direction: Direction,
    budget: &Budget,
) -> Result<TrackDfa, LimitError> {
    let read = |earlier: &Option<bool>, _, bit| {
        earlier
            .filter(|_| direction == Direction::Forward)
            .or(Some(bit))
    };
    TrackDfa::explore(
        &[variable.track()],
        None,
        read,
        |it| *it == Some(true),
        budget,
    )
}

/// The automaton of "some of these tracks has a 1".
pub(crate) fn has_one(tracks: &[Track], budget: &Budget) -> Result<TrackDfa, LimitError> {
    TrackDfa::explore(tracks, false, |seen, _, bit| seen | bit, |it| *it, budget)
}
