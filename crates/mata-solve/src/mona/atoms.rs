//! The atoms of WS1S. Each automaton decides at the first 1s that it reads, and ignores the rest.

use mata_core::{Budget, LimitError};
use mata_tracks::TrackDfa;

use crate::logic::formulas::{Atom, Formula, Formulas, Gate};
use crate::logic::variables::{Direction, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Relation(pub(super) Link, pub(super) [Var; 2]);

/// How x and y are related. Where there is only x, it is given twice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Link {
    /// The track of x has a 1.
    IsPosition,
    /// x = n
    At(u64),
    /// x < y
    Less,
    /// x + n = y
    Before(u64),
    /// x ∈ y
    In,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Progress {
    Waiting,
    /// The number of letters that have been read since the count started.
    Counted(u64),
    Decided(bool),
}

impl Link {
    fn after(self, progress: Progress, direction: Direction, [x, y]: [bool; 2]) -> Progress {
        use Progress::{Counted, Decided, Waiting};
        let (first, second) = if direction == Direction::Forward {
            (x, y)
        } else {
            (y, x)
        };
        match (self, progress) {
            (Self::IsPosition | Self::In, Waiting) if x => Decided(y),
            (Self::Less, Waiting) if x || y => Decided(!second),
            (Self::Before(0), Waiting) if x || y => Decided(x && y),
            (Self::Before(_), Waiting) if second => Decided(false),
            (Self::Before(_), Waiting) if first => Counted(1),
            (Self::At(_), Waiting) if x => Counted(0),
            (Self::At(n), Counted(count)) if direction == Direction::Backward => match count < n {
                true => Counted(count + 1),
                false => Decided(false),
            },
            (Self::At(n) | Self::Before(n), Counted(count)) if second || count == n => {
                Decided(second && count == n)
            }
            (_, Counted(count)) => Counted(count + 1),
            _ => progress,
        }
    }
}

impl Atom for Relation {
    fn variables(&self) -> impl Iterator<Item = Var> {
        self.1.into_iter()
    }

    fn renamed(&self, renaming: impl Fn(Var) -> Var) -> Self {
        Self(self.0, self.1.map(renaming))
    }

    fn add_to(self, formulas: &mut Formulas<Self>) -> Formula {
        match self {
            Self(link @ (Link::Less | Link::Before(_)), [x, y]) if x == y => {
                Formula::constant(link == Link::Before(0))
            }
            Self(link @ Link::Before(0), [x, y]) if x > y => Self(link, [y, x]).add_to(formulas),
            _ => formulas.add(Gate::Atom(self)),
        }
    }

    fn automaton(&self, direction: Direction, budget: &Budget) -> Result<TrackDfa, LimitError> {
        let Self(link, [x, y]) = *self;
        let (start, goal) = match (link, direction) {
            (Link::At(_), Direction::Forward) => (Progress::Counted(0), Progress::Decided(true)),
            (Link::At(n), Direction::Backward) => (Progress::Waiting, Progress::Counted(n)),
            _ => (Progress::Waiting, Progress::Decided(true)),
        };
        let read = |&(progress, earlier): &(Progress, bool), track, bit| match Var::of(track) {
            own if own < x.max(y) => (progress, bit),
            own => (
                link.after(
                    progress,
                    direction,
                    [x, y].map(|it| if it == own { bit } else { earlier }),
                ),
                false,
            ),
        };
        TrackDfa::explore(
            &[x.track(), y.track()],
            (start, false),
            read,
            |it| it.0 == goal,
            budget,
        )
    }
}
