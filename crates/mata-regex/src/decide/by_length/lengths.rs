//! Sets of lengths, stored as arithmetic progressions that all have the same step.
//!
//! The lengths of `(ab){1,1000}` are 2, 4, ..., 2000. With the step 1 that is a thousand ranges,
//! and with the step 2 it is one. A walk begins with the step 1, and starts over when
//! [`Lengths::period`] finds a better one.

use mata_parse::regex::terms::Counts;

use crate::decide::tuning::MANY_RANGES;

/// Sums are capped here, far past any text that could be written.
const MAX_LENGTH: u64 = 1 << 62;
/// No band starts higher. That leaves room below the cap for sums, and for the iterations of a
/// star.
pub(super) const MAX_BAND_START: u64 = 1 << 52;

/// How all sets of one walk are stored.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    pub(super) step: u64,
    /// Where the last band starts. Any length from here on is as good as another, so a set keeps
    /// only the least of them. That makes the lengths of a star a finite set.
    pub(super) last_band: u64,
}

/// Each range has every `step`th number from its `min` to its `max`.
#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Lengths(Vec<Counts>);

impl Lengths {
    pub(super) fn only(length: u64) -> Self {
        Self(vec![Counts::exactly(length)])
    }

    pub(super) fn num_ranges(&self) -> usize {
        self.0.len()
    }

    /// Adds the members of `other`. Call [`Self::normalize`] afterward.
    pub(super) fn add(&mut self, other: &Self) {
        self.0.extend(&other.0);
    }

    /// Adds each sum of a member of `left` and one of `right`. Call [`Self::normalize`] afterward.
    pub(super) fn add_sums(&mut self, left: &Self, right: &Self) {
        for left in &left.0 {
            let sum = |right: &Counts| {
                Counts::new(
                    MAX_LENGTH.min(left.min + right.min),
                    MAX_LENGTH.min(left.max + right.max),
                )
            };
            self.0.extend(right.0.iter().map(sum));
        }
    }

    /// Sorts and merges the ranges, so that equal sets compare equal.
    pub(super) fn normalize(&mut self, Scale { step, last_band }: Scale) {
        let beyond = self.least_in(Counts::new(last_band, MAX_LENGTH), step);
        self.0.retain(|range| range.min < last_band);
        for range in self.0.iter_mut().filter(|range| range.max >= last_band) {
            range.max = range.min + (last_band - 1 - range.min) / step * step;
        }
        self.0
            .sort_unstable_by_key(|range| (range.min % step, range.min));
        self.0.dedup_by(|next, kept| {
            let touches = next.min % step == kept.min % step && next.min <= kept.max + step;
            if touches {
                kept.max = kept.max.max(next.max);
            }
            touches
        });
        self.0.extend(beyond.map(Counts::exactly));
        self.0.shrink_to_fit();
    }

    /// Its least member that lies in `band`.
    pub(super) fn least_in(&self, band: Counts, step: u64) -> Option<u64> {
        let least = |range: &Counts| {
            let least = range.min + band.min.saturating_sub(range.min).next_multiple_of(step);
            (least <= range.max.min(band.max)).then_some(least)
        };
        self.0.iter().filter_map(least).min()
    }

    pub(super) fn contains(&self, length: u64, step: u64) -> bool {
        self.least_in(Counts::exactly(length), step).is_some()
    }

    /// A member of this set that adds up to `total` with some member of `other`.
    pub(super) fn split_sum(&self, other: &Self, total: u64, step: u64) -> Option<u64> {
        let mut pairs = self
            .0
            .iter()
            .flat_map(|left| other.0.iter().map(move |right| (left, right)));
        pairs.find_map(|(left, right)| {
            let is_sum = total
                .checked_sub(left.min + right.min)?
                .is_multiple_of(step)
                && total <= left.max + right.max;
            is_sum.then(|| left.min.max(total.saturating_sub(right.max)))
        })
    }

    /// A multiple of `step` at which many of its ranges repeat, if there is one. With that as the
    /// step, they would merge.
    pub(super) fn period(&self, step: u64) -> Option<u64> {
        let mut classes = self.0.chunk_by(|a, b| a.min % step == b.min % step);
        let ranges = classes.find(|ranges| ranges.len() >= MANY_RANGES)?;
        // A set of sums is irregular near its ends, so only the middle half is examined.
        let middle = &ranges[ranges.len() / 4..ranges.len() * 3 / 4];
        (1..=middle.len() / 3).find_map(|count| {
            let period = middle[count].min.checked_sub(middle[0].min)?;
            let repeats =
                |(a, b): (&Counts, &Counts)| b.min == a.min + period && b.max == a.max + period;
            middle
                .iter()
                .zip(&middle[count..])
                .all(repeats)
                .then_some(period)
        })
    }
}
