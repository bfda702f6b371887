//! Vectors of lengths, and which of them are sums of others.

use hashbrown::{HashMap, HashSet};

use crate::transducer::steps::{Tapes, members};

pub(super) const MOST_TAPES: usize = 16;

/// A length for each tape.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Vector([u16; MOST_TAPES]);

impl Vector {
    pub(super) fn is_zero(&self) -> bool {
        *self == Self::default()
    }

    pub(super) fn sum(&self) -> u32 {
        self.0.iter().map(|&length| u32::from(length)).sum()
    }

    /// With one more letter on each of `tapes`, unless a length overflows.
    pub(super) fn lengthened(mut self, tapes: Tapes) -> Option<Self> {
        for tape in members(tapes) {
            self.0[tape] = self.0[tape].checked_add(1)?;
        }
        Some(self)
    }

    pub(super) fn shortened(mut self, tapes: Tapes) -> Self {
        members(tapes).for_each(|tape| self.0[tape] -= 1);
        self
    }

    /// The tapes whose length is not 0.
    pub(super) fn tapes(&self) -> Tapes {
        (0..MOST_TAPES)
            .map(|tape| Tapes::from(self.0[tape] > 0) << tape)
            .sum()
    }

    /// The difference, unless `other` is longer on some tape.
    pub(super) fn minus(&self, other: &Self) -> Option<Self> {
        let fits = (0..MOST_TAPES).fold(true, |all, tape| all & (self.0[tape] >= other.0[tape]));
        fits.then(|| Self(std::array::from_fn(|tape| self.0[tape] - other.0[tape])))
    }
}

/// A set of periods: bit `i` is the period with number `i`.
pub(super) type PeriodSet = u128;

/// Numbers the periods, and remembers which vectors are sums of which.
#[derive(Default)]
pub(super) struct Periods {
    all: Vec<Vector>,
    known: HashMap<(PeriodSet, Vector), bool>,
    /// The steps that it has taken.
    pub(super) work: usize,
}

impl Periods {
    /// The set of `period` alone, unless there are too many to number.
    pub(super) fn set_of(&mut self, period: Vector) -> Option<PeriodSet> {
        debug_assert!(!period.is_zero());
        let number = self.all.iter().position(|&it| it == period);
        let set = PeriodSet::checked_shl(1, number.unwrap_or(self.all.len()) as u32)?;
        self.all.extend(number.is_none().then_some(period));
        Some(set)
    }

    pub(super) fn vectors(&self, set: PeriodSet) -> impl Iterator<Item = Vector> {
        numbers(set).map(|number| self.all[number])
    }

    /// Each member of `set`, with the set of it alone.
    pub(super) fn each_of(&self, set: PeriodSet) -> Vec<(PeriodSet, Vector)> {
        numbers(set)
            .map(|number| (1 << number, self.all[number]))
            .collect()
    }

    /// Whether `vector` is found to be a sum of members of `set`. A long search counts as no, which
    /// only keeps a linear set that could have gone.
    pub(super) fn is_sum(&mut self, set: PeriodSet, vector: Vector) -> bool {
        const LONGEST_SEARCH: usize = 1 << 10;
        self.work += 1;
        if let Some(&answer) = self.known.get(&(set, vector)) {
            return answer;
        }
        let (mut pending, mut seen, mut answer) = (vec![vector], HashSet::new(), false);
        while let Some(rest) = pending.pop().filter(|_| seen.len() < LONGEST_SEARCH) {
            // Some member of the sum reads the first tape that is left, so only those are tried.
            let Some(tape) = rest.0.iter().position(|&length| length > 0) else {
                answer = true;
                break;
            };
            let reading = self.vectors(set).filter(|period| period.0[tape] > 0);
            let smaller = reading.filter_map(|period| rest.minus(&period));
            pending.extend(smaller.filter(|&it| seen.insert(it)));
        }
        self.work += seen.len();
        self.known.insert((set, vector), answer);
        answer
    }

    /// Whether each member of `others` is a sum of members of `set`.
    pub(super) fn covers(&mut self, set: PeriodSet, others: PeriodSet) -> bool {
        numbers(others & !set).all(|number| self.is_sum(set, self.all[number]))
    }

    /// The set without the members that are sums of others.
    pub(super) fn generators(&mut self, set: PeriodSet) -> PeriodSet {
        numbers(set).fold(set, |kept, number| {
            let others = kept & !(1 << number);
            if self.is_sum(others, self.all[number]) {
                others
            } else {
                kept
            }
        })
    }
}

fn numbers(mut set: PeriodSet) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(lowest)
    })
}
