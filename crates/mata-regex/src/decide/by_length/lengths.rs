//! Sets of lengths, as arithmetic progressions with one step.

use mata_parse::regex::terms::Counts;

use crate::decide::tuning::MANY_RANGES;

/// Sums stop here, far past any text that could be written.
const MAX_LENGTH: u64 = 1 << 62;
/// Bands start no higher, which leaves room for sums and for the laps of a star.
pub(super) const MAX_BAND_START: u64 = 1 << 52;

/// How the sets of one walk are kept.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    pub(super) step: u64,
    /// The lengths from here on are all in the last band, so only the least of them is kept.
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

    /// Adds the members of `other`. [`Self::tidy`] is due afterward.
    pub(super) fn add(&mut self, other: &Self) {
        self.0.extend(&other.0);
    }

    /// Adds each sum of a member of `left` and one of `right`, likewise.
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

    /// Brings it to the one form that equal sets share.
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

    /// A member that makes `total` with one of `other`.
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

    /// A multiple of `step` with which many of its ranges would be one, if there is such.
    pub(super) fn period(&self, step: u64) -> Option<u64> {
        let mut classes = self.0.chunk_by(|a, b| a.min % step == b.min % step);
        let ranges = classes.find(|ranges| ranges.len() >= MANY_RANGES)?;
        // Near its ends a set of sums is irregular.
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
