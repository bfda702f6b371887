//! Summary statistics. Where there is no value they are NaN, which prints as `-`.

/// Stands in for a time of zero in a ratio: a nanosecond, in milliseconds.
const TICK: f64 = 1e-6;

/// Measurements of the same jobs by two contenders, in one or more runs.
#[derive(Debug, Default)]
pub(super) struct Pairs {
    /// The median of each job.
    pub(super) ours: Vec<f64>,
    pub(super) theirs: Vec<f64>,
    /// Our total and theirs in each run.
    totals: Vec<(f64, f64)>,
}

impl Pairs {
    pub(super) fn len(&self) -> usize {
        self.ours.len()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.ours.is_empty()
    }

    /// The median of our totals, and of theirs.
    pub(super) fn totals(&self) -> (f64, f64) {
        let (ours, theirs): (Vec<_>, Vec<_>) = self.totals.iter().copied().unzip();
        (median(&ours), median(&theirs))
    }

    /// The ratio of the totals in each run.
    pub(super) fn total_speedups(&self) -> Vec<f64> {
        (self.totals.iter().map(|(ours, theirs)| theirs / ours)).collect()
    }

    pub(super) fn geometric_speedup(&self) -> f64 {
        // Published times are rounded, some to nothing.
        let pairs = (self.theirs.iter().zip(&self.ours)).filter(|(theirs, _)| **theirs > 0.0);
        let logarithms = pairs.map(|(theirs, ours)| (theirs / ours.max(TICK)).ln());
        mean(&logarithms.collect::<Vec<_>>()).exp()
    }
}

/// From each job's measurements by run, ours before theirs.
impl FromIterator<(Vec<f64>, Vec<f64>)> for Pairs {
    fn from_iter<I: IntoIterator<Item = (Vec<f64>, Vec<f64>)>>(jobs: I) -> Self {
        let mut pairs = Self::default();
        for (ours, theirs) in jobs {
            pairs.ours.push(median(&ours));
            pairs.theirs.push(median(&theirs));
            pairs
                .totals
                .resize(ours.len().min(theirs.len()), (0.0, 0.0));
            for (total, (ours, theirs)) in pairs.totals.iter_mut().zip(ours.iter().zip(theirs)) {
                *total = (total.0 + ours, total.1 + theirs);
            }
        }
        pairs
    }
}

fn total(values: &[f64]) -> f64 {
    values
        .iter()
        .copied()
        .reduce(|a, b| a + b)
        .unwrap_or(f64::NAN)
}

pub(super) fn mean(values: &[f64]) -> f64 {
    total(values) / values.len() as f64
}

pub(super) fn median(values: &[f64]) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    mean(&sorted[sorted.len().saturating_sub(1) / 2..(sorted.len() / 2 + 1).min(sorted.len())])
}

/// The standard deviation of the population.
pub(super) fn deviation(values: &[f64]) -> f64 {
    let centre = mean(values);
    let squares = values.iter().map(|value| (value - centre).powi(2));
    mean(&squares.collect::<Vec<_>>()).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn textbook_values() {
        let values = [9.0, 2.0, 4.0, 4.0, 4.0, 5.0, 5.0, 7.0];
        assert_eq!(
            [mean(&values), median(&values), deviation(&values)],
            [5.0, 4.5, 2.0]
        );
        assert_eq!(median(&[3.0, 1.0, 2.0]), 2.0);
        assert!(median(&[]).is_nan() && deviation(&[]).is_nan());

        let pairs = Pairs::from_iter([(vec![1.0], vec![2.0]), (vec![4.0], vec![32.0])]);
        assert_eq!(pairs.total_speedups(), [6.8]);
        assert!((pairs.geometric_speedup() - 4.0).abs() < 1e-9);
    }
}
