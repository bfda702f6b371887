//! A range of counts, or of lengths.

/// The `max` of a range that has none.
pub const UNBOUNDED: u64 = u64::MAX;

/// The numbers from `min` to `max`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Counts {
    /// The least.
    pub min: u64,
    /// The greatest, or [`UNBOUNDED`].
    pub max: u64,
}

impl Counts {
    /// `*`.
    pub const STAR: Self = Self::new(0, UNBOUNDED);
    /// `?`.
    pub const OPTIONAL: Self = Self::new(0, 1);

    /// `{min,max}`.
    pub const fn new(min: u64, max: u64) -> Self {
        Self { min, max }
    }

    /// `{count}`.
    pub const fn exactly(count: u64) -> Self {
        Self::new(count, count)
    }

    /// Its only number, if it has just one.
    pub fn only(self) -> Option<u64> {
        (self.min == self.max && self.max != UNBOUNDED).then_some(self.min)
    }

    /// Whether it has every number of `other`.
    pub fn contains(self, other: Self) -> bool {
        self.min <= other.min && other.max <= self.max
    }

    /// The numbers of both, if there are any.
    pub fn intersection(self, other: Self) -> Option<Self> {
        Some(Self::new(self.min.max(other.min), self.max.min(other.max)))
            .filter(|it| it.min <= it.max)
    }

    /// The counts that are left after `done` iterations, which must be at most `max`. After 3,
    /// `{2,5}` leaves `{0,2}`.
    #[must_use]
    pub fn remaining_after(self, done: u64) -> Self {
        let max = if self.max == UNBOUNDED {
            UNBOUNDED
        } else {
            self.max - done
        };
        Self::new(self.min.saturating_sub(done), max)
    }

    /// Applies `operation` to the two least and to the two greatest numbers. Returns `None` if a
    /// result overflows.
    pub(super) fn checked(
        self,
        other: Self,
        operation: fn(u64, u64) -> Option<u64>,
    ) -> Option<Self> {
        let exact = |left, right| operation(left, right).filter(|&it| it != UNBOUNDED);
        let max = match self.max == UNBOUNDED || other.max == UNBOUNDED {
            true => UNBOUNDED,
            false => exact(self.max, other.max)?,
        };
        Some(Self::new(exact(self.min, other.min)?, max))
    }

    /// The counts of x in `(x{self}){outer}`, if they have no gaps. `(x{2,3}){1,2}` is `x{2,6}`,
    /// but `(x{3}){1,2}` has only 3 and 6.
    pub(super) fn nested_in(self, outer: Self) -> Option<Self> {
        // With k iterations the counts go from k·min to k·max. The gap from there to k + 1
        // iterations only narrows as k grows, so it is enough to check the first.
        let (iterations, min, max) = (
            u128::from(outer.min),
            u128::from(self.min),
            u128::from(self.max),
        );
        let has_no_gap = outer.min == outer.max || (iterations + 1) * min <= iterations * max + 1;
        self.checked(outer, u64::checked_mul).filter(|_| has_no_gap)
    }
}
