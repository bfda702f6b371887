//! Summary statistics. Where there is no value they are NaN, which prints as `-`.

/// Stands in for a time of zero in a ratio: a nanosecond, in milliseconds.
pub(super) const TICK: f64 = 1e-6;

/// Measurements of the same jobs by two contenders.
#[derive(Debug, Default)]
pub(super) struct Pairs {
    pub(super) ours: Vec<f64>,
    pub(super) theirs: Vec<f64>,
}

impl Pairs {
    pub(super) fn len(&self) -> usize {
        self.ours.len()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.ours.is_empty()
    }

    pub(super) fn total_speedup(&self) -> f64 {
        total(&self.theirs) / total(&self.ours)
    }

    pub(super) fn geometric_speedup(&self) -> f64 {
        let pairs = self.theirs.iter().zip(&self.ours);
        let logarithms = pairs.map(|(theirs, ours)| (theirs.max(TICK) / ours.max(TICK)).ln());
        mean(&logarithms.collect::<Vec<_>>()).exp()
    }
}

impl FromIterator<(f64, f64)> for Pairs {
    fn from_iter<I: IntoIterator<Item = (f64, f64)>>(pairs: I) -> Self {
        let (ours, theirs) = pairs.into_iter().unzip();
        Self { ours, theirs }
    }
}

pub(super) fn total(values: &[f64]) -> f64 {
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

        let pairs = Pairs::from_iter([(1.0, 2.0), (4.0, 32.0)]);
        assert_eq!(pairs.total_speedup(), 6.8);
        assert!((pairs.geometric_speedup() - 4.0).abs() < 1e-9);
    }
}
