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

    /// What is left after `done`, which is at most `max`.
    #[must_use]
    pub fn remaining_after(self, done: u64) -> Self {
        let max = if self.max == UNBOUNDED {
            UNBOUNDED
        } else {
            self.max - done
        };
        Self::new(self.min.saturating_sub(done), max)
    }

    /// `operation` on the least and on the greatest numbers, unless a result is too high to hold.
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

    /// The counts of `(x{self}){outer}`, if they have no gaps.
    pub(super) fn nested_in(self, outer: Self) -> Option<Self> {
        // The first gap is the widest.
        let (iterations, min, max) = (
            u128::from(outer.min),
            u128::from(self.min),
            u128::from(self.max),
        );
        let has_no_gap = outer.min == outer.max || (iterations + 1) * min <= iterations * max + 1;
        self.checked(outer, u64::checked_mul).filter(|_| has_no_gap)
    }
}
